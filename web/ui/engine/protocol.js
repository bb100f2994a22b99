/** What the page and its worker say to each other. A request holds the whole state, so it can be sent again. */

/** @import { Scene } from "../kit/figure.js" */
/** @import { Row, Verdict } from "../kit/compare.js" */
/** @import { Snippet } from "./code.js" */
/** @import { State } from "../fields.js" */

/**
 * @typedef {object} Request
 * @property {"lesson" | "plot" | "playground" | "check" | "exercise" | "example"} job
 * @property {State} state
 * @property {Record<string, Typed>} [typed] the boxes whose readings are wanted, by name
 * @property {string} [lesson] its id
 * @property {boolean} [whole] a lesson goes on to the end of its step
 * @property {import("../lesson/settings.js").Keep} [keep] a lesson's place, in preference to `state.at`
 * @property {import("../figure/handles.js").Drag} [drag] a handle's new place, whose settings are laid over the state
 * @property {string[]} [fixed] inputs that nothing in a picture may change
 * @property {boolean} [repeat] a lesson runs its tests under other seeds too
 * @property {Record<string, import("../kit/figure.js").Range>} [held] the ranges of the axes on show
 * @property {boolean} [csv] answer with the draws as a file
 * @property {{ id: number, blob: Blob }} [file] the sample to check, in place of pasted text
 */

/**
 * A job answers in parts, each laid over what the view already shows.
 * @typedef {object} Update
 * @property {number} [progress] from 0 to 1
 * @property {boolean} [rest] slow work follows, which should wait a moment in case a slider is moving
 * @property {Scene[]} [pictures]
 * @property {Scene[]} [results]
 * @property {Row[]} [rows]
 * @property {Verdict[]} [verdicts]
 * @property {Verdict[]} [diagnosis] what `v.diagnose` found, in words
 * @property {Marks} [marks] of an exercise
 * @property {[string, string][]} [printout] an example's expressions, each with its value
 * @property {Snippet[]} [code]
 * @property {Blob} [file]
 * @property {number} [count] of draws
 * @property {Float64Array} [latest] the last draw
 * @property {number} [at] beats of a lesson shown
 * @property {number} [steps] the limit on a walk-through that had to be lengthened
 * @property {Request["keep"]} [reached] the same place, counted in draws
 * @property {State} [set] the settings that a handle has made
 * @property {boolean} [failed] the pictures show why the settings were refused
 * @property {Request["held"]} [held]
 * @property {boolean} [stretched] the axes are held far from where they would be
 * @property {boolean} [ended] no beat is left
 * @property {number} [line] of the algorithm, from 1
 * @property {string} [sentence]
 * @property {string} [variant]
 * @property {string} [spec] the text form of what was drawn from
 * @property {readonly string[]} [names] of components or columns
 * @property {string[]} [notes]
 */

/** @typedef {{ passed: boolean, findings: { kind: string, message: string }[] }} Marks */

/** @typedef {{ text: string, as: string, constants: string }} Typed `as` is that of `v.typeset`, or "named" */
/** @typedef {Partial<import("#variate").Typeset> & { typed: Typed, named?: string }} Reading */

/**
 * @typedef {{ message: string } & Partial<Pick<import("#variate").VariateError,
 *   "code" | "parameter" | "position" | "line" | "bound" | "choices" | "mends" | "text">>} Fault
 */
/** @typedef {{ id: number, request?: Request }} Order without a request, drops the job at its next pause */
/**
 * @typedef {{ id: number, started?: boolean, readings?: Record<string, Reading>, update?: Update, fault?: Fault,
 *   done?: boolean }} Reply
 */

export {};
