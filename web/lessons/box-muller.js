import {
  column,
  figure,
  grid,
  histogram,
  lesson,
  momentRows,
  pluck,
  show,
  TENTHS,
  tex,
} from "../ui/kit/index.js";
import { acrossAndDown } from "./inverting/crossing.js";

/** @import { Now, Step } from "../ui/kit/lesson.js" */

const REACH = 3.6;
const GUIDE = /** @type {const} */ ({ tone: "faint", width: 1, opacity: 0.7 });
const RING = /** @type {const} */ ({ tone: "extra", width: 2 });
const SPOKE = /** @type {const} */ ({ tone: "now", width: 2 });
/** It visits every state, but each number is a simple function of the last. */
const POOR = { algorithm: "lcg", a: 5, c: 1013904223, m: 2 ** 32 };

/** @param {number} u */
const offEdge = (u) => Math.max(0.002, Math.min(u, 0.998));

/** The step that the reader's own point would make. @type {Record<string, (hand: number[]) => Step>} */
const TRIED = {
  "box-muller"([first, second = 0]) {
    const [u1, u2] = [offEdge(first), offEdge(second)];
    const [radius, angle] = [Math.sqrt(-2 * Math.log(u1)), 2 * Math.PI * u2];
    return { u1, u2, radius, angle, z1: radius * Math.cos(angle), z2: radius * Math.sin(angle) };
  },
  polar([v1, v2 = 0]) {
    const s = v1 * v1 + v2 * v2;
    const factor = Math.sqrt((-2 * Math.log(s)) / s);
    return { v1, v2, s, accepted: s > 0 && s < 1, z1: v1 * factor, z2: v2 * factor };
  },
};

/** A pair of draws takes two steps; the second has only the spare. @param {Now} now @param {string} method */
function pairs({ step, beat, complete, done, hand }, method) {
  const made = done.filter(({ spare }) => !spare);
  if (hand) return { made, current: TRIED[method](hand), beat: Infinity };
  return { made, current: step?.spare ? made.at(-1) : step, beat: complete ? Infinity : beat };
}

/** @typedef {ReturnType<typeof pairs>} Pairs */

/** @param {Pairs} pairs */
function square({ made, current, beat }) {
  const plot = figure({
    title: "Two uniforms",
    alt: "Points in the unit square, which is ruled into a hundred equal cells.",
    x: [0, 1],
    y: [0, 1],
    xLabel: "U₁: radius",
    yLabel: "U₂: angle",
    equal: true,
    half: true,
  });
  plot.rect(0, 0, 1, 1, { ...GUIDE, fill: 0 });
  plot.segments(
    Array.from(TENTHS).flatMap((u) => [
      [u, 0, u, 1],
      [0, u, 1, u],
    ]),
    GUIDE,
  );
  plot.dots(pluck(made, "u1"), pluck(made, "u2"), { tone: "helper" });
  const { u1, u2 } = current ?? { u1: 0.5, u2: 0.5 };
  if (current && beat >= 2) plot.segment(u1, 0, u1, 1, RING);
  if (current && beat >= 3) plot.segment(0, u2, 1, u2, SPOKE);
  return plot.handle(u1, u2, {
    label: "The point in the square",
    tone: "helper",
    move: (x, y) => ({ hand: [x, y] }),
  });
}

/** @param {Pairs} pairs */
function disc({ made, current, beat }) {
  const plot = figure({
    title: "A point in the disc",
    alt: "Points in a square. Those inside the unit circle are accepted.",
    x: [-1, 1],
    y: [-1, 1],
    xLabel: "V₁",
    yLabel: "V₂",
    equal: true,
    half: true,
  });
  const [inside, outside] = [true, false].map((verdict) =>
    made.filter(({ accepted }) => accepted === verdict),
  );
  plot.rect(-1, -1, 1, 1, { ...GUIDE, fill: 0 }).ellipse([0, 0], 1, { tone: "helper", fill: 0.07 });
  plot
    .dots(pluck(inside, "v1"), pluck(inside, "v2"), { tone: "helper" })
    .rejected(pluck(outside, "v1"), pluck(outside, "v2"), { label: undefined });
  const { v1, v2 } = current ?? { v1: 0.5, v2: 0.5 };
  if (current) plot.segment(0, 0, v1, v2, SPOKE);
  const tone = beat >= 2 && current?.accepted === false ? "reject" : "helper";
  return plot.handle(v1, v2, { label: "The proposed point", tone, move: (x, y) => ({ hand: [x, y] }) });
}

