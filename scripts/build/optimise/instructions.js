// Function bodies as lists of instructions.

import { leb, Reader } from "./binary.js";

/**
 * `n` is the immediate: a label, an index, a constant or a memory offset. `raw`, where it is set,
 * holds the immediates' bytes as they are to be written.
 * @typedef {{ op: number, n: number, align?: number, labels?: number[], raw?: Uint8Array }} Instruction
 */

export const OP = {
  unreachable: 0x00,
  nop: 0x01,
  block: 0x02,
  loop: 0x03,
  if: 0x04,
  else: 0x05,
  end: 0x0b,
  br: 0x0c,
  brIf: 0x0d,
  brTable: 0x0e,
  return: 0x0f,
  call: 0x10,
  callIndirect: 0x11,
  drop: 0x1a,
  select: 0x1b,
  get: 0x20,
  set: 0x21,
  tee: 0x22,
  globalGet: 0x23,
  globalSet: 0x24,
  load32: 0x28,
  load64: 0x29,
  loadFloat: 0x2b,
  load8: 0x2d,
  load16: 0x2f,
  store64: 0x37,
  storeFloat: 0x39,
  store8: 0x3a,
  const32: 0x41,
  const64: 0x42,
  eqz32: 0x45,
  eqz64: 0x50,
  below64: 0x54,
  add32: 0x6a,
  sub32: 0x6b,
  add64: 0x7c,
  sub64: 0x7d,
  shl64: 0x86,
  wrap: 0xa7,
  extend: 0xad,
  prefix: 0xfc,
};

/** The block type that takes and leaves nothing. */
export const VOID = 0x40;

/** @type {(op: number, n?: number) => Instruction} */
export const make = (op, n = 0) => ({ op, n, align: undefined, labels: undefined, raw: undefined });

/** @type {(op: number, align: number, n: number) => Instruction} */
export const access = (op, align, n) => ({ op, n, align, labels: undefined, raw: undefined });

/** @param {number} op */
export const opens = (op) => op >= OP.block && op <= OP.if;
/** @param {number} op */
export const loads = (op) => op >= 0x28 && op <= 0x35;
/** @param {number} op */
export const stores = (op) => op >= 0x36 && op <= 0x3e;
/** @param {number} op */
const indexed = (op) =>
  opens(op) || op === OP.br || op === OP.brIf || op === OP.call || (op >= OP.get && op <= OP.globalSet);

/**
 * Whether the instructions from `at` are these: each an opcode, or an opcode and its immediate.
 * @param {Instruction[]} code
 * @param {number} at
 * @param {(number | number[])[]} pattern
 */
export function matches(code, at, pattern) {
  if (at < 0 || at + pattern.length > code.length) return false;
  for (let i = 0; i < pattern.length; i++) {
    const want = pattern[i];
    const { op, n } = code[at + i];
    if (typeof want === "number" ? op !== want : op !== want[0] || n !== want[1]) return false;
  }
  return true;
}

/** Bytes of immediates, for the opcodes that are only copied. */
const COPIED = new Map([
  [OP.callIndirect, 2],
  [0x3f, 1],
  [0x40, 1],
  [0x43, 4],
  [0x44, 8],
]);
const MEMORY_COPY = 10;
const MEMORY_FILL = 11;

/**
 * @param {Reader} reader
 * @returns {Instruction}
 */
function readInstruction(reader) {
  const op = reader.byte();
  const start = reader.at;
  if (indexed(op)) return make(op, reader.number());
  if (loads(op) || stores(op)) {
    const align = reader.number();
    return access(op, align, reader.number());
  }
  if (op === OP.brTable) {
    return { op, n: 0, labels: Array.from({ length: reader.number() + 1 }, () => reader.number()) };
  }
  if (op === OP.const32 || op === OP.const64) {
    const n = reader.number(true);
    return reader.at - start < 8
      ? make(op, n)
      : { op, n: Number.NaN, raw: reader.bytes.subarray(start, reader.at) };
  }
  if (op === OP.prefix) {
    const n = reader.byte();
    reader.take(n === MEMORY_COPY ? 2 : n === MEMORY_FILL ? 1 : 0);
    return { op, n, raw: reader.bytes.subarray(start, reader.at) };
  }
  const size = COPIED.get(op);
  return size ? { op, n: 0, raw: reader.take(size) } : make(op);
}

/** @typedef {{ locals: Uint8Array, code: Instruction[] }} Body */

/**
 * @param {Uint8Array} bytes
 * @returns {Body}
 */
export function readBody(bytes) {
  const reader = new Reader(bytes);
  reader.take(2 * reader.number());
  const locals = bytes.subarray(0, reader.at);
  const code = [];
  while (!reader.done) code.push(readInstruction(reader));
  return { locals, code };
}

/** @param {Body} body */
export function writeBody({ locals, code }) {
  const bytes = [...locals];
  for (const { op, n, align, labels, raw } of code) {
    bytes.push(op);
    if (raw) bytes.push(...raw);
    else if (labels) for (const label of [labels.length - 1, ...labels]) leb(label, false, bytes);
    else if (align !== undefined) leb(n, false, leb(align, false, bytes));
    else if (op === OP.const32 || op === OP.const64) leb(n, true, bytes);
    else if (indexed(op)) leb(n, false, bytes);
  }
  return new Uint8Array(bytes);
}
