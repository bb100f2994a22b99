// Makes the module that Go's linker wrote smaller and faster, without changing any result.
// docs/architecture.md says what each step gains, and why wasm-opt cannot take its place.

import { Reader, readData, readSections, SECTION, sized, vector, writeData, writeModule } from "./binary.js";
import { restructure } from "./flow.js";
import { make, OP, readBody, writeBody } from "./instructions.js";
import { shorten } from "./peephole.js";
import { frameAt, renumber, Tables } from "./tables.js";
import { findUnused, usesOf } from "./unused.js";

/** The toolchains whose code shapes and tables this knows. Any other's module is left as it is. */
export const KNOWN_TOOLCHAIN = /^go1\.26(\.|$)/;

/** The address of the first function, over 2^16. */
const FIRST_ADDRESS = 0x1000;

const TRAP = { locals: Uint8Array.of(0), code: [make(OP.unreachable), make(OP.end)] };

/** @param {Buffer} memory Gives every word in it that could be a function's address, over 2^16. */
function addressesIn(memory) {
  const addresses = new Set();
  for (let at = 0; at + 8 <= memory.length; at += 8) {
    if (memory.readUInt16LE(at) === 0) addresses.add(memory.readUIntLE(at + 2, 6));
  }
  return addresses;
}

/** @param {Uint8Array} module */
export function optimise(module) {
  const sections = readSections(module);
  const [imports, code, data] = [SECTION.imports, SECTION.code, SECTION.data].map(
    (wanted) => sections.filter(({ id }) => id === wanted)[0],
  );
  const reader = new Reader(code.body);
  const bodies = Array.from({ length: reader.number() }, () => reader.sized());
  const memory = readData(data.body);
  const tables = new Tables(memory);
  if (tables.functions.length !== bodies.length)
    throw new Error("Go's function table does not match its code");

  const addresses = addressesIn(memory);
  const names = tables.functions.map(({ name }) => name);
  const imported = new Reader(imports.body).number();

  // One function at a time, since holding every instruction at once doubles the time.
  const rewritten = bodies.map((bytes, i) => {
    const body = readBody(bytes);
    const fn = tables.functions[i];
    const nameOf = (/** @type {number} */ index) => names[index - imported] ?? "";
    const flow = fn.plain && restructure(body.code, FIRST_ADDRESS + i, nameOf, (pc) => frameAt(fn, pc));
    if (flow) renumber(fn, flow.oldPCs);
    const result = { locals: body.locals, code: shorten(flow ? flow.code : body.code) };
    const [before, after] = [body, result].map((each) => usesOf(each, imported, FIRST_ADDRESS));
    return { bytes: writeBody(result), before, after };
  });
  const [before, after] = [rewritten.map((fn) => fn.before), rewritten.map((fn) => fn.after)];
  for (const i of findUnused(names, before, after, (index) => addresses.has(FIRST_ADDRESS + index))) {
    Object.assign(tables.functions[i], { sp: [], stackMap: [], data: [] });
    rewritten[i].bytes = writeBody(TRAP);
  }

  tables.write();
  code.body = vector(rewritten.map(({ bytes }) => sized(bytes)));
  data.body = writeData(memory);
  return writeModule(sections);
}
