// The accept-at-once branch of four samplers, for single calls, over words that Go has made already.
//
// A call into Go costs more than these draws do. Go's samplers stay the definition: a shortcut gives
// their very number, or takes no word and gives NaN, and then Go makes the draw. The arithmetic is in
// the order of core/internal/kernel, and test/node/varying.test.js holds the two together.

/** @import { Bridge } from "./bridge.js" */

/**
 * `words` is a generator's place, in two halves, and then the halves of its words, low first.
 * The parameters come in the catalog's order, unchecked.
 * @typedef {(words: Int32Array, a: number, b: number, c: number) => number} Shortcut
 */

/** The words in a generator's block: BlockSize in core/internal/rng. */
export const WORDS = 512;
/** Where the program that it follows lies after them; 0 is none. */
export const PROGRAM = 2 + 2 * WORDS;
/** The most words that a shortcut reads. */
export const MOST_WORDS = 4;

/** Each layer's step and inner width, in the normal's ziggurat. */
const layers = new Float64Array(2048);

/** @param {Bridge} bridge */
export function fetchLayers(bridge) {
  if (layers[0] === 0) layers.set(bridge.call("layers"));
}

/** @type {(words: Int32Array, place: number) => number} a word's top 53 bits, as a uniform on [0, 1) */
export const unit = (words, place) =>
  (words[2 * place + 3] >>> 0) * 2 ** -32 + (words[2 * place + 2] >>> 11) * 2 ** -53;

/** @type {(words: Int32Array, place: number) => number} normalPoint, or NaN outside the inner width */
function normalPoint(words, place) {
  const low = words[2 * place + 2];
  const layer = 2 * (low & 1023);
  const z = (words[2 * place + 3] * 2 ** 22 + (low >>> 10)) * layers[layer];
  return Math.abs(z) < layers[layer + 1] ? z : Number.NaN;
}

/** @type {(words: Int32Array, place: number, d: number) => number} a gamma draw over d, if the squeeze accepts it */
function cube(words, place, d) {
  const z = normalPoint(words, place);
  const y = (1 / (3 * Math.sqrt(d))) * z;
  const room = unit(words, place + 1) * (1 + (y - Math.abs(y)) * 0.5) * d;
  // The squeeze's constant is 1/108. A little more leaves the doubtful cases to Go.
  return room > 0.00926 * z * z * z * z ? (1 + y) * (1 + y) * (1 + y) : Number.NaN;
}

/** @type {(words: Int32Array, place: number, lambda: number) => number} */
function searchUp(words, place, lambda) {
  let rest = unit(words, place);
  let mass = Math.exp(-lambda);
  let k = 0;
  while (rest > mass && k < 30) {
    rest -= mass;
    mass *= lambda / ++k;
  }
  // Engines round exp differently, so a draw that this could change is left to Go.
  return rest > 1e-12 && mass - rest > 1e-12 ? k : Number.NaN;
}

/** @type {(words: Int32Array, place: number, lambda: number) => number} */
function cornishFisher(words, place, lambda) {
  const z = normalPoint(words, place);
  const sd = Math.sqrt(lambda);
  const x = lambda + sd * z + (2 + z * z) * (1 / 6 - z / (72 * sd));
  const k = Math.floor(x);
  const slack = (4 + z * z * (2 + z * z)) * (1.25 / 160);
  return (0.499999 - Math.abs(x - k - 0.5)) * lambda > slack && k >= 0 ? k : Number.NaN;
}

/** @type {Record<string, Shortcut | undefined>} */
export const SHORTCUTS = {
  normal(words, mean, sd) {
    const place = words[0];
    const x = mean + sd * normalPoint(words, place);
    if (!(sd > 0 && Math.abs(x) < Infinity)) return Number.NaN;
    words[0] = place + 1;
    return x;
  },
  gamma(words, shape, rate, scale) {
    const place = words[0];
    const d = shape - 1 / 3;
    const x = d * cube(words, place, d) * (scale / rate);
    if (!(shape >= 1 && rate > 0 && x > 0 && x < Infinity)) return Number.NaN;
    words[0] = place + 2;
    return x;
  },
  beta(words, alpha, beta) {
    const place = words[0];
    const larger = Math.max(alpha, beta) - 1 / 3;
    const x = ((alpha - 1 / 3) / larger) * cube(words, place, alpha - 1 / 3);
    const y = ((beta - 1 / 3) / larger) * cube(words, place + 2, beta - 1 / 3);
    if (!(alpha >= 1 && beta >= 1 && x + y > 0)) return Number.NaN;
    words[0] = place + 4;
    return x / (x + y);
  },
  poisson(words, lambda) {
    const place = words[0];
    const k = lambda < 4 ? searchUp(words, place, lambda) : cornishFisher(words, place, lambda);
    if (!(k >= 0 && lambda > 0 && lambda < 1e8)) return Number.NaN;
    words[0] = place + 1;
    return k;
  },
};
