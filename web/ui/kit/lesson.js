/** What a lesson declares. docs/lessons.md walks through it. */

/** @import { Sampler, Variate } from "./library.js" */
/** @import { Figure, Tone } from "./figure.js" */
/** @import { Row, Verdict } from "./compare.js" */

/** The parts of the course, in order. */
export const GROUPS = /** @type {const} */ ([
  "Uniform generators",
  "Inversion",
  "Transformation",
  "Composition",
  "Rejection",
  "Gaussian vectors",
  "In machine learning",
]);

/**
 * A control. `run` gets a number from a slider, a boolean from a toggle, number[] from `numbers`,
 * number[][] from `matrix` and `points`, a built distribution from `distribution`, and text from the rest.
 * @typedef {object} Input
 * @property {"slider" | "select" | "toggle" | "formula" | "text" | "code" | "distribution" | "numbers"
 *   | "matrix" | "points"} kind
 * @property {string} label plain text
 * @property {string | number | boolean} value the preset, as the reader would type it
 * @property {string} [hint] a line under the control
 * @property {number} [min] of a slider; for points, the fewest
 * @property {number} [max] of a slider; for points, the most
 * @property {number} [step] of a slider; 1 admits whole numbers only
 * @property {boolean} [log] a slider on a logarithmic scale
 * @property {boolean} [free] a slider whose box takes numbers past its ends, for the library to judge
 * @property {boolean} [optional] may be left empty, and is then undefined
 * @property {string[][]} [options] of a select: [value, label] or [value, label, heading]
 * @property {Record<string, (string | boolean)[]>} [when] shown only while other inputs have these values
 * @property {string[]} [parameters] the library's parameters whose errors belong here, if not its own name
 */

/** @typedef {Record<string, any>} Step one entry of a trace's `steps` */

/**
 * @typedef {object} Trace
 * @property {Float64Array} values
 * @property {Step[]} steps a step with `value` completes a draw
 * @property {ArrayLike<number>} [waits]
 * @property {number} [densityCalls]
 */

/**
 * How far the reader has come.
 * @typedef {object} Now
 * @property {Step | undefined} step the current step; none at the start, or after "Draw 100,000"
 * @property {number} beat how many of the current step's sentences have been shown, from 1
 * @property {boolean} complete the current step is at its last sentence
 * @property {Step[]} done the complete steps; after "Draw 100,000", the first 2,000
 * @property {Float64Array} draws the draws so far, row-major
 * @property {number} count how many draws that is
 * @property {Float64Array} waits proposals behind each of them; after "Draw 100,000", only from a run's own `trace`
 * @property {number} proposals so far; likewise, or NaN
 * @property {number} densityCalls NaN until "Draw 100,000"; likewise
 * @property {boolean} many "Draw 100,000" is on
 * @property {number[]} [hand] what the reader is trying by hand, in place of `step`; see `byHand`
 */

/** @typedef {[line: number, sentence: string | (() => string)]} Beat a function is called only if its beat is shown */

/**
 * A lesson set up for one choice of inputs and seed.
 * @typedef {object} Run
 * @property {Sampler} [dist] what is traced and drawn from
 * @property {Record<string, any>} [generator] options of `v.rng`
 * @property {Sampler} [target] what the default result, rows and verdict compare with; `dist` if absent
 * @property {string} [variant] which algorithm is shown, where the lesson has several
 * @property {(step: Step, index: number, steps: Step[]) => Beat[]} narrate
 *   the beats of a step, each with its line of the algorithm, from 1
 * @property {(hand: number[]) => string} [byHand] the sentence for numbers that a handle has put in `hand`
 * @property {(now: Now) => Figure | Figure[]} picture the mechanism
 * @property {(now: Now) => Figure | Figure[]} [result] by default the histogram under the density
 * @property {(now: Now) => Row[]} [rows] by default the mean and standard deviation
 * @property {(now: Now) => Verdict | Verdict[]} [verdict] by default the test of fit
 * @property {(n: number, maxSteps: number) => Trace} [trace] in place of `dist.trace`
 * @property {string[]} [names] with `trace`: the components of a draw
 * @property {(n: number) => string} [code] with `trace`: JavaScript that uses `v` and defines `draws`
 */

/**
 * @typedef {object} Setting
 * @property {Variate} v the library
 * @property {Record<string, any>} input the values of the inputs that are shown
 * @property {number | bigint | string} seed
 * @property {import("./hold.js").Hold} hold gives back a named range, kept as it was while an input changes
 */

/**
 * Settings laid over the worked example: inputs by name, `seed`, `hand`, and a place. The place is `at` presses of
 * Step, counted from the start or from after `draws` draws, or else `many: true`.
 * @typedef {Record<string, string | number | boolean>} Preset
 * @typedef {{ values?: Preset, refused?: string }} SetUp `refused` is the error code of one that is meant to fail
 * @typedef {Error & { code?: string, parameter?: string, [detail: string]: any }} Refusal
 */

/**
 * Text marked "rich" takes $TeX$, $$display TeX$$, **bold**, *italic*, `code`, [a link](#/lesson/id),
 * paragraphs and lists of "- " lines. [Words]{tone} and \tone{tone}{TeX} take a mark's colour.
 * @typedef {object} Lesson
 * @property {typeof GROUPS[number]} group
 * @property {number} order its place in the group
 * @property {string} title
 * @property {string} summary one plain sentence for the list of lessons
 * @property {Record<string, Tone>} symbols letters that take a mark's colour in every formula and sentence
 * @property {(SetUp & { text: string })[]} tour three to six stops, each a rich sentence or two
 * @property {string} prose rich
 * @property {string} proof rich; folded under "Why it works"
 * @property {string[] | Record<string, string[]>} algorithm rich lines; two leading spaces indent one
 * @property {(SetUp & { ask: string, answer: string })[]} questions rich
 * @property {Record<string, Input>} inputs
 * @property {string[]} [chief] the first of these inputs that is shown is the chief one; by default the first slider
 * @property {(SetUp & { label: string })[]} [examples] further presets
 * @property {number} [share] of the screen's height that the picture takes from the result; 0.62 by default
 * @property {number} [seed] 1 by default
 * @property {number} [opening] steps already taken when the lesson opens; 20 by default
 * @property {number} [stepped] draws that can be stepped through; 500 by default
 * @property {number} [many] draws made by the bulk button; 100,000 by default
 * @property {(setting: Setting) => Run} run
 * @property {(refused: Omit<Setting, "hold"> & { error: Refusal }) =>
 *   { picture: Figure | Figure[], sentence: string } | undefined} [failure] shows why a setting was refused
 */

/** Gives a lesson its type. @param {Lesson} declaration */
export const lesson = (declaration) => declaration;

/** A template tag that keeps TeX's backslashes; write a backtick as \`. */
export const tex = String.raw;

/** A fault in what the reader typed, shown beside the input named `parameter`. */
export class InputError extends Error {
  /** @param {string} parameter @param {string} message */
  constructor(parameter, message) {
    super(message);
    this.parameter = parameter;
  }
}

/**
 * Runs `work`, and shows any error from it beside the named input.
 * @template T
 * @param {string} name
 * @param {() => T} work
 */
export function blame(name, work) {
  try {
    return work();
  } catch (error) {
    const refusal = /** @type {Refusal} */ (error);
    throw Object.assign(new InputError(name, refusal.message), refusal, { parameter: name });
  }
}
