// Makes the module that Go's linker wrote smaller and faster, without changing any result.
// docs/architecture.md says what each step gains, and why wasm-opt cannot take its place.

import {
  append,
  Reader,
  readData,
  readSections,
  SECTION,
  sized,
  vector,
  writeData,
  writeModule,
} from "./binary.js";
import { findWaiting, RETURN, WAIT, WAIT_TYPE } from "./calls.js";
import { gather, SCATTER, SCATTER_TYPE } from "./columns.js";
import { restructure } from "./flow.js";
import { make, OP, readBody, writeBody } from "./instructions.js";
import { bypassLocals } from "./locals.js";
import { blankMessages, messagesOf } from "./messages.js";
import { shorten } from "./peephole.js";
import { hideTypeNames, Tables } from "./tables.js";
import { findUnused, SKIPPED, usesOf } from "./unused.js";

/** The toolchains whose code shapes and tables this knows. Any other's module is left as it is. */
export const KNOWN_TOOLCHAIN = /^go1\.26(\.|$)/;

const TRAP = { locals: Uint8Array.of(0), code: [make(OP.unreachable), make(OP.end)] };

/** @param {Uint8Array} module */
export function optimise(module) {
  const sections = readSections(module);
  const [types, imports, functions, code, data] = Object.values(SECTION).map(
    (wanted) => sections.filter(({ id }) => id === wanted)[0],
  );
  const reader = new Reader(code.body);
  const bodies = Array.from({ length: reader.number() }, () => reader.sized());
  const memory = readData(data.body);
  const tables = new Tables(memory);
  if (tables.functions.length !== bodies.length)
    throw new Error("Go's function table does not match its code");

  const names = tables.functions.map(({ name }) => name);
  const imported = new Reader(imports.body).number();
  /** @param {string} name */
  function indexOf(name) {
    if (!names.includes(name)) throw new Error(`${name} is not in the module`);
    return imported + names.indexOf(name);
  }
  const type = append(types, [WAIT_TYPE, SCATTER_TYPE]);
  const wait = imported + append(functions, [Uint8Array.of(type), Uint8Array.of(type + 1)]);
  const program = {
    nameOf: (/** @type {number} */ index) => names[index - imported] ?? "",
    outOfRange: indexOf("main.outOfRange"),
    nilPointer: indexOf("runtime.sigpanic"),
    wait,
  };

  // Bodies are read twice, since holding every instruction at once takes longer.
  const before = bodies.map((bytes) => usesOf(readBody(bytes), imported));
  const waiting = findWaiting(tables.functions, before);
  const rewritten = bodies.map((bytes, i) => {
    const fn = tables.functions[i];
    const linked = SKIPPED.test(fn.name) ? RETURN : readBody(bytes);
    const messages = messagesOf(linked, program.nameOf);
    const { locals, code } = (fn.plain && restructure(linked, fn, waiting[i], program)) || linked;
    const body = { locals, code: shorten(bypassLocals(shorten(code))) };
    return { bytes: writeBody(body), uses: usesOf(body, imported), messages };
  });
  const after = rewritten.map(({ uses }) => uses);
  for (const i of findUnused(names, before, after, memory)) {
    tables.functions[i].seen = false;
    rewritten[i].bytes = writeBody(TRAP);
    after[i].constants = [];
  }

  blankMessages(
    memory,
    rewritten.flatMap(({ messages }) => messages),
    after.flatMap(({ constants }) => constants),
  );
  hideTypeNames(memory);
  const restore = gather(tables.write(), tables.spare, wait + 1);
  const run = rewritten[indexOf("wasm_export_run") - imported];
  const { locals, code: start } = readBody(run.bytes);
  run.bytes = writeBody({ locals, code: [...restore, ...start] });
  code.body = vector(
    [...rewritten.map(({ bytes }) => bytes), writeBody(WAIT), writeBody(SCATTER)].map(sized),
  );
  data.body = writeData(memory);
  return writeModule(sections);
}
