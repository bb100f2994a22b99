// Families that no peer has, each beside the JavaScript that a user would write, over d3-random.

import { randomBeta, randomGamma, randomNormal, randomPoisson } from "d3-random";

const { random, exp, log } = Math;
const normal = randomNormal();
const beta = randomBeta(1 + 4 / 3, 1 + 8 / 3);
const gamma = randomGamma(2, 1 / 2);
const [goalsFor, goalsAgainst] = [randomPoisson(4), randomPoisson(2.5)];
const CHANCES = [0.1, 0.3, 0.5, 0.6, 0.8, 0.9];

/** @type {import("./families.js").Row[]} */
export const PLAIN = [
  { spec: "gev(shape = 0.1)", plain: () => (exp(-0.1 * log(-log(random()))) - 1) / 0.1 },
  { spec: "gompertz(shape = 0.1)", plain: () => log(1 - log(random()) / 0.1) },
  { spec: "gpd(shape = 0.2)", plain: () => (exp(-0.2 * log(random())) - 1) / 0.2 },
  { spec: "halfNormal()", plain: () => Math.abs(normal()) },
  { spec: "logLogistic(shape = 5)", plain: () => exp(log(1 / random() - 1) / 5) },
  { spec: "logUniform(min = 1, max = 10)", plain: () => exp(Math.LN10 * random()) },
  { spec: "nakagami(shape = 2)", plain: () => Math.sqrt(gamma()) },
  { spec: "pert(min = -2, mode = 0, max = 4)", plain: () => 6 * beta() - 2 },
  {
    spec: `poissonBinomial(p = [${CHANCES.join(", ")}])`,
    plain() {
      let count = 0;
      for (const p of CHANCES) count += Number(random() < p);
      return count;
    },
  },
  { spec: "rice(nu = 2)", plain: () => Math.sqrt((2 + normal()) ** 2 + normal() ** 2) },
  { spec: "skellam(lambda1 = 4, lambda2 = 2.5)", plain: () => goalsFor() - goalsAgainst() },
];
