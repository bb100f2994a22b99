/**
 * The arrows of the map. Each has a model that ends in x, and the law claimed for x.
 * Both may use the parameters a, b, p and n; a limit holds as m grows. A line with y# is drawn n times,
 * and sum(…) or max(…) runs over those draws. A model has no loops, so the count of arrivals is the library's own.
 */

/** @typedef {{ id: string, from: string, to: string, claim: string, model: string, target: string, limit: boolean }} Route */

/** Each entry is the claim, then "model → target". @type {[string, string][]} */
const EXACT = [
  ["Minus the log of a uniform is exponential", "u ~ uniform(); x = -log(u) / b → exponential(rate = b)"],
  ["The log odds of a uniform are logistic", "u ~ uniform(); x = log(u / (1 - u)) → logistic()"],
  ["The tangent of a uniform angle is Cauchy", "u ~ uniform(); x = tan(pi * (u - 0.5)) → cauchy()"],
  [
    "The sum of two uniforms is triangular",
    "u ~ uniform(); w ~ uniform(); x = u + w → triangular(min = 0, mode = 1, max = 2)",
  ],
  ["The largest of n uniforms is beta", "y# ~ uniform(); x = max(y#) → beta(alpha = n, beta = 1)"],
  ["The indicator of U < p is Bernoulli", "u ~ uniform(); x = u < p → bernoulli(p = p)"],
  ["The squared sine of a uniform angle is arcsine", "u ~ uniform(); x = sin(pi * u)^2 → arcsine()"],
  ["A negative power of a uniform is Pareto", "u ~ uniform(); x = u^(-1 / a) → pareto(shape = a)"],
  [
    "One exponential’s share of two is uniform",
    "y ~ exponential(); w ~ exponential(); x = y / (y + w) → uniform()",
  ],
  [
    "The sum of n exponentials is gamma",
    "y# ~ exponential(rate = b); x = sum(y#) → gamma(shape = n, rate = b)",
  ],
  ["A power of an exponential is Weibull", "y ~ exponential(); x = y^(1 / a) → weibull(shape = a)"],
  ["Minus the log of an exponential is Gumbel", "y ~ exponential(); x = -log(y) → gumbel()"],
  [
    "The difference of two exponentials is Laplace",
    "y ~ exponential(); w ~ exponential(); x = y - w → laplace()",
  ],
  ["The root of twice an exponential is Rayleigh", "y ~ exponential(); x = sqrt(2 * y) → rayleigh()"],
  [
    "An exponential, rounded up, is geometric",
    "y ~ exponential(rate = -log(1 - p)); x = ceil(y) → geometric(p = p)",
  ],
  [
    "The number of exponential gaps that fit into b is Poisson",
    'x ~ poisson(lambda = b, method = "arrivals") → poisson(lambda = b)',
  ],
  ["The log of a Pareto is exponential", "y ~ pareto(shape = a); x = log(y) → exponential(rate = a)"],
  ["The size of a Laplace is exponential", "y ~ laplace(); x = abs(y) → exponential()"],
  ["Minus the log of a Weibull is Gumbel", "y ~ weibull(shape = a); x = -log(y) → gumbel(scale = 1 / a)"],
  ["The difference of two Gumbels is logistic", "y ~ gumbel(); w ~ gumbel(); x = y - w → logistic()"],
  [
    "A Rayleigh radius at a uniform angle has normal coordinates",
    "r ~ rayleigh(); u ~ uniform(); x = r * cos(2 * pi * u) → normal()",
  ],
  [
    "One gamma’s share of two is beta",
    "y ~ gamma(shape = a); w ~ gamma(shape = b); x = y / (y + w) → beta(alpha = a, beta = b)",
  ],
  ["Twice a gamma of shape n/2 is chi-squared", "y ~ gamma(shape = n / 2); x = 2 * y → chiSquared(df = n)"],
  [
    "One over a gamma is inverse gamma",
    "y ~ gamma(shape = a, rate = b); x = 1 / y → inverseGamma(shape = a, scale = b)",
  ],
  [
    "A Poisson with a gamma mean is negative binomial",
    "y ~ gamma(shape = a, rate = p / (1 - p)); x ~ poisson(lambda = y) → negativeBinomial(r = a, p = p)",
  ],
  [
    "A normal with an inverse gamma variance is Student t",
    "y ~ inverseGamma(shape = n / 2, scale = n / 2); x ~ normal(sd = sqrt(y)) → studentT(df = n)",
  ],
  [
    "The odds of a beta, rescaled, are F",
    "y ~ beta(alpha = a, beta = b); x = (b * y) / (a * (1 - y)) → f(df1 = 2 * a, df2 = 2 * b)",
  ],
  [
    "A binomial with a beta chance is beta-binomial",
    "y ~ beta(alpha = a, beta = b); x ~ binomial(n = n, p = y) → betaBinomial(n = n, alpha = a, beta = b)",
  ],
  ["The beta with both shapes ½ is arcsine", "x ~ beta(alpha = 0.5, beta = 0.5) → arcsine()"],
  ["e to the power of a normal is lognormal", "z ~ normal(); x = exp(z / b) → lognormal(sdlog = 1 / b)"],
  ["The log of a lognormal is normal", "y ~ lognormal(); x = log(y) → normal()"],
  ["The sum of n squared normals is chi-squared", "y# ~ normal(); x = sum(y#^2) → chiSquared(df = n)"],
  ["The ratio of two normals is Cauchy", "z ~ normal(); w ~ normal(); x = z / w → cauchy()"],
  [
    "A normal over the root of a mean square is Student t",
    "z ~ normal(); w ~ chiSquared(df = n); x = z / sqrt(w / n) → studentT(df = n)",
  ],
  [
    "The ratio of two mean squares is F",
    "y ~ chiSquared(df = n); w ~ chiSquared(df = 10); x = (y / n) / (w / 10) → f(df1 = n, df2 = 10)",
  ],
  ["Half a chi-squared with two degrees is exponential", "y ~ chiSquared(df = 2); x = y / 2 → exponential()"],
  ["The square of a Student t is F", "t ~ studentT(df = n); x = t^2 → f(df1 = 1, df2 = n)"],
  ["Student t with one degree is Cauchy", "x ~ studentT(df = 1) → cauchy()"],
  [
    "The indicator of a Poisson count above 0 is Bernoulli",
    "y ~ poisson(lambda = b); x = y > 0 → bernoulli(p = 1 - exp(-b))",
  ],
  ["The sum of n Bernoullis is binomial", "y# ~ bernoulli(p = p); x = sum(y#) → binomial(n = n, p = p)"],
  [
    "The failures in n geometric waits are negative binomial",
    "y# ~ geometric(p = p); x = sum(y#) - n → negativeBinomial(r = n, p = p)",
  ],
];

