// Seeded fuzzing of readNumbers. FUZZ_SECONDS=120 runs each test for that long, and FUZZ_SEED picks other cases.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { test } from "node:test";
import { readMatrix, readNumbers, VariateError } from "../../web/dist/variate.data.js";
import { v } from "../support/library.js";

const random = v.rng(process.env.FUZZ_SEED ?? "tables").source();
const below = (n) => Math.floor(random() * n);
const pick = (...choices) => choices[below(choices.length)];
const times = (n, make) => Array.from({ length: n }, (_, i) => make(i));

function fuzz(name, attempt) {
  test(name, (t) => {
    const end = Date.now() + 1000 * Number(process.env.FUZZ_SECONDS ?? 0);
    let cases = 0;
    while (cases++ < 1500 || Date.now() < end) attempt();
    t.diagnostic(`${cases} cases`);
  });
}

/** What `read` gives, or the VariateError that it throws. */
function outcome(read, data) {
  try {
    return read(data);
  } catch (error) {
    assert.ok(error instanceof VariateError, `${error.stack}\non ${JSON.stringify(String(data))}`);
    return error;
  }
}

/** A table, and its text in some spreadsheet's or language's manner. */
function writtenTable() {
  const [delimiter, decimal] = pick(",.", ",.", ";,", ";.", "\t.", "\t,", " .", " ,", "|.");
  const draw = () =>
    pick(
      () => below(20),
      () => random() - 0.5,
      () => Number((random() * 100).toFixed(below(4))),
      () => (random() - 0.5) * 10 ** (below(60) - 30),
    );
  const height = below(30) ? pick(2, 3, 5, 12) : 250;
  const columns = times(1 + below(4), draw).map((make) => times(height, make));
  const named = random() < 0.8;
  const label =
    named &&
    pick(
      undefined,
      undefined,
      (i) => String(i),
      (i) => `"${i + 1}"`,
      (i) => `r${i}`,
    );
  const quoted = pick("", '"');
  const rows = times(height, (i) => [
    ...(label ? [label(i)] : []),
    ...columns.map((column) => String(column[i]).replace(".", decimal)),
  ]);
  const header = [...(label ? pick(['""'], [`""`], delimiter === " " ? [] : [""]) : [])];
  header.push(...columns.map((_, j) => `${quoted}v${j}${quoted}`));
  const lines = [...(named ? [header] : []), ...rows].map((row) => row.join(delimiter));
  if (named && random() < 0.3)
    lines.unshift(pick("Draws", "My sampler, run 2", "# seed 7"), ...pick([], [""]));
  if (random() < 0.3) lines.splice(lines.length - 1, 0, "");
  return { columns, lines, named };
}

const encode = (text) =>
  pick(text, Buffer.from(text), Buffer.from(`\ufeff${text}`), Buffer.from(`\ufeff${text}`, "utf16le"));

fuzz("a sound table gives its numbers, or is refused as ambiguous", () => {
  const { columns, lines } = writtenTable();
  const text = lines.join(pick("\n", "\r\n", "\r")) + pick("", "\n", "\n\n");
  const got = outcome(readNumbers, encode(text));
  const shown = JSON.stringify(text.slice(0, 400));
  if (got instanceof VariateError) assert.match(got.message, /could be/, `${got.message} on ${shown}`);
  else if (!got.notes.some((note) => /as column names|thousands/.test(note))) {
    assert.equal(JSON.stringify(got.columns.map((column) => [...column])), JSON.stringify(columns), shown);
  }
});

fuzz("a spoilt value is never passed over in silence", () => {
  const { lines, named } = writtenTable();
  if (!named) return;
  const at = lines.length - 1;
  lines[at] = lines[at].replace(/\d$/, `$&${pick("x", "..1", "%", "e", "-1", "/2", '"')}`);
  const got = outcome(readNumbers, lines.join("\n"));
  assert.ok(
    got instanceof VariateError || got.notes.some((note) => /holds text/.test(note)),
    JSON.stringify(lines.slice(-5)),
  );
});

const folder = new URL("../fixtures/data/", import.meta.url);
const files = readdirSync(folder).map((name) => readFileSync(new URL(name, folder), "latin1"));
const PIECES = [
  ..."\n\r\t ,;\"'[](){}:#.-e0\0\xff",
  "NA",
  "[1]",
  "[,1]",
  "[1,]",
  "...",
  "> ",
  "c(",
  "array(",
  '""',
  "sep=;",
];

fuzz("a mangled file gives columns of numbers or a VariateError", () => {
  let text = pick(pick(...files), pick(...files).slice(0, 60), "");
  for (let edits = 1 + below(8); edits > 0; edits--) {
    const at = below(text.length + 1);
    const piece = pick(pick(...PIECES), pick(...PIECES), "", "1", text.slice(below(at), at).slice(-40));
    text = text.slice(0, at) + piece + text.slice(at + pick(0, 0, 1, 5, 200));
  }
  const bytes = Buffer.from(text, "latin1");
  const got = outcome(readNumbers, bytes);
  if (!(got instanceof VariateError)) {
    assert.equal(got.names.length, got.columns.length);
    assert.ok(
      got.columns.length > 0 &&
        got.columns.every((column) => column.length > 0 && !column.includes(Number.NaN)),
    );
  }
  const rows = outcome(readMatrix, bytes);
  if (!(rows instanceof VariateError))
    assert.ok(rows.flat().every((x) => typeof x === "number" && !Number.isNaN(x)));
});
