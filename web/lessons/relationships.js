import { column, histogram, lesson, literal, show, testFit, tex, windowOf } from "../ui/kit/index.js";
import { closeUp, FAMILIES, familyMap } from "./families/map.js";
import { COUNTING, ROUTES, spellOut, uses } from "./families/routes.js";

/** @import { Distribution, Sampler } from "../ui/kit/library.js" */
/** @import { Run, Setting, Step } from "../ui/kit/lesson.js" */

/**
 * How a route is drawn. `tail` is the family that feeds it, `starts` gives draws of that, and `fed` the one that a step made.
 * @typedef {Pick<Run, "dist" | "trace" | "code" | "names" | "narrate"> & { tail: Sampler, letter: string,
 *   starts: (count: number) => Float64Array, fed: (step: Step) => number | undefined }} Way
 */

const MOST_BINS = 45;

/** @param {string} name */
const whenUsed = (name) => ({ route: ROUTES.filter((route) => uses(route, name)).map(({ id }) => id) });

/**
 * Bins that each hold equally many points of a lattice; any others would show a comb.
 * @param {Distribution} target
 * @param {number} spacing
 * @returns {{ x: [number, number], bins: number }}
 */
function latticeBins(target, spacing) {
  const [first, last] = windowOf(target).map((end) => Math.round(end / spacing));
  const each = Math.ceil((last - first + 1) / MOST_BINS);
  const bins = Math.ceil((last - first + 1) / each);
  const start = target.support[0] === 0 ? 0.5 : first - 0.5;
  return { x: [spacing * start, spacing * (start + bins * each)], bins };
}

/** @param {Setting} setting @param {import("./families/routes.js").Route} route @returns {Way} */
function byModel({ v, input, seed }, route) {
  const { source, target } = spellOut(route, input);
  const model = v.model({ source });
  const { dim } = model;
  let starts = new Float64Array(0);
  return {
    tail: v.from(model.trace(1, { seed }).steps[0].distribution),
    letter: model.names[0],
    starts: (count) => starts.slice(0, count),
    fed: ({ distribution, x }) => (distribution?.type === route.from ? x : undefined),
    names: ["x"],
    trace(n, maxSteps) {
      const { steps } = model.trace(Math.min(n, maxSteps), { seed, maxSteps });
      const values = model.sample(n, { seed });
      if (n > starts.length) starts = column(values, dim, 0);
      return {
        values: column(values, dim, dim - 1),
        steps: steps.map((step) => ({ ...step, value: step.value === undefined ? undefined : step.x })),
      };
    },
    code: (n) =>
      `const route = v.model({ source: ${literal(source)} });\nconst draws = route.table(${n}, { seed: ${literal(seed)} }).map((row) => row.x);\nconst target = v.from(${literal(target)});`,
    narrate({ name, text, x, value, distribution }) {
      const line = distribution && (name !== "x" || dim === 1) ? 1 : 2;
      /** @type {[number, string]} */
      const beat = [line, `${distribution ? "Draw" : "Work out"} ${text}: it is ${show(x)}.`];
      if (value === undefined) return [beat];
      return [
        beat,
        [3, `Return X = ${show(x)}. It is ${route.limit ? "nearly" : "exactly"} a draw from ${target}.`],
      ];
    },
  };
}

/** @param {Setting} setting @returns {Way} */
function byCounting({ v, input: { b }, seed }) {
  const tail = v.exponential({ method: "inversion-complement" });
  return {
    dist: v.poisson({ lambda: b, method: "arrivals" }),
    tail,
    letter: "y",
    starts: (count) => tail.sample(count, { seed }),
    fed: ({ gap }) => gap,
    narrate: ({ gap, time, count, done }) => [
      [1, `Draw an exponential gap: it is ${show(gap)}, and the total is ${show(time)}.`],
      done
        ? [3, `That is past b = ${show(b)}. Return the number that fitted, X = ${show(count)}.`]
        : [2, `That is within b = ${show(b)}, so the count is ${show(count)}.`],
    ],
  };
}

