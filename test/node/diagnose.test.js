import assert from "node:assert/strict";
import { test } from "node:test";
import { checkJob } from "../../web/ui/engine/check-job.js";
import { assertDrawable } from "../support/frames.js";
import { ALPHA, refuses, v } from "../support/library.js";

const draws = (spec, n = 5000) => v.from(spec).sample(n, { seed: 1 });
const z = draws("normal()");
const chain = z.slice();
for (let i = 1; i < z.length; i++) chain[i] = 0.6 * chain[i - 1] + 0.8 * z[i];

/** The target, a sample, its first finding, that finding's words, and the first picture. */
// biome-ignore format: one case a line
const CASES = [
  ["gamma(shape = 3, rate = 2)", draws("gamma(shape = 3, scale = 2)"), "rate-for-scale", /scale 2, not rate 2/, /fits instead/],
  ["normal(mean = 1, sd = 2)", draws("normal(mean = 1, sd = 4)"), "variance-for-sd", /sd 4, not 2/, /fits instead/],
  ["truncated(base = normal(sd = 4), min = 0)", draws("truncated(base = normal(sd = 2), min = 0)"), "variance-for-sd", /square root/, /fits instead/],
  ["beta(alpha = 2, beta = 5)", draws("beta(alpha = 5, beta = 2)"), "swapped", /alpha 5 and beta 2/, /fits instead/],
  ["geometric(p = 0.3)", draws("geometric(p = 0.3, start = 0)"), "shifted", /starts at 0/, /fits instead/],
  ["poisson(lambda = 4)", draws("poisson(lambda = 4)").map((k) => k + 3), "shifted", /up by 3/, /fits instead/],
  ["chiSquared(df = 3)", draws("chiSquared(df = 3)").map((x) => x - 0.5), "shifted", /down by 0\.5/, /fits instead/],
  ["exponential()", draws("exponential()").map((x) => -x), "rescaled", /sign changed/, /fits instead/],
  ["uniform(min = 2, max = 5)", draws("uniform()"), "rescaled", /max 1, not 5/, /fits instead/],
  ["binomial(n = 10, p = 0.5)", draws("binomial(n = 10, p = 0.5)").map((k) => k / 10), "rescaled", /0\.1/, /fits instead/],
  ["gamma(shape = 2)", draws("gamma(shape = 2.5)").map((x) => +x.toFixed(1)), "shape", /shape 2\.\d+, not 2/, /fits instead/],
  ["exponential()", [...draws("exponential()"), -0.001], "outside-support", /nothing below 0.* 1 value /, /density/],
  ["poisson(lambda = 4)", [...draws("poisson(lambda = 4)"), 2.5], "outside-support", /2\.5/, /density|probab/],
  ["normal()", [...z, 9], "tails", /above 9, it has 1 value,/, /QQ/],
  ["normal()", z.filter((x) => Math.abs(x) < 2.7), "tails", /has 0 values/, /QQ/],
  ["normal()", z.filter((x, i) => i % 2 || Math.abs(x - 0.5) > 0.15), "shape", /from 0\.3\d* to 0\.6/, /density/],
  ["normal()", chain, "dependent", /one before.* 0\.[56]/, /Lag/],
  ["normal()", z.map((x, i) => (i % 4 > 1 ? -z[i - 2] : x)), "dependent", /2 before/, /Lag/],
  ["normal()", z.map((x, i) => x + i / 5000 - 0.5), "dependent", /./, /Lag|order/],
  ["normal()", z.map((_, i) => z[i % 100]), "repeats", /cycle of 100/, /Lag/],
  ["normal()", [...z.slice(0, 900), ...z], "repeats", /901 to 1800 are a copy of values 1 to 900/, /Lag/],
  ["normal()", z.map(() => z[0]), "repeats", /seed/, /Lag/],
  ["exponential()", draws("exponential()").map((x) => +x.toFixed(2)), "rounded", /2 decimals/, /density/],
  ["normal()", z.toSorted(), "sorted", /order/, /density/],
  ["normal()", z.slice(0, 5), "too-few", /5 values/, /density/],
];

for (const [spec, x, kind, words, picture] of CASES) {
  test(`${kind} against ${spec}: ${words.source}`, async () => {
    const copy = x.slice();
    const { consistent, findings } = v.diagnose(x, spec);
    assert.deepEqual(x, copy);
    assert.equal(findings[0].kind, kind);
    assert.match(findings[0].message, words);
    assert.equal(consistent, ["rounded", "sorted", "too-few"].includes(kind));
    const { fits } = findings[0];
    if (fits)
      assert.ok(
        v.chiSquaredTest(x, fits, { resolution: "auto" }).pValue > ALPHA,
        "the law that it names does fit",
      );

    const frame = {};
    const state = { type: "text", spec, data: x.join("\n") };
    for await (const update of checkJob(v, { job: "check", state })) Object.assign(frame, update);
    assertDrawable(frame);
    assert.equal(frame.diagnosis[0].level, consistent ? "fits" : "fails");
    assert.match(frame.pictures[0].options.title, picture);
    if (fits) assert.ok(frame.pictures[0].marks.some(({ label }) => label === "what the sample fits"));
    if (consistent) assert.ok(frame.verdicts.every(({ level }) => level !== "fails"));
  });
}

test("any sample gets an answer from any univariate law, in words with no gaps", () => {
  const odd = [
    [Infinity],
    [0],
    [-1e308, 1e308, 5e-324],
    [...z.slice(0, 99), -Infinity],
    z.slice(0, 200).map(Math.round),
  ];
  for (const { example, group } of v.catalog()) {
    if (group !== "continuous" && group !== "discrete") continue;
    for (const x of odd) {
      for (const { message } of v.diagnose(x, example).findings)
        assert.doesNotMatch(message, /NaN|%v|\?\?/, example);
    }
  }
  refuses("bad-argument", () => v.diagnose([], "normal()"), /empty/);
  refuses("bad-argument", () => v.diagnose([1, Number.NaN], "normal()"), /x\[1\]/);
  refuses("unsupported", () => v.diagnose([1], "sphere(dim = 2)"), /one component/);
});
