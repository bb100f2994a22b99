import { v } from "./library.js";

/** Which methods suit these depends on their parameters, so one example cannot show them all. */
const ALSO = {
  copula: ['copula(kind = "gaussian", correlation = 0.5)', 'copula(kind = "frank", theta = -2)'],
  truncated: [
    "truncated(base = mixture(components = [normal(), normal(mean = 3)], weights = [1, 1]), min = 1)",
    "truncated(base = gamma(shape = 2), min = 20)",
    "truncated(base = multivariateNormal(mean = [0, 0], covariance = [[1, 0.5], [0.5, 1]]), min = [1, 1])",
    "truncated(base = poisson(lambda = 4), min = 10)",
  ],
};

/** A spec for each method of a catalog entry. */
export const specsOf = ({ type, example, methods }) =>
  methods.map((method) => {
    let refusal;
    for (const text of [example, ...(ALSO[type] ?? [])]) {
      try {
        return v.from({ ...v.from(text).toJSON(), method }).toJSON();
      } catch (error) {
        refusal = error;
      }
    }
    throw refusal;
  });
