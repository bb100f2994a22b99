/** A place in a walk-through: the steps of a trace, each told in one or more beats. */

/** @import { Beat, Run, Trace } from "../kit/lesson.js" */
/** @import { Request } from "./protocol.js" */
/** @typedef {Trace & { beats: Beat[][] }} Walk with the beats of the steps that have been told */
/** @typedef {Pick<Request, "state" | "keep" | "whole">} Aim */

/**
 * Goes to just after `keep.draws` draws and up to `keep.beats` beats into the next; or else on for `state.at`
 * beats; or else for the opening steps.
 * @param {Walk} walk
 * @param {Run} run
 * @param {Aim} aim
 * @param {number} opening
 */
export function placeIn(walk, run, { state, keep, whole }, opening) {
  const { steps, beats } = walk;
  const last = keep || state.at ? steps.length : Math.min(opening, steps.length);
  const reached = { draws: 0, beats: 0 };
  let [at, begun, beat] = [0, 0, 0];
  while (begun < last) {
    beats[begun] ??= run.narrate(steps[begun], begun, steps);
    const { length } = beats[begun];
    const draws = steps[begun].value !== undefined;
    let room = state.at && !keep ? Number(state.at) - at : Infinity;
    if (keep && reached.draws >= keep.draws)
      room = Math.min(keep.beats - reached.beats, length - Number(draws));
    if (room <= 0) break;
    begun++;
    beat = whole && !keep ? length : Math.min(length, room);
    at += beat;
    reached.beats += beat;
    if (beat < length) break;
    if (draws) Object.assign(reached, { draws: reached.draws + 1, beats: 0 });
  }
  const current = beats[begun - 1] ?? [];
  const complete = beat === current.length;
  const [line, sentence] = current[beat - 1] ?? [0, ""];
  return {
    walk,
    at,
    reached,
    begun,
    beat,
    complete,
    line,
    sentence: typeof sentence === "function" ? sentence() : sentence,
    ended: complete && begun === steps.length,
  };
}
