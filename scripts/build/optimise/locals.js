// Go passes most values through a local. Where one is read only once, this works it out at that place.

import { ADDED_LOCALS, SP } from "./calls.js";
import { loads, OP, opens, stores } from "./instructions.js";
import { lastExpression } from "./peephole.js";

/** @import { Instruction } from "./instructions.js" */

/** How many instructions a value may move past. */
const REACH = 60;

/**
 * Marks each instruction that names a local whose value is never read afterwards.
 * @param {Instruction[]} code
 */
function findLastUses(code) {
  /** @type {number[]} where the block starts, at each end */
  const starts = [];
  const open = [];
  for (const [at, { op }] of code.entries()) {
    if (opens(op)) open.push(at);
    else if (op === OP.end) starts[at] = open.pop() ?? -1;
  }
  const last = new Uint8Array(code.length);
  /** @type {Map<number, bigint>} the locals still to be read at the head of each loop, one bit each */
  const heads = new Map();
  for (let settled = false; !settled; ) {
    settled = true;
    /** @type {{ target: bigint, otherwise: bigint }[]} what is live after a branch, and where an if fails */
    const blocks = [];
    /** @param {number} depth */
    const target = (depth) => blocks[blocks.length - 1 - depth].target;
    for (let at = code.length - 1, live = 0n; at >= 0; at--) {
      const { op, n, labels = [] } = code[at];
      if (op >= OP.get && op <= OP.tee) {
        const bit = 1n << BigInt(n);
        last[at] = live & bit ? 0 : 1;
        live = op === OP.get ? live | bit : live & ~bit;
      } else if (op > OP.return) continue;
      else if (op === OP.end) {
        const loops = code[starts[at]]?.op === OP.loop;
        blocks.push({ target: loops ? (heads.get(starts[at]) ?? 0n) : live, otherwise: live });
      } else if (op === OP.else) [blocks[blocks.length - 1].otherwise, live] = [live, target(0)];
      else if (op === OP.br) live = target(n);
      else if (op === OP.brIf) live |= target(n);
      else if (op === OP.brTable) live = labels.reduce((all, depth) => all | target(depth), 0n);
      else if (op === OP.return || op === OP.unreachable) live = 0n;
      else if (opens(op)) {
        if (op === OP.if) live |= blocks[blocks.length - 1].otherwise;
        if (op === OP.loop && live !== target(0)) {
          heads.set(at, live);
          settled = false;
        }
        blocks.pop();
      }
    }
  }
  return last;
}

/** @type {(code: Instruction[], at: number) => boolean} */
const isSP = (code, at) => code[at]?.op === OP.get && code[at].n === SP;

/**
 * Whether the instruction at `at` could change the value of an expression.
 * @param {Instruction[]} code
 * @param {number} at
 * @param {Instruction[]} value
 */
function disturbs(code, at, value) {
  const { op, n } = code[at];
  if (op === OP.set || op === OP.tee) return value.some((each) => each.op === OP.get && each.n === n);
  if (op === OP.globalSet) return value.some((each) => each.op === OP.globalGet);
  if (!stores(op) && op !== OP.prefix) return false;
  const inFrame = stores(op) && isSP(code, lastExpression(code, at) - 1);
  return value.some(
    (each, i) => loads(each.op) && !(inFrame && isSP(value, i - 1) && Math.abs(each.n - n) >= 8),
  );
}

/**
 * Takes out the expression that was last put in a local, if it would have the same value at the end.
 * @param {Instruction[]} code
 * @param {number} local
 */
function takeValue(code, local) {
  for (let at = code.length - 1; at >= Math.max(0, code.length - REACH); at--) {
    const { op, n } = code[at];
    if (op < OP.drop) break;
    if (op < OP.get || op > OP.tee || n !== local) continue;
    const start = op === OP.set ? lastExpression(code, at) : -1;
    if (start < 0) break;
    const value = code.slice(start, at);
    for (let next = at + 1; next < code.length; next++) if (disturbs(code, next, value)) return undefined;
    code.splice(start, value.length + 1);
    return value;
  }
  return undefined;
}

/** @param {Instruction[]} code */
export function bypassLocals(code) {
  const last = findLastUses(code);
  /** @type {Instruction[]} */
  const out = [];
  for (const [at, instruction] of code.entries()) {
    const { op, n } = instruction;
    if (!last[at] || n <= SP + ADDED_LOCALS) out.push(instruction);
    else if (op === OP.get) out.push(...(takeValue(out, n) ?? [instruction]));
    else if (op === OP.set) {
      const start = lastExpression(out);
      if (start < 0) out.push(instruction);
      else out.length = start;
    }
  }
  return out;
}
