// The accept-at-once branch of the commonest samplers, for single calls, over words that Go has made already.
//
// A call into Go costs more than these draws do. Go's samplers stay the definition: a shortcut gives
// their very number, or takes no word and gives NaN, and then Go makes the draw. The arithmetic is in
// the order of core/internal/kernel, and test/node/varying.test.js holds the two together.

/** @import { Bridge } from "./bridge.js" */

/**
 * `words` is a generator's place, in two halves, and then the halves of its words, low first.
 * The parameters are unchecked, and have `keys` keys: any more than a shortcut knows is a fault.
 * Each reads its own by name, which is about a quarter quicker than a loop that serves every family.
 * @typedef {(words: Int32Array, parameters: Record<string, number | undefined>, keys: number) => number} Shortcut
 */

/** The words in a generator's block: BlockSize in core/internal/rng. */
export const WORDS = 512;
/** Where the program that it follows lies after them; 0 is none. */
export const PROGRAM = 2 + 2 * WORDS;
/** The most words that a shortcut reads. */
export const MOST_WORDS = 6;

/** Layers and PoissonCells, from core/internal/kernel. */
const layers = new Float64Array(2 * 2048);
const cells = new Uint8Array(160 * 256);

/** @param {Bridge} bridge */
export function fetchTables(bridge) {
  if (layers[0] !== 0) return;
  cells.set(new Uint8Array(bridge.call("cells").buffer));
  layers.set(bridge.call("layers"));
}

/** @type {(words: Int32Array, place: number) => number} a word's top 53 bits, as a uniform on [0, 1) */
export const unit = (words, place) =>
  (words[2 * place + 3] >>> 0) * 2 ** -32 + (words[2 * place + 2] >>> 11) * 2 ** -53;

/** @type {typeof unit} NaN outside the layer's inner width */
function normalPoint(words, place) {
  const low = words[2 * place + 2];
  const layer = 2 * (low & 1023);
  const z = (words[2 * place + 3] * 2 ** 22 + (low >>> 10)) * layers[layer];
  return Math.abs(z) < layers[layer + 1] ? z : Number.NaN;
}

/** @type {typeof unit} */
function exponentialPoint(words, place) {
  const low = words[2 * place + 2];
  const layer = 2048 + 2 * (low & 1023);
  const x = ((words[2 * place + 3] >>> 0) * 2 ** 22 + ((low >>> 10) | 1)) * layers[layer];
  return x < layers[layer + 1] ? x : Number.NaN;
}

/** @type {(words: Int32Array, place: number, d: number) => number} a gamma draw over d, if the squeeze accepts it */
function cube(words, place, d) {
  const z = normalPoint(words, place);
  const y = (1 / (3 * Math.sqrt(d))) * z;
  const room = unit(words, place + 1) * (1 + (y - Math.abs(y)) * 0.5) * d;
  // The squeeze's constant is 1/108. A little more leaves the doubtful cases to Go.
  return room > 0.00926 * z * z * z * z ? (1 + y) * (1 + y) * (1 + y) : Number.NaN;
}

/** @type {(u: number, mass: number, a: number, b: number) => number} for masses in the ratio (a − bk)/(k + 1) */
function searchUp(u, mass, a, b) {
  let rest = u;
  let k = 0;
  while (rest > mass && k < 30) {
    rest -= mass;
    mass *= (a - b * k) / ++k;
  }
  // Engines round exp differently, so a draw that this could change is left to Go.
  return rest > 1e-12 && mass - rest > 1e-12 ? k : Number.NaN;
}

/** @type {(z: number, mean: number, variance: number, p: number) => number} p is 0 for a Poisson count */
function cornishFisher(z, mean, variance, p) {
  const sd = Math.sqrt(variance);
  const pq = p - p * p;
  const zz = z * z;
  const skew = (2 + 2 * p + (1 - 2 * p) * zz) * (1 / 6);
  const x = mean + sd * z + skew + (z * (14 * pq - 2 - (1 + 2 * pq) * zz)) / (72 * sd);
  const k = Math.floor(x);
  const slack = (4 + zz * (2 + zz)) * (1.25 - 2 * p) * (1 / 160);
  return (0.499999 - Math.abs(x - k - 0.5)) * variance > slack && k >= 0 && mean < 1e8 ? k : Number.NaN;
}

/** @type {(words: Int32Array, used: number, x: number) => number} gives x, and uses up the words that made it */
function take(words, used, x) {
  words[0] += used;
  return x;
}

