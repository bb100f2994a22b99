/** The map of the families. */

import { figure } from "../../ui/kit/index.js";
import { ROUTES } from "./routes.js";

/** @import { Route } from "./routes.js" */

/** Name, column and row. The places keep crossings few, and no arrow passes under a box. @type {Record<string, [string, number, number]>} */
export const FAMILIES = {
  bernoulli: ["Bernoulli", 2, 0],
  arcsine: ["arcsine", 6, 0],
  triangular: ["triangular", 9, 0],
  geometric: ["geometric", 4, 1],
  uniform: ["uniform", 7, 1],
  logistic: ["logistic", 11, 1],
  negativeBinomial: ["neg. binomial", 3, 2],
  pareto: ["Pareto", 9, 2],
  poisson: ["Poisson", 1, 3],
  beta: ["beta", 5, 3],
  exponential: ["exponential", 8, 3],
  gumbel: ["Gumbel", 11, 3],
  betaBinomial: ["beta-binomial", 0, 4],
  gamma: ["gamma", 4, 4],
  weibull: ["Weibull", 11, 4],
  binomial: ["binomial", 2, 5],
  chiSquared: ["chi-squared", 6, 5],
  rayleigh: ["Rayleigh", 9, 5],
  hypergeometric: ["hypergeometric", 0, 6],
  normal: ["normal", 5, 6],
  laplace: ["Laplace", 12, 6],
  lognormal: ["lognormal", 2, 7],
  cauchy: ["Cauchy", 7, 7],
  f: ["F", 10, 7],
  inverseGamma: ["inverse gamma", 3, 8],
  studentT: ["Student t", 6, 8],
};

/** Lengths are pixels at the map's least width. */
const [COLUMN, ROW, HALF_HEIGHT] = [52, 56, 11];
const [WIDTH, HEIGHT] = [12 * COLUMN + 108, 8 * ROW + 30];

/** @param {string} family */
function boxOf(family) {
  const [name, column, row] = FAMILIES[family];
  return {
    name,
    x: 54 + COLUMN * column,
    y: HEIGHT - 15 - ROW * row,
    half: Math.max(18, 3.1 * name.length + 8),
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
    title: "How the families are related",
    alt: `A map of ${Object.keys(FAMILIES).length} families joined by ${ROUTES.length} arrows. The list named Arrow has them all.`,
    note: `${chosen.claim}${chosen.limit ? ", as m grows" : ""}. Click another arrow to follow it.`,
    x: [0, WIDTH],
    y: [0, HEIGHT],
    axes: false,
    aspect: HEIGHT / WIDTH,
    minWidth: 660,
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
    plot.text(x, y, name, { size: 12, bold: lit });
  }
  return plot;
}
