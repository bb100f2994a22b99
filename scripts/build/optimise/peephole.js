// Shortens the instruction sequences that Go's compiler repeats most.

import { SP } from "./calls.js";
import { loads, make, matches, OP, stores } from "./instructions.js";

/** @import { Instruction } from "./instructions.js" */

/** Go puts nothing below this address, so a pointer to which less is added is never negative. */
export const LEAST_ADDRESS = 4096;

/**
 * How many values an instruction takes, if it leaves exactly one and does nothing else.
 * @param {Instruction} instruction
 */
function operands({ op, n }) {
  if (op === OP.get || op === OP.globalGet || (op >= OP.const32 && op <= 0x44)) return 0;
  if (op === OP.select) return 3;
  if (loads(op) || op === OP.eqz32 || op === OP.eqz64 || (op >= OP.wrap && op <= 0xc4)) return 1;
  if (op === OP.prefix) return n < 8 ? 1 : undefined;
  if (op < OP.eqz32 || op > 0xc4) return undefined;
  const unary = [0x67, 0x69, 0x79, 0x7b, 0x8b, 0x91, 0x99, 0x9f];
  return unary.some((from, i) => i % 2 === 0 && op >= from && op <= unary[i + 1]) ? 1 : 2;
}

/**
 * Where the last expression before `end` begins, or −1.
 * @param {Instruction[]} code
 */
export function lastExpression(code, end = code.length) {
  for (let at = end - 1, wanted = 1; at >= 0; at--) {
    const taken = operands(code[at]);
    if (taken === undefined) break;
    wanted += taken - 1;
    if (wanted === 0) return at;
  }
  return -1;
}

/**
 * Moves a constant that is added to an address into the offset of the load or store.
 * @param {Instruction[]} out
 * @param {Instruction} access
 */
function foldOffset(out, access) {
  let end = stores(access.op) ? lastExpression(out) : out.length;
  let { n } = access;
  if (matches(out, end - 3, [OP.const64, OP.add64, OP.wrap])) {
    const added = out[end - 3].n;
    if (added >= 0 && added < LEAST_ADDRESS) {
      n += added;
      out.splice(end - 3, 2);
      end -= 2;
    }
  }
  if (matches(out, end - 2, [OP.extend, OP.wrap])) out.splice(end - 2, 2);
  else if (matches(out, end - 3, [[OP.get, SP], OP.const32, OP.add32]) && out[end - 2].n >= 0) {
    n += out.splice(end - 2, 2)[0].n;
  }
  return n === access.n ? access : { ...access, n };
}

/**
 * Go zeroes a variable on its stack and then fills it. This drops each zero that is written over
 * before anything could read it: in straight code with no call, and no load from there or by a pointer.
 * @param {Instruction[]} code
 */
function dropDeadZeros(code) {
  /** @type {Map<number, number>} the place in the code of each unread zero, by its offset from SP */
  const unread = new Map();
  const dead = new Set();
  /** @param {number} at */
  const isSP = (at) => code[at]?.op === OP.get && code[at].n === SP;
  for (const [at, { op, n }] of code.entries()) {
    if (loads(op) && isSP(at - 1)) {
      for (const offset of unread.keys()) if (Math.abs(offset - n) < 8) unread.delete(offset);
    } else if (op === OP.store64 || op === OP.storeFloat) {
      const value = lastExpression(code, at);
      if (!isSP(value - 1)) continue;
      const zero = unread.get(n);
      if (zero !== undefined)
        dead
          .add(zero)
          .add(zero + 1)
          .add(zero + 2);
      unread.delete(n);
      if (matches(code, value, [[OP.const64, 0], OP.store64])) unread.set(n, value - 1);
    } else if (
      op < OP.drop ||
      loads(op) ||
      op === OP.prefix ||
      ((op === OP.set || op === OP.tee) && n === SP)
    ) {
      unread.clear();
    }
  }
  return dead.size === 0 ? code : code.filter((_, at) => !dead.has(at));
}

/** Each comparison of 64-bit integers, and its opposite. */
const OPPOSITE = new Map(
  [
    [0x51, 0x52],
    [0x53, 0x59],
    [0x54, 0x5a],
    [0x55, 0x57],
    [0x56, 0x58],
  ].flatMap(([a, b]) => [/** @type {const} */ ([a, b]), /** @type {const} */ ([b, a])]),
);

/** @param {Instruction[]} code */
export function shorten(code) {
  /** @type {Instruction[]} */
  const out = [];
  /** @param {(number | number[])[]} pattern */
  const endsWith = (...pattern) => matches(out, out.length - pattern.length, pattern);
  for (const instruction of code) {
    const { op, n } = instruction;
    const opposite = op === OP.eqz32 && OPPOSITE.get(out[out.length - 1].op);
    if (loads(op) || stores(op)) out.push(foldOffset(out, instruction));
    else if (op === OP.set && endsWith([OP.get, n])) out.pop();
    else if (op === OP.wrap && endsWith(OP.extend)) out.pop();
    else if (op === OP.wrap && endsWith([OP.get, SP], OP.extend, OP.const64, OP.add64)) {
      out.splice(-3, 3, make(OP.const32, out[out.length - 2].n), make(OP.add32));
    } else if (op === OP.eqz64 && endsWith(OP.extend)) out.splice(-1, 1, make(OP.eqz32));
    else if (opposite) out.splice(-1, 1, make(opposite));
    else if ((op === OP.if || op === OP.brIf) && endsWith(OP.eqz32, OP.eqz32)) out.splice(-2, 2, instruction);
    else if (op === OP.get && n !== SP && endsWith([OP.set, n])) out.splice(-1, 1, make(OP.tee, n));
    else if (op === OP.end && endsWith(OP.if, OP.br) && out[out.length - 1].n > 0) {
      out.splice(-2, 2, make(OP.brIf, out[out.length - 1].n - 1));
    } else if (op === OP.add32 && endsWith(OP.add32, [OP.tee, SP], OP.globalSet, [OP.get, SP], OP.const32)) {
      // A return pops the frame and then the return address.
      out.splice(-4, 4, out[out.length - 1], instruction);
    } else out.push(instruction);
  }
  return dropDeadZeros(out);
}
