// The plain JavaScript that a user would write for the samplers in vectors.js, over d3-random and jStat.

import { randomExponential, randomGamma, randomNormal, randomPoisson } from "d3-random";
import jStat from "jstat";

const normal = randomNormal();
const exponential = randomExponential(1);

/**
 * A radix-2 transform, in place, of every `stride`-th number from `first`.
 * @param {number} n
 * @returns {(re: Float64Array, im: Float64Array, first: number, stride: number) => void}
 */
function fourier(n) {
  const [cos, sin] = [Math.cos, Math.sin].map((f) =>
    new Float64Array(n / 2).map((_, k) => f((2 * Math.PI * k) / n)),
  );
  const reversed = new Int32Array(n);
  for (let i = 1; i < n; i++) reversed[i] = (reversed[i >> 1] >> 1) | (i & 1 ? n / 2 : 0);
  const [a, b] = [new Float64Array(n), new Float64Array(n)];
  return (re, im, first, stride) => {
    for (let i = 0; i < n; i++) {
      a[reversed[i]] = re[first + i * stride];
      b[reversed[i]] = im[first + i * stride];
    }
    for (let half = 1, step = n / 2; half < n; half *= 2, step >>= 1) {
      for (let start = 0; start < n; start += 2 * half) {
        for (let i = start, k = 0; i < start + half; i++, k += step) {
          const x = a[i + half] * cos[k] + b[i + half] * sin[k];
          const y = b[i + half] * cos[k] - a[i + half] * sin[k];
          a[i + half] = a[i] - x;
          b[i + half] = b[i] - y;
          a[i] += x;
          b[i] += y;
        }
      }
    }
    for (let i = 0; i < n; i++) {
      re[first + i * stride] = a[i];
      im[first + i * stride] = b[i];
    }
  };
}

/** Circulant embedding, which gives two fields at a time. @param {number} side @param {(r: number) => number} kernel */
export function stationaryFields(side, kernel) {
  const m = 2 * side;
  const [re, im, transform] = [new Float64Array(m * m), new Float64Array(m * m), fourier(m)];
  const both = () => {
    for (let i = 0; i < m; i++) transform(re, im, i * m, 1);
    for (let j = 0; j < m; j++) transform(re, im, j, m);
  };
  const lag = (/** @type {number} */ i) => Math.min(i, m - i);
  for (let at = 0; at < m * m; at++) re[at] = kernel(Math.hypot(lag(Math.floor(at / m)), lag(at % m)));
  both();
  const roots = re.map((x) => Math.sqrt(Math.max(x, 0)) / m);
  return (/** @type {Float64Array} */ out) => {
    for (let at = 0; at < m * m; at++) {
      re[at] = roots[at] * normal();
      im[at] = roots[at] * normal();
    }
    both();
    for (let i = 0; i < 2 * side; i++) {
      out.set((i < side ? re : im).subarray((i % side) * m, (i % side) * m + side), i * side);
    }
  };
}

/** Banded Cholesky. @param {number} n @param {number[][]} entries @param {number} band */
export function markovFields(n, entries, band) {
  const width = band + 1;
  const u = new Float64Array((n + band) * width);
  for (const [i, j, x] of entries) u[i * width + j - i] = x;
  for (let at = 0; at < n * width; at += width) {
    const pivot = Math.sqrt(u[at]);
    for (let k = 0; k <= band; k++) u[at + k] /= pivot;
    for (let k = 1; k <= band; k++) {
      for (let l = k; l <= band; l++) u[at + k * width + l - k] -= u[at + k] * u[at + l];
    }
  }
  return (/** @type {Float64Array} */ out) => {
    for (let start = 0; start < out.length; start += n) {
      for (let i = n - 1; i >= 0; i--) {
        let sum = normal();
        for (let k = Math.min(band, n - 1 - i); k > 0; k--) sum -= u[i * width + k] * out[start + i + k];
        out[start + i] = sum / u[i * width];
      }
    }
  };
}

const gammaOfTwo = randomGamma(2);

/** Two components at a time. @type {Record<string, (out: Float64Array) => void>} */
export const COPULAS = {
  '"gaussian", correlation = 0.6'(out) {
    for (let i = 0; i < out.length; i += 2) {
      const z = normal();
      out[i] = jStat.normal.cdf(z, 0, 1);
      out[i + 1] = jStat.normal.cdf(0.6 * z + 0.8 * normal(), 0, 1);
    }
  },
  '"t", correlation = 0.6, df = 4'(out) {
    for (let i = 0; i < out.length; i += 2) {
      const z = normal();
      const stretch = Math.sqrt(2 / gammaOfTwo());
      out[i] = jStat.studentt.cdf(z * stretch, 4);
      out[i + 1] = jStat.studentt.cdf((0.6 * z + 0.8 * normal()) * stretch, 4);
    }
  },
  '"clayton", theta = 2'(out, theta = 2) {
    for (let i = 0; i < out.length; i += 2) {
      out[i] = Math.random();
      out[i + 1] = (1 + out[i] ** -theta * (Math.random() ** (-theta / (1 + theta)) - 1)) ** (-1 / theta);
    }
  },
  '"gumbel", theta = 3'(out, alpha = 1 / 3) {
    for (let i = 0; i < out.length; i += 2) {
      const angle = Math.PI * Math.random();
      const frailty =
        (Math.sin(alpha * angle) / Math.sin(angle) ** (1 / alpha)) *
        (Math.sin((1 - alpha) * angle) / exponential()) ** (1 / alpha - 1);
      for (let j = i; j < i + 2; j++) out[j] = Math.exp(-((exponential() / frailty) ** alpha));
    }
  },
  '"frank", theta = 5'(out, theta = 5) {
    const c = Math.expm1(-theta);
    for (let i = 0; i < out.length; i += 2) {
      const w = Math.random();
      out[i] = Math.random();
      out[i + 1] = -Math.log1p((w * c) / (w + (1 - w) * Math.exp(-theta * out[i]))) / theta;
    }
  },
};

