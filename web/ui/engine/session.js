/** A lesson's draws and steps, and the reader's place among them. */

import { javascript, snippets } from "./code.js";
import { readInputs, readSeed } from "./inputs.js";

/** @import { Lesson, Now, Trace } from "../kit/lesson.js" */
/** @import { Variate } from "../kit/library.js" */
/** @import { State } from "../fields.js" */

const MOST_STEPS = 2000;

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
  /** @type {[number, string][][]} */
  #beats = [];
  /** @type {Trace | undefined} */
  #bulk;

  /** @param {Variate} v @param {Lesson} lesson @param {State} state */
  constructor(v, lesson, state) {
    this.v = v;
    this.lesson = lesson;
    this.seed = readSeed(state.seed);
    this.run = lesson.run({ v, input: readInputs(v, lesson.inputs, state), seed: this.seed });
    this.names = this.run.names ?? this.run.dist?.names ?? ["x"];
    this.trace = this.#trace(lesson.stepped ?? 500);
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
  #trace(n) {
    if (this.run.trace) return this.run.trace(n, MOST_STEPS);
    const { dist, from } = this.#source();
    return dist.trace(n, { ...from, maxSteps: MOST_STEPS });
  }

  /**
   * The same draws and steps without the waits, whose counting takes the sampler off its fast path.
   * A part of the bulk run makes do with the steps of the walk-through.
   * @param {number} n
   * @returns {Trace}
   */
  #sample(n) {
    const enough = n < this.many || this.trace.steps.length === MOST_STEPS;
    const { steps } = enough ? this.trace : this.#trace(MOST_STEPS);
    const { dist, from } = this.#source();
    return { values: dist.sample(n, from), steps };
  }

  /** @param {number} index */
  #beatsOf(index) {
    const { steps } = this.trace;
    this.#beats[index] ??= this.run.narrate(steps[index], index, steps);
    return this.#beats[index];
  }

  /**
   * The place after `at` beats, or after the opening steps if `at` is not given.
   * @param {number | undefined} at
   * @param {boolean} whole go on to the end of the step
   */
  locate(at, whole) {
    const { steps } = this.trace;
    const last = at === undefined ? Math.min(this.lesson.opening ?? 20, steps.length) : steps.length;
    let [passed, begun, beat] = [0, 0, 0];
    while (begun < last && passed < (at ?? Infinity)) {
      const { length } = this.#beatsOf(begun++);
      beat = whole ? length : Math.min(length, (at ?? Infinity) - passed);
      passed += beat;
    }
    const beats = begun ? this.#beatsOf(begun - 1) : [];
    const complete = beat === beats.length;
    const [line, sentence] = beats[beat - 1] ?? [0, ""];
    return { at: passed, begun, beat, complete, line, sentence, ended: complete && begun === steps.length };
  }

  /** @param {ReturnType<Session["locate"]>} place @returns {Now} */
  stepped({ begun, beat, complete }) {
    const { steps } = this.trace;
    const done = steps.slice(0, complete ? begun : begun - 1);
    const count = done.filter((step) => step.value !== undefined).length;
    const sofar = costsOf(this.trace.waits ?? [], count);
    const since = done.slice(done.findLastIndex((step) => step.value !== undefined) + 1);
    const proposals = sofar.proposals + since.filter((step) => step.accepted === false).length;
    return {
      ...sofar,
      draws: this.trace.values.slice(0, count * this.names.length),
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
