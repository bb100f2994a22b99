// Blanks the runtime's wording of fatal errors, where no code is left to print it.

import { matches, OP } from "./instructions.js";

/** @import { Body } from "./instructions.js" */

/** Each takes one string. */
const PRINTS = /^runtime\.(throw|fatal|printstring)$/;
/** The address and the length of a constant string, passed as the first argument. */
const ARGUMENT = [
  OP.get,
  OP.const64,
  [OP.store64, 0],
  OP.get,
  OP.extend,
  [OP.const64, 8],
  OP.add64,
  OP.wrap,
  OP.const64,
  OP.store64,
];

/**
 * @param {Body} body as it was linked
 * @param {(index: number) => string} nameOf
 * @returns {[number, number][]} where each string that it prints starts and ends
 */
export function messagesOf({ code }, nameOf) {
  /** @type {[number, number][]} */
  const found = [];
  for (let at = 0, passed = -1; at < code.length; at++) {
    const { op, n } = code[at];
    if (matches(code, at, ARGUMENT)) passed = at;
    else if (op === OP.call && passed >= 0 && PRINTS.test(nameOf(n))) {
      found.push([code[passed + 1].n, code[passed + 1].n + code[passed + 8].n]);
    }
    if (op < OP.drop) passed = -1;
  }
  return found;
}

/**
 * Equal strings share their bytes, so one stays if any code or data still points into it.
 * @param {Buffer} memory
 * @param {[number, number][]} messages
 * @param {number[]} constants those in the code that is kept
 */
export function blankMessages(memory, messages, constants) {
  const used = new Uint8Array(memory.length);
  for (const at of constants) if (at < used.length) used[at] = 1;
  for (let at = 0; at + 8 <= memory.length; at += 8) {
    const address = memory.readUInt32LE(at);
    if (address < used.length && memory.readUInt32LE(at + 4) === 0) used[address] = 1;
  }
  for (const [start, end] of messages) if (!used.subarray(start, end).includes(1)) memory.fill(0, start, end);
}
