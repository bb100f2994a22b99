/** Draws that are vectors: a scatter plot with contours, the simplex, and paths. */

import { column, extent, figure, known, padded, percent, show, squared, windowOf } from "../kit/index.js";
import { contours } from "./contours.js";

/** @import { Distribution } from "../kit/library.js" */
/** @import { Range } from "../kit/figure.js" */

const MOST_POINTS = 100_000;
const MOST_PATHS = 30;
const MOST_VERTICES = 400;
const CONTOUR = { width: 1.4, label: "contours of the density" };
const HEIGHT = Math.sqrt(3) / 2;

/** @param {Float64Array} draws @param {number} dim */
const firstPoints = (draws, dim) => draws.subarray(0, MOST_POINTS * dim);

/** @param {number} shown @param {number} all */
const firstNote = (shown, all) => (shown < all ? `The first ${show(shown)} draws are shown. ` : "");

/**
 * Contours that hold about 25%, 50%, 75% and 95% of the points; none where the density is unknown or flat.
 * @param {(x: number, y: number) => number} logDensity
 * @param {Float64Array} xs
 * @param {Float64Array} ys
 * @param {Range} x
 * @param {Range} y
 */
function densityContours(logDensity, xs, ys, x, y) {
  const heights = known(() =>
    xs
      .slice(0, 1000)
      .map((across, i) => logDensity(across, ys[i]))
      .sort(),
  );
  if (!heights || !(heights[heights.length - 1] - heights[0] > 1e-6)) return [];
  const levels = [0.05, 0.25, 0.5, 0.75].map((share) => heights[Math.floor(share * heights.length)]);
  return contours(logDensity, x, y, levels);
}

/**
 * @param {Float64Array} draws
 * @param {Distribution} dist
 * @param {number[]} pair the two components
 * @param {Distribution | undefined} joint their law, if it is known
 * @param {import("../kit/hold.js").Hold} hold
 */
export function scatter(draws, dist, pair, joint, hold) {
  const { dim, names } = dist;
  const [xs, ys] = pair.map((index) => column(firstPoints(draws, dim), dim, index));
  const wanted = [xs, ys].map((values, i) => hold(`scatter ${i}`, padded(windowOf(undefined, values)), 0.1));
  const ratio = (wanted[1][1] - wanted[1][0]) / (wanted[0][1] - wanted[0][0]);
  // Beyond this the components are hardly in the same units, and one scale would flatten them to a line.
  const equal = ratio > 1 / 12 && ratio < 12;
  const { x, y } = equal ? squared(wanted[0], wanted[1], 0.6) : { x: wanted[0], y: wanted[1] };
  const outside = xs.filter(
    (across, i) => !(across >= x[0] && across <= x[1] && ys[i] >= y[0] && ys[i] <= y[1]),
  ).length;
  const plot = figure({
    title: `${names[pair[1]]} against ${names[pair[0]]}`,
    x,
    y,
    xLabel: names[pair[0]],
    yLabel: names[pair[1]],
    equal,
    aspect: 0.6,
    note:
      firstNote(xs.length, draws.length / dim) +
      (equal ? "" : "The axes have different scales. ") +
      (outside ? `${percent(outside / xs.length)} of the draws lie outside this window.` : ""),
  });
  if (dist.discrete) return tallied(plot, xs, ys);
  plot.dots(xs, ys, { label: "draws" });
  const lines = joint ? densityContours((across, up) => joint.logpdf([across, up]), xs, ys, x, y) : [];
  return lines.length ? plot.segments(lines, CONTOUR) : plot;
}

/**
 * Draws that repeat, as discs whose area grows with their count.
 * @param {import("../kit/figure.js").Figure} plot
 * @param {Float64Array} xs
 * @param {Float64Array} ys
 */
function tallied(plot, xs, ys) {
  /** @type {Map<string, number[]>} */
  const places = new Map();
  for (let i = 0; i < xs.length && places.size <= 3000; i++) {
    const key = `${xs[i]} ${ys[i]}`;
    places.set(key, [xs[i], ys[i], (places.get(key)?.[2] ?? 0) + 1]);
  }
  if (places.size > 3000) return plot.dots(xs, ys, { label: "draws" });
  const all = [...places.values()];
  const most = Math.max(...all.map(([, , count]) => count));
  const largest = Math.min(12, 130 / Math.sqrt(all.length));
  for (let grade = 1; grade <= 12; grade++) {
    const some = all.filter(([, , count]) => Math.ceil(12 * Math.sqrt(count / most)) === grade);
    const style = { size: Math.max(0.8, (largest * grade) / 12), label: "draws, larger where more repeat" };
    plot.dots(
      some.map(([x]) => x),
      some.map(([, y]) => y),
      style,
    );
  }
  return plot;
}

