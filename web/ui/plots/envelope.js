/** The proposals behind draws from the reader's own density. Densities are normalised, so nothing overflows. */

import { ceilingOf, extent, figure, grid, padded, show, windowOf } from "../kit/index.js";

/** @import { Figure } from "../kit/figure.js" */
/** @import { Step } from "../kit/lesson.js" */
/** @import { Distribution, Variate } from "../kit/library.js" */

/** @param {Figure} plot @param {Step[]} steps @param {(step: Step) => ArrayLike<number>} place */
function proposals(plot, steps, place) {
  plot.options.note = `The first ${show(steps.length)} proposals.`;
  for (const verdict of /** @type {const} */ (["rejected", "accepted"])) {
    const points = steps.filter(({ accepted }) => accepted === (verdict === "accepted")).map(place);
    plot[verdict](
      points.map((point) => point[0]),
      points.map((point) => point[1]),
    );
  }
  return plot;
}

/** @param {Distribution} dist @param {(xs: Float64Array) => ArrayLike<number>} envelope */
function underEnvelope(dist, envelope) {
  const x = padded(windowOf(dist), 0.02);
  const xs = grid(...x, 401);
  const [density, above] = [dist.pdf(xs), envelope(xs)];
  const top = Math.max(ceilingOf(density), ceilingOf(above));
  return figure({
    title: "Proposals under the envelope",
    x,
    y: [0, top],
    xLabel: "x",
    yLabel: "density",
    aspect: 0.4,
  })
    .area(xs, density, { fill: 0.08 })
    .curve(xs, above, { tone: "helper", dash: true, label: "envelope" })
    .curve(xs, density, { label: "your density, normalised" });
}

/** @param {Variate} v @param {Distribution} dist @param {Step[]} steps */
function rejection(v, dist, steps) {
  const { logBound = 0, logIntegral } = dist.info;
  const proposal = v.from(dist.toJSON().proposal);
  const scaled = (/** @type {number} */ log) => Math.exp(log - logIntegral);
  const plot = underEnvelope(dist, (xs) =>
    proposal.logpdf(xs).map((/** @type {number} */ log) => scaled(log + logBound)),
  );
  return proposals(plot, steps, (step) => [step.proposal, step.u * scaled(step.logEnvelope)]);
}

/** @param {Distribution} dist @param {Step[]} steps */
function adaptive(dist, steps) {
  const { hull, hullHeights, points, pointHeights } = steps.findLast((step) => step.hull) ?? steps[0];
  const highest = pointHeights.indexOf(extent(pointHeights)[1]);
  const logIntegral = pointHeights[highest] - dist.logpdf(points[highest]);
  /** The hull is straight between its corners, on the log scale. @param {number} x */
  const height = (x) => {
    const k = hull.findIndex((/** @type {number} */ corner) => corner > x);
    const share = (x - hull[k - 1]) / (hull[k] - hull[k - 1]);
    return Math.exp(hullHeights[k - 1] + share * (hullHeights[k] - hullHeights[k - 1]) - logIntegral);
  };
  const plot = underEnvelope(dist, (xs) => xs.map(height));
  proposals(plot, steps, (step) => [step.proposal, Math.exp(step.logHeight - logIntegral)]);
  plot.options.note += " The envelope is shown as they left it.";
  return plot;
}

/**
 * The outline of the ratio-of-uniforms region, in units of the box's side a: `roots` up, `reaches` across.
 * @param {Distribution} dist
 */
export function ratioRegion(dist) {
  const { shift = 0 } = dist.toJSON();
  const { logA, logIntegral } = dist.info;
  const quantiles = dist.quantile(grid(-13, 13, 401).map((odds) => 1 / (1 + Math.exp(-odds))));
  // Quantiles alone would bridge the valley between two modes.
  const xs = Float64Array.from([...quantiles, ...grid(...windowOf(dist))]).sort();
  /** @param {ArrayLike<number>} at @returns {Float64Array} */
  const rootsAt = (at) =>
    dist.logpdf(at).map((/** @type {number} */ log) => Math.exp((log + logIntegral) / 2 - logA));
  const roots = rootsAt(xs);
  const reaches = roots.map((root, i) => root * (xs[i] - shift));
  const place = (/** @type {Step} */ { u1, proposal }) => [u1 * (proposal - shift), u1];
  return { roots, reaches, rootsAt, place };
}

/** @param {Distribution} dist @param {Step[]} steps */
function ratio(dist, steps) {
  const { roots, reaches, place } = ratioRegion(dist);
  const sides = extent([0, ...reaches, ...steps.map((step) => place(step)[0])]);
  const plot = figure({
    title: "Proposals in the box",
    x: padded(sides),
    y: [0, 1.05],
    xLabel: "x₂ / a",
    yLabel: "x₁ / a",
    aspect: 0.4,
  })
    .rect(sides[0], 0, sides[1], 1, { tone: "helper", fill: 0, width: 2, dash: true, label: "box" })
    .polygon([0, ...reaches], [0, ...roots], { tone: "theory", fill: 0.05, width: 2, label: "region" });
  return proposals(plot, steps, place);
}

/** @param {Step[]} steps */
function inPlane(steps) {
  const [x, y] = [0, 1].map((index) =>
    padded(
      windowOf(
        undefined,
        steps.map((step) => step.proposal[index]),
      ),
    ),
  );
  const equal = Math.abs(Math.log((y[1] - y[0]) / (x[1] - x[0]))) < 0.7;
  const plot = figure({ title: "Proposals", x, y, xLabel: "x1", yLabel: "x2", equal });
  return proposals(plot, steps, (step) => step.proposal);
}

/**
 * The picture of a method that accepts and rejects, or none for any other.
 * @param {Variate} v
 * @param {Distribution} dist
 * @param {Step[]} steps
 */
export function envelopePlot(v, dist, steps) {
  const { type } = dist.toJSON();
  if (dist.dim > 1) return type === "rejection" || type === "region" ? [inPlane(steps)] : [];
  if (dist.discrete) return [];
  if (type === "rejection") return [rejection(v, dist, steps)];
  if (type === "adaptiveRejection") return [adaptive(dist, steps)];
  return type === "ratioOfUniforms" ? [ratio(dist, steps)] : [];
}
