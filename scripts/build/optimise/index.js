// Makes the module that Go's linker wrote smaller and faster, without changing any result.
// docs/architecture.md says what each step gains, and why wasm-opt cannot take its place.

import { Reader, readData, readSections, SECTION, sized, vector, writeData, writeModule } from "./binary.js";
import { restructure } from "./flow.js";
import { make, OP, readBody, writeBody } from "./instructions.js";
import { shorten } from "./peephole.js";
import { frameAt, renumber, Tables } from "./tables.js";
import { findUnused } from "./unused.js";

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
  const bodies = Array.from({ length: reader.number() }, () => readBody(reader.sized()));
  const memory = readData(data.body);
  const tables = new Tables(memory);
  if (tables.functions.length !== bodies.length)
    throw new Error("Go's function table does not match its code");

  const addresses = addressesIn(memory);
  const names = tables.functions.map(({ name }) => name);
  const imported = new Reader(imports.body).number();
  const unused = findUnused(bodies, names, imported, (i) => addresses.has(FIRST_ADDRESS + i), FIRST_ADDRESS);

  const rewritten = bodies.map((body, i) => {
    const fn = tables.functions[i];
    if (unused[i]) {
      Object.assign(fn, { sp: [], stackMap: [], data: [] });
      return TRAP;
    }
    const flow = fn.plain ? restructure(body.code, FIRST_ADDRESS + i, (pc) => frameAt(fn, pc)) : undefined;
    if (flow) renumber(fn, flow.oldPCs);
    return { locals: body.locals, code: shorten(flow?.code ?? body.code) };
  });

  tables.write();
  code.body = vector(rewritten.map((body) => sized(writeBody(body))));
  data.body = writeData(memory);
  return writeModule(sections);
}