/** Whether the draws are three shares of one total. @param {Float64Array} draws @param {number} dim */
export function onSimplex(draws, dim) {
  const some = draws.subarray(0, 300);
  if (dim !== 3 || some.some((share) => share < 0)) return false;
  const [least, most] = extent(
    column(some, 3, 0).map((first, i) => first + some[3 * i + 1] + some[3 * i + 2]),
  );
  return least > 0 && most - least < 1e-9 * most && (some.length > 30 || Math.abs(most - 1) < 1e-9);
}

/** @param {Float64Array} draws @param {Distribution} dist */
export function simplex(draws, dist) {
  const [a, b, c] = [0, 1, 2].map((index) => column(firstPoints(draws, 3), 3, index));
  const xs = a.map((first, i) => (b[i] + c[i] / 2) / (first + b[i] + c[i]));
  const ys = a.map((first, i) => (HEIGHT * c[i]) / (first + b[i] + c[i]));
  const note = `${firstNote(xs.length, draws.length / 3)}A corner puts all the weight on its component.`;
  const plot = figure({
    title: "Draws on the simplex",
    x: [-0.1, 1.1],
    y: [-0.07, HEIGHT + 0.07],
    axes: false,
    equal: true,
    note,
  });
  plot.polygon([0, 1, 0.5], [0, 0, HEIGHT], { tone: "faint", fill: 0, width: 1.5 });
  const [first, second, third] = dist.names;
  plot.text(0, 0, first, { dy: 16 }).text(1, 0, second, { dy: 16 }).text(0.5, HEIGHT, third, { dy: -16 });
  if (dist.discrete) return tallied(plot, xs, ys);
  plot.dots(xs, ys, { label: "draws" });
  /** @param {number} x @param {number} y */
  const logDensity = (x, y) => {
    const shares = [1 - x - y / HEIGHT / 2, x - y / HEIGHT / 2, y / HEIGHT];
    return shares.every((share) => share > 0) ? dist.logpdf(shares) : -Infinity;
  };
  const lines = densityContours(logDensity, xs, ys, [0, 1], [0, HEIGHT]);
  return lines.length ? plot.segments(lines, CONTOUR) : plot;
}

/**
 * Each draw as a line through its components.
 * @param {Float64Array} draws
 * @param {Distribution} dist
 * @param {ArrayLike<number>} [places] of the components along the axis; by default 1, 2, …
 */
export function paths(draws, dist, places) {
  const { dim } = dist;
  const count = Math.min(draws.length / dim, MOST_PATHS);
  /** @param {number} index */
  const placeOf = (index) => places?.[index] ?? index + 1;
  const every = Math.ceil(dim / MOST_VERTICES);
  const order = Array.from({ length: dim }, (_, i) => i)
    .sort((i, j) => placeOf(i) - placeOf(j))
    .filter((_, i) => i % every === 0);
  const xs = order.map(placeOf);
  const heights = Array.from({ length: count }, (_, row) => order.map((index) => draws[row * dim + index]));
  const plot = figure({
    title: "Draws as paths",
    x: xs[0] < xs[xs.length - 1] ? extent(xs) : [xs[0] - 1, xs[0] + 1],
    y: padded(windowOf(undefined, heights.flat()), 0.1),
    xLabel: places ? "t" : "component",
    xWhole: !places,
    note: firstNote(count, draws.length / dim) + (every > 1 ? `One component in ${every} is drawn.` : ""),
  });
  plot.curve(
    heights.flatMap(() => [...xs, NaN]),
    heights.flatMap((path) => [...path, NaN]),
    { tone: "draw", width: 1.2, opacity: 0.45, label: "draws" },
  );
  const mean = known(() => dist.mean);
  return mean
    ? plot.curve(
        xs,
        order.map((index) => mean[index]),
        { dash: true, width: 2.5, label: "true mean" },
      )
    : plot;
}
