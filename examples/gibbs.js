// A Gibbs sampler for the density in proportion to x² exp(−xy² − y² + 2y − 4x), for x > 0.
// Each draw's parameters depend on the draw before, so it uses the generator's own calls.

import { load } from "variate";

const v = await load();
const rng = v.rng(1);
const [xs, ys] = [new Float64Array(1e6), new Float64Array(1e6)];

let y = 0;
for (let i = 0; i < xs.length; i++) {
  const x = rng.gamma({ shape: 3, rate: y * y + 4 });
  y = rng.normal({ mean: 1 / (x + 1), sd: 1 / Math.sqrt(2 * x + 2) });
  xs[i] = x;
  ys[i] = y;
}
console.log(`E[x] = ${v.summary(xs).mean.toFixed(2)}, E[y] = ${v.summary(ys).mean.toFixed(2)}`);
