// Runs the suite in Chromium and in Node, and prints its tables or writes them into the manual.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { cpus } from "node:os";
import { parseArgs } from "node:util";
import { runInThisContext } from "node:vm";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { chromium } from "playwright-core";
import { findChromium } from "../scripts/browsers.js";
import { dist, fromRoot } from "../scripts/build/paths.js";
import { markdownTable, replaceGenerated } from "../scripts/markdown.js";
import { HEADLINE } from "./families.js";
import { timePage } from "./page.js";
import { figure } from "./timing.js";

/** @import { Timed } from "./suite.js" */
/** @typedef {Awaited<ReturnType<typeof import("./suite.js").run>>} Results */

const { values, positionals } = parseArgs({
  options: { write: { type: "boolean" } },
  allowPositionals: true,
});
const [only = ""] = positionals;

/** NumPy's nanoseconds a draw on the headline rows, if some Python here has it. */
function timeNumpy() {
  const script = `import numpy, timeit
g, n = numpy.random.default_rng(1), 10**6
for f in [${HEADLINE.map((row) => `lambda: g.${row.numpy}`)}]: print(1e3 * min(timeit.repeat(f, number=1, repeat=7)))`;
  for (const python of ["python3", "/usr/bin/python3"]) {
    try {
      const times = execFileSync(python, ["-c", script], { encoding: "utf8", stdio: "pipe" }).split("\n");
      return new Map(HEADLINE.map(({ spec }, i) => [spec, figure(Number(times[i]))]));
    } catch {
      // This Python is missing or lacks NumPy.
    }
  }
  return new Map();
}

/** @param {Timed} row */
function fastestPeer({ ours, peers }) {
  const [name, time] = Object.entries(peers).sort((a, b) => a[1] - b[1])[0] ?? [];
  return { cell: name ? `${figure(time)} (${name})` : "", ratio: time / ours };
}

/**
 * @param {Timed[]} inBrowser
 * @param {Timed[]} inNode
 * @param {(spec: string) => string} label
 */
function familyRows(inBrowser, inNode, label = (spec) => `\`${spec}\``) {
  return inBrowser.map((row, i) => [
    label(row.spec),
    ...[row, inNode[i]].flatMap((timed) => {
      const { cell, ratio } = fastestPeer(timed);
      return [figure(timed.ours), cell, cell && `${ratio.toFixed(1)}×`];
    }),
  ]);
}

/** @param {Timed[]} rows */
const meanRatio = (rows) =>
  `**${Math.exp(rows.reduce((sum, row) => sum + Math.log(fastestPeer(row).ratio), 0) / rows.length).toFixed(1)}×**`;

const bundle = await build({
  entryPoints: [fromRoot("bench/suite.js")],
  bundle: true,
  external: ["node:*"], // numpy-ts imports these only to read files
  globalName: "suite",
  write: false,
});
const program = `${bundle.outputFiles[0].text}; suite.run(${JSON.stringify(only)})`;

const browser = await chromium.launch(findChromium());
const pageRows = only ? [] : await timePage(browser);
const page = await browser.newPage();
/** @type {Results} */
const web = await page.evaluate(program);
const version = browser.version();
await browser.close();
/** @type {Results} */
const node = await runInThisContext(program);
const numpy = timeNumpy();

const columns = ["", "Chromium", "fastest peer", "ratio", "Node", "fastest peer", "ratio"];
const headline = familyRows(web.headline, node.headline).map((row, i) => [
  ...row,
  numpy.get(web.headline[i].spec) ?? "",
]);
const size = Math.round(gzipSync(readFileSync(dist("variate.wasm"))).length / 1000);
const sections = {
  machine: `Chromium ${version} and Node ${process.versions.node}, on ${cpus().length} cores of ${cpus()[0].model.trim()}.`,
  headline: markdownTable(
    [...columns, "NumPy"],
    [...headline, ["geometric mean", "", "", meanRatio(web.headline), "", "", meanRatio(node.headline), ""]],
  ),
  loops: markdownTable(columns, familyRows(web.loops, node.loops, String)),
  tasks: markdownTable(
    ["", "Chromium", "baseline", "Node", "baseline"],
    [
      ...web.tasks.map((row, i) => [...row, ...node.tasks[i].slice(1)]),
      ...pageRows.map((row) => [...row, "", "", ""]),
    ],
  ),
  growth: markdownTable(["", "1e6", "1e7"], web.growth),
  size: `\`variate.wasm\` is ${size} KB gzipped, at zlib's default level.`,
  others: markdownTable(columns, familyRows(web.others, node.others)),
};
console.log(Object.values(sections).join("\n\n"));
if (values.write) replaceGenerated(fromRoot("docs/performance.md"), sections);
