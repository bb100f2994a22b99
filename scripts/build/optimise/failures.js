// Cuts down the code that runs only when something has gone wrong.

import { SP } from "./calls.js";
import { make, matches, OP } from "./instructions.js";
import { JUMP, RETURN_ADDRESS } from "./segments.js";

/** @import { Instruction } from "./instructions.js" */
/** @import { Program } from "./flow.js" */
/** @import { Segment } from "./segments.js" */

const FATAL = /^runtime\.(throw|fatal)$/;
const PRINT =
  /^runtime\.print(lock|unlock|string|int|uint|hex|pointer|bool|nl|sp|float(32|64)|slice|uintptr)$/;
const OUT_OF_RANGE = /^runtime\.(go)?[pP]anic(Index|Slice)/;

/** A check for nil goes on with the store of that address, a PC, the call and a return. */
const NIL_CHECK = [OP.if, OP.get, OP.const32, OP.sub32, OP.tee, OP.globalSet, OP.get, RETURN_ADDRESS];
const NIL_CHECK_CALL = NIL_CHECK.length + 2;

/**
 * Drops the frame, which holds nothing that a panic needs, and panics on the caller's behalf.
 * @param {number} frame its size
 * @param {number} panic the index of a function with no arguments
 */
function failure(frame, panic) {
  const pop = [make(OP.get, SP), make(OP.const32, frame), make(OP.add32), make(OP.globalSet, 0)];
  return [...pop, make(OP.const32, 0), make(OP.call, panic), make(OP.return)];
}

/**
 * A path on which the runtime only words a fatal error becomes a trap, which ends it just the same.
 * Every failed range check becomes the same bytes, which compress to nothing, and so does every nil pointer.
 * @param {Segment[]} segments
 * @param {number} frame the size of the function's
 * @param {Program} program
 * @returns {Segment[]}
 */
export function trimFailures(segments, frame, { nameOf, outOfRange, nilPointer }) {
  const [rangeFailure, nilFailure] = [failure(frame, outOfRange), failure(frame, nilPointer)];
  /** @type {(Instruction[] | undefined)[]} what takes the place of a jump to each segment */
  const instead = [];
  const trap = [make(OP.unreachable)];
  for (let i = segments.length - 1; i > 0; i--) {
    const { code, next } = segments[i];
    const last = nameOf(code.findLast(({ op }) => op === OP.call)?.n ?? -1);
    const doomed = next.length > 0 && next.every((to) => instead[to] === trap);
    if (next.length === 0 ? FATAL.test(last) : PRINT.test(last) && doomed) instead[i] = trap;
    else if (next.length === 0 && OUT_OF_RANGE.test(last)) instead[i] = rangeFailure;
  }
  return segments.map(({ code: whole, resumes }, i) => {
    if (instead[i] === trap) return { code: trap, next: [], resumes: [] };
    /** @type {Instruction[]} */
    const code = [];
    for (let at = 0; at < whole.length; at++) {
      const { op, n } = whole[at];
      code.push(...((op === JUMP && instead[n]) || [whole[at]]));
      if (op === OP.if && matches(whole, at, NIL_CHECK) && whole[at + NIL_CHECK_CALL].n === nilPointer) {
        code.push(...nilFailure);
        at += NIL_CHECK_CALL + 1;
      }
    }
    return { code, next: code.filter(({ op }) => op === JUMP).map(({ n }) => n), resumes };
  });
}
