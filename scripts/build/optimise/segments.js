// Takes apart a function as Go compiles it.
//
// Go's goroutines must be able to leave a function at any call and come back, so its compiler cuts
// each function into segments, puts a br_table at the top, and makes every jump set the local PC
// and go back through that table. A call's return address is function << 16 | PC.

import { LOAD_SP, PC, SP } from "./calls.js";
import { access, make, matches, OP, opens } from "./instructions.js";

/** @import { Instruction } from "./instructions.js" */

/** Stands for a jump to the segment `n` until the layout is known. */
export const JUMP = -1;
/** Stands for the constant of a return address, with the old PC in `n`. */
export const RETURN_ADDRESS = -2;
/** Stands for what follows a call that can come back, with the old PC in `n`. */
export const AFTER_CALL = -3;

const PUSH_RETURN = [
  [OP.get, SP],
  [OP.const32, 8],
  OP.sub32,
  [OP.tee, SP],
  OP.globalSet,
  [OP.get, SP],
  OP.const64,
];

/** PUSH_RETURN and its store, the PC to start at, the call, and LOAD_SP. */
const CALL_LENGTH = PUSH_RETURN.length + 3 + LOAD_SP.length;

/** After `morestack`, the function is started afresh. */
const NEVER_RETURNS =
  /^runtime\.(morestack\w*|sigpanic|gopanic|throw|fatal|goPanic\w+|panic(divide|shift|dottype[EI]|Index\w*|Slice\w*))$/;

/** @type {Record<string, number>} Go's min and max of floats are calls, though wasm has the same. */
const INSTRUCTIONS = { "runtime.fmin64": 0xa4, "runtime.fmax64": 0xa5 };

/** @param {number} op Applies it to two float arguments on Go's stack, and stores the result after them. */
function onArguments(op) {
  /** @type {(kind: number, n: number) => Instruction} */
  const at = (kind, n) => access(kind, 3, n);
  const sp = make(OP.get, SP);
  return [sp, sp, at(OP.loadFloat, 0), sp, at(OP.loadFloat, 8), make(op), at(OP.storeFloat, 16)];
}

/**
 * @typedef {object} Segment
 * @property {Instruction[]} code ends in a jump, a return or a trap
 * @property {number[]} next the segments that it jumps to
 * @property {number[]} resumes the PCs at which its calls can come back
 */

/**
 * @param {Instruction[]} linked
 * @param {number} address the function's own, over 2^16
 * @param {(index: number) => string} nameOf names the function that a call calls
 * @returns {{ segments: Segment[], segmentAt: (pc: number) => number } | undefined}
 *   nothing if it has an unknown shape
 */
export function split(linked, address, nameOf) {
  const code = linked.filter(({ op }) => op !== OP.nop);
  const head = code.findIndex(({ op }, i) => i >= LOAD_SP.length && op !== OP.block && op !== OP.loop);
  if (!matches(code, 0, [OP.globalGet, [OP.set, SP]])) return undefined;
  // A function of one segment has no table.
  const hasTable = matches(code, head, [[OP.get, PC], OP.brTable, OP.end]);
  const table = code[head + 1]?.labels ?? [0];
  const count = table[table.length - 1] + 1;
  const outer = code.slice(LOAD_SP.length, hasTable ? head - count : head).map(({ op }) => op);
  /** @param {number} pc */
  const segmentAt = (pc) => table[Math.min(pc, table.length - 1)];
  /** @type {Segment[]} */
  const segments = [];
  let at = hasTable ? head + 3 : head;
  for (let index = 0; index < count; index++) {
    /** @type {Instruction[]} */
    const body = [];
    const resumes = [];
    let returnPC = -1;
    for (let depth = 0; depth > 0 || code[at].op !== OP.end; at++) {
      const { op, n } = code[at];
      // What a branch leaves the segment for: the dispatch loop, or the exit that unwinds.
      const target = n >= depth && outer[outer.length - 1 - (n - depth - (count - 1 - index))];
      if (op === OP.br && target === OP.loop && matches(code, at - 2, [OP.const32, [OP.set, PC]])) {
        body.splice(-2, 2, make(JUMP, segmentAt(code[at - 2].n)));
      } else if (op === OP.brIf && target === OP.block) {
        const call = code[at - 1 - LOAD_SP.length];
        const callee = call.op === OP.call ? nameOf(call.n) : "";
        if (NEVER_RETURNS.test(callee)) {
          body.splice(-LOAD_SP.length, LOAD_SP.length, make(OP.return));
        } else if (callee in INSTRUCTIONS && matches(code, at - CALL_LENGTH, PUSH_RETURN)) {
          body.splice(-CALL_LENGTH, CALL_LENGTH, ...onArguments(INSTRUCTIONS[callee]));
        } else {
          if (returnPC < 0) return undefined;
          body.splice(-LOAD_SP.length, LOAD_SP.length, make(AFTER_CALL, returnPC));
          resumes.push(returnPC);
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
      } else {
        depth += opens(op) ? 1 : op === OP.end ? -1 : 0;
        body.push(code[at]);
      }
    }
    at++;
    if (![JUMP, OP.return, OP.unreachable].includes(body[body.length - 1]?.op)) {
      body.push(index + 1 < count ? make(JUMP, index + 1) : make(OP.unreachable));
    }
    segments.push({ code: body, next: body.filter(({ op }) => op === JUMP).map(({ n }) => n), resumes });
  }
  return { segments, segmentAt };
}
