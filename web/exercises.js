/** The exercises at `#/exercises`, in the order of the course. The build typesets their text. */

import { tex } from "./ui/kit/lesson.js";

/**
 * `target`, `allow`, `acceptance` and `start` are the attributes of `<variate-exercise>`.
 * @typedef {object} Exercise
 * @property {string} id as in `#/exercise/ID`
 * @property {string} lesson the one that teaches the method, and links here
 * @property {string} title
 * @property {string} target
 * @property {string} allow
 * @property {number} [acceptance]
 * @property {string} start
 * @property {string} task
 * @property {string} hint
 * @property {string} solution a model that passes
 * @property {string} reason why it does
 */

const UNIFORM = "u ~ U(0, 1)";
const TWO_UNIFORMS = "u1 ~ U(0, 1)\nu2 ~ U(0, 1)";

/** @type {Exercise[]} */
export default [
  {
    id: "exponential",
    lesson: "inversion",
    title: "An exponential wait",
    target: "exponential(rate = 2)",
    allow: "uniform",
    start: `${UNIFORM}\nx = u`,
    task: tex`Turn one uniform into an exponential of rate 2, whose cdf is $F(x) = 1 - e^{-2x}$ for $x \ge 0$.`,
    hint: tex`Set $F(x) = u$ and solve for $x$. The natural logarithm is \`log\`.`,
    solution: `${UNIFORM}\nx = -log(1 - u) / 2`,
    reason: tex`From $1 - e^{-2x} = u$ we get $x = -\log(1 - u)/2$. As $1 - u$ is uniform too, $-\log(u)/2$ also passes.`,
  },
  {
    id: "from-a-density",
    lesson: "inversion",
    title: "From a density to a draw",
    target: 'density(pdf = "sin(x) / 2", support = [0, pi])',
    allow: "uniform",
    start: `${UNIFORM}\nx = pi u`,
    task: tex`The latitude of a random point on a globe, measured from the pole, has the density
      $f(x) = \tfrac12 \sin x$ on $[0, \pi]$. Draw it by inversion.`,
    hint: tex`Invert the cdf, not the density. First find $F(x) = \int_0^x f$. The inverse cosine is \`acos\`.`,
    solution: `${UNIFORM}\nx = acos(1 - 2u)`,
    reason: tex`The cdf is $F(x) = (1 - \cos x)/2$, so $F(x) = u$ gives $\cos x = 1 - 2u$.`,
  },
  {
    id: "geometric",
    lesson: "discrete-inversion",
    title: "Trials until a success",
    target: "geometric(p = 0.2, start = 1)",
    allow: "uniform",
    start: `${UNIFORM}\nk = ceil(10 u)`,
    task: tex`Each trial succeeds with chance 0.2. From one uniform, draw the number of trials up to and including
      the first success: 1, 2, 3 and so on.`,
    hint: tex`The cdf is $F(k) = 1 - 0.8^k$. You want the least whole $k$ with $F(k) \ge u$; \`ceil\` rounds up.`,
    solution: `${UNIFORM}\nk = ceil(log(1 - u) / log(0.8))`,
    reason: tex`$1 - 0.8^k \ge u$ holds just when $k \ge \log(1 - u)/\log 0.8$, since dividing by the negative
      $\log 0.8$ turns the inequality round.`,
  },
  {
    id: "gamma",
    lesson: "gamma-and-beta",
    title: "A gamma from exponentials",
    target: "gamma(shape = 3, rate = 2)",
    allow: "uniform",
    start: `${UNIFORM}\nx = -log(u)`,
    task: tex`Calls arrive at a rate of 2 a minute. From uniforms alone, draw the wait for the third call, which is
      gamma with shape 3 and rate 2.`,
    hint: tex`The wait is a sum of three independent exponential gaps. Each gap needs a uniform of its own.`,
    solution: `${TWO_UNIFORMS}\nu3 ~ U(0, 1)\nx = -log(u1 * u2 * u3) / 2`,
    reason: tex`Each $-\log(u_i)/2$ is exponential with rate 2, and the three logarithms add up to that of the product.`,
  },
  {
    id: "beta",
    lesson: "gamma-and-beta",
    title: "A beta from two gammas",
    target: "beta(alpha = 2, beta = 5)",
    allow: "gamma",
    start: "g ~ gamma(shape = 2, rate = 1)\nx = g",
    task: tex`Draw from the beta law with shapes 2 and 5, whose density is proportional to $x(1 - x)^4$, using only
      gamma draws.`,
    hint: tex`Draw two gammas of the same rate, and ask what share of their sum belongs to the first.`,
    solution: "g1 ~ gamma(shape = 2, rate = 1)\ng2 ~ gamma(shape = 5, rate = 1)\nx = g1 / (g1 + g2)",
    reason: tex`The share $G_1/(G_1 + G_2)$ is beta with the two gammas' shapes. Their common rate cancels.`,
  },
  {
    id: "box-muller",
    lesson: "box-muller",
    title: "A normal by Box–Muller",
    target: "normal(mean = 10, sd = 3)",
    allow: "uniform",
    start: `${TWO_UNIFORMS}\nx = 10 + 3 cos(2 pi u2)`,
    task: tex`From two uniforms, draw a normal with mean 10 and standard deviation 3. Use a radius and an angle.`,
    hint: tex`For a pair of standard normals the angle is uniform, and the squared radius is exponential with mean 2.`,
    solution: `${TWO_UNIFORMS}\nr = sqrt(-2 log(u1))\nx = 10 + 3 r cos(2 pi u2)`,
    reason: tex`$R \cos(2\pi U_2)$ is a standard normal $Z$, and $10 + 3Z$ has the mean and the spread that were asked for.`,
  },
  {
    id: "mixture",
    lesson: "mixtures",
    title: "A mixture of two normals",
    target:
      "mixture(components = [normal(mean = -2, sd = 1), normal(mean = 3, sd = 0.5)], weights = [0.7, 0.3])",
    allow: "uniform, normal",
    start: `${UNIFORM}\nz ~ N(0, 1)\nx = z`,
    task: tex`With chance 0.7 a value is normal with mean $-2$ and standard deviation 1. Otherwise it is normal with
      mean 3 and standard deviation 0.5. Draw such a value.`,
    hint: tex`Choose between the two; do not average them. \`ifelse(condition, a, b)\` gives \`a\` where the condition holds.`,
    solution: `${UNIFORM}\nz ~ N(0, 1)\nx = ifelse(u < 0.7, -2 + z, 3 + 0.5 z)`,
    reason: tex`$U < 0.7$ has chance 0.7, and picks the component. A weighted average of two draws would be a single normal.`,
  },
  {
    id: "student",
    lesson: "scale-mixtures",
    title: "Student's t",
    target: "studentT(df = 4)",
    allow: "normal, gamma",
    start: "z ~ N(0, 1)\nx = z",
    task: tex`Draw from Student's $t$ with 4 degrees of freedom, as a normal whose spread is itself random.`,
    hint: tex`Give the normal a precision, which is 1 over its variance, that is gamma with shape $\nu/2$ and rate $\nu/2$.`,
    solution: "z ~ N(0, 1)\nw ~ gamma(shape = 2, rate = 2)\nx = z / sqrt(w)",
    reason: tex`Given $W$, the draw is normal with variance $1/W$. Averaging that density over $W$ gives Student's.`,
  },
  {
    id: "correlated-normals",
    lesson: "conditionals",
    title: "Correlated normals",
    target: "multivariateNormal(mean = [0, 0], covariance = [[1, 0.8], [0.8, 1]])",
    allow: "normal",
    start: "x ~ N(0, 1)\ny ~ N(0, 1)",
    task: tex`Draw a pair of standard normals with correlation 0.8. Here your last two lines are the draw.`,
    hint: tex`Draw $X$, and then $Y$ given $X$. A parameter may use an earlier line, as in \`normal(mean = 2 x, sd = 1)\`.`,
    solution: "x ~ N(0, 1)\ny ~ normal(mean = 0.8 x, sd = sqrt(1 - 0.8^2))",
    reason: tex`The mean $0.8X$ gives the covariance 0.8 and a variance of 0.64. The remaining 0.36 makes the variance of $Y$ up to 1.`,
  },
  {
    id: "largest",
    lesson: "order-statistics",
    title: "The largest of a thousand",
    target: 'inversion(cdf = "(1 - exp(-x))^1000", support = [0, Inf])',
    allow: "uniform",
    start: `${UNIFORM}\nx = -log(1 - u)`,
    task: tex`From a single uniform, draw the largest of 1,000 independent exponentials of rate 1.`,
    hint: tex`The largest of $n$ uniforms has the cdf $u^n$. A quantile function keeps values in order.`,
    solution: `${UNIFORM}\ntop = u^(1/1000)\nx = -log(1 - top)`,
    reason: tex`$U^{1/1000}$ is the largest of 1,000 uniforms. The rising map $-\log(1 - u)$ takes it to the largest
      exponential; the falling map $-\log u$ would give the smallest.`,
  },
  {
    id: "rejection",
    lesson: "rejection",
    title: "Rejection with your own bound",
    target: "beta(alpha = 2, beta = 5)",
    allow: "uniform",
    acceptance: 0.38,
    start: `${UNIFORM}\nx ~ U(0, 1)\naccept u <= x (1 - x)^4 / 1`,
    task: tex`Draw from the density proportional to $f(x) = x(1 - x)^4$ on $[0, 1]$, from uniform proposals. The model
      below is right but wasteful. Choose the bound $M$ so that it stays right and accepts at least 38%.`,
    hint: tex`$M$ must be at least the greatest value of $f$, or the peak is cut off. Set $f'(x) = 0$ to find it.`,
    solution: `${UNIFORM}\nx ~ U(0, 1)\naccept u <= x (1 - x)^4 / 0.08192`,
    reason: tex`The peak is at $x = 1/5$, where $f = 0.08192$. The area under $f$ is $1/30$, so the share accepted is
      $1/(30M) = 40.7\%$.`,
  },
  {
    id: "normal-tail",
    lesson: "normal-tail",
    title: "The normal's tail",
    target: "truncated(base = normal(), min = 2)",
    allow: "uniform, normal, exponential",
    acceptance: 0.8,
    start: "x ~ N(0, 1)\naccept x >= 2",
    task: tex`Draw a standard normal given that it is at least 2. Waiting for one, as below, accepts 2% of
      proposals. Accept at least 80%.`,
    hint: tex`Propose $X = 2 + E$, with $E$ exponential of rate 2. Divide the normal density by the proposal's, and scale
      the ratio so that its greatest value is 1.`,
    solution: `${UNIFORM}\nt ~ exponential(rate = 2)\nx = 2 + t\naccept u <= exp(-t^2 / 2)`,
    reason: tex`At $x = 2 + t$ the normal density is proportional to $e^{-2t} e^{-t^2/2}$. The proposal supplies the
      first factor and the test the second, which accepts 84%.`,
  },
  {
    id: "ratio-of-uniforms",
    lesson: "ratio-of-uniforms",
    title: "The ratio of uniforms",
    target: "exponential(rate = 1)",
    allow: "uniform",
    acceptance: 0.6,
    start: "a ~ U(0, 1)\nb ~ U(0, 1)\nx = b / a",
    task: tex`Draw from $f(x) = e^{-x}$, $x \ge 0$, as the ratio $b/a$ of a point that is uniform on the set
      $0 \le a \le \sqrt{f(b/a)}$. Fit the box closely enough to accept at least 60%.`,
    hint: tex`The box has $a$ up to the greatest $\sqrt{f(x)}$, and $b$ up to the greatest $x\sqrt{f(x)}$.`,
    solution: "a ~ U(0, 1)\nb ~ U(0, 2 / e)\nx = b / a\naccept a <= exp(-x / 2)",
    reason: tex`$x e^{-x/2}$ peaks at $x = 2$, where it is $2/e$. The set has area $\tfrac12$, so the share accepted is $e/4 = 68\%$.`,
  },
];
