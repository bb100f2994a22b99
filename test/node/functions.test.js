import assert from "node:assert/strict";
import { test } from "node:test";
import { close, v } from "../support/library.js";

const NAMES = ["pdf", "logpdf", "cdf", "sf", "logcdf", "logsf", "quantile", "isf"];

const near = (got, want) => close(got, want, 1e-11);

test("logcdf and logsf are right past underflow, near 0 and outside the support", () => {
  near(v.normal().logcdf(-40), -804.6084420138);
  near(v.gamma({ shape: 3 }).logsf(2000), -2000 + Math.log(1 + 2000 + 2000 ** 2 / 2));
  near(v.normal().logsf(-9), -1.12858840595384e-19);
  near(v.laplace().logcdf(50), -Math.exp(-50) / 2);
  near(v.laplace().logcdf(-5000), -5000 - Math.LN2);
  near(v.studentT({ df: 2 }).logsf(1e200), -400 * Math.LN10 - Math.LN2);
  assert.deepEqual([...v.uniform().logcdf([-1, 0, 1, Infinity])], [-Infinity, -Infinity, 0, 0]);
  near(v.poisson({ lambda: 900 }).logcdf(0.5), -900);
});

test("a function gives the same at one number as in an array, and refuses what is no number", () => {
  const us = Array.from({ length: 5000 }, (_, i) => (i + 0.5) / 5000);
  for (const spec of ["normal()", "gamma(shape = 2.5)", "beta(alpha = 2, beta = 5)", "studentT(df = 5)"]) {
    const d = v.from(spec);
    for (const name of NAMES) {
      assert.deepEqual([...d[name](us)], us.map(d[name]), `${name} of ${spec}`);
      assert.throws(() => d[name](NaN), { code: "bad-argument" });
      assert.throws(() => d[name]([...us, "1"]), { code: "bad-argument", message: /\[5000\]/ });
      assert.throws(() => d[name](Float64Array.of(...us, NaN)), { message: /\[5000\]/ });
      assert.throws(() => d[name](0.5, { lowerTail: false }), {
        code: "bad-argument",
        parameter: "lowerTail",
      });
    }
    assert.throws(() => d.quantile(1.5), { code: "bad-argument", parameter: "u" });
    assert.throws(() => d.isf([0.5, -1]), { code: "bad-argument", parameter: "u" });
    near(d.cdf(d.quantile(0.3)), 0.3);
  }
});
