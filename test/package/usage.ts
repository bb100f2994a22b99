// Compiled against the installed package: right calls must pass, and each marked one must not.

import { load, VariateError } from "variate";
import { readNumbers } from "variate/data";
import "variate/elements";
import { load as loadInline } from "variate/inline";

const v = await load();
const gamma = v.gamma({ shape: 2.5, rate: 2, method: "inversion" });
export const draws: Float64Array = gamma.sample(10, {
  rng: (await loadInline()).rng(1n, { algorithm: "r" }),
});
export const one: number = gamma.cdf(gamma.draw());
export const many: Float64Array = gamma.pdf([1, 2]);
export const p: number = v.ksTest(readNumbers("1\n2").columns[0], gamma).pValue;
export const mean: number[] = v.multivariateNormal({ mean: [0], covariance: [[1]] }).affine([[2]]).mean;
export const tail: number = v.truncated({ base: gamma, min: 1, max: Infinity }).mean;
export const own: number = v.density({ logpdf: (x: number) => -x * x }).quantile(0.5);
export const named = (error: unknown) => error instanceof VariateError && error.code === "limit";

// @ts-expect-error: shape is required
v.gamma({ rate: 2 });
// @ts-expect-error: the parameter is sd
v.normal({ sigma: 2 });
// @ts-expect-error: that is a method of the normal
v.gamma({ shape: 1, method: "box-muller" });
// @ts-expect-error: a vector has no cdf
v.dirichlet({ alpha: [1, 2] }).cdf(0);
