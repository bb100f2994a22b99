/** The map of the families, whole and close up. */

import { figure } from "../../ui/kit/index.js";
import { ROUTES, ruleOf } from "./routes.js";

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
  normal: ["normal", 2.7, 6],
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

/** @param {Route} route @param {Route} chosen @returns {import("../../ui/kit/figure.js").Style} */
function arrowStyle(route, chosen) {
  const arrow = { arrow: true, dash: route.limit };
  if (route === chosen) return { ...arrow, tone: "now", width: 3.5, label: "chosen" };
  const other = { ...arrow, width: 1.3, pick: { route: route.id } };
  return route.limit
    ? { ...other, tone: "extra", label: "limit" }
    : { ...other, tone: "muted", label: "exact" };
}

/**
 * A family's box. A click on it goes to the first arrow that leaves it, or else to one that reaches it.
 * @param {import("../../ui/kit/figure.js").Figure} plot
 * @param {string} family
 * @param {number[]} place the middle, and half the width and height
 * @param {"helper" | "draw" | "faint"} tone
 */
function drawBox(plot, family, [x, y, across, up], tone) {
  const onward =
    ROUTES.find(({ from }) => from === family) ?? ROUTES.find(({ to }) => to === family && tone === "faint");
  const pick = onward && { route: onward.id };
  plot.rect(x - across, y - up, x + across, y + up, {
    tone,
    fill: 0.08,
    width: tone === "faint" ? 1 : 2.5,
    pick,
  });
  plot.text(x, y, FAMILIES[family][0], { size: 12, pick });
}

/** The family at the chosen arrow's tail, with every arrow into it and out of it. @param {Route} chosen */
export function closeUp(chosen) {
  const [name] = FAMILIES[chosen.from];
  const plot = figure({
    title: `${chosen.claim}${chosen.limit ? ", as m grows" : ""}`,
    alt: `The arrows that reach the ${name} family, and those that leave it. The list named Arrow has them all.`,
    note: `Rule: ${ruleOf(chosen)}`,
    x: [-1.01, 1.01],
    y: [-1, 1],
    axes: false,
    aspect: 0.5,
  });
  const half = 0.29;
  for (const side of [-1, 1]) {
    const routes = ROUTES.filter(({ from, to }) => (side < 0 ? to : from) === chosen.from);
    const pitch = 2 / Math.max(routes.length, 5);
    for (const [i, route] of routes.entries()) {
      const y = pitch * ((routes.length - 1) / 2 - i);
      const [hub, rim] = [
        [side * (half + 0.01), 0.12 * y],
        [side * (0.99 - 2 * half), y],
      ];
      const [start, end] = side < 0 ? [rim, hub] : [hub, rim];
      plot.segment(start[0], start[1], end[0], end[1], { ...arrowStyle(route, chosen), label: undefined });
      const place = [side * (1 - half), y, half, Math.min(0.42 * pitch, 0.12)];
      drawBox(plot, side < 0 ? route.from : route.to, place, route === chosen ? "draw" : "faint");
      // Here a box stands for its arrow, until that is chosen.
      if (route !== chosen) for (const mark of plot.marks.slice(-2)) mark.pick = { route: route.id };
    }
  }
  drawBox(plot, chosen.from, [0, 0, half, 0.15], "helper");
  return plot;
}

/** @param {Route} chosen */
export function familyMap(chosen) {
  const plot = figure({
    title: "The whole map",
    alt: `A map of ${Object.keys(FAMILIES).length} families joined by ${ROUTES.length} arrows. The list named Arrow has them all.`,
    note: "Click an arrow or a family to go there. On a narrow screen the map scrolls sideways.",
    x: [0, WIDTH],
    y: [0, HEIGHT],
    axes: false,
    aspect: HEIGHT / WIDTH,
    minWidth: 600,
  });
  for (const route of [...ROUTES.filter((other) => other !== chosen), chosen])
    plot.segment(...endsOf(route), arrowStyle(route, chosen));
  for (const family of Object.keys(FAMILIES)) {
    const { x, y, half } = boxOf(family);
    const tone = family === chosen.from ? "helper" : family === chosen.to ? "draw" : "faint";
    drawBox(plot, family, [x, y, half, HALF_HEIGHT], tone);
  }
  return plot;
}