/**
 * Bartlett's triangle, turned into a factor of the draw and squared.
 * @param {"wishart" | "inverseWishart" | "lkj"} type
 * @param {number[][]} scale
 * @param {number} df on the first row
 */
export function matrices(type, scale, df) {
  const d = scale.length;
  const l = Float64Array.from(jStat.cholesky(scale).flat());
  const squares = scale.map((_, i) => randomGamma((df - (type === "inverseWishart" ? d - 1 - i : i)) / 2, 2));
  const [a, t] = [new Float64Array(d * d), new Float64Array(d * d)];
  return (/** @type {Float64Array} */ out) => {
    for (let at = 0; at < out.length; at += d * d) {
      for (let i = 0; i < d; i++) {
        let length = 0;
        for (let j = 0; j <= i; j++) {
          a[i * d + j] = j < i ? normal() : Math.sqrt(squares[i]());
          length += a[i * d + j] ** 2;
        }
        length = Math.sqrt(length);
        for (let j = i; j >= 0; j--) {
          let sum = 0;
          if (type === "wishart") for (let k = j; k <= i; k++) sum += l[i * d + k] * a[k * d + j];
          else if (type === "lkj") sum = a[i * d + j] / length;
          else {
            for (let k = j + 1; k <= i; k++) sum += t[i * d + k] * a[k * d + j];
            sum = (l[i * d + j] - sum) / a[j * d + j];
          }
          t[i * d + j] = sum;
        }
        for (let j = 0; j <= i; j++) {
          let sum = 0;
          for (let k = 0; k <= j; k++) sum += t[i * d + k] * t[j * d + k];
          out[at + i * d + j] = out[at + j * d + i] = sum;
        }
      }
    }
  };
}

/** Rejection, for normals with all correlations ½, each above `least`. @param {Float64Array} out @param {number} d @param {number} least */
export function inCorner(out, d, least) {
  for (let at = 0; at < out.length; ) {
    const common = normal();
    let j = 0;
    for (; j < d; j++) {
      out[at + j] = (common + normal()) * Math.SQRT1_2;
      if (out[at + j] < least) break;
    }
    if (j === d) at += d;
  }
}

/** @param {Float64Array} out */
export function compoundPoisson(out) {
  const count = randomPoisson(10);
  for (let i = 0; i < out.length; i++) {
    let sum = 0;
    for (let n = count(); n > 0; n--) sum += exponential();
    out[i] = sum;
  }
}

/** A binary search of the cumulative weights. @param {Float64Array} edges @param {Float64Array} weights */
export function histogram(edges, weights) {
  const sums = weights.slice();
  for (let i = 1; i < sums.length; i++) sums[i] += sums[i - 1];
  const total = sums[sums.length - 1];
  return (/** @type {Float64Array} */ out) => {
    for (let i = 0; i < out.length; i++) {
      const u = total * Math.random();
      let low = 0;
      for (let high = sums.length - 1; low < high; ) {
        const middle = (low + high) >> 1;
        if (sums[middle] > u) high = middle;
        else low = middle + 1;
      }
      out[i] = edges[low + 1] - ((sums[low] - u) / weights[low]) * (edges[low + 1] - edges[low]);
    }
  };
}

/** P(Z > 4.5) by importance sampling, with its standard error. @param {number} n */
export function rareEvent(n) {
  let [sum, squares] = [0, 0];
  for (let i = 0; i < n; i++) {
    const x = 4.5 + normal();
    const term = (Number(x > 4.5) * jStat.normal.pdf(x, 0, 1)) / jStat.normal.pdf(x, 4.5, 1);
    sum += term;
    squares += term * term;
  }
  return [sum / n, Math.sqrt(squares / n - (sum / n) ** 2) / Math.sqrt(n)];
}

/** Normals from shuffled strata. @param {Float64Array} out */
export function latinNormals(out) {
  for (let i = 0; i < out.length; i++) {
    const j = Math.floor(Math.random() * (i + 1));
    out[i] = out[j];
    out[j] = jStat.normal.inv((i + Math.random()) / out.length, 0, 1);
  }
}
