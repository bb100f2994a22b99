// Measures how often v.diagnose raises a false alarm, and how often it names each slip first.
// Run it after a build: node bench/diagnose.js [runs for each family]. It prints the tables of docs/checks.md.

import { load } from "#variate";

/** @import { Distribution } from "#variate" */
/** @typedef {(x: Float64Array) => Float64Array} Spoil */

const v = await load();
const RUNS = Number(process.argv[2] ?? 50);
const SIZES = [1000, 5000];
let seed = 0;

/** @param {number} share */
const percent = (share, places = 0) => `${(100 * share).toFixed(places)}%`;

/**
 * The share of runs whose diagnosis passes a test.
 * @param {Distribution} source
 * @param {Spoil} spoil
 * @param {Distribution} target
 * @param {number} n
 * @param {number} runs
 * @param {(diagnosis: ReturnType<typeof v.diagnose>) => boolean} counts
 */
function share(source, spoil, target, n, runs, counts) {
  let count = 0;
  for (let run = 0; run < runs; run++) {
    count += Number(counts(v.diagnose(spoil(source.sample(n, { seed: seed++ })), target)));
  }
  return count / runs;
}

/** @type {Spoil} */
const asDrawn = (x) => x;

/** @type {[string, string, Spoil][]} */
const RIGHT = [
  ["continuous", "as drawn", asDrawn],
  ["continuous", "2 decimals", (x) => x.map((y) => Math.round(100 * y) / 100)],
  ["continuous", "1 decimal", (x) => x.map((y) => Math.round(10 * y) / 10)],
  ["continuous", "2 significant digits", (x) => x.map((y) => Number(y.toPrecision(2)))],
  ["discrete", "as drawn", asDrawn],
];

console.log("| Families | Values | n = 30 | n = 1,000 | n = 5,000 |\n| --- | --- | --- | --- | --- |");
for (const [group, name, spoil] of RIGHT) {
  const laws = v.catalog().flatMap((family) => (family.group === group ? [v.from(family.example)] : []));
  const cells = [30, ...SIZES].map((n) => {
    const alarms = laws.map((d) => share(d, spoil, d, n, RUNS, ({ consistent }) => !consistent));
    return percent(alarms.reduce((sum, x) => sum + x) / laws.length, 2);
  });
  console.log(`| ${laws.length} ${group} | ${name} | ${cells.join(" | ")} |`);
}

/** @type {(rho: number) => Spoil} */
const autoregress = (rho) => (x) => {
  for (let i = 1; i < x.length; i++) x[i] = rho * x[i - 1] + Math.sqrt(1 - rho * rho) * x[i];
  return x;
};

/** @type {[kind: string, target: string, source: string, change?: [string, Spoil]][]} */
const WRONG = [
  ["rate-for-scale", "gamma(shape = 3, rate = 2)", "gamma(shape = 3, scale = 2)"],
  ["rate-for-scale", "exponential(rate = 1.1)", "exponential(rate = 1/1.1)"],
  ["rate-for-scale", "weibull(shape = 1.5, scale = 2)", "weibull(shape = 1.5, scale = 0.5)"],
  ["variance-for-sd", "normal(sd = 2)", "normal(sd = 4)"],
  ["variance-for-sd", "normal(sd = 1.2)", "normal(sd = sqrt(1.2))"],
  ["variance-for-sd", "lognormal(sdlog = 0.5)", "lognormal(sdlog = 0.25)"],
  ["swapped", "beta(alpha = 2, beta = 5)", "beta(alpha = 5, beta = 2)"],
  ["swapped", "f(df1 = 5, df2 = 12)", "f(df1 = 12, df2 = 5)"],
  ["swapped", "binomial(n = 20, p = 0.45)", "binomial(n = 20, p = 0.55)"],
  ["shifted", "geometric(p = 0.3)", "geometric(p = 0.3, start = 0)"],
  ["shifted", "poisson(lambda = 30)", "poisson(lambda = 30)", ["plus 1", (x) => x.map((y) => y + 1)]],
  ["shifted", "normal()", "normal(mean = 0.2)"],
  ["rescaled", "normal()", "normal(sd = 1.15)"],
  ["rescaled", "normal()", "normal(sd = 1.03)"],
  ["rescaled", "gamma(shape = 3)", "gamma(shape = 3, scale = 1.2)"],
  ["outside-support", "exponential()", "exponential()", ["one of them −1", (x) => x.fill(-1, 7, 8)]],
  ["tails", "normal()", "studentT(df = 8, scale = 0.93)"],
  ["tails", "normal()", "truncated(base = normal(), min = -2.5, max = 2.5)"],
  ["shape", "gamma(shape = 2)", "gamma(shape = 2.3)"],
  ["shape", "normal()", "uniform(min = -sqrt(3), max = sqrt(3))"],
  ["shape", "poisson(lambda = 4)", "negativeBinomial(r = 8, p = 2/3)"],
  ["dependent", "normal()", "normal()", ["AR(1) at 0.6", autoregress(0.6)]],
  ["dependent", "normal()", "normal()", ["AR(1) at 0.1", autoregress(0.1)]],
  [
    "repeats",
    "poisson(lambda = 4)",
    "poisson(lambda = 4)",
    ["cycle of 256", (x) => x.map((_, i) => x[i % 256])],
  ],
];

console.log("\n| Finding | Target | Sample | n = 1,000 | n = 5,000 |\n| --- | --- | --- | --- | --- |");
for (const [kind, target, source, [change, spoil] = ["", asDrawn]] of WRONG) {
  const cells = SIZES.map((n) =>
    percent(
      share(v.from(source), spoil, v.from(target), n, 4 * RUNS, ({ findings }) => findings[0]?.kind === kind),
    ),
  );
  console.log(`| \`${kind}\` | \`${target}\` | ${change || `\`${source}\``} | ${cells.join(" | ")} |`);
}
