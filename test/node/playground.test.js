// The work behind the Playground, <variate-plot> and Check my sample, without a browser.

import assert from "node:assert/strict";
import { test } from "node:test";
import { checkJob } from "../../web/ui/engine/check-job.js";
import { csv } from "../../web/ui/engine/code.js";
import { drawJob } from "../../web/ui/engine/draw-job.js";
import { readInputs } from "../../web/ui/engine/inputs.js";
import { presetOf } from "../../web/ui/fields.js";
import { ticks } from "../../web/ui/figure/layout.js";
import { show } from "../../web/ui/kit/format.js";
import { ceilingOf, grid } from "../../web/ui/kit/index.js";
import { contours } from "../../web/ui/plots/contours.js";
import { specInputs } from "../../web/ui/spec-fields.js";
import { assertDrawable, runSnippet } from "../support/frames.js";
import { v } from "../support/library.js";

const frameOf = (job, state) =>
  Object.assign({}, ...drawJob(v, { job, state: { draws: "2000", seed: "7", ...state } }));
const plotOf = (dist, draws = "100000") => frameOf("plot", { dist, draws }).pictures[0];

async function check(state) {
  const frame = {};
  for await (const update of checkJob(v, { job: "check", state: { type: "text", ...state } }))
    Object.assign(frame, update);
  return frame;
}

for (const family of v.catalog()) {
  test(`the Playground's controls, code and embed code give the draws of ${family.type}'s example`, async () => {
    const state = { type: family.type, ...presetOf(specInputs(family)) };
    const frame = frameOf("playground", state);
    const draws = v.from(family.example).sample(2000, { seed: 7 });
    assertDrawable(frame);
    assert.deepEqual(await runSnippet(frame.code[0].text), draws);
    assert.deepEqual(v.from(frame.spec).sample(2000, { seed: 7 }), draws);
    const languages = ["JavaScript", family.r && "R", family.scipy && "Python"].filter(Boolean);
    assert.deepEqual(
      frame.code.map(({ language }) => language),
      languages,
    );
    assertDrawable(frameOf("playground", { ...state, draws: "1" }));
  });
}

test("the code repeats the draws under every generator and kind of seed", async () => {
  const lcg = { "lcg.a": "6364136223846793005", "lcg.c": "1", "lcg.m": "2^64" };
  const constants = { a: 6364136223846793005n, c: 1, m: 2n ** 64n };
  const cases = v
    .algorithms()
    .map((algorithm) => [
      { generator: algorithm, ...lcg },
      7,
      { algorithm, ...(algorithm === "lcg" && constants) },
    ]);
  cases.push([{ seed: "9007199254740993" }, 2n ** 53n + 1n], [{ seed: '"</script>' }, '"</script>']);
  for (const [state, seed, options] of cases) {
    const [{ text }] = frameOf("playground", { type: "normal", ...state }).code;
    assert.doesNotMatch(text, /<\/script/);
    assert.deepEqual(await runSnippet(text), v.normal().sample(2000, { rng: v.rng(seed, options) }));
  }
});

test("each method's proposals are accepted under the density and rejected above it", () => {
  for (const spec of [
    'rejection(logpdf = "5000 - x^2/2", proposal = cauchy())',
    'adaptiveRejection(logpdf = "5000 - x^2/2")',
  ]) {
    const { marks } = frameOf("playground", { type: "text", spec }).pictures[0];
    const under = (label) => {
      const { xs, ys } = marks.find((mark) => mark.label === label);
      return new Set(Array.from(xs, (x, i) => ys[i] <= v.normal().pdf(x) * (1 + 1e-6)));
    };
    assert.deepEqual([under("accepted"), under("rejected")], [new Set([true]), new Set([false])], spec);
    assert.ok(marks.find(({ label }) => label === "envelope").ys.every(Number.isFinite), spec);
  }
});

test("a heavy tail is cut, and the share outside is stated", () => {
  const { x, note } = plotOf("cauchy()").options;
  assert.ok(x[1] > 5 && x[1] < 20);
  const outside = v
    .cauchy()
    .sample(1e5, { seed: 7 })
    .filter((draw) => draw < x[0] || draw > x[1]).length;
  assert.equal(note, `${(outside / 1000).toFixed(1)}% of the draws lie outside this window.`);
});

test("a pole does not flatten the rest, and a narrow peak is not cut", () => {
  const { y, note } = plotOf("beta(alpha = 0.2, beta = 1)").options;
  assert.ok(y[1] < 20 * v.beta({ alpha: 0.2, beta: 1 }).pdf(0.5));
  assert.match(note, /tallest bar is cut short/);
  assert.ok(plotOf("cauchy()").options.y[1] > 1 / Math.PI);
  assert.ok(ceilingOf(v.cauchy().pdf(grid(-40, 40))) > 1 / Math.PI);
  assert.ok(ceilingOf([1]) > 1);
});

test("counts get a bar at each value", () => {
  const { marks } = plotOf("binomial(n = 4, p = 0.5)");
  assert.deepEqual([...marks[1].xs].map(Math.round), [0, 1, 2, 3, 4]);
  assert.deepEqual(
    [...marks[1].ys].map((mass) => Math.round(16 * mass)),
    [1, 4, 6, 4, 1],
  );
  assert.deepEqual(
    [...plotOf("categorical(weights = [1, 3], values = [0.25, 0.5])").marks[1].xs],
    [0.25, 0.5],
  );
});

