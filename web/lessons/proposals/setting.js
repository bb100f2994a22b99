/** The inputs and words that the rejection lessons share. */

import { InputError, padded, percent, show, tex, windowOf } from "../../ui/kit/index.js";

/** @import { Range } from "../../ui/kit/figure.js" */
/** @import { Input, Refusal, Step } from "../../ui/kit/lesson.js" */
/** @import { Distribution, Variate } from "../../ui/kit/library.js" */

export const WHOLE_LINE = "-Inf, Inf";

/**
 * The controls for a typed density.
 * @param {string} pdf
 * @returns {Record<string, Input>}
 */
export const densityInputs = (pdf, support = WHOLE_LINE) => ({
  pdf: { kind: "formula", label: "Target f(x)", value: pdf, hint: "It need not integrate to 1." },
  support: { kind: "numbers", label: "Support: least, greatest", value: support },
});

/**
 * The reader's distribution, if it can be drawn as a curve.
 * @param {string} name of its input
 * @param {Distribution} dist
 */
export function curved(name, dist) {
  if (dist.dim === 1 && !dist.discrete) return dist;
  throw new InputError(
    name,
    "This lesson draws curves, so give a continuous distribution of one number. The Playground takes the others.",
  );
}

/**
 * The target's window, and as much of the proposal's as leaves the target readable.
 * @param {Distribution} target
 * @param {Distribution} proposal
 * @returns {Range}
 */
export function jointWindow(target, proposal) {
  const [own, other] = [windowOf(target), windowOf(proposal)];
  const widest = padded(own, 0.15);
  return [Math.min(own[0], Math.max(other[0], widest[0])), Math.max(own[1], Math.min(other[1], widest[1]))];
}

/**
 * Runs `work`, and puts a student's message on its error of this code.
 * @template T
 * @param {string} code @param {string} message @param {() => T} work
 */
export function explained(code, message, work) {
  try {
    return work();
  } catch (error) {
    const refusal = /** @type {Refusal} */ (error);
    throw refusal.code === code ? Object.assign(refusal, { message }) : refusal;
  }
}

/**
 * The log of a typed formula of one variable, and −∞ outside the support.
 * @param {Variate} v @param {string} text @param {number[]} support
 */
export function logOf(v, text, [least, greatest]) {
  const { log } = v.formula(text, { variables: [v.formula(text).variables[0] ?? "x"] });
  return (/** @type {Float64Array} */ xs) =>
    log(xs).map((y, i) => (xs[i] >= least && xs[i] <= greatest && !Number.isNaN(y) ? y : -Infinity));
}

/** A formula without an opening "f(x) =", so that it can stand inside another. @param {string} text */
export const bodyOf = (text) => text.replace(/^\s*\p{L}\w*\s*(\([^()=]*\))?\s*=(?!=)/u, "");

export const SYMBOLS = /** @type {const} */ ({ M: "helper", g: "helper", X: "now", U: "now" });

export const PROPOSE = [
  tex`Propose $X$ from $g$.`,
  tex`Draw a uniform $U$, for the height $U \cdot M g(X)$.`,
];
export const RETRY = "Otherwise go back to 1.";

/**
 * The first two beats of a proposal.
 * @param {Step} step
 * @returns {[number, string][]}
 */
export const proposalBeats = ({ proposal, u }, name = "X") => [
  [1, `Propose ${name} = ${show(proposal)}, and raise a post from there to the envelope.`],
  [2, `The uniform U = ${show(u)} puts the point ${percent(u)} of the way up the post.`],
];

/**
 * The beats of plain rejection, whose lines 3 and 4 accept and retry.
 * @param {Step} step
 * @param {string} ratioName
 * @returns {[number, string][]}
 */
export function narrateProposal(step, ratioName = "f(X) / (M g(X))", name = "X") {
  const { u, ratio, accepted, proposal } = step;
  const test = `U = ${show(u)} is ${accepted ? "under" : "over"} ${ratioName} = ${show(ratio)}`;
  return [
    ...proposalBeats(step, name),
    accepted
      ? [3, `${test}. Accept: ${show(proposal)} is a draw.`]
      : [4, `${test}. Reject, and start again.`],
  ];
}

/** The sentence for a point that the reader has placed. @param {Step} step */
export function trialSentence({ proposal, ratio, accepted, logEnvelope }, name = "X") {
  const place = `${name} = ${show(proposal, 3)}`;
  if (logEnvelope === -Infinity) return `${place} is never proposed.`;
  return `At ${place}, ${percent(Math.min(ratio, 1))} of the post is under f. Your point would be ${accepted ? "accepted" : "rejected"}.`;
}
