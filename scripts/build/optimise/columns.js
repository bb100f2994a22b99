// Stores tables a column of bytes at a time, in which form they compress to less than half.

import { access, make, OP, VOID } from "./instructions.js";

/** @import { Body, Instruction } from "./instructions.js" */
/** @typedef {{ bytes: Buffer, width: number }} Table a part of the module's memory, in rows */

/**
 * The function that copies a column to its place, of the type (from, end, to, width: i32) → nothing.
 * @type {Body}
 */
export const SCATTER = {
  locals: Uint8Array.of(0),
  code: [
    make(OP.loop, VOID),
    ...[make(OP.get, 2), make(OP.get, 0), access(OP.load8, 0, 0), access(OP.store8, 0, 0)],
    ...[make(OP.get, 2), make(OP.get, 3), make(OP.add32), make(OP.set, 2)],
    ...[make(OP.get, 0), make(OP.const32, 1), make(OP.add32), make(OP.tee, 0)],
    ...[make(OP.get, 1), make(OP.sub32), make(OP.brIf, 0)],
    ...[make(OP.end), make(OP.end)],
  ],
};
export const SCATTER_TYPE = Uint8Array.of(0x60, 4, 0x7f, 0x7f, 0x7f, 0x7f, 0);

/**
 * Moves the tables' columns into spare memory.
 * @param {Table[]} tables
 * @param {Buffer} spare
 * @param {number} scatter the index of SCATTER
 * @returns {Instruction[]} the code that puts them back
 */
export function gather(tables, spare, scatter) {
  const code = [];
  let at = 0;
  for (const { bytes, width } of tables) {
    for (let column = 0; column < width; column++) {
      const cells = Uint8Array.from(
        { length: bytes.length / width },
        (_, row) => bytes[row * width + column],
      );
      if (cells.every((cell) => cell === 0)) continue;
      spare.set(cells, at);
      const from = spare.byteOffset + at;
      at += cells.length;
      const args = [from, from + cells.length, bytes.byteOffset + column, width];
      code.push(...args.map((n) => make(OP.const32, n)), make(OP.call, scatter));
    }
    bytes.fill(0);
  }
  return code;
}
