/** The map of the families. */

import { figure } from "../../ui/kit/index.js";
import { ROUTES } from "./routes.js";

/** @import { Route } from "./routes.js" */

/**
 * Name, column and row. The places keep crossings few, and no arrow passes under a box.
 * @type {Record<string, [string, number, number]>}
 */
export const FAMILIES = {
  laplace: ["Laplace", 1, 0],
  gumbel: ["Gumbel", 7, 0],
  weibull: ["Weibull", 5, 1],
  logistic: ["logistic", 9, 1],
  geometric: ["geometric", 2, 2],
  pareto: ["Pareto", 7, 2],
  triangular: ["triangular", 12, 2],
  exponential: ["exponential", 5, 3],
  uniform: ["uniform", 10, 3],
  lognormal: ["lognormal", 0, 4],
  rayleigh: ["Rayleigh", 3, 4],
  arcsine: ["arcsine", 12, 4],
  cauchy: ["Cauchy", 5, 5],
  chiSquared: ["chi-squared", 8, 5],
  normal: ["normal", 3, 6],
  gamma: ["gamma", 7, 6],
  beta: ["beta", 11, 6],
  negativeBinomial: ["neg. binomial", 1, 7],
  studentT: ["Student t", 5, 7],
  f: ["F", 8, 7],
  inverseGamma: ["inverse gamma", 6, 8],
  betaBinomial: ["beta-binomial", 12, 8],
  binomial: ["binomial", 4, 9],
  bernoulli: ["Bernoulli", 9, 9],
  poisson: ["Poisson", 2, 10],
  hypergeometric: ["hypergeometric", 8, 10],
};

/** Lengths are about a pixel at the map's least width. */
const [COLUMN, ROW, HALF_HEIGHT] = [42, 46, 11];
const [WIDTH, HEIGHT] = [12 * COLUMN + 116, 10 * ROW + 30];

/** @param {string} family */
function boxOf(family) {
  const [name, column, row] = FAMILIES[family];
  return {
    name,
    x: 58 + COLUMN * column,
    y: HEIGHT - 15 - ROW * row,
    half: Math.max(16, 3.6 * name.length + 7),
  };
}

/** From the edge of one box to the edge of the other. @param {Route} route @returns {[number, number, number, number]} */
function endsOf({ from, to }) {
  const [start, end] = [boxOf(from), boxOf(to)];
  const length = Math.hypot(end.x - start.x, end.y - start.y);
  const [dx, dy] = [(end.x - start.x) / length, (end.y - start.y) / length];
  const aside = ROUTES.some((other) => other.from === to && other.to === from) ? 5 : 0;
  const [sx, sy] = [aside * dy, -aside * dx];
  /** @param {typeof start} box @param {number} way @returns {[number, number]} */
  function edge({ x, y, half }, way) {
    const reach = Math.min(
      (half + 3 - way * Math.sign(dx) * sx) / Math.abs(dx),
      (HALF_HEIGHT + 3 - way * Math.sign(dy) * sy) / Math.abs(dy),
    );
    return [x + sx + way * reach * dx, y + sy + way * reach * dy];
  }
  return [...edge(start, 1), ...edge(end, -1)];
}

/** @param {Route} chosen */
export function familyMap(chosen) {
  const plot = figure({
    title: `${chosen.claim}${chosen.limit ? ", as m grows" : ""}`,
    alt: `A map of ${Object.keys(FAMILIES).length} families joined by ${ROUTES.length} arrows. The list named Arrow has them all.`,
    note: "Click an arrow to follow it. On a narrow screen the map scrolls sideways.",
    x: [0, WIDTH],
    y: [0, HEIGHT],
    axes: false,
    aspect: HEIGHT / WIDTH,
    minWidth: 600,
  });
  for (const route of ROUTES.filter((other) => other !== chosen)) {
    plot.segment(...endsOf(route), {
      arrow: true,
      width: 1.3,
      pick: { route: route.id },
      ...(route.limit ? { tone: "extra", dash: true, label: "limit" } : { tone: "muted", label: "exact" }),
    });
  }
  plot.segment(...endsOf(chosen), {
    tone: "now",
    width: 3.5,
    arrow: true,
    dash: chosen.limit,
    label: "chosen",
  });
  for (const family of Object.keys(FAMILIES)) {
    const { name, x, y, half } = boxOf(family);
    const tone = family === chosen.from ? "helper" : family === chosen.to ? "draw" : "faint";
    const lit = tone !== "faint";
    plot.rect(x - half, y - HALF_HEIGHT, x + half, y + HALF_HEIGHT, {
      tone,
      fill: 0.08,
      width: lit ? 2.5 : 1,
    });
    plot.text(x, y, name, { size: 12 });
  }
  return plot;
}
