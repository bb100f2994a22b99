// Takes apart a function as Go compiles it.
//
// Go's goroutines must be able to leave a function at any call and come back, so its compiler cuts
// each function into segments, puts a br_table at the top, and makes every jump set the local PC
// and go back through that table. A call stores its return address, function << 16 | PC, on Go's
// own stack; it returns 1 to unwind the wasm stack, and the function is later called with that PC.

import { make, matches, OP, opens, VOID } from "./instructions.js";

/** @import { Instruction } from "./instructions.js" */

export const PC = 0;
export const SP = 1;
/** Stands for a jump to the segment `n` until the layout is known. */
export const JUMP = -1;
/** Stands for the constant of a return address, with the old PC in `n`. */
export const RETURN_ADDRESS = -2;

export const LOAD_SP = [make(OP.globalGet, 0), make(OP.set, SP)];
const PUSH_RETURN = [
  [OP.get, SP],
  [OP.const32, 8],
  OP.sub32,
  [OP.tee, SP],
  OP.globalSet,
  [OP.get, SP],
  OP.const64,
];
// Unlike a br_if to one exit, this is the same bytes at every call, so it compresses to nothing.
const UNWIND = [make(OP.if, VOID), make(OP.const32, 1), make(OP.return), make(OP.end)];

/**
 * @typedef {object} Segment
 * @property {Instruction[]} code ends in a jump, a return or a trap
 * @property {number[]} next the segments that it jumps to
 */

/**
 * @param {Instruction[]} code
 * @param {number} address the function's own, over 2^16
 * @returns {{ segments: Segment[], segmentAt: (pc: number) => number, resumed: Set<number> } | undefined}
 *   with the PCs at which it can be resumed; or nothing if it has one segment or an unknown shape
 */
export function split(code, address) {
  const head = code.findIndex(({ op }, i) => i >= LOAD_SP.length && op !== OP.block && op !== OP.loop);
  const table = code[head + 1]?.labels;
  if (!table || !matches(code, head, [[OP.get, PC], OP.brTable, OP.end])) return undefined;
  const count = table[table.length - 1] + 1;
  const outer = code.slice(LOAD_SP.length, head - count).map(({ op }) => op);
  /** @param {number} pc */
  const segmentAt = (pc) => table[Math.min(pc, table.length - 1)];
  const resumed = new Set([0]);
  /** @type {Segment[]} */
  const segments = [];
  let at = head + 3;
  for (let index = 0; index < count; index++) {
    /** @type {Instruction[]} */
    const body = [];
    let returnPC = -1;
    for (let depth = 0; depth > 0 || code[at].op !== OP.end; at++) {
      const { op, n } = code[at];
      // What a branch leaves the segment for: the dispatch loop, or the exit that unwinds.
      const target = n >= depth && outer[outer.length - 1 - (n - depth - (count - 1 - index))];
      if (op === OP.br && target === OP.loop && matches(code, at - 2, [OP.const32, [OP.set, PC]])) {
        body.splice(-2, 2, make(JUMP, segmentAt(code[at - 2].n)));
      } else if (op === OP.brIf && target === OP.block) {
        if (depth === 0 && matches(code, at + 1, [OP.end, OP.unreachable])) {
          body.splice(-LOAD_SP.length, LOAD_SP.length, make(OP.return)); // a panic, which never comes back
        } else {
          body.push(...UNWIND);
          resumed.add(returnPC);
        }
      } else if (op === OP.brTable || ((op === OP.br || op === OP.brIf) && n >= depth)) {
        return undefined;
      } else if (
        op === OP.const64 &&
        Math.floor(n / 2 ** 16) === address &&
        matches(code, at - 6, PUSH_RETURN)
      ) {
        returnPC = n % 2 ** 16;
        body.push(make(RETURN_ADDRESS, returnPC));
      } else if (op !== OP.nop) {
        depth += opens(op) ? 1 : op === OP.end ? -1 : 0;
        body.push(code[at]);
      }
    }
    at++;
    if (![JUMP, OP.return, OP.unreachable].includes(body[body.length - 1]?.op)) {
      body.push(index + 1 < count ? make(JUMP, index + 1) : make(OP.unreachable));
    }
    segments.push({ code: body, next: body.filter(({ op }) => op === JUMP).map(({ n }) => n) });
  }
  return resumed.has(-1) ? undefined : { segments, segmentAt, resumed };
}
