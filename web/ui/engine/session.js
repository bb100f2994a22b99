/** A lesson's draws and steps, and the reader's place among them. */

import { Holder } from "../kit/hold.js";
import { javascript, snippets } from "./code.js";
import { readInputs, readSeed } from "./inputs.js";
import { placeIn } from "./walk.js";

/** @import { Lesson, Now, Trace } from "../kit/lesson.js" */
/** @import { Variate } from "../kit/library.js" */
/** @import { State } from "../fields.js" */
/** @import { Request } from "./protocol.js" */

/** The steps of a walk-through, and how far it is lengthened to keep the reader's number of draws. */
const STEPS = 2000;
const MOST_STEPS = 32_000;

/** @type {WeakMap<Lesson, number>} the steps that each lesson last needed: tracing is most of a redraw's cost */
const needs = new WeakMap();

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
  /** @type {Map<number, import("./walk.js").Walk>} each walk-through, by its limit on steps */
  #walks = new Map();
  /** @type {Trace | undefined} */
  #bulk;
  /** The limit on steps of the walk-through in use. */
  #size = 0;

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

  /** The place that a request names, traced little further than it lies. @param {import("./walk.js").Aim} aim */
  locate(aim) {
    const { state, keep } = aim;
    const limit = keep ? MOST_STEPS : Math.max(STEPS, Math.min(Number(state.steps) || 0, MOST_STEPS));
    let size = Math.min(limit, this.#size || (needs.get(this.lesson) ?? STEPS));
    for (;;) {
      const place = placeIn(this.#walk(size), this.run, aim, this.lesson.opening ?? 20);
      const { walk, begun, reached } = place;
      const spent = walk.steps.length < size;
      // A step's sentence may look ahead to the end of its draw.
      const inside = walk.steps.some((step, i) => i >= begun && step.value !== undefined);
      if (inside || size === limit || (spent && size >= STEPS)) {
        this.#size = size;
        needs.set(this.lesson, inside ? Math.ceil(1.3 * begun) + 100 : STEPS);
        const steps = keep ? Math.min(STEPS * 2 ** Math.ceil(Math.log2((begun + 1) / STEPS)), limit) : limit;
        return { ...place, steps: steps > STEPS ? steps : undefined };
      }
      const shortfall = keep ? (1.2 * (keep.draws + 1)) / Math.max(reached.draws, 1) : 0;
      size = Math.min(limit, spent ? STEPS : Math.ceil(size * Math.max(2, shortfall)));
    }
  }

  /** @param {ReturnType<Session["locate"]>} place @returns {Now} */
  stepped({ walk, reached: { draws: count }, begun, beat, complete }) {
    const { steps, values, waits = [] } = walk;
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
