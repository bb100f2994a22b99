// What students type: formulas and specs in the notation of slides, R, Python and MATLAB.

import assert from "node:assert/strict";
import { test } from "node:test";
import { readConstants, readInputs } from "../../web/ui/engine/inputs.js";
import { inPlainWords } from "../../web/ui/wording.js";
import { close, refuses, v } from "../support/library.js";

/** Lines of cells, parted by " ⇒ ". */
const rows = (strings) =>
  strings.raw[0]
    .trim()
    .split(/\s*\n\s*/)
    .map((line) => line.split(" ⇒ "));

const params = { a: 2, b: 3, n: 5, p: 0.3, lambda: 2, mu: 1, sigma: 2 };

test("each notation is the formula that it stands for", () => {
  for (const [typed, plain] of rows`
    ||x| - 1| ⇒ abs(abs(x) - 1)
    2|x| + x|x - 1| ⇒ 2*abs(x) + x*abs(x - 1)
    x<0|x>1|x==1 ⇒ x < 0 or x >= 1
    [x(1 - x)]^2 ⇒ (x*(1 - x))^2
    Exp(-X) SIN[X] ⇒ exp(-x)*sin(x)
    @(x) x.^2.*exp(-x)./2 ⇒ x^2*exp(-x)/2
    f <- function(x, c = 4) { return(c*x) } ⇒ 4*x
    f = lambda t: np.square(t) ⇒ x^2
    const f = (x) => { return Math.exp(-x); } ⇒ exp(-x)
    \(x) if (x > 0) x else 0 ⇒ max(x, 0)
    f(x; \lambda) = \lambda e^{-\lambda x}, \quad x \ge 0, \lambda > 0 ⇒ (x >= 0)*2*exp(-2*x)
    P(X = k) = \binom{n}{k} p^k (1-p)^{n-k}, k = 0, 1, \dots, n ⇒ dbinom(x, 5, 0.3)
    \frac{1}{\sigma\sqrt{2\pi}} \exp\left\{-\frac{(x-\mu)^2}{2\sigma^2}\right\} ⇒ dnorm(x, 1, 2)
    \frac12 x^2e^{-bx} \cdot \Gamma(a) ⇒ x^2*exp(-3*x)/2
    xe^-x ⇒ x*exp(-x)
    \sin^2 x + \cos 2\pi x + \tan^{-1} x ⇒ sin(x)^2 + cos(2*pi*x) + atan(x)
    2\phi(x)\Phi(3x) ⇒ 2*dnorm(x)*pnorm(3*x)
    phi(1 - phi) ⇒ x*(1 - x)
    \sqrt[3]{x} ⇒ sign(x)*abs(x)^(1/3)
    e^{-x} \mathbf{1}_{x > 0} + 1_{[0, 1)}(x) + x/2 I(x < 0) ⇒ exp(-x)*(x > 0) + (0 <= x < 1) + x/2*(x < 0)
    \begin{cases} x, & \text{if } 0 < x < 1 \\ 2 - x & x \in [1, 2] \\ 7 & \text{otherwise} \end{cases} ⇒ 0 < x < 1 ? x : 1 <= x <= 2 ? 2 - x : 7
    x for 0 < x < 1; 2 - x if 1 <= x < 2, 0 elsewhere ⇒ (0 < x < 2)*min(x, 2 - x)
    \tilde{\pi}(x \mid y) &= 2x for 0<x<1 and 0 otherwise ⇒ (0 < x < 1)*2*x
    stats::pnorm(x, lower.tail = F) ⇒ pnorm(-x)
    3x^2 on [0, 1] ⇒ (0 <= x <= 1)*3*x^2
    𝑓(𝑥) = 𝑥²𝑒⁻ˣ²ᐟ² ⇒ x^2*exp(-x^2/2)
    1/sqrt(2*Pi)*x ⇒ x/sqrt(2*pi)
    stats.norm.pdf(x, 0, 2) + gamcdf(x, 2, 3) ⇒ dnorm(x, 0, 2) + pgamma(x, 2, 1/3)
  `) {
    const [f, g] = [v.formula(typed, { params }), v.formula(plain)];
    for (const x of [-1.5, 0, 0.4, 1, 1.5, 3]) close(f.evaluate(x), g.evaluate(x), 1e-13);
  }
});

test("a trailing condition gives each kind of function its own value elsewhere", () => {
  close(v.density({ pdf: "3x^2, 0<x<1" }).mean, 0.75, 1e-10);
  close(v.density({ logpdf: "2 log(x), 0<x<1" }).mean, 0.75, 1e-10);
  close(v.inversion({ cdf: "F(x) = x^3, 0<x<1" }).quantile(0.125), 0.5, 1e-10);
  close(v.inversion({ quantile: "u^(1/3), 0<u<1" }).mean, 0.75, 1e-10);
  close(v.discrete({ pmf: "k, k = 1, 3, ..., 5", support: [0, 9] }).mean, 35 / 9, 1e-14);
});

