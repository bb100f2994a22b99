/** A lesson's draws and steps, and the reader's place among them. */

import { Holder } from "../kit/hold.js";
import { javascript, snippets } from "./code.js";
import { readInputs, readSeed } from "./inputs.js";

/** @import { Lesson, Now, Trace } from "../kit/lesson.js" */
/** @import { Variate } from "../kit/library.js" */
/** @import { State } from "../fields.js" */
/** @import { Request } from "./protocol.js" */

/** The steps of a walk-through, and how far it is lengthened to keep the reader's number of draws. */
const STEPS = 2000;
const MOST_STEPS = 32_000;

/** @param {Trace} trace */
const drawsIn = ({ steps }) => steps.reduce((count, step) => count + Number(step.value !== undefined), 0);

/** The waits of the first `count` draws, and their sum. @param {ArrayLike<number>} recorded @param {number} count */
function costsOf(recorded, count) {
  const waits = new Float64Array(count);
  let proposals = 0;
  for (let i = 0; i < count; i++) {
    waits[i] = recorded[i] ?? 1;
    proposals += waits[i];
  }
  return { waits, proposals };
}

/** A lesson set up for one choice of inputs and seed, with its trace. */
export class Session {
  /** @type {Map<number, Trace & { beats: [number, string][][] }>} each walk-through, by its limit on steps */
  #walks = new Map();
  /** @type {Trace | undefined} */
  #bulk;

  /** @param {Variate} v @param {Lesson} lesson @param {State} state @param {Request["held"]} [held] */
  constructor(v, lesson, state, held) {
    this.v = v;
    this.lesson = lesson;
    this.seed = readSeed(state.seed);
    this.holder = new Holder(held);
    const input = readInputs(v, lesson.inputs, state);
    this.run = lesson.run({ v, input, seed: this.seed, hold: this.holder.hold });
    this.names = this.run.names ?? this.run.dist?.names ?? ["x"];
  }

  /** The distribution and its randomness, both at their start. */
  #source() {
    const { dist, generator } = this.run;
    if (!dist) throw new Error("A lesson's run must give a dist or a trace.");
    // Only a seed restarts a method that adapts; a generator needs a fresh distribution for that.
    return generator
      ? { dist: this.v.from(dist.toJSON()), from: { rng: this.v.rng(this.seed, generator) } }
      : { dist, from: { seed: this.seed } };
  }

  /** @param {number} n @returns {Trace} */
  #trace(n, maxSteps = STEPS) {
    if (this.run.trace) return this.run.trace(n, maxSteps);
    const { dist, from } = this.#source();
    return dist.trace(n, { ...from, maxSteps });
  }

  #walk(limit = STEPS) {
    const walk = this.#walks.get(limit) ?? { ...this.#trace(this.lesson.stepped ?? 500, limit), beats: [] };
    this.#walks.set(limit, walk);
    return walk;
  }

  /** The least limit on steps, of those that are doubles of the usual, that holds this many draws. @param {number} draws */
  #limitFor(draws) {
    let limit = STEPS;
    while (limit < MOST_STEPS) {
      const walk = this.#walk(limit);
      const made = drawsIn(walk);
      if (made >= draws || walk.steps.length < limit) break;
      limit = Math.min(MOST_STEPS, limit * 2 ** Math.ceil(Math.log2(draws / made)));
    }
    return limit;
  }

  /**
   * The same draws and steps without the waits, whose counting takes the sampler off its fast path.
   * A part of the bulk run makes do with the steps of the walk-through.
   * @param {number} n
   * @returns {Trace}
   */
  #sample(n) {
    const enough = n < this.many || this.#walk().steps.length === STEPS;
    const { steps } = enough ? this.#walk() : this.#trace(STEPS);
    const { dist, from } = this.#source();
    return { values: dist.sample(n, from), steps };
  }

  /**
   * The place that a request names: just after `keep.draws` draws and up to `keep.beats` beats into the next;
   * or else after `state.at` beats; or else after the opening steps.
   * @param {Pick<Request, "state" | "keep" | "whole">} request
   */
  locate({ state, keep, whole }) {
    const limit = keep
      ? this.#limitFor(keep.draws)
      : Math.max(STEPS, Math.min(Number(state.steps) || 0, MOST_STEPS));
    const { steps, beats } = this.#walk(limit);
    const last = keep || state.at ? steps.length : Math.min(this.lesson.opening ?? 20, steps.length);
    const reached = { draws: 0, beats: 0 };
    let [at, begun, beat] = [0, 0, 0];
    while (begun < last) {
      beats[begun] ??= this.run.narrate(steps[begun], begun, steps);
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
    const ended = complete && begun === steps.length;
    return {
      at,
      steps: limit > STEPS ? limit : undefined,
      reached,
      begun,
      beat,
      complete,
      line,
      sentence,
      ended,
    };
  }

  /** @param {ReturnType<Session["locate"]>} place @returns {Now} */
  stepped({ steps: limit, reached: { draws: count }, begun, beat, complete }) {
    const { steps, values, waits = [] } = this.#walk(limit);
    const done = steps.slice(0, complete ? begun : begun - 1);
    const sofar = costsOf(waits, count);
    const since = done.slice(done.findLastIndex((step) => step.value !== undefined) + 1);
    const proposals = sofar.proposals + since.filter((step) => step.accepted === false).length;
    return {
      ...sofar,
      draws: values.slice(0, count * this.names.length),
      count,
      proposals,
      step: steps[begun - 1],
      beat,
      complete,
      done,
      densityCalls: NaN,
      many: false,
    };
  }

  /** How many draws the bulk button makes. */
  get many() {
    return this.lesson.many ?? 100_000;
  }

  /** Whether they have been made. */
  get drawn() {
    return this.#bulk !== undefined;
  }

  /** The bulk run, or its first `n` draws. @returns {Now} */
  bulk(n = this.many) {
    const made = this.#bulk ?? (this.run.trace ? this.#trace(n) : this.#sample(n));
    if (n === this.many) this.#bulk = made;
    const { values, steps, waits = [], densityCalls = NaN } = made;
    const count = values.length / this.names.length;
    const costs = costsOf(waits, waits.length);
    const proposals = waits.length ? costs.proposals : NaN;
    return {
      draws: values,
      count,
      ...costs,
      proposals,
      densityCalls,
      step: undefined,
      beat: 0,
      complete: true,
      done: steps,
      many: true,
    };
  }

  /** @param {number} n */
  code(n) {
    const { code, dist, generator } = this.run;
    if (code) return [javascript(code(n))];
    return dist ? snippets(this.v, dist, { n, seed: this.seed, generator }) : [];
  }
}