/** @param {Pairs} pairs @param {Float64Array} draws @param {number[]} radii of rings that each hold a tenth of the mass */
function plane({ current, beat }, draws, radii) {
  const plot = figure({
    title: "Two normals",
    alt: "The same points in the plane, crowding round the origin. Rings and spokes mark cells of equal probability.",
    x: [-REACH, REACH],
    y: [-REACH, REACH],
    xLabel: "Z₁",
    yLabel: "Z₂",
    equal: true,
    half: true,
  });
  for (const radius of radii) plot.ellipse([0, 0], radius, GUIDE);
  const spokes = [0, ...TENTHS].map((u) => [
    0,
    0,
    REACH * Math.cos(2 * Math.PI * u),
    REACH * Math.sin(2 * Math.PI * u),
  ]);
  plot.segments(spokes, GUIDE).dots(column(draws, 2, 0), column(draws, 2, 1));
  if (!current || current.accepted === false) return plot;
  const { z1, z2, radius } = current;
  if (radius !== undefined && beat >= 2) plot.ellipse([0, 0], radius, RING);
  if (beat < 3) return plot;
  const far = (2 * REACH) / Math.hypot(z1, z2);
  return plot.segment(0, 0, far * z1, far * z2, SPOKE).dot(z1, z2, { tone: "draw" });
}

/** @param {Now} now @param {import("#variate").Univariate} normal */
function rInversion({ step, beat, draws, hand }, normal) {
  const xs = grid(-REACH, REACH);
  const first = Array.from(draws.slice(0, 5), (z) => z.toFixed(7).replace("-", "−"));
  const plot = figure({
    title: "R inverts the normal cdf",
    alt: "The normal cdf. A uniform height goes across to it and down to the draw.",
    note: first.length ? `The draws begin ${first.join(", ")}.` : "",
    x: [-REACH, REACH],
    y: [0, 1],
    yLabel: "U",
  });
  plot.curve(xs, normal.cdf(xs), { label: "cdf Φ" }).rug(draws, { label: "draws" });
  const current = hand ? { u: offEdge(hand[0]), value: normal.quantile(offEdge(hand[0])) } : step;
  plot.handle(-REACH, current?.u ?? 0.5, {
    label: "The height U",
    axis: "y",
    tone: "helper",
    move: (_, u) => ({ hand: u }),
  });
  acrossAndDown(plot, { step: current, beat: hand || beat > 1 ? 3 : 1 });
  for (const mark of plot.marks) mark.text &&= mark.text.replace("X", "Z");
  return plot;
}

/** @type {Record<string, (step: Step) => [number, string][]>} */
const NARRATION = {
  "box-muller": ({ spare, u1, u2, radius, angle, z1, z2 }) =>
    spare
      ? [[5, `The other coordinate is a second draw, at no cost: Z₂ = ${show(z2)}.`]]
      : [
          [1, `U₁ = ${show(u1)} and U₂ = ${show(u2)} give a point in the square.`],
          [2, `U₁ picks the circle of radius R = ${show(radius)}.`],
          [3, `U₂ picks the angle Θ = ${show(angle)} radians round it.`],
          [4, `The first coordinate is a draw: Z₁ = ${show(z1)}.`],
        ],
  polar({ spare, v1, v2, s, accepted, z1, z2 }) {
    if (spare) return [[4, `The other coordinate is a second draw, at no cost: Z₂ = ${show(z2)}.`]];
    /** @type {[number, string]} */
    const proposal = [1, `Propose the point (${show(v1)}, ${show(v2)}).`];
    if (!accepted) return [proposal, [2, `S = ${show(s)} puts it outside the disc. Start again.`]];
    return [
      proposal,
      [2, `S = ${show(s)} puts it inside the disc. Keep its direction.`],
      [3, `Rescale it to a normal radius. The first coordinate is Z₁ = ${show(z1)}.`],
    ];
  },
  r: ({ u, z }) => [
    [1, `Two uniforms join into one with more digits: U = ${show(u, 10)}.`],
    [2, `The normal quantile of U is Z = ${show(z, 10)}.`],
  ],
};