test("specs are read by position, by short name and as other programs' calls", () => {
  for (const [typed, plain] of rows`
    Bin(10, 0.5) ⇒ binomial(n = 10, p = 0.5)
    U[0, 2) ⇒ uniform(min = 0, max = 2)
    X \sim \mathcal{N}(0, 1) ⇒ normal()
    N(1, 2^2) ⇒ normal(mean = 1, sd = 2)
    N(μ = 1, σ² = 4) ⇒ normal(mean = 1, sd = 2)
    normal(1, 2) ⇒ normal(mean = 1, sd = 2)
    Exp(1) ⇒ exponential()
    chisq(df = 3) ⇒ chiSquared(df = 3)
    \chi^2_{3} ⇒ chiSquared(df = 3)
    x <- rnorm(1000, 5, 2) ⇒ normal(mean = 5, sd = 2)
    U{1, 2, ..., 6} ⇒ discreteUniform(min = 1, max = 6)
    np.random.exponential(2, 1000) ⇒ exponential(rate = 0.5)
    Student's t(5) ⇒ studentT(df = 5)
    F_{3,4} ⇒ f(df1 = 3, df2 = 4)
    rgamma(n, 2, 3) ⇒ gamma(shape = 2, rate = 3)
    rbinom(n = 100, size = 5, prob = 0.2) ⇒ binomial(n = 5, p = 0.2)
    rgeom(10, 0.3) ⇒ geometric(p = 0.3, start = 0)
    rhyper(n, 7, 5, 4) ⇒ hypergeometric(population = 12, successes = 7, draws = 4)
    rt(n, 5, 1) ⇒ noncentralT(df = 5, ncp = 1)
    np.random.gamma(2, 3, size = 10) ⇒ gamma(shape = 2, scale = 3)
    scipy.stats.uniform(2, 3) ⇒ uniform(min = 2, max = 5)
    Tri(0, 1, 0.5) ⇒ triangular(mode = 0.5)
    Dir(1, 2, 3) ⇒ dirichlet(alpha = [1, 2, 3])
    N([0, 1], [[1, 0], [0, 4]]) ⇒ multivariateNormal(mean = [0, 1], covariance = [[1, 0], [0, 4]])
    density(exp(-x), support = (0, Inf)) ⇒ density(pdf = "exp(-x)", support = [0, Inf])
  `) {
    assert.deepEqual(v.from(typed).toJSON(), v.from(plain).toJSON(), typed);
  }
  const draws = (source) => v.model({ source }).sample(20, { seed: 1 });
  assert.deepEqual(
    draws("s <- rexp(1, 2); y | s ~ N(s, s^2); accept if |y| < 1"),
    draws("s ~ exponential(rate = 2); y ~ normal(mean = s, sd = s); accept abs(y) < 1"),
  );
  const disc = (inside) =>
    v
      .region({
        inside,
        box: [
          [-1, 1],
          [0, 3],
        ],
      })
      .sample(20, { seed: 1 });
  assert.deepEqual(disc("x^2 + y < 1"), disc("x1^2 + x2 < 1"));
});

test("where conventions differ, each reading is offered", () => {
  for (const [typed, moment, ...values] of rows`
    N(0, 4) ⇒ variance ⇒ 16 ⇒ 4
    Normal(0, 4) ⇒ variance ⇒ 16 ⇒ 4
    Exp(2) ⇒ mean ⇒ 0.5 ⇒ 2
    Exp(1 + 3) ⇒ mean ⇒ 0.25 ⇒ 4
    gamma(2, 4) ⇒ mean ⇒ 0.5 ⇒ 8
    Geom(0.25) ⇒ mean ⇒ 4 ⇒ 3
    NB(3, 0.5) ⇒ mean ⇒ 3 ⇒ 6
    mixture([N(0, 1), Exp(2)]) ⇒ mean ⇒ 0.25 ⇒ 1
  `) {
    const { choices } = refuses("bad-formula", () => v.from(typed));
    assert.equal(choices.length, values.length, typed);
    for (const [i, choice] of choices.entries()) close(v.from(choice)[moment], Number(values[i]), 1e-9);
  }
});

test("a formula that would be misread is refused with its mend", () => {
  for (const [pdf, ...mends] of rows`
    sinx ⇒ sin(x)
    -lnU ⇒ -ln(U)
    x*sqrtx ⇒ x*sqrt(x)
    exp(-x)*x>=0 ⇒ exp(-x)*(x >= 0)
    3*x^2 * 0<x<1 ⇒ 3*x^2 * (0 < x < 1)
    0<x<1*3x^2 ⇒ (0 < x < 1)*3x^2
    1/2x ⇒ 1/(2*x) ⇒ (1/2)*x
    sin x / x ⇒ sin(x / x) ⇒ sin(x) / x
    besseli(0, x) ⇒ besselI(x, nu = 0) ⇒ besselI(0, nu = x)
  `) {
    assert.deepEqual(refuses("bad-formula", () => v.density({ pdf })).choices, mends);
  }
  for (const text of ["rnorm(1)", "sinc(x)", "zeta(x, 2)", "gammainc(x, 2)", "x[1]", "0,5<x<1", "x = x^2"]) {
    assert.doesNotMatch(refuses("bad-formula", () => v.formula(text)).message, /did you mean/, text);
  }
  close(v.density({ pdf: "x*(1-x) > 0.1" }).mean, 0.5, 1e-9);
});

