// Draws the front page's pictures: its opening plot, and each lesson's card from its own worked example.

import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { pathToFileURL } from "node:url";
import { drawJob } from "../../web/ui/engine/draw-job.js";
import { lessonJob } from "../../web/ui/engine/lesson-job.js";
import { resolved, usual } from "../../web/ui/lesson/settings.js";
import { cached } from "./cache.js";
import { fromRoot } from "./paths.js";

/** @import { Mark, Range, Scene } from "../../web/ui/kit/figure.js" */
/** @typedef {(x: number, y: number) => [number, number]} Place */

/** In half pixels of a card, so that whole numbers are fine enough. */
const [WIDTH, HEIGHT, MARGIN] = [520, 220, 10];
/** These keep a card near 2 KB. */
const MOST_DOTS = 90;
const MOST_PIECES = 70;
const MOST_CHARACTERS = 3600;
const TOLERANCE = 1.5;

/** Douglas and Peucker's simplification of a line. @param {number[][]} points @returns {number[][]} */
function simplified(points) {
  const [[x1, y1], [x2, y2]] = [points[0], points[points.length - 1]];
  const length = Math.hypot(x2 - x1, y2 - y1);
  const gaps = points.map(([x, y]) =>
    length ? Math.abs((x2 - x1) * (y - y1) - (y2 - y1) * (x - x1)) / length : Math.hypot(x - x1, y - y1),
  );
  const far = gaps.reduce((best, gap, i) => (gap > gaps[best] ? i : best), 0);
  if (gaps[far] <= TOLERANCE) return [points[0], points[points.length - 1]];
  return [...simplified(points.slice(0, far + 1)), ...simplified(points.slice(far)).slice(1)];
}

/** @param {Mark} mark @param {Place} place */
function draw(
  { kind, xs, ys, closed, tone, shape, size = 3, width = 2, fill = 0, opacity = 1, dash },
  place,
) {
  if (kind === "text" || shape === "tick") return "";
  const points = Array.from(xs, (x, i) => place(x, ys[i]));
  let d;
  if (kind === "dots") {
    d = points
      .filter(([x, y]) => !Number.isNaN(x + y))
      .slice(0, MOST_DOTS)
      .map((point) => `M${point}h0`);
  } else {
    /** @type {number[][][]} */
    const pieces = [[]];
    for (const point of points)
      Number.isNaN(point[0] + point[1]) ? pieces.push([]) : pieces.at(-1)?.push(point);
    d = pieces
      .filter((piece) => piece.length > 1)
      .slice(0, MOST_PIECES)
      .map((piece) => `M${simplified(piece).join(" ")}${closed ? "z" : ""}`);
  }
  const stroke = kind === "dots" ? 3 * Math.max(2.2, Math.min(size, 4.5)) : 1.5 * width;
  const style = [
    `color:var(--${tone})`,
    `stroke-width:${stroke.toFixed(1)}`,
    fill && `fill-opacity:${fill}`,
    opacity < 1 && `opacity:${opacity.toFixed(2)}`,
    dash && "stroke-dasharray:7",
  ];
  return d.length ? `<path style="${style.filter(Boolean).join(";")}" d="${d.join("")}"/>` : "";
}

/** @param {Scene} scene @param {number} left @param {number} room its width */
function panel({ options: { x, y, xLog, yLog, equal }, marks }, left, room) {
  const ratio = (y[1] - y[0]) / (x[1] - x[0]);
  const width = Math.round(equal ? Math.min(room, HEIGHT / ratio) : room);
  const height = Math.round(equal ? width * ratio : HEIGHT);
  /** @param {number} value @param {Range} range @param {boolean | undefined} log @param {number} length */
  const along = (value, range, log, length) => {
    const [at, min, max] = [value, ...range].map(log ? Math.log : Number);
    return Math.round(MARGIN + Math.max(-3, Math.min((at - min) / (max - min), 4)) * (length - 2 * MARGIN));
  };
  /** @type {Place} */
  const place = (across, up) => [along(across, x, xLog, width), height - along(up, y, yLog, height)];
  const paths = marks.map((mark) => draw(mark, place));
  // Where there is too much, the faintest marks go first.
  const faintest = marks
    .map((_, i) => i)
    .sort((a, b) => (marks[a].opacity ?? 1) - (marks[b].opacity ?? 1) || paths[b].length - paths[a].length);
  for (const i of faintest) if (paths.join("").length > (MOST_CHARACTERS * room) / WIDTH + 800) paths[i] = "";
  const corner = `x="${Math.round(left + (room - width) / 2)}" y="${(HEIGHT - height) >> 1}"`;
  return `<svg ${corner} width="${width}" height="${height}">${paths.join("")}</svg>`;
}

/** The text of a module and of those that it imports. @param {string} path @returns {string[]} */
function sourcesOf(path, seen = new Set([path])) {
  const text = readFileSync(path, "utf8");
  const imports = [...text.matchAll(/ from "(\.[^"]+)";$/gm)].map(([, name]) => join(dirname(path), name));
  return [text, ...imports.flatMap((next) => (seen.has(next) ? [] : sourcesOf(next, seen.add(next))))];
}

/**
 * The SVG of a lesson's card: its two half figures, or else its tallest.
 * @param {import("../../web/ui/kit/library.js").Variate} v
 * @param {string} id
 */
export async function cardOf(v, id) {
  const path = fromRoot(`web/lessons/${id}.js`);
  const sources = [readFileSync(fromRoot("scripts/build/cards.js"), "utf8"), ...sourcesOf(path)];
  const card = await cached(`card-${id}`, sources, async () => {
    const { default: lesson } = await import(pathToFileURL(path).href);
    const [{ pictures = [] }] = lessonJob(v, lesson, resolved(usual(lesson)));
    const halves = pictures.filter(({ options }) => options.half).slice(0, 2);
    const tallest = pictures.toSorted((a, b) => (b.options.aspect ?? 0.52) - (a.options.aspect ?? 0.52));
    const shown = halves.length === 2 ? halves : tallest.slice(0, 1);
    const panels = shown.map((scene, i) => panel(scene, (i * WIDTH) / 2, WIDTH / shown.length));
    return Buffer.from(`<svg viewBox="0 0 ${WIDTH} ${HEIGHT}" aria-hidden="true">${panels.join("")}</svg>`);
  });
  return String(card);
}

/**
 * The opening plot as the worker will draw it, to be shown while the library loads.
 * @param {import("../../web/ui/kit/library.js").Variate} v
 */
export function openingOf(v) {
  const state = { dist: "gamma(shape = 2.5)", draws: "100000", seed: "1" };
  const [{ pictures }] = drawJob(v, { job: "plot", state });
  return JSON.stringify({ ...state, pictures }, (_, x) => (x instanceof Float64Array ? [...x] : x));
}