for (const spec of [
  "normal(sd = 0)",
  "normal(mean = 1e15, sd = 1)",
  "normal(sd = 1e-200)",
  "uniform(min = -1e307, max = 1e307)",
  "gamma(shape = 1e-15)",
  "beta(alpha = 0.001, beta = 0.001)",
  "pareto(shape = 0.001)",
  "studentT(df = 0.01)",
  "poisson(lambda = 0)",
  "poisson(lambda = 1e15)",
  "zipf(exponent = 1.1)",
  "mixture(components = [normal(), poisson(lambda = 2)], weights = [1, 1])",
  'model(source = "x ~ normal()")',
  "multivariateNormal(covariance = [[1, 1], [1, 1]])",
  "multivariateNormal(covariance = [[0, 0], [0, 1]])",
  "multivariateNormal(covariance = [[2]])",
  "dirichlet(alpha = [1e-4, 1e-4, 1e-4])",
  "dirichlet(alpha = [5, 0, 8])",
  "sphere(dim = 1)",
  'ratioOfUniforms(logpdf = "5000 - x^2")',
  'rejection(logpdf = "5000 - x^2", proposal = cauchy())',
  'rejection(pdf = "exp(-x1^2 - x2^2)", proposal = multivariateNormal(covariance = [[1, 0], [0, 1]]))',
]) {
  test(`${spec} can be plotted`, () => assertDrawable(frameOf("playground", { type: "text", spec })));
}

test("a sample is judged against its target", async () => {
  const data = v.gamma({ shape: 2, scale: 2 }).sample(3000, { seed: 1 }).join("\n");
  const right = await check({ data, spec: "gamma(shape = 2, scale = 2)" });
  assertDrawable(right);
  assert.equal(right.count, 3000);
  assert.ok(right.verdicts.length === 2 && right.verdicts.every(({ level }) => level !== "fails"));
  const confused = await check({ data, spec: "gamma(shape = 2, rate = 2)" });
  assert.deepEqual(
    confused.verdicts.map(({ level }) => level),
    ["fails", "fails"],
  );
  assert.ok(confused.pictures[0].options.x[1] > 12, "the window shows the sample too");
});

test("values that the target cannot give are counted", async () => {
  const frame = await check({
    data: "0 1 2 3 0 1 1 2 1 1 2 1 1 1 3 4 1 2 1 1".replaceAll(" ", "\n"),
    spec: "geometric(p = 0.5)",
  });
  assert.equal(frame.rows.at(-1).observed, 2);
  assert.equal(frame.verdicts[0].level, "fails");
  assertDrawable(await check({ data: "1.5", spec: "poisson(lambda = 1)" }));
  await assert.rejects(check({ data: "1", spec: "sphere(dim = 2)" }), { parameter: "spec" });
});

test("lists and matrices are read as typed or as pasted", () => {
  const read = (kind, x) => readInputs(v, { x: { kind } }, { x }).x;
  for (const text of ["1, 2, 3", "1 2 3", "c(1, 2, 3)", "[1,2,3]", "[1] 1 2 3", "1\n2\n3", "1,2,3"]) {
    assert.deepEqual(read("numbers", text), [1, 2, 3], text);
  }
  assert.deepEqual(read("numbers", "−Inf, 1/4"), [-Infinity, 0.25]);
  for (const text of [
    "1 1/2\n1/2 2",
    "1, 0.5\n0.5, 2",
    "1;0,5\n0,5;2",
    "[[1.  0.5]\n [0.5 2. ]]",
    "     [,1] [,2]\n[1,]  1.0  0.5\n[2,]  0.5  2.0",
  ]) {
    assert.deepEqual(
      read("matrix", text),
      [
        [1, 0.5],
        [0.5, 2],
      ],
      text,
    );
  }
  for (const text of ["0,5 0,25", "0,5; 0,25", "0,5\n0,25"]) {
    let got;
    try {
      got = read("numbers", text);
    } catch (error) {
      assert.equal(error.parameter, "x");
      continue;
    }
    assert.deepEqual(got, [0.5, 0.25], text);
  }
  assert.throws(() => read("matrix", "1 2\n3"), { parameter: "x" });
});

test("a CSV keeps every digit, and its headings stay text", async () => {
  const { file } = [...csv(Float64Array.of(0.1 + 0.2, -1e-300), ["=1+1", 'a"b'])].at(-1);
  assert.equal(await file.text(), `"'=1+1","a""b"\n0.30000000000000004,-1e-300\n`);
});

test("numbers and ticks read well", () => {
  const shown = [0, -1.5, 0.00012346, 1.2e-7, 123456.7, 1e20, -Infinity, NaN].map((x) => show(x));
  assert.deepEqual(shown, ["0", "−1.500", "0.0001235", "1.2e−7", "123,457", "1e20", "−∞", "–"]);
  const labels = (...args) => ticks(...args).map(([, label]) => label);
  assert.deepEqual(labels([-0.31, 0.31], 3), ["−0.2", "0", "0.2"]);
  assert.deepEqual(labels([9999.9998, 10000.0002], 2), ["9999.9998", "10000.0000", "10000.0002"]);
  assert.deepEqual(labels([-0.7, 1.7], 8, true), ["0", "1"]);
});

test("a contour of x² + y² is a circle", () => {
  const segments = contours((x, y) => x * x + y * y, [-2, 2], [-2, 2], [1.1]);
  const length = segments.reduce((sum, [x1, y1, x2, y2]) => sum + Math.hypot(x2 - x1, y2 - y1), 0);
  assert.ok(Math.abs(length / (2 * Math.PI * Math.sqrt(1.1)) - 1) < 0.002);
});

test("Check my sample passes over a column that only counts the rows, unless it is chosen", async () => {
  const state = { spec: "uniform()", data: "id,x\n1,0.5\n2,0.25\n3,0.75\n4,0.5" };
  const meanOf = async (column) => (await check({ ...state, column })).rows[0].observed;
  assert.equal(await meanOf(""), 0.5);
  assert.equal(await meanOf("id"), 2.5);
});