/** @type {(words: Int32Array, n: number, p: number) => number} */
function tossAll(words, n, p) {
  let digits = (p * 2 ** 32) | 0;
  const first = 2 * words[0] + 2;
  let open = -1 >>> (32 - n);
  let won = 0;
  let at = first;
  do {
    if (at === first + 2 * MOST_WORDS) return Number.NaN;
    won |= open & (digits >> 31) & ~words[at];
    open &= ~(words[at++] ^ (digits >> 31));
    won |= open & ((digits << 1) >> 31) & ~words[at];
    open &= ~(words[at++] ^ ((digits << 1) >> 31));
    digits <<= 2;
  } while (open !== 0);
  won = (won - ((won >>> 1) & 0x55555555)) | 0;
  won = (won & 0x33333333) + ((won >>> 2) & 0x33333333);
  return take(words, (at - first) >> 1, Math.imul((won + (won >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24);
}

/** @type {(words: Int32Array, n: number, p: number) => number} */
function invertBinomial(words, n, p) {
  // The rarer outcome is counted.
  const flipped = Number(p > 0.5);
  const rare = Math.abs(flipped - p);
  const variance = n * rare * (1 - rare);
  const odds = rare / (1 - rare);
  const k =
    variance < 4
      ? searchUp(unit(words, words[0]), Math.exp(n * Math.log1p(-rare)), n * odds, odds)
      : cornishFisher(normalPoint(words, words[0]), n * rare, variance, rare);
  return k <= n ? take(words, 1, Math.abs(flipped * n - k)) : Number.NaN;
}

/** @type {(x: unknown) => number} the keys that a parameter accounts for; too few to match, if it is no number */
const given = (x) => (typeof x === "number" ? 1 : x === undefined ? 0 : -9);

/** @type {Record<string, Shortcut | undefined>} */
export const SHORTCUTS = {
  uniform(words, { min, max }, keys) {
    if (given(min) + given(max) !== keys) return Number.NaN;
    const width = (max ?? 1) - (min ?? 0);
    const x = (min ?? 0) + width * unit(words, words[0]);
    return width > 0 && width < Infinity ? take(words, 1, x) : Number.NaN;
  },
  normal(words, { mean, sd }, keys) {
    if (given(mean) + given(sd) !== keys) return Number.NaN;
    const x = (mean ?? 0) + (sd ?? 1) * normalPoint(words, words[0]);
    return (sd ?? 1) > 0 && Math.abs(x) < Infinity ? take(words, 1, x) : Number.NaN;
  },
  exponential(words, { rate }, keys) {
    if (given(rate) !== keys) return Number.NaN;
    const x = (1 / (rate ?? 1)) * exponentialPoint(words, words[0]);
    return x > 0 && x < Infinity ? take(words, 1, x) : Number.NaN;
  },
  gamma(words, { shape, rate, scale }, keys) {
    if (typeof shape !== "number" || given(rate) + given(scale) !== keys - 1 || keys > 2) return Number.NaN;
    const d = shape - 1 / 3;
    const x = d * cube(words, words[0], d) * ((scale ?? 1) / (rate ?? 1));
    return shape >= 1 && x > 0 && x < Infinity ? take(words, 2, x) : Number.NaN;
  },
  beta(words, { alpha, beta }, keys) {
    if (typeof alpha !== "number" || typeof beta !== "number" || keys !== 2) return Number.NaN;
    const larger = Math.max(alpha, beta) - 1 / 3;
    const x = ((alpha - 1 / 3) / larger) * cube(words, words[0], alpha - 1 / 3);
    const y = ((beta - 1 / 3) / larger) * cube(words, words[0] + 2, beta - 1 / 3);
    return alpha >= 1 && beta >= 1 && x + y > 0 ? take(words, 4, x / (x + y)) : Number.NaN;
  },
  bernoulli(words, { p }, keys) {
    if (typeof p !== "number" || keys !== 1) return Number.NaN;
    const gap = p - unit(words, words[0]);
    return p > 0 && p < 1 && Math.abs(gap) > 1e-12 ? take(words, 1, Number(gap > 0)) : Number.NaN;
  },
  poisson(words, { lambda }, keys) {
    if (typeof lambda !== "number" || keys !== 1 || !(lambda > 0)) return Number.NaN;
    const place = words[0];
    const cell = lambda < 10 ? cells[((lambda * 16) << 8) | (words[2 * place + 3] >>> 24)] : 0;
    if (cell > 0) return take(words, 1, cell - 1);
    const k =
      lambda < 10
        ? searchUp(unit(words, place), Math.exp(-lambda), lambda, 0)
        : cornishFisher(normalPoint(words, place), lambda, lambda, 0);
    return k >= 0 ? take(words, 1, k) : Number.NaN;
  },
  binomial(words, { n, p }, keys) {
    if (typeof n !== "number" || typeof p !== "number" || keys !== 2) return Number.NaN;
    if (!(p > 0 && p < 1 && n >= 1 && n < 1e15 && n === Math.floor(n))) return Number.NaN;
    return n <= 32 ? tossAll(words, n, p) : invertBinomial(words, n, p);
  },
};