export default lesson({
  group: "Transformation",
  order: 3,
  title: "Box–Muller",
  summary: "Turn a point of the unit square into two independent normals.",
  symbols: { U: "helper", V: "helper", R: "extra", Θ: "now", Z: "draw" },
  tour: [
    {
      text: tex`Two uniforms, $U_1$ and $U_2$, make a [point in the square]{helper}. Press **Step**: the first picks a
        [circle]{extra}, and the second an [angle]{now}. Where they meet, both coordinates are [normal draws]{draw}.`,
      values: { at: 1 },
    },
    {
      text: tex`Drag the [point]{helper}. Up and down turns the [angle]{now} $\Theta$. Sideways changes the
        [radius]{extra} $R$, and only a thin strip at the left edge reaches far out.`,
      values: { hand: "0.25, 0.15" },
    },
    {
      text: tex`Each cell of the square becomes a cell between two rings and two spokes. The inner cells are small, so
        [evenly spread points]{helper} crowd to the middle, and each coordinate [piles up]{draw} in a bell.`,
      values: { draws: 800 },
    },
    {
      text: tex`The uniforms must be independent. In this poor generator $U_2$ follows from $U_1$, so the square has
        only stripes, and the plane only a spiral. The bars alone would hardly show it.`,
      values: { poor: true, draws: 900 },
    },
    {
      text: tex`The **polar** method needs no sine or cosine. It [throws away]{reject} points outside the disc, and
        slides the [others]{helper} along their own [direction]{now}. Drag the point, and see that one near the centre
        lands far out.`,
      values: { method: "polar", draws: 300 },
    },
  ],
  prose: tex`
    The normal cdf $\Phi$ has no inverse in closed form, but a *pair* of independent normals $Z_1$, $Z_2$ is easy.
    Their joint density depends only on the [distance]{extra} $R$ from the origin. So the [angle]{now} $\Theta$ is uniform,
    and $R^2$ turns out to be exponential, which [inversion](#/lesson/inversion) can draw from a uniform:
    $$R = \sqrt{-2\log U_1}, \quad \Theta = 2\pi U_2.$$
    The map bends the square's upright lines into rings and its level lines into spokes. Each cell holds a
    hundredth of the probability, in the square and in the plane.

    The **polar** method saves the sine and cosine. A uniform point $(V_1, V_2)$ of the disc already has a uniform
    direction, and its squared length $S$ is an independent uniform that can stand in for $U_1$.

    The language R uses neither: its \`rnorm\` inverts the cdf numerically. Choose it, with seed 42, to get the very
    numbers of \`set.seed(42); rnorm(5)\`.
  `,
  proof: tex`
    **The radius.** For $t > 0$,
    $$P(R^2 > t) = P(U_1 < e^{-t/2}) = e^{-t/2},$$
    so $R^2$ is exponential with rate $\tfrac12$. Then $P(R \le r) = 1 - e^{-r^2/2}$, and its slope $r e^{-r^2/2}$ is
    the density of $R$.

    **The angle.** $\Theta = 2\pi U_2$ is uniform on $(0, 2\pi)$. It is independent of $R$, because $U_2$ is independent
    of $U_1$. So the pair $(R, \Theta)$ has the density
    $$\frac{1}{2\pi}\, r e^{-r^2/2}.$$

    **The coordinates.** The map $z_1 = r\cos\theta$, $z_2 = r\sin\theta$ is one to one, and covers the plane but for a
    ray, which has no area. It multiplies small areas by
    $$\det\begin{pmatrix} \cos\theta & -r\sin\theta \\ \sin\theta & r\cos\theta \end{pmatrix} = r.$$
    To [change variables](#/lesson/change-of-variables), divide by this $r$. As $r^2 = z_1^2 + z_2^2$, the density of
    $(Z_1, Z_2)$ is
    $$\frac{e^{-r^2/2}}{2\pi} = \frac{e^{-z_1^2/2}}{\sqrt{2\pi}} \cdot \frac{e^{-z_2^2/2}}{\sqrt{2\pi}}.$$
    That is a product of two standard normal densities. So $Z_1$ and $Z_2$ are standard normal, and independent.

    **The polar method.** An accepted point is [uniform on the disc](#/lesson/regions). The sector with $S \le s$ and
    angle up to $\theta$ has area $s\theta/2$, out of $\pi$, so its chance is $s \cdot \theta/(2\pi)$. Hence $S$ is uniform
    on $(0, 1)$, and independent of the angle, which is uniform too. Put $S$ for $U_1$ above. The cosine and sine of the angle
    are $V_1/\sqrt{S}$ and $V_2/\sqrt{S}$, which gives
    $$Z_i = V_i \sqrt{-2\log(S)/S}.$$
  `,
  algorithm: {
    "box-muller": [
      tex`Draw uniforms $U_1$ and $U_2$.`,
      tex`Set $R = \sqrt{-2\log U_1}$.`,
      tex`Set $\Theta = 2\pi U_2$.`,
      tex`Return $Z_1 = R\cos\Theta$.`,
      tex`Next time, return $Z_2 = R\sin\Theta$.`,
    ],
    polar: [
      tex`Draw $V_1$ and $V_2$ uniformly on $(-1, 1)$.`,
      tex`Set $S = V_1^2 + V_2^2$. If $S \ge 1$, go to 1.`,
      tex`Return $Z_1 = V_1\sqrt{-2\log(S)/S}$.`,
      tex`Next time, return $Z_2 = V_2\sqrt{-2\log(S)/S}$.`,
    ],
    r: [tex`Join two uniforms into one finer uniform $U$.`, tex`Return $Z = \Phi^{-1}(U)$.`],
  },
  questions: [
    {
      ask: tex`Which part of the square lands far from the origin? If $U_1$ is never below $2^{-32}$, how large can a draw be?`,
      values: { hand: "0.005, 0.1" },
      answer: tex`The strip along the left edge, where $U_1$ is near 0. No draw could pass
        $\sqrt{64\log 2} \approx 6.66$, so a coarse generator cuts the tails off.`,
    },
    {
      ask: tex`Choose the polar method. How many uniforms does it use for each normal, on average?`,
      values: { method: "polar", many: true },
      answer: tex`The disc covers $\pi/4$ of the square, and an accepted pair gives two normals: $4/\pi \approx 1.27$.`,
    },
    {
      ask: tex`Use the poor generator. Its numbers are spread evenly over $(0, 1)$, so why are the draws not normal?`,
      values: { poor: true, many: true },
      answer: tex`The proof needs $U_2$ to be independent of $U_1$. Here it is the fractional part of $5U_1$ plus a constant, so the radius
        fixes the angle. [Testing a generator](#/lesson/generator-tests) means testing its pairs too.`,
    },
  ],
  inputs: {
    method: {
      kind: "select",
      label: "Method",
      value: "box-muller",
      options: [
        ["box-muller", "Box–Muller"],
        ["polar", "Polar"],
        ["r", "R’s rnorm"],
      ],
    },
    poor: { kind: "toggle", label: "Use a poor generator", value: false, when: { method: ["box-muller"] } },
  },
  examples: [
    { label: "R: set.seed(42); rnorm(5)", values: { method: "r", seed: 42, draws: 5 } },
    { label: "Dependent uniforms make a spiral", values: { poor: true, draws: 900 } },
  ],
  opening: 121,
  stepped: 1000,

  run({ v, input: { method, poor } }) {
    const dist = v.normal({ method });
    const radii = Array.from(v.rayleigh().quantile(TENTHS));

    /** @param {Now} now */
    function rows({ draws, done }) {
      const moments = momentRows(v, draws, dist);
      if (method === "r") return moments;
      const second = column(draws, 2, 1);
      const products = column(draws, 2, 0).map((z, i) => z * second[i]);
      moments.push(momentRows(v, products, { mean: 0, variance: 1 }, "Z₁Z₂")[0]);
      if (method !== "polar") return moments;
      const proposed = done.filter(({ spare }) => !spare);
      const observed = proposed.filter(({ accepted }) => accepted).length / proposed.length;
      return [
        ...moments,
        { label: `Inside the disc, of ${show(proposed.length)} points`, theory: Math.PI / 4, observed },
      ];
    }

    return {
      dist,
      generator: method === "r" ? { algorithm: "r" } : poor ? POOR : undefined,
      variant: method,
      narrate: NARRATION[method],
      byHand(hand) {
        const u = offEdge(hand[0]);
        if (method === "r") return `Your height U = ${show(u, 3)} would give Z = ${show(dist.quantile(u))}.`;
        const { radius, angle, s, accepted, z1, z2 } = TRIED[method](hand);
        if (accepted === false)
          return `Your point has S = ${show(s, 3)}. It must be between 0 and 1, so start again.`;
        const parts = accepted ? `S = ${show(s, 3)}` : `R = ${show(radius, 3)} and Θ = ${show(angle, 3)}`;
        return `Your point has ${parts}, so Z₁ = ${show(z1, 3)} and Z₂ = ${show(z2, 3)}.`;
      },
      picture(now) {
        if (method === "r") return rInversion(now, dist);
        const shown = pairs(now, method);
        return [(method === "polar" ? disc : square)(shown), plane(shown, now.draws, radii)];
      },
      result: ({ draws }) => histogram(v, draws, dist, { x: [-REACH, REACH], xLabel: "z" }),
      rows,
    };
  },
});
