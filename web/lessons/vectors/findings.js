/** Theory beside observation, for draws that are vectors. */

import { column, histogram, show, testFit } from "../../ui/kit/index.js";

/** @import { Variate } from "../../ui/kit/library.js" */
/** @import { Now } from "../../ui/kit/lesson.js" */
/** @import { FigureOptions } from "../../ui/kit/figure.js" */
/** @import { Gaussian } from "#variate" */

/** A quadratic form costs a call to the library, so only this many draws get one. */
const MOST_FORMS = 10_000;

/** The mean, or NaN of no values. @param {Float64Array} xs */
export const average = (xs) => xs.reduce((sum, x) => sum + x, 0) / xs.length;

/** The sample covariance, or NaN of fewer than two pairs. @param {Float64Array} xs @param {Float64Array} ys */
export function covariance(xs, ys) {
  if (xs.length < 2) return NaN;
  const [mx, my] = [average(xs), average(ys)];
  return xs.reduce((sum, x, i) => sum + (x - mx) * (ys[i] - my), 0) / (xs.length - 1);
}

/** @param {Float64Array} xs @param {Float64Array} ys */
export const correlation = (xs, ys) =>
  covariance(xs, ys) / Math.sqrt(covariance(xs, xs)) / Math.sqrt(covariance(ys, ys));

/**
 * A row for each listed entry of the covariance matrix.
 * @param {Gaussian} law
 * @param {Float64Array} draws
 * @param {number[][]} entries each [i, j], from 0
 * @param {(index: number) => string} name of a component
 */
export const covarianceRows = (law, draws, entries, name) =>
  entries.map(([i, j]) => ({
    label: i === j ? `Variance of ${name(i)}` : `Covariance of ${name(i)} and ${name(j)}`,
    theory: law.covariance[i][j],
    observed: covariance(column(draws, law.dim, i), column(draws, law.dim, j)),
  }));

/**
 * Compares the squared Mahalanobis distances of the draws with χ², which tests mean and covariance at once.
 * @param {Variate} v
 * @param {Gaussian} law
 * @param {string} form how the distance is written
 */
export function quadraticForm(v, law, form) {
  const { dim } = law;
  const df = Number(law.info.rank);
  const chiSquared = v.chiSquared({ df });
  const against = `χ² with ${df} degree${df === 1 ? "" : "s"} of freedom`;
  /** @type {number[]} */
  const found = [];

  /** @param {Now} now */
  function distances({ draws, count }) {
    const wanted = Math.min(count, MOST_FORMS);
    for (let i = found.length; i < wanted; i++) {
      found.push(law.mahalanobis(draws.subarray(i * dim, (i + 1) * dim)));
    }
    return Float64Array.from(found.slice(0, wanted));
  }

  return {
    /** @param {Now} now @param {Partial<FigureOptions>} [options] */
    figure(now, options) {
      const plot = histogram(v, distances(now), chiSquared, {
        title: `Squared distances, under χ²(${df})`,
        xLabel: form,
        aspect: 0.28,
        ...options,
      });
      if (now.count > MOST_FORMS) {
        plot.options.note = `From the first ${show(MOST_FORMS)} draws, as is the test. ${plot.options.note}`;
      }
      return plot;
    },
    /** @param {Now} now */
    row: (now) => ({ label: `Mean of ${form}`, theory: df, observed: average(distances(now)) }),
    /** @param {Now} now */
    verdict: (now) => testFit(v, distances(now), chiSquared, { against }),
  };
}
