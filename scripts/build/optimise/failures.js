// Cuts down the code that runs only when something has gone wrong.

import { make, OP } from "./instructions.js";
import { JUMP, RETURN_ADDRESS } from "./segments.js";

/** @import { Segment } from "./segments.js" */

const FATAL = /^runtime\.(throw|fatal)$/;
const PRINT =
  /^runtime\.print(lock|unlock|string|int|uint|hex|pointer|bool|nl|sp|float(32|64)|slice|uintptr)$/;
const OUT_OF_RANGE = /^runtime\.(go)?[pP]anic(Index|Slice)/;

/**
 * A path on which the runtime only words a fatal error becomes a trap, which ends it just the same.
 * Range checks that fail in the same frame share one panic, whose message may give a wrong index.
 * @param {Segment[]} segments
 * @param {(index: number) => string} nameOf
 * @param {(pc: number) => string} frameAt
 * @returns {Segment[]}
 */
export function trimFailures(segments, nameOf, frameAt) {
  const lastCalls = segments.map(({ code }) => nameOf(code.findLast(({ op }) => op === OP.call)?.n ?? -1));
  const doomed = segments.map(() => false);
  /** @type {Map<string, number>} */
  const panics = new Map();
  const replacements = segments.map(({ code, next }, i) => {
    const addresses = code.filter(({ op }) => op === RETURN_ADDRESS);
    if (!OUT_OF_RANGE.test(lastCalls[i]) || next.length > 0 || addresses.length !== 1 || i === 0) return i;
    const frame = frameAt(addresses[0].n);
    return panics.get(frame) ?? (panics.set(frame, i) && i);
  });
  for (let i = segments.length - 1; i > 0; i--) {
    const { next } = segments[i];
    const leadsThere = next.length > 0 && next.every((to) => doomed[to]);
    doomed[i] = (FATAL.test(lastCalls[i]) && next.length === 0) || (PRINT.test(lastCalls[i]) && leadsThere);
  }
  return segments.map(({ code, next, resumes }, i) =>
    doomed[i]
      ? { code: [make(OP.unreachable)], next: [], resumes: [] }
      : {
          code: code.map((instruction) => {
            if (instruction.op !== JUMP) return instruction;
            return doomed[instruction.n] ? make(OP.unreachable) : make(JUMP, replacements[instruction.n]);
          }),
          next: next.filter((to) => !doomed[to]).map((to) => replacements[to]),
          resumes,
        },
  );
}
