// A distribution's functions, on an array and at one number, beside jStat's.

import jstat from "jstat";
import { figure, race } from "./timing.js";

/** @import { Task } from "./tasks.js" */

const N = 5e5;

/** @type {[spec: string, inJStat: string, parameters: number[]][]} */
const LAWS = [
  ["normal()", "normal", [0, 1]],
  ["gamma(shape = 2.5)", "gamma", [2.5, 1]],
  ["beta(alpha = 2, beta = 5)", "beta", [2, 5]],
  ["studentT(df = 5)", "studentt", [5]],
];

/**
 * Compiles a loop of its own for each call, as `filler` does.
 * @param {string} label
 * @param {unknown} law
 * @param {string} call a method of the law, applied to x
 * @returns {(xs: Float64Array) => Float64Array}
 */
function mapper(label, law, call) {
  const loop = `for (let i = 0; i < xs.length; i++) { const x = xs[i]; out[i] = law.${call}; }`;
  const body = `/* ${label} */ const out = new Float64Array(xs.length); ${loop} return out;`;
  return new Function("law", `return (xs) => { ${body} }`)(law);
}

/**
 * The points are the law's own draws, or uniforms for a quantile.
 * @param {(typeof LAWS)[number]} row
 * @param {"pdf" | "cdf" | "quantile"} name
 * @param {boolean} singly whether ours is called once for each number
 * @returns {Task}
 */
function task([spec, inJStat, parameters], name, singly) {
  return (v) => {
    const law = v.from(spec);
    const xs = (name === "quantile" ? v.uniform() : law).sample(N, { seed: 1 });
    const ours = singly ? mapper(spec, law, `${name}(x)`) : law[name];
    const theirs = mapper(spec, jstat[inJStat], `${name === "quantile" ? "inv" : name}(x, ${parameters})`);
    const times = race({ ours: () => ours(xs), other: () => theirs(xs) });
    const each = (/** @type {number} */ time) => `${figure((time * 1e6) / N)} ns`;
    return [each(times.ours), `jStat: ${each(times.other)}`];
  };
}

/** @type {Record<string, Task>} */
export const FUNCTION_TASKS = Object.fromEntries([
  .../** @type {const} */ (["pdf", "cdf", "quantile"]).flatMap((name) =>
    LAWS.map((row) => [`\`${name}\` of an array, \`${row[0]}\``, task(row, name, false)]),
  ),
  ["One `cdf` call, `normal()`", task(LAWS[0], "cdf", true)],
]);
