// How time and wasm memory grow from a job of 1e6 to one of 1e7.

import { load } from "#variate";
import { figure } from "./timing.js";

/** @import { Variate } from "#variate" */

/** @type {Record<string, (v: Variate, x: Float64Array) => unknown>} */
const JOBS = {
  "`sample`": (v, x) => v.gamma({ shape: 2.5 }).sample(x.length),
  "`trace`": (v, x) => v.gamma({ shape: 2.5 }).trace(x.length),
  "`cdf` of an array": (v, x) => v.exponential().cdf(x),
  "`histogram`": (v, x) => v.histogram(x),
  "`summary`": (v, x) => v.summary(x),
  "`ksTest`": (v, x) => v.ksTest(x, v.exponential()),
  "`chiSquaredTest`": (v, x) => v.chiSquaredTest(x, v.exponential()),
  "`categorical` of that many weights": (v, x) => v.categorical({ weights: x }).draw(),
  "`orderStatistics`": (v, x) => v.orderStatistics({ base: v.exponential(), n: x.length }).draw(),
};

/** @param {RegExp} wanted */
export async function growth(wanted) {
  const rows = [];
  for (const [name, job] of Object.entries(JOBS)) {
    if (!wanted.test(name)) continue;
    const row = [name];
    for (const n of [1e6, 1e7]) {
      const v = await load();
      const x = v.exponential().sample(n, { seed: 1 });
      job(v, x.subarray(0, 1e5));
      const start = performance.now();
      job(v, x);
      row.push(`${figure(performance.now() - start)} ms, ${Math.round(v.memoryBytes() / 2 ** 20)} MB`);
    }
    rows.push(row);
  }
  return rows;
}