export default lesson({
  group: "Transformation",
  order: 5,
  title: "A map of the families",
  summary: "Every arrow is a sampler: pick one, draw by it, and test the result.",
  symbols: { X: "draw" },
  tour: [
    {
      text: tex`An [arrow]{now} is a rule that turns draws from [one family]{helper} of laws into draws from
        [another]{draw}. The rule is under the picture, where ~ means “is drawn from”. Press **Step** to follow it.`,
      values: { route: "uniform-exponential", at: 1 },
    },
    {
      text: tex`[Flat draws]{helper} go in, and [exponential ones]{draw} come out, under the curve that the arrow promised.
        Click any other family on the right to make that one instead.`,
      values: { route: "uniform-exponential", draws: 400 },
    },
    {
      text: tex`Click the [blue box]{draw} to see the arrows that leave it, or a box on the left to go back. From the
        exponential, [counting gaps](#/lesson/poisson-arrivals) leads to the Poisson. The whole map is further down
        the page.`,
      values: { route: "exponential-poisson", draws: 400 },
    },
    {
      text: tex`A dashed arrow is only a **limit**: it is wrong at first, and comes closer as $m$ grows. Here the
        [bars]{draw} miss their targets. Raise $m$ until they meet.`,
      values: { route: "binomial-poisson", m: 4, many: true },
    },
  ],
  prose: tex`
    A **family** is a named law with its parameters left open. The families are a few ideas, met again and again:
    transform one draw, add several, take a
    ratio, or let one draw be a parameter of the next. Each such fact is also a sampler. Start from the uniform, follow
    the arrows, and you can reach nearly all of the map.

    A **solid** arrow is exact. The result $X$ has the target law, however many draws you test. For example, $n$
    independent standard normals give the law called chi-squared with $n$ degrees of freedom:
    $$X = Z_1^2 + \dots + Z_n^2.$$
    A [dashed]{extra} arrow is a **limit**. It comes closer as $m$ grows, but is wrong at every finite $m$, and enough
    draws will show it. Limits explain why a law turns up; they make poor samplers.

    Click an arrow, or choose it from the list. The page draws by its rule alone, and then
    [tests the result](#/lesson/integral-transform) against the target. In a rule, ~ means “is drawn from”, and each
    such draw is a fresh one.

    The idea of the map comes from the far larger chart of Leemis and McQueston, “Univariate Distribution
    Relationships”, *The American Statistician* 62 (2008).
  `,
  proof: tex`
    The arrows rest on a few kinds of argument. Here is one of each. Draws with different names are independent, and $U$
    is uniform.

    **A map of one draw.** Turn an event about $X$ into one about the draw. For $X = -\log(U)/b$ and $x > 0$,
    $$P(X > x) = P(U < e^{-bx}) = e^{-bx},$$
    so $X$ is exponential with rate $b$. For densities, [change variables](#/lesson/change-of-variables).

    **The largest.** It is at most $x$ just when all $n$ uniforms are, which has chance $x^n$. The slope $n x^{n-1}$ is
    the beta density with shapes $n$ and 1.

    **A sum.** The mean of $e^{sX}$ [names the law](#/lesson/gamma-and-beta), and for a sum these means multiply. For
    the square of a standard normal and $s < \tfrac12$, it is
    $$\int \frac{e^{-(1 - 2s)z^2/2}}{\sqrt{2\pi}}\,dz = (1 - 2s)^{-1/2}.$$
    So $n$ squares give $(1 - 2s)^{-n/2}$. That belongs to the gamma of shape $n/2$ and rate $\tfrac12$, which is the
    chi-squared.

    **A ratio.** A pair of standard normals has a [uniform angle](#/lesson/box-muller), and their ratio is its tangent.
    The tangent repeats every half turn, so take the angle between $-\pi/2$ and $\pi/2$. Then
    $$P(X \le x) = \frac12 + \frac{\arctan x}{\pi},$$
    which is the Cauchy’s cdf.

    **A random parameter.** Average over it. Let $X$ be Poisson with a mean $y$ that is gamma with shape $a$ and rate
    $r$. Then $P(X = k)$ is
    $$\int_0^\infty \frac{y^k e^{-y}}{k!} \cdot \frac{r^a y^{a-1} e^{-ry}}{\Gamma(a)}\,dy.$$
    The integral of $y^{a+k-1}e^{-(1+r)y}$ is $\Gamma(a+k)/(1+r)^{a+k}$. With $p = r/(1 + r)$, that leaves the negative
    binomial’s
    $$\frac{\Gamma(a + k)}{k!\,\Gamma(a)}\, p^a (1 - p)^k.$$

    **A count.** The arrow from the exponential to the Poisson is proved in
    [Poisson counts from arrivals](#/lesson/poisson-arrivals).

    **A limit.** In $m$ trials, each with chance $2/m$, the chance of $k$ successes is
    $$\binom{m}{k} \frac{2^k}{m^k} \Big(1 - \frac{2}{m}\Big)^{m-k}.$$
    As $m$ grows, $\binom{m}{k}/m^k$ tends to $1/k!$ and the last factor to $e^{-2}$. That leaves the Poisson’s
    $2^k e^{-2}/k!$. No finite $m$ is exact, since the count cannot pass $m$.
  `,
  algorithm: [
    tex`Draw from the family at the arrow’s tail.`,
    tex`Apply the rule under the picture.`,
    tex`Return $X$, to be tested against the family at its head.`,
  ],
  questions: [
    {
      ask: tex`Follow Student t → normal with $m = 30$, where many tables stop. Does the test object after a few hundred draws? After 100,000?`,
      values: { route: "studentT-normal", m: 30, draws: 300 },
      answer: tex`Seldom after a few hundred, and nearly always after 100,000. The two cdfs differ by up to 0.005, and a test of $N$ draws sees
        gaps from about $1.4/\sqrt{N}$. Passing a test means only that the sample was too small to show a fault.`,
    },
    {
      ask: tex`Find a way from the uniform to the normal by solid arrows alone. Have you met it before?`,
      values: { route: "uniform-exponential" },
      answer: tex`Uniform → exponential → Rayleigh → normal. Put together, the rules give $\sqrt{-2\log U_1}\cos 2\pi U_2$, which is [Box–Muller](#/lesson/box-muller).`,
    },
    {
      ask: tex`You test 40 exact arrows, each with a new seed. How many should show “some evidence” or worse?`,
      values: { route: "normal-cauchy", many: true },
      answer: tex`About two. For a correct sampler [the p-value is uniform](#/lesson/integral-transform), so it falls below 0.05 one time in twenty.`,
    },
  ],
  inputs: {
    route: {
      kind: "select",
      label: "Arrow",
      value: "normal-chiSquared",
      options: ROUTES.map(({ id, from, to, limit }) => [
        id,
        `${FAMILIES[from][0]} → ${FAMILIES[to][0]}`,
        limit ? "Limits" : "Exact",
      ]),
    },
    n: { kind: "slider", label: "Count n", value: 3, min: 2, max: 12, step: 1, when: whenUsed("n") },
    a: { kind: "slider", label: "Parameter a", value: 3, min: 0.5, max: 8, when: whenUsed("a") },
    b: { kind: "slider", label: "Parameter b", value: 2, min: 0.5, max: 8, when: whenUsed("b") },
    p: {
      kind: "slider",
      label: "Chance p",
      value: 0.3,
      min: 0.05,
      max: 0.95,
      step: 0.01,
      when: whenUsed("p"),
    },
    m: {
      kind: "slider",
      label: "Toward the limit, m",
      value: 10,
      min: 3,
      max: 10_000,
      step: 1,
      log: true,
      when: whenUsed("m"),
    },
  },
  examples: [
    { label: "A count: the Poisson", values: { route: "exponential-poisson" } },
    { label: "A ratio: the Cauchy", values: { route: "normal-cauchy" } },
    { label: "A mixture: the negative binomial", values: { route: "gamma-negativeBinomial" } },
    { label: "A limit: rare events", values: { route: "binomial-poisson" } },
    { label: "A limit: t with 30 degrees", values: { route: "studentT-normal", m: 30 } },
  ],
  opening: 400,

  run(setting) {
    const { v, input } = setting;
    const route = ROUTES.find(({ id }) => id === input.route) ?? ROUTES[0];
    const target = v.from(spellOut(route, input).target);
    const { tail, letter, starts, fed, ...way } =
      route.id === COUNTING ? byCounting(setting) : byModel(setting, route);
    const [from, to] = [route.from, route.to].map((family) => FAMILIES[family][0]);
    const bins =
      tail.discrete && !target.discrete ? latticeBins(target, letter === "x" ? 1 : 1 / input.m) : {};

    return {
      ...way,
      target,
      picture: () => closeUp(route),
      result({ draws, count, step, done, complete }) {
        const half = { half: true, aspect: 0.6 };
        const before = histogram(v, starts(count), tail, { ...half, title: `From: ${from}`, xLabel: letter });
        const after = histogram(v, draws, target, { ...half, ...bins, title: `To: ${to}` });
        for (const mark of before.marks) if (mark.tone === "draw") mark.tone = "helper";
        for (const mark of before.marks) mark.label &&= mark.label.replace(/true.*/, "their law");
        for (const mark of after.marks) mark.label &&= mark.label.replace(/true.*/, "target");
        if (step) {
          const inputs = [...done.slice(-40), step].filter(({ draw }) => draw === step.draw).map(fed);
          for (const x of inputs) if (x !== undefined) before.dot(x, 0);
          if (complete && step.value !== undefined) after.dot(step.value, 0);
        }
        return [before, after, familyMap(route)];
      },
      verdict({ draws }) {
        const verdict = testFit(v, draws, target, { against: `the ${to} law` });
        const caution =
          route.limit && verdict.level !== "none"
            ? ` This arrow is only a limit, so at m = ${show(input.m)} there is a real gap to find.`
            : "";
        return { ...verdict, detail: verdict.detail + caution };
      },
    };
  },
});
