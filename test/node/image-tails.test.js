// Transformed laws far from their mass. True values are from mpmath at 40 digits.

import assert from "node:assert/strict";
import { test } from "node:test";
import { close, refuses, v } from "../support/library.js";

const image = (base, map, inverse) => v.transformed({ base, map, ...(inverse && { inverse }) });
const cut = (base, min, max) => v.truncated({ base, min, max });
const reciprocal = () => image("normal(mean = 60, sd = 8)", "100/x", "100/y");
const root = () => image("normal(mean = 100, sd = 5)", "sqrt(x)", "y^2");

test("a far truncation of an image keeps the draws of its seed", () => {
  const draws = (base) => [...cut(base, 0, 0.2).sample(3, { seed: 1 })];
  assert.deepEqual(draws(reciprocal()), [0.19998786071858812, 0.1999830449512801, 0.19986630360761784]);
  assert.deepEqual(draws(root()), [0.18148688059305418, 0.17456395941893496, 0.06562740472117633]);
  const square = cut(image("normal(mean = 60, sd = 8)", "x^2", "sqrt(y)"), 130 ** 2, 200 ** 2);
  assert.deepEqual([...square.sample(2, { seed: 1 })], [17290.007423636056, 17221.46427739086]);
});

test("a small kept mass is not swamped by the mass outside", () => {
  for (const [d, logMass, quantile] of [
    [cut(reciprocal(), 0, 0.2), -1517.4266020241887, 0.19993001222324289],
    [cut(reciprocal(), -0.2, 0.2), -1517.4266020241887, 0.19993001222324289],
    [cut(image(reciprocal(), "2 x", "y/2"), 0, 0.4), -1517.4266020241887, 0.39986002444648577],
    [cut(image("normal(sd = 8)", "100/x"), -0.2, 0.2), -1957.4862137457537, -0.1999531144046085],
    [cut(root(), 0, 0.2), -205.66619692668263, 0.11263130829043916],
  ]) {
    close(d.info.logMass, logMass, 1e-13);
    close(d.quantile(0.3), quantile, 1e-10);
  }
});

test("a quantile leaves out the mass where the map is not a number, as the cdf does", () => {
  close(root().quantile(1e-89), 0.2780080967041098, 1e-9);
});

test("an empty truncation is no-acceptance unless the map has an inverse", () => {
  refuses("no-acceptance", () => cut(image("normal()", "exp(x)"), -2, -1), /no mass/);
  refuses("no-acceptance", () => cut(image("cauchy()", "sin(1e6 x)"), 2, 3));
  refuses("bad-argument", () => cut(image("normal()", "exp(x)", "log(y)"), -2, -1), /no mass/);
});

test("the rounding of a map is not taken for a pole", () => {
  const d = image("cauchy()", "x + sqrt(x^2 + 1)");
  close(d.sf(1e100), 2e-100 / Math.PI, 1e-10);
  close(d.cdf(1), 0.5, 1e-12);
});

test("a map that rounds to infinity is warned of", () => {
  assert.match(
    image("normal(sd = 3)", "qnorm(pnorm(x))").info.warning,
    /infinite at a share of about 0\.0028/,
  );
  assert.equal(image("normal()", "exp(x)").info.warning, undefined);
});

test("the cdf takes in an atom that is named to within rounding", () => {
  const tenths = v.transformed({ base: "binomial(n = 10, p = 0.5)", map: "0.1 x" });
  close(tenths.cdf(0.3), 176 / 1024, 1e-14);
  close(tenths.sf(0.3), 848 / 1024, 1e-14);
  close(tenths.cdf(0.3 - 1e-12), 56 / 1024, 1e-14);
});
