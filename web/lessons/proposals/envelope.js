/** The picture that the rejection lessons share: points under an envelope, and the verdict on the latest. */

import { ceilingOf, extent, figure, grid, padded, percent, show } from "../../ui/kit/index.js";

/** @import { Figure, FigureOptions, Range } from "../../ui/kit/figure.js" */
/** @import { Now, Step } from "../../ui/kit/lesson.js" */
/** @import { Distribution } from "../../ui/kit/library.js" */
/** @typedef {Pick<Now, "step" | "beat" | "complete" | "done" | "many" | "hand">} Progress */
/** @typedef {(step: Step) => ArrayLike<number>} Place where a proposal is drawn */
/** @typedef {ReturnType<typeof curvesOf>} Curves */

/** Logs beyond this are drawn relative to the peak, since their exponentials may leave a double's range. */
const LARGEST_LOG = 200;

/** The nearest number in the range; its middle for what is no number. @param {number} x @param {number[]} range */
export const within = (x, [min, max]) =>
  Number.isNaN(Number(x)) ? (min + max) / 2 : Math.max(min, Math.min(x, max));

/** Numbers as a setting, with more digits than the page would keep. @param {number[]} xs */
export const finely = (xs) => xs.map((x) => Number(x.toPrecision(5))).join(", ");

/**
 * The moment to draw: the reader's own point as a complete step, while there is one.
 * @param {Progress} now @param {(hand: number[]) => Step} tried @returns {Progress}
 */
export const withHand = (now, tried) =>
  now.hand ? { ...now, step: tried(now.hand), beat: 3, complete: true } : now;

/**
 * An even grid, with a point on each side of every edge so that a jump there is upright.
 * @param {Range} x
 * @param {ArrayLike<number>} edges
 */
export function gridWith(x, edges) {
  const hair = 1e-9 * (x[1] - x[0]);
  const sides = Array.from(edges).flatMap((edge) => [edge - hair, edge + hair]);
  // On an edge itself, the densities that meet there would both be counted.
  const even = grid(...x, 401).filter((at) => !Array.from(edges).some((edge) => Math.abs(at - edge) < hair));
  return Float64Array.from([...even, ...sides.filter((at) => at > x[0] && at < x[1])]).sort();
}

/**
 * The target as it was typed and its envelope, ready to draw.
 * @param {Distribution} target from `v.rejection`
 * @param {Distribution} proposal
 * @param {Range} x
 * @param {{ logBound?: number, logUnit?: number }} [options] another M; the log of the height drawn as 1
 */
export function curvesOf(target, proposal, x, { logBound = target.info.logBound ?? 0, logUnit } = {}) {
  const { logIntegral, mode } = target.info;
  const unit = logUnit ?? (Math.abs(logIntegral) > LARGEST_LOG ? logIntegral : 0);
  const scaled = (/** @type {number} */ log) => Math.exp(log - unit);
  /** @param {ArrayLike<number>} at @returns {Float64Array} */
  const f = (at) => Float64Array.from(target.logpdf(at), (log) => scaled(Number(log) + logIntegral));
  /** @param {ArrayLike<number>} at @returns {Float64Array} */
  const roof = (at) => Float64Array.from(proposal.logpdf(at), (log) => scaled(Number(log) + logBound));
  const xs = gridWith(x, [...target.support, ...proposal.support, mode]);
  const [density, envelope] = [f(xs), roof(xs)];
  // A smooth peak is shown whole, however narrow; only what towers over the bulk may be cut off as a pole.
  const towering = 8 * extent(f(target.quantile([0.25, 0.5, 0.75])))[1];
  const top = Math.max(
    ...[density, envelope].map((ys) => (extent(ys)[1] > towering ? ceilingOf(ys) : 1.1 * extent(ys)[1])),
  );
  return {
    x,
    xs,
    density,
    envelope,
    top,
    scaled,
    rescaled: unit !== 0,
    at: (/** @type {number} */ point) => f([point])[0],
    roofAt: (/** @type {number} */ point) => roof([point])[0],
    /** The step that a hand of X and U would make. @param {number[]} hand @returns {Step} */
    tried([place, height]) {
      const [at, u] = [within(place, padded(x, -0.002)), within(height, [0.001, 1])];
      const logEnvelope = proposal.logpdf(at) + logBound;
      const ratio = Math.exp(target.logpdf(at) + logIntegral - logEnvelope) || 0;
      return { proposal: at, u, logEnvelope, ratio, accepted: u <= ratio };
    },
  };
}

/** The radius at which these many points stay distinct. @param {Step[]} steps */
export const sizeFor = ({ length }) => (length > 900 ? 1.8 : length > 40 ? 2.6 : 3.4);

/** @param {Step[]} steps @param {Place} place @returns {[number[], number[]]} */
export function pointsOf(steps, place) {
  const points = steps.map(place);
  return [points.map((point) => point[0]), points.map((point) => point[1])];
}

/**
 * Adds the proposals so far, and a note of those that are not shown.
 * @param {Figure} plot
 * @param {Progress} now
 * @param {Place} place
 * @param {(step: Step) => boolean} [drawn] false for those that the caller draws itself
 */
