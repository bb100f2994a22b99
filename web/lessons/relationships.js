import { column, histogram, lesson, literal, show, testFit, tex, windowOf } from "../ui/kit/index.js";
import { FAMILIES, familyMap } from "./families/map.js";
import { ROUTES, spellOut, uses } from "./families/routes.js";

/** @import { Distribution } from "../ui/kit/library.js" */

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

export default lesson({
  group: "Transformation",
  order: 5,
  title: "A map of the families",
  summary: "Every arrow is a sampler: pick one, draw by it, and test the result.",
  prose: tex`
    The named distributions are a few ideas, met again and again: transform one draw, add several, take a
    ratio, or let one draw be a parameter of the next. Each such fact is also a sampler. Start from the uniform, follow
    the arrows, and you can reach nearly all of this map.

    A **solid** arrow is exact. The result has the target law, however many draws you test. For example, with
    independent standard normals,
    $$Z_1^2 + \dots + Z_n^2 \sim \chi^2_n.$$
    A **dashed** arrow is a limit. It comes closer as $m$ grows, but is wrong at every finite $m$, and enough
    draws will show it. Limits explain why a law turns up; they make poor samplers.

    Click an arrow, or choose it from the list. The page draws by that route alone, and then tests the result
    against the target’s own cdf. All the draws that feed a route are independent.
  `,
  algorithm: [
    tex`Draw from the family at the arrow’s tail.`,
    tex`Apply the arrow’s rule.`,
    tex`Return $X$, to be tested against the family at its head.`,
  ],
  questions: [
    {
      ask: tex`Follow Student t → normal with $m = 30$, where many tables stop. Does the test object after a few hundred draws? After 100,000?`,
      answer: tex`Seldom after a few hundred, and nearly always after 100,000. The two cdfs differ by up to 0.005, and a test of $N$ draws sees
        gaps from about $1.4/\sqrt{N}$. Passing a test means only that the sample was too small to show a fault.`,
    },
    {
      ask: tex`Find a way from the uniform to the normal by solid arrows alone. Have you met it before?`,
      answer: tex`Uniform → exponential → Rayleigh → normal. Put together, the rules give $\sqrt{-2\log U_1}\cos 2\pi U_2$, which is [Box–Muller](#/lesson/box-muller).`,
    },
    {
      ask: tex`You test 40 exact arrows, each with a new seed. How many should show “some evidence” or worse?`,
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
    { label: "A ratio: the Cauchy", values: { route: "normal-cauchy" } },
    { label: "A mixture: the negative binomial", values: { route: "gamma-negativeBinomial" } },
    { label: "A limit: rare events", values: { route: "binomial-poisson" } },
    { label: "A limit: t with 30 degrees", values: { route: "studentT-normal", m: 30 } },
  ],
  opening: 400,

  run({ v, input, seed }) {
    const route = ROUTES.find(({ id }) => id === input.route) ?? ROUTES[0];
    const { source, target: claimed } = spellOut(route, input);
    const model = v.model({ source });
    const target = v.from(claimed);
    const { dim } = model;
    const tail = v.from(model.trace(1, { seed }).steps[0].distribution);
    const [from, to] = [route.from, route.to].map((family) => FAMILIES[family][0]);
    const bins = tail.discrete && !target.discrete ? latticeBins(target, dim > 1 ? 1 / input.m : 1) : {};
    let starts = new Float64Array(0);

    return {
      target,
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
        const beat = [
          line,
          distribution ? `Draw ${text}: it is ${show(x)}.` : `Work out ${text}: it is ${show(x)}.`,
        ];
        if (value === undefined) return [beat];
        return [
          beat,
          [3, `Return X = ${show(x)}. It is ${route.limit ? "nearly" : "exactly"} a draw from ${claimed}.`],
        ];
      },
      picture: () => familyMap(route),
      result({ draws, count, step, done }) {
        const half = { half: true, aspect: 0.6 };
        const before = histogram(v, starts.slice(0, count), tail, {
          ...half,
          title: `From: ${from}`,
          xLabel: model.names[0],
        });
        const after = histogram(v, draws, target, { ...half, ...bins, title: `To: ${to}` });
        for (const mark of before.marks) if (mark.tone === "draw") mark.tone = "helper";
        for (const mark of after.marks) mark.label &&= mark.label.replace("true", "target");
        if (!step) return [before, after];
        const fed = [...done.slice(-dim), step].filter(
          ({ draw, distribution }) => draw === step.draw && distribution?.type === route.from,
        );
        for (const { x } of fed) before.dot(x, 0);
        return [before, step.value === undefined ? after : after.dot(step.value, 0)];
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
