// Fields, copulas, matrices, boxes, sums and estimates, each beside the JavaScript that a user would write.

import { load } from "#variate";
import { figure, race } from "./timing.js";
import * as byHand from "./vectors-by-hand.js";

/** @import { Sampler, Variate } from "#variate" */
/** @import { Task } from "./tasks.js" */

const KERNEL = "exp(-r/20)";

/**
 * The time of one of n draws.
 * @param {number} n
 * @param {() => unknown} ours
 * @param {() => unknown} other
 * @returns {[string, string]}
 */
function compare(n, ours, other, name = "JavaScript") {
  const times = race({ ours, other });
  const [unit, scale] = times.ours / n > 0.1 ? ["ms", 1] : times.ours / n > 1e-3 ? ["µs", 1e3] : ["ns", 1e6];
  const each = (/** @type {number} */ time) => `${figure((time / n) * scale)} ${unit}`;
  return [each(times.ours), `${name}: ${each(times.other)} (${(times.other / times.ours).toFixed(1)}×)`];
}

/** @param {Sampler} sampler @param {number} n @param {(out: Float64Array) => void} fill */
function beside(sampler, n, fill) {
  const out = new Float64Array(n * sampler.dim);
  return compare(
    n,
    () => sampler.sample(n, { out }),
    () => fill(out),
  );
}

/** The precision of a grid on which each point depends on its four neighbours. @param {number} rows @param {number} columns */
function lattice(rows, columns) {
  const size = rows * columns;
  const entries = [];
  for (let i = 0; i < size; i++) {
    entries.push([i, i, 4.1]);
    if ((i + 1) % columns) entries.push([i, i + 1, -1]);
    if (i + columns < size) entries.push([i, i + columns, -1]);
  }
  return { size, entries };
}

/** @param {number} d */
const allHalves = (d) =>
  Array.from({ length: d }, (_, i) => Array.from({ length: d }, (_, j) => (i === j ? 1 : 0.5)));

/** @type {Record<string, Task>} */
export const VECTOR_TASKS = {
  "`stationaryField`, 512 × 512": (v) =>
    beside(
      v.stationaryField({ shape: [512, 512], kernel: KERNEL }),
      2,
      byHand.stationaryFields(512, (r) => Math.exp(-r / 20)),
    ),
  "That `stationaryField`, given 20 points"(v) {
    const prior = v.stationaryField({ shape: [512, 512], kernel: KERNEL });
    const indices = Array.from({ length: 20 }, (_, i) => 13001 * i);
    const given = prior.given({ indices, values: indices.map(Math.sin) });
    return compare(
      1,
      () => given.draw(),
      () => prior.draw(),
      "the prior",
    );
  },
  ...Object.fromEntries(
    [
      [1e5, 1],
      [150, 150],
    ].map(([rows, columns]) => [
      `\`markovField\`, ${figure(rows)} × ${columns}`,
      (/** @type {Variate} */ v) => {
        const spec = lattice(rows, columns);
        return beside(v.markovField(spec), 10, byHand.markovFields(spec.size, spec.entries, columns));
      },
    ]),
  ),
  ...Object.fromEntries(
    Object.entries(byHand.COPULAS).map(([parameters, fill]) => [
      `\`copula(kind = ${parameters})\``,
      (/** @type {Variate} */ v) => beside(v.from(`copula(kind = ${parameters})`), 1e5, fill),
    ]),
  ),
  ...Object.fromEntries(
    /** @type {const} */ (["wishart", "inverseWishart", "lkj"]).map((type) => [
      `\`${type}\`, 5 × 5`,
      (/** @type {Variate} */ v) => {
        const scale = allHalves(5);
        const sampler = v.from(type === "lkj" ? { type, dim: 5, eta: 3 } : { type, df: 10, scale });
        return beside(sampler, 4e4, byHand.matrices(type, scale, 10));
      },
    ]),
  ),
  "A Gaussian `truncated` to a corner of probability 0.005, d = 10": (v) =>
    beside(v.truncated({ base: v.multivariateNormal({ covariance: allHalves(10) }), min: 1 }), 5000, (out) =>
      byHand.inCorner(out, 10, 1),
    ),
  "`sum` of a Poisson(10) count of exponentials": (v) =>
    beside(v.sum({ base: v.exponential(), n: v.poisson({ lambda: 10 }) }), 1e5, byHand.compoundPoisson),
  "`piecewise`, 10,000 bins"(v) {
    const edges = new Float64Array(10001).map((_, i) => i);
    const weights = edges.slice(1).map((i) => 1 + Math.sin(i));
    return beside(v.piecewise({ edges, weights }), 1e6, byHand.histogram(edges, weights));
  },
  "`estimate` of P(Z > 4.5) by importance sampling, a draw": (v) =>
    compare(
      1e6,
      () => v.estimate({ of: "x > 4.5", distribution: "normal()", proposal: "normal(mean = 4.5)", n: 1e6 }),
      () => byHand.rareEvent(1e6),
    ),
  ...Object.fromEntries(
    /** @type {const} */ (["antithetic", "latin", "sobol"]).map((design) => [
      `A normal by the \`${design}\` design`,
      (/** @type {Variate} */ v, /** @type {Float64Array} */ whole) => {
        const out = whole.subarray(0, 2e5);
        return compare(
          2e5,
          () => v.normal().sample(2e5, { out, design }),
          () => byHand.latinNormals(out),
          "shuffled strata and jStat",
        );
      },
    ]),
  ),
};

/** @type {[string, (n: number) => import("#variate").Spec][]} */
const FIELDS = [
  [
    "`stationaryField`, square",
    (n) => ({ type: "stationaryField", shape: [0, 0].fill(Math.round(n ** 0.5)), kernel: KERNEL }),
  ],
  [
    "`markovField`, a chain",
    (n) => ({ type: "markovField", size: n, entries: Float64Array.from(lattice(n, 1).entries.flat()) }),
  ],
];

// Each field is timed in a fresh module, so that the memory is its own.
for (const [name, specOf] of FIELDS) {
  VECTOR_TASKS[`${name}: set-up, a draw and memory at 1e6 points`] = async () => {
    const cells = [];
    for (const n of [1e6, 1e5]) {
      const [spec, v, start] = [specOf(n), await load(), performance.now()];
      const field = v.from(spec);
      const times = [performance.now() - start, race({ draw: () => field.draw() }).draw];
      cells.push(
        `${times.map((time) => `${figure(time)} ms`).join(", ")}, ${Math.round(v.memoryBytes() / 2 ** 20)} MB`,
      );
    }
    return [cells[0], `at 1e5: ${cells[1]}`];
  };
}