export function scatter(plot, { done, many }, place, drawn = () => true) {
  const { x, y, note } = plot.options;
  const size = sizeFor(done);
  const having = (/** @type {boolean} */ verdict) =>
    done.filter((step) => step.accepted === verdict && drawn(step));
  plot.rejected(...pointsOf(having(false), place), { size: 0.9 * size });
  plot.accepted(...pointsOf(having(true), place), { size });
  const outside = done
    .map(place)
    .filter((at) => at[0] < x[0] || at[0] > x[1] || at[1] > y[1] || at[1] < y[0]);
  plot.options.note = [
    note,
    many && `First ${show(done.length)} shown.`,
    outside.length > 0 && `${percent(outside.length / done.length)} are off the picture.`,
  ]
    .filter(Boolean)
    .join(" ");
  return plot;
}

/**
 * The current point, with its verdict once that is known.
 * @param {Figure} plot
 * @param {Progress} now
 * @param {ArrayLike<number>} point
 * @param {(x: number, y: number) => number[]} [handAt] lets the reader drag it: the hand for a place
 */
export function markVerdict(plot, { step, complete }, point, handAt) {
  const [x, y] = [point[0], point[1]];
  const { x: across, y: up } = plot.options;
  if (!step || !(x >= across[0] && x <= across[1] && y >= up[0] && y <= up[1])) return plot;
  plot
    .dot(x, y, { tone: "paper", size: 8.5 })
    .dot(x, y, { shape: complete && !step.accepted ? "cross" : "dot" });
  if (handAt)
    plot.handle(x, y, { label: "The proposed point", move: (...to) => ({ hand: finely(handAt(...to)) }) });
  if (!complete) return plot;
  const right = x - across[0] < 0.7 * (across[1] - across[0]);
  return plot.text(x, y, step.accepted ? "accept" : "reject", {
    tone: "now",
    bold: true,
    size: 14,
    anchor: right ? "start" : "end",
    dx: right ? 16 : -16,
    dy: y - up[0] < 0.08 * (up[1] - up[0]) ? -10 : 0,
  });
}

/**
 * The two curves, with the useful area and the wasted one tinted.
 * @param {Pick<Curves, "x" | "xs" | "density" | "envelope" | "top">} curves
 * @param {Partial<FigureOptions> & { title: string }} options
 */
export function backdrop({ x, xs, density, envelope, top }, options) {
  const kept = density.map((height, i) => Math.min(height, envelope[i]));
  return figure({
    alt: "Points scattered evenly under the envelope. Those under the target as well are accepted.",
    x,
    y: [0, top],
    xLabel: "x",
    ...options,
  })
    .area(xs, envelope, { base: kept, tone: "reject", fill: 0.06 })
    .area(xs, kept, { fill: 0.13 });
}

/**
 * Draws the curves over the points, then the current proposal: a post up to the envelope, and a height on it.
 * @param {Figure} plot
 * @param {Curves} curves
 * @param {Progress} progress
 * @param {[target: string, envelope: string]} [names]
 */
export function finish(plot, curves, progress, names = ["target f", "envelope M·g"]) {
  const now = withHand(progress, curves.tried);
  plot.curve(curves.xs, curves.envelope, { tone: "helper", width: 2.5, dash: true, label: names[1] });
  plot.curve(curves.xs, curves.density, { width: 2.5, label: names[0] });
  const { step, beat } = now;
  if (!step) return plot;
  const { proposal } = step;
  plot.segment(proposal, 0, proposal, curves.scaled(step.logEnvelope), {
    tone: "now",
    width: 2,
    grow: !now.hand,
  });
  plot.dot(proposal, 0, { shape: "triangle", size: 5 });
  if (beat < 2) return plot;
  return markVerdict(plot, now, heightOf(curves)(step), (x, y) => [x, within(y / curves.roofAt(x), [0, 1])]);
}

/** @param {Pick<Curves, "scaled">} curves @returns {Place} */
export const heightOf = (curves) => (step) => [step.proposal, step.u * curves.scaled(step.logEnvelope)];

/**
 * The whole picture.
 * @param {Curves} curves
 * @param {Progress} now
 * @param {Partial<FigureOptions> & { title: string }} options
 * @param {[target: string, envelope: string]} [names]
 */
export const underEnvelope = (curves, now, options, names) =>
  finish(scatter(backdrop(curves, options), now, heightOf(curves)), curves, now, names);

/**
 * Shades the places where a curve rises over one that should lie above it.
 * @param {Figure} plot @param {Float64Array} xs @param {Float64Array} lower @param {Float64Array} upper
 * @param {string} label
 */
export function breach(plot, xs, lower, upper, label) {
  const [ys, roof] = [lower, upper].map((each) => each.map((y) => within(y, padded(plot.options.y))));
  const base = ys.map((y, i) => Math.min(y, roof[i]));
  return plot.area(xs, ys, { base, tone: "reject", fill: 0.35, label });
}