test("an odd lone name is warned of, wherever the formula lies", () => {
  for (const [pdf, likely] of rows`
    3x2 ⇒ x^2
    exp(-ax) ⇒ a*x
    ex ⇒ e^x
    e-x ⇒ e^(-x)
  `) {
    const base = v.density({ pdf, support: [0, 1] });
    assert.ok(base.info.warning.includes(likely), base.info.warning);
    assert.equal(v.truncated({ base, min: 0.5 }).info.warning, base.info.warning);
  }
  for (const pdf of ["theta", "rate^2", "x_2", "f(x2) = 3x2"]) {
    assert.equal(v.density({ pdf, support: [0, 1] }).info.warning, undefined);
  }
});

test("the typeset formula shows what binds to what, and the reader's text stays text", () => {
  const shape = (text) =>
    v
      .formula(text)
      .mathml.replace(/<(mfrac|msup)>/g, "$1[")
      .replace(/<\/(mfrac|msup)>/g, "]")
      .replace(/<[^>]*>/g, "");
  assert.equal(shape("e^-x^2/2"), "mfrac[msup[e−msup[x2]]2]");
  assert.equal(shape("((theta - 1)) * (2 - (theta + 1))"), "(θ−1)(2−(θ+1))");
  assert.equal(shape("(-x)^2 - -x"), "msup[(−x)2]−(−x)");
  assert.equal(shape("2 * 3x * (x > 0)"), "2⋅3x𝟙{x&#62;0}");
  assert.match(v.formula("x^2").partial().mathml, /^<math .*∂.*<\/math>$/);
  assert.doesNotMatch(v.typeset(`normal(method = "<script>")`, { as: "spec" }).mathml, /<script/);
  assert.deepEqual(v.typeset("exp(-(s - t)^2/l)", { params: { l: 1 } }).variables, ["s", "t"]);
  assert.ok(v.formula(`${"x+".repeat(32000)}x`).mathml.length < 1e6);
});

test("the new syntax keeps to the limits on nesting and on the stack", () => {
  for (const [opening, closing] of rows`
    [ ⇒ ]
    | ⇒ |
    \frac1{ ⇒ }
    pexp( ⇒ )
    \begin{cases} ⇒ \end{cases}
  `) {
    const nested = (depth) => `${opening.repeat(depth)}x${closing.repeat(depth)}`;
    assert.ok(v.formula(nested(99)).evaluate(2) > 0);
    assert.match(v.formula(nested(99)).mathml, /^<math/);
    refuses("limit", () => v.formula(nested(201)));
  }
  refuses("limit", () => v.from(`${"truncated(".repeat(201)}N(0, 1)${")".repeat(201)}`));
});

test("the page's boxes of numbers take formulas and intervals", () => {
  const read = (kind, text) => readInputs(v, { box: { kind, free: true } }, { box: text }).box;
  for (const [text, ...ends] of [
    ["0, pi", 0, Math.PI],
    ["(0, Inf)", 0, Infinity],
    ["[-π/2, ∞)", -Math.PI / 2, Infinity],
    ["0 pi", 0, Math.PI],
    ["(1 + 1)/4, max(1, 2)", 0.5, 2],
    ["0 < x ≤ 1", 0, 1],
    ["x > 2", 2, Infinity],
    ["1 -2", 1, -2],
  ]) {
    assert.deepEqual(read("numbers", text), ends, text);
  }
  assert.throws(() => read("numbers", "0, b"), /“b” is not a number/);
  assert.equal(read("slider", "sqrt(2)"), Math.SQRT2);
  assert.throws(() => read("slider", "1,5"), /Type a number/);
  assert.deepEqual(readConstants(v, "a = pi/2, b = max(1, 2)"), { a: Math.PI / 2, b: 2 });
});

test("the page's messages speak to a student", () => {
  const words = (call, code = "bad-formula") => inPlainWords(refuses(code, call));
  assert.equal(
    words(() => v.from("Poisson(2,5)")),
    "There are too many arguments for Poisson(lambda); a decimal takes a point, as in 1.5.",
  );
  assert.doesNotMatch(
    words(() => v.from("wibble(1)"), "bad-argument"),
    /spec|character|catalog/,
  );
  assert.doesNotMatch(
    words(() => v.formula("a x")),
    /params/,
  );
  assert.equal(
    inPlainWords({ message: "use 1.5203410000662807", bound: 1.5203410000662807 }),
    "use 1.52035.",
  );
});