/** @type {[string, string][]} */
const LIMITS = [
  [
    "Many trials with a small chance give nearly a Poisson",
    "x ~ binomial(n = m, p = 2 / m) → poisson(lambda = 2)",
  ],
  [
    "A binomial of many trials is nearly normal",
    "x ~ binomial(n = m, p = p) → normal(mean = m * p, sd = sqrt(m * p * (1 - p)))",
  ],
  [
    "A Poisson with a large mean is nearly normal",
    "x ~ poisson(lambda = m) → normal(mean = m, sd = sqrt(m))",
  ],
  ["A gamma of large shape is nearly normal", "y ~ gamma(shape = m); x = (y - m) / sqrt(m) → normal()"],
  ["Student t with many degrees is nearly normal", "x ~ studentT(df = m) → normal()"],
  [
    "Drawing from a large urn is nearly binomial",
    "x ~ hypergeometric(population = 5 * m, successes = 2 * m, draws = 8) → binomial(n = 8, p = 0.4)",
  ],
  [
    "Rare failures before many successes are nearly Poisson",
    "x ~ negativeBinomial(r = m, p = m / (m + 2)) → poisson(lambda = 2)",
  ],
  [
    "A geometric wait in short ticks is nearly exponential",
    "y ~ geometric(p = 1 / m); x = y / m → exponential()",
  ],
  [
    "An F with many degrees below, rescaled, is nearly chi-squared",
    "y ~ f(df1 = n, df2 = m); x = n * y → chiSquared(df = n)",
  ],
  [
    "A beta-binomial whose chance hardly varies is nearly binomial",
    "x ~ betaBinomial(n = n, alpha = m * p, beta = m * (1 - p)) → binomial(n = n, p = p)",
  ],
  [
    "A beta with a large second shape, rescaled, is nearly gamma",
    "y ~ beta(alpha = a, beta = m); x = m * y → gamma(shape = a)",
  ],
];

/** @param {boolean} limit @returns {(entry: [string, string]) => Route} */
const routeOf =
  (limit) =>
  ([claim, recipe]) => {
    const [model, target] = recipe.split(" → ");
    const tail = model.includes("arrivals") ? "exponential" : model.split(" ~ ")[1];
    const [from, to] = [tail, target].map((spec) => spec.split("(")[0]);
    return { id: `${from}-${to}`, from, to, claim, model, target, limit };
  };

export const ROUTES = [...EXACT.map(routeOf(false)), ...LIMITS.map(routeOf(true))];

export const COUNTING = "exponential-poisson";

/** A route's rule, as a reader would write it. @param {Route} route */
export function ruleOf({ id, model }) {
  if (id === COUNTING) return "y₁, y₂, … ~ exponential; x = how many of y₁, y₁ + y₂, … are at most b";
  return model
    .replace(/^y#/, "y₁, …, yₙ")
    .replace(/sum\(y#(.*?)\)/, "y₁$1 + … + yₙ$1")
    .replace("y#", "y₁, …, yₙ")
    .replace(/= (\w [<>] \w)$/, "= 1 if $1, else 0")
    .replaceAll("()", "")
    .replaceAll("^2", "²")
    .replaceAll("sqrt", "√")
    .replace(/\bpi\b/g, "π")
    .replaceAll(" * ", "·")
    .replaceAll("-", "−");
}

/** A parameter where it is used, and not where it is the name of an argument. */
const PARAMETER = /\b[abpnm]\b(?! =)/g;

/** @param {Route} route @param {string} name */
export const uses = ({ model, target }, name) =>
  `${model.replace("#", " n")} ${target}`.match(PARAMETER)?.some((used) => used === name);

/**
 * The model's source and the target's spec, for these values of the parameters.
 * @param {Route} route
 * @param {Record<string, number>} values
 */
export function spellOut({ model, target }, values) {
  /** @param {string} term */
  const copies = (term) => Array.from({ length: values.n }, (_, i) => term.replace("#", String(i + 1)));
  /** @param {string} text */
  const filled = (text) => text.replace(PARAMETER, (name) => String(values[name]));
  const source = model
    .replace(/^y#[^;]*/, (line) => copies(line).join("; "))
    .replace(/sum\((.*?)\)/, (_, term) => copies(term).join(" + "))
    .replace("max(y#)", () => `max(${copies("y#").join(", ")})`);
  return { source: filled(source), target: filled(target) };
}
