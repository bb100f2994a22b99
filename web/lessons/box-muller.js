import { column, figure, grid, lesson, momentRows, pluck, show, TENTHS, tex } from "../ui/kit/index.js";

/** @import { Now, Step } from "../ui/kit/lesson.js" */

const REACH = 3.6;
const GUIDE = /** @type {const} */ ({ tone: "faint", width: 1, opacity: 0.7 });

/** A pair of draws takes two steps; the second has only the spare. @param {Now} now */
function pairs({ step, beat, done }) {
  const made = done.filter(({ spare }) => !spare);
  return { made, current: step?.spare ? made.at(-1) : step, beat: step?.spare ? Infinity : beat };
}

/** @param {Now} now */
function square(now) {
  const { made, current } = pairs(now);
  const plot = figure({
    title: "Two uniforms",
    alt: "Points in the unit square, which is ruled into a hundred equal cells.",
    x: [0, 1],
    y: [0, 1],
    xLabel: "U₁ sets the radius",
    yLabel: "U₂ sets the angle",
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
  plot.dots(pluck(made, "u1"), pluck(made, "u2"), { tone: "helper", label: "(U₁, U₂)" });
  return current ? plot.dot(current.u1, current.u2) : plot;
}

/** @param {Now} now */
function disc(now) {
  const { made, current } = pairs(now);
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
    .accepted(pluck(inside, "v1"), pluck(inside, "v2"))
    .rejected(pluck(outside, "v1"), pluck(outside, "v2"));
  if (!current) return plot;
  plot.segment(0, 0, current.v1, current.v2, { tone: "now" });
  return plot.dot(current.v1, current.v2, { shape: now.complete && !current.accepted ? "cross" : "dot" });
}

/** @param {Now} now @param {number[]} radii of rings that each hold a tenth of the mass */
function plane(now, radii) {
  const { current, beat } = pairs(now);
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
  plot.segments(spokes, GUIDE).dots(column(now.draws, 2, 0), column(now.draws, 2, 1), { label: "(Z₁, Z₂)" });
  if (!current || current.accepted === false) return plot;
  const { z1, z2, radius } = current;
  if (radius !== undefined && beat >= 2) plot.ellipse([0, 0], radius, { tone: "now", dash: true });
  if (beat >= 3) plot.segment(0, 0, z1, z2, { tone: "now", width: 2.5, grow: true }).dot(z1, z2);
  return plot;
}

/** @param {Now} now @param {Float64Array} xs @param {Float64Array} cdf */
function rInversion({ step, beat, draws }, xs, cdf) {
  const plot = figure({
    title: "R inverts the normal cdf",
    alt: "The normal cdf. A uniform height goes across to it and down to the draw.",
    x: [-REACH, REACH],
    y: [0, 1],
    xLabel: "z",
    yLabel: "U",
  });
  plot.curve(xs, cdf, { label: "Φ(z)" }).rug(draws, { label: "draws" });
  if (!step) return plot;
  if (beat >= 2)
    plot.curve([-REACH, step.z, step.z], [step.u, step.u, 0], { tone: "now", arrow: true, grow: true });
  return plot.dot(-REACH, step.u);
}

/** @type {Record<string, (step: Step) => [number, string][]>} */
const NARRATION = {
  "box-muller": ({ spare, u1, u2, radius, angle, z1, z2 }) =>
    spare
      ? [[5, `The other coordinate is a second draw, for nothing: Z₂ = ${show(z2)}.`]]
      : [
          [1, `U₁ = ${show(u1)} and U₂ = ${show(u2)} give a point in the square.`],
          [2, `U₁ picks the circle of radius R = ${show(radius)}.`],
          [3, `U₂ picks the angle Θ = ${show(angle)} radians round it.`],
          [4, `The first coordinate is a draw: Z₁ = ${show(z1)}.`],
        ],
  polar({ spare, v1, v2, s, accepted, z1, z2 }) {
    if (spare) return [[4, `The other coordinate is a second draw, for nothing: Z₂ = ${show(z2)}.`]];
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
  prose: tex`
    The normal cdf has no inverse in closed form, but a *pair* of normals is easy. Their joint density,
    $e^{-(z_1^2 + z_2^2)/2}/2\pi$, depends only on the distance $R$ from the origin. So the angle is uniform,
    and $R^2/2$ turns out to be exponential, which [inversion](#/lesson/inversion) can draw:
    $$R = \sqrt{-2\log U_1}, \qquad \Theta = 2\pi U_2.$$
    The map bends the square's upright lines into rings and its level lines into spokes. Each cell holds a
    hundredth of the probability, in the square and in the plane.

    The **polar** method saves the sine and cosine. A uniform point of the disc already has a uniform
    direction, and its squared length $S$ is an independent uniform that can stand in for $U_1$.

    R's \`rnorm\` uses neither: it inverts the cdf numerically. Choose it, with seed 42, to get the very
    numbers of \`set.seed(42); rnorm(5)\`.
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
      answer: tex`The strip along the left edge, where $U_1$ is near 0. No draw could pass
        $\sqrt{64\log 2} \approx 6.66$, so a coarse generator cuts the tails off.`,
    },
    {
      ask: tex`Choose the polar method. How many uniforms does it use for each normal, on average?`,
      answer: tex`The disc covers $\pi/4$ of the square, and an accepted pair gives two normals: $4/\pi \approx 1.27$.`,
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
  },
  examples: [{ label: "R: set.seed(42); rnorm(5)", values: { method: "r", seed: 42 } }],
  opening: 121,
  stepped: 1000,

  run({ v, input: { method } }) {
    const dist = v.normal({ method });
    const radii = Array.from(v.rayleigh().quantile(TENTHS));
    const xs = grid(-REACH, REACH);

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
      generator: method === "r" ? { algorithm: "r" } : undefined,
      variant: method,
      narrate: NARRATION[method],
      picture: (now) =>
        method === "r"
          ? rInversion(now, xs, dist.cdf(xs))
          : [method === "polar" ? disc(now) : square(now), plane(now, radii)],
      rows,
    };
  },
});
