/** Axes that stay put while the reader changes an input, so that it is the curve that is seen to move. */

/** @import { Range } from "./figure.js" */
/** @typedef {(name: string, wanted: Range, spill?: number) => Range} Hold */

/** A range is let go when what it should show has shrunk to this share of it. */
const LEAST_SHARE = 1 / 6;
/** A range that must grow takes this share more, so that it need not grow again at the next move. */
const HEADROOM = 0.5;

/**
 * @param {Range | undefined} held
 * @param {Range} wanted
 * @param {number} spill the share of `wanted` that may lie past either end
 * @returns {Range}
 */
function holdRange(held, wanted, spill) {
  if (!held) return wanted;
  const span = wanted[1] - wanted[0];
  const min = held[0] - wanted[0] > spill * span ? wanted[0] - HEADROOM * span : held[0];
  const max = wanted[1] - held[1] > spill * span ? wanted[1] + HEADROOM * span : held[1];
  // Headroom must not take a positive quantity below zero.
  const floor = Math.min(held[0], wanted[0]) >= 0 ? Math.max(min, 0) : min;
  return span >= LEAST_SHARE * (max - floor) ? [floor, max] : wanted;
}

export class Holder {
  /** @type {Record<string, Range>} */
  ranges = {};
  /** Some range is not the one that a fresh look would choose. */
  stretched = false;

  /** @param {Record<string, Range>} [before] the ranges on show */
  constructor(before = {}) {
    /** @type {Hold} */
    this.hold = (name, wanted, spill = 0.3) => {
      const range = holdRange(before[name], wanted, spill);
      const off = Math.abs(range[0] - wanted[0]) + Math.abs(range[1] - wanted[1]);
      this.stretched ||= off > 0.25 * (wanted[1] - wanted[0]);
      this.ranges[name] = range;
      return range;
    };
  }
}
