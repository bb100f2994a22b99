/** Runs a lesson to a given beat. */

import { momentRows, testFit } from "../kit/compare.js";
import { histogram } from "../kit/histogram.js";
import { loosely } from "../kit/library.js";
import { csv, javascript, snippets } from "./code.js";
import { readInputs, readSeed } from "./inputs.js";

/** @import { Lesson, Now, Trace } from "../kit/lesson.js" */
/** @import { Variate } from "../kit/library.js" */
/** @import { State } from "../fields.js" */
/** @import { Update } from "./protocol.js" */

const MOST_STEPS = 2000;
const KEPT_SESSIONS = 8;

/** A lesson set up for one choice of inputs and seed, with its trace. */
class Session {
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

  /** @param {number} n @returns {Trace} */
  #trace(n) {
    const { dist, generator, trace } = this.run;
    if (trace) return trace(n, MOST_STEPS);
    if (!dist) throw new Error("A lesson's run must give a dist or a trace.");
    // Only a seed restarts a method that adapts; a generator needs a fresh distribution for that.
    if (!generator) return dist.trace(n, { seed: this.seed, maxSteps: MOST_STEPS });
    return this.v
      .from(dist.toJSON())
      .trace(n, { rng: this.v.rng(this.seed, generator), maxSteps: MOST_STEPS });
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
    const sofar = this.#first(this.trace, count);
    const since = done.slice(done.findLastIndex((step) => step.value !== undefined) + 1);
    const proposals = sofar.proposals + since.filter((step) => step.accepted === false).length;
    return {
      ...sofar,
      proposals,
      step: steps[begun - 1],
      beat,
      complete,
      done,
      densityCalls: NaN,
      many: false,
    };
  }

  /** @returns {Now} */
  bulk() {
    this.#bulk ??= this.#trace(this.lesson.many ?? 100_000);
    const { values, steps, densityCalls = NaN } = this.#bulk;
    const all = this.#first(this.#bulk, values.length / this.names.length);
    return { ...all, step: undefined, beat: 0, complete: true, done: steps, densityCalls, many: true };
  }

  /** @param {Trace} trace @param {number} count */
  #first(trace, count) {
    const waits = new Float64Array(count).map((_, i) => trace.waits?.[i] ?? 1);
    const proposals = waits.reduce((sum, wait) => sum + wait, 0);
    return { draws: trace.values.slice(0, count * this.names.length), count, waits, proposals };
  }

  /** @param {number} n */
  code(n) {
    const { code, dist, generator } = this.run;
    if (code) return [javascript(code(n))];
    return dist ? snippets(this.v, dist, { n, seed: this.seed, generator }) : [];
  }
}

/** @type {Map<string, Session>} the latest of each lesson, oldest first */
const sessions = new Map();
/** @type {WeakMap<Session, string>} */
const settings = new WeakMap();

/** @param {Variate} v @param {Lesson} lesson @param {State} state */
function sessionFor(v, lesson, state) {
  const setting = JSON.stringify([state.seed, ...Object.keys(lesson.inputs).map((name) => state[name])]);
  let session = sessions.get(lesson.title);
  if (!session || settings.get(session) !== setting) session = new Session(v, lesson, state);
  settings.set(session, setting);
  sessions.delete(lesson.title);
  sessions.set(lesson.title, session);
  if (sessions.size > KEPT_SESSIONS) sessions.delete([...sessions.keys()][0]);
  return session;
}

/**
 * Yields the pictures first and the slower tests after them.
 * @param {Variate} v
 * @param {Lesson} lesson
 * @param {{ state: State, whole?: boolean, csv?: boolean }} request
 * @returns {Generator<Update>}
 */
export function* lessonJob(v, lesson, { state, whole = false, csv: wantsFile }) {
  const session = sessionFor(v, lesson, state);
  const { run, names } = session;
  const place = session.locate(state.at ? Number(state.at) : undefined, whole);
  const now = state.many === "true" ? session.bulk() : session.stepped(place);
  if (wantsFile) return yield* csv(now.draws, names);

  const target = loosely(run.target ?? run.dist);
  const single = names.length === 1;
  yield {
    at: place.at,
    ended: place.ended,
    line: now.many ? 0 : place.line,
    sentence: now.many ? "" : place.sentence,
    variant: run.variant,
    count: now.count,
    latest: now.draws.slice(-names.length),
    pictures: [run.picture(now)].flat(),
    results: [run.result?.(now) ?? (single ? histogram(v, now.draws, target) : [])].flat(),
    code: session.code(now.count),
    rest: now.many,
  };
  yield {
    rows: run.rows?.(now) ?? (single ? momentRows(v, now.draws, target) : []),
    verdicts: [run.verdict?.(now) ?? (single && target ? testFit(v, now.draws, target) : [])].flat(),
  };
}
