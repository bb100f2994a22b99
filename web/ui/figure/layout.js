/** Scales, ticks and margins: where a figure's data lands at a given width. */

import { show } from "../kit/format.js";

/** @import { FigureOptions, Range } from "../kit/figure.js" */
/** @typedef {{ (value: number): number, invert: (pixel: number) => number }} Scale */
/** @typedef {ReturnType<typeof layOut>} Layout */

/** The width of an average character, as a share of the font size. */
export const CHARACTER = 0.57;
export const TICK_SIZE = 12;
/** A plot narrower than this keeps the height that it has at this width. */
const SQUEEZED = 420;
const SQUEEZED_HALF = 250;
const MOST_HEIGHT = 460;
/** A wider figure is magnified, text and all, so that it can be read from a projector. */
const ROOMY = 780;
const DEEP = 260;
const MOST_ZOOM = 1.5;
/** A diagram that fills a height grows to this many times its own, at most. */
const MOST_STRETCH = 1.5;
/** A figure with a least width shrinks this far before it scrolls. */
const LEAST_ZOOM = 0.8;

/** @param {Range} range @param {number} from @param {number} to @param {boolean} [log] @returns {Scale} */
function scale(range, from, to, log) {
  const [min, max] = log ? range.map(Math.log) : range;
  const slope = (to - from) / (max - min);
  /** @param {number} value */
  const place = (value) => from + slope * ((log ? Math.log(value) : value) - min);
  /** @param {number} pixel */
  place.invert = (pixel) => (log ? Math.exp : Number)(min + (pixel - from) / slope);
  return place;
}

/** @param {Range} range @param {number} count @returns {[number, string][]} */
function logTicks([min, max], count) {
  const [first, last] = [Math.ceil(Math.log10(min) - 1e-9), Math.floor(Math.log10(max) + 1e-9)];
  if (!(last > first && last - first < 700)) return ticks([min, max], count);
  const every = Math.ceil((last - first + 1) / (count + 1));
  const powers = Array.from({ length: last - first + 1 }, (_, i) => first + i).filter((k) => k % every === 0);
  return powers.map((k) => [
    10 ** k,
    (k < -3 || k > 4 ? `1e${k}` : show(Number(`1e${k}`), 1)).replace("-", "−"),
  ]);
}

/**
 * About `count` round values in the range, with their labels.
 * @param {Range} range
 * @param {number} count
 * @returns {[number, string][]}
 */
export function ticks([min, max], count, whole = false) {
  const rough = Math.max((max - min) / count, whole ? 1 : 0);
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((multiple) => rough <= 1.45 * multiple * power) ?? 10);
  const first = Math.ceil(min / step - 1e-9);
  const length = Math.floor(max / step + 1e-9) - first + 1;
  if (!(length > 0 && length < 50)) return [];
  const size = Math.max(-min, max);
  const place = Math.floor(Math.log10(step) + 1e-9);
  const figures = Math.max(1, Math.min(16, Math.floor(Math.log10(size)) - place + 1));
  return Array.from({ length }, (_, i) => {
    const value = (first + i) * step;
    if (value === 0) return [0, "0"];
    let label = place >= 0 ? show(Math.round(value)) : value.toFixed(Math.min(20, -place));
    if (size < 1e-3 || (size >= 1e6 && figures < 5)) {
      label = value.toExponential(figures - 1).replace(/\.?0*e\+?/, "e");
    }
    return [value, label.replaceAll("-", "−")];
  });
}

/** @param {[number, string][]} labels */
const widest = (labels) => CHARACTER * TICK_SIZE * Math.max(0, ...labels.map(([, label]) => label.length));

/** @param {FigureOptions} options @param {number} room in pixels */
function xTicksOf({ x, xLog, xWhole, xTicks }, room) {
  if (xTicks) return xTicks;
  const make = (/** @type {number} */ count) =>
    xLog ? logTicks(x, count) : ticks(x, Math.max(2.6, count), xWhole);
  const usual = make(room / 80);
  const each = widest(usual) + 12;
  return usual.length * each > room ? make(room / (1.6 * each)) : usual;
}

/**
 * @param {FigureOptions} options
 * @param {number} available width in pixels
 * @param {number} [depth] the height to fill, in pixels; without it, the height follows from the width
 */
export function layOut(options, available, depth) {
  const { x, y, axes = true, equal, aspect = 0.52, minWidth = 0 } = options;
  const shrunk = available < minWidth ? Math.max(available / minWidth, LEAST_ZOOM) : 1;
  const most = depth ? Math.max(1, Math.min(depth / DEEP, MOST_ZOOM)) : MOST_ZOOM;
  const zoom = shrunk < 1 ? shrunk : Math.max(1, Math.min(available / Math.max(ROOMY, minWidth), most));
  const width = Math.max(Math.floor(available / zoom), minWidth);
  const ratio = equal ? (y[1] - y[0]) / (x[1] - x[0]) : aspect;
  const top = axes && options.yLabel ? 24 : 10;
  const foot = axes ? (options.xLabel ? 37 : 24) : 10;
  const least = axes && !equal ? (options.half ? SQUEEZED_HALF : SQUEEZED) : 0;
  /** @param {number} across */
  function heightFor(across) {
    const natural = Math.max(least, across) * ratio;
    if (!depth) return Math.min(axes || equal ? MOST_HEIGHT : Infinity, natural);
    const stretch = equal ? 1 : axes ? Infinity : MOST_STRETCH;
    return Math.max(20, Math.min(Math.floor(depth / zoom) - top - foot, stretch * natural));
  }

  const rows = Math.max(2.6, heightFor(width - 60) / 55);
  const yTicks = axes ? (options.yTicks ?? (options.yLog ? logTicks(y, rows) : ticks(y, rows))) : [];
  const inset = axes ? Math.max(width < 240 ? 0 : 38, widest(yTicks) + 10) : 8;
  const room = width - inset - (axes && width >= 240 ? 14 : 8);
  const tall = heightFor(room);
  const across = equal ? Math.min(room, tall / ratio) : room;
  const left = inset + (room - across) / 2;
  const [right, bottom] = [left + across, top + tall];
  return {
    zoom,
    width,
    height: Math.round(bottom + foot),
    left,
    right,
    top,
    bottom,
    x: scale(x, left, right, options.xLog),
    y: scale(y, bottom, top, options.yLog),
    xTicks: axes ? xTicksOf(options, across) : [],
    yTicks,
  };
}
