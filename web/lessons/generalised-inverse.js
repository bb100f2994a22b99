import { figure, grid, lesson, padded, pluck, show, tex, windowOf } from "../ui/kit/index.js";
import { empiricalCdf } from "../ui/plots/cumulative.js";
import { acrossAndDown } from "./inverting/crossing.js";

/** @import { Distribution } from "../ui/kit/library.js" */

const LEVELS = 500;
const MOST_ROWS = 3;

/** A double or two below x. @param {number} x */
const justBelow = (x) => x - Math.max(Math.abs(x) * Number.EPSILON, 1e-300);

/** The jumps and flat parts of a cdf that are large enough to see. @param {Distribution} dist */
function features(dist) {
  const us = grid(0.5 / LEVELS, 1 - 0.5 / LEVELS, LEVELS);
  const xs = dist.quantile(us);
  const jumps = [...new Set(xs)]
    .map((x) => ({ x, from: dist.cdf(justBelow(x)), to: dist.cdf(x) }))
    .filter(({ from, to }) => to - from > 1e-6);
  const flats = Array.from(xs.slice(1)).flatMap((next, i) => {
    const [level, later] = [0.4, 0.6].map((share) => dist.cdf(xs[i] + share * (next - xs[i])));
    if (!(next - xs[i] > 1e-9 * Math.abs(next)) || level !== later || level >= 1) return [];
    return [{ level, from: dist.quantile(level), to: dist.quantile(level + Number.EPSILON) }];
  });
  return { us, xs, jumps, flats };
}

export default lesson({
  group: "Inversion",
  order: 3,
  title: "The generalised inverse",
  summary: "One rule that inverts every cdf, through its jumps and its flat parts.",
  prose: tex`
    A cdf need not have an inverse. Where it **jumps**, $F(x) = u$ has no solution. Where it is **flat**, there
    is a whole interval of them. One rule settles both: take the first $x$ at which $F$ reaches $u$,
    $$F^-(u) = \inf\{x : F(x) \ge u\}.$$
    All the heights within a jump go to one $x$, which is then drawn with probability equal to the jump. A flat
    part takes up no height, so no draw falls inside it.

    A cdf never falls, and at a jump it takes the upper value. So $F$ has reached $u$ at $F^-(u)$ and at every
    point to the right, and nowhere else:
    $$F^-(u) \le x \iff u \le F(x).$$
    Put $U$ for $u$. The two sides are the same event, so $P(F^-(U) \le x) = F(x)$. That proves
    [inversion](#/lesson/inversion) for *every* law on the line. Drag the ring, which probes the point $(x, u)$, and try to make one side true and
    the other false.
  `,
  algorithm: [
    tex`Draw $U$ uniformly on $(0, 1)$.`,
    tex`Find the least $x$ with $F(x) \ge U$.`,
    tex`Return that $x$ as $X$.`,
  ],
  questions: [
    {
      ask: tex`In the worked example, find $F^-(0.4)$, and then $F$ of that. Do you get 0.4 back?`,
      answer: tex`No. The height 0.4 is inside the jump, so $F^-(0.4) = 1$, and $F(1) = 0.55$. In general only
        $F(F^-(u)) \ge u$ holds. The other way round, $F^-(F(1.5)) = 1$: only $F^-(F(x)) \le x$ holds.`,
    },
    {
      ask: tex`The flat part is at height 0.55. Would the draws have another law if that height were sent to 2, its right end?`,
      answer: tex`No. $U$ equals 0.55 with probability 0, and a cdf has at most countably many flat parts. The
        left end is chosen because it makes the equivalence true for every $u$.`,
    },
  ],
  inputs: {
    cdf: {
      kind: "code",
      label: "F(x)",
      value: "x < 0 ? 0 :\nx < 1 ? x/4 :\nx < 2 ? 0.55 :\nx < 3 ? 0.55+0.3(x-2) :\n1",
      hint: "Read c ? a : b as “if c then a, else b”. Write a jump with < or >=.",
    },
    support: { kind: "numbers", label: "Support: least, greatest", value: "", optional: true },
    probe: { kind: "points", label: "Probe: x, u", value: "1.5, 0.8", min: 1, max: 1 },
  },
  examples: [
    { label: "Rainfall: often exactly 0", values: { cdf: "x < 0 ? 0 : 1 - 0.6 exp(-x)" } },
    { label: "A claim, capped at 2", values: { cdf: "x < 0 ? 0 : x < 2 ? 1 - exp(-x) : 1" } },
    { label: "A gap, and no jump", values: { cdf: "(min(max(x, 0), 1) + min(max(x - 2, 0), 1)) / 2" } },
    { label: "Jumps alone: a die", values: { cdf: "min(max(floor(x), 0), 6) / 6" } },
  ],

  run({ v, input, seed }) {
    const dist = v.from({ type: "inversion", cdf: input.cdf, support: input.support });
    const { us, xs: quantiles, jumps, flats } = features(dist);
    const x = padded(windowOf(dist), 0.15);
    const xs = Float64Array.from([
      ...grid(...x, 401),
      ...jumps.flatMap((jump) => [justBelow(jump.x), jump.x]),
    ]).sort();
    const heights = dist.cdf(xs);
    const atoms = new Map(jumps.map((jump) => [jump.x, jump]));
    const [brokenXs, brokenHeights] = [xs, heights].map((list) =>
      Array.from(list).flatMap((entry, i) => (atoms.has(xs[i]) ? [NaN, entry] : entry)),
    );

    const [probeX, probeU] = input.probe[0];
    const level = Math.max(1e-9, Math.min(probeU, 1));
    const [inverse, reached] = [dist.quantile(level), dist.cdf(probeX)];
    const note = `At the probe, F⁻(u) = ${show(inverse, 3)} ${inverse <= probeX ? "≤" : ">"} x = ${show(probeX, 3)}, and u = ${show(level, 3)} ${level <= reached ? "≤" : ">"} F(x) = ${show(reached, 3)}.`;

    /** @param {import("../ui/kit/lesson.js").Now} now */
    function mirror({ step, beat }) {
      const plot = figure({
        title: "F⁻: the graph on its side",
        alt: "The generalised inverse. The cdf’s jumps are flat here, and its flat parts are jumps.",
        note: "Jumps turn into flat parts, and flat parts into jumps.",
        x: [0, 1],
        y: x,
        xLabel: "u",
        yLabel: "F⁻(u)",
        aspect: 0.7,
        half: true,
      });
      const broken = (/** @type {Float64Array} */ list) =>
        Array.from(list).flatMap((entry, i) =>
          flats.some((flat) => us[i - 1] <= flat.level && flat.level < us[i]) ? [NaN, entry] : entry,
        );
      plot.curve(broken(us), broken(quantiles), { width: 2.5 });
      plot.dots(pluck(flats, "level"), pluck(flats, "from"), { tone: "theory", size: 4, opacity: 1 });
      plot.dots(pluck(flats, "level"), pluck(flats, "to"), {
        tone: "theory",
        size: 4,
        opacity: 1,
        shape: "ring",
      });
      return step && beat >= 2 ? plot.dot(step.u, step.value) : plot;
    }

    return {
      dist,
      narrate({ u, value }) {
        const jump = atoms.get(value);
        return [
          [1, `The generator gives the height U = ${show(u)}.`],
          [
            2,
            jump
              ? `F never equals ${show(u)}: it jumps past, from ${show(jump.from, 3)} to ${show(jump.to, 3)}.`
              : `F climbs through ${show(u)}, so this is ordinary inversion.`,
          ],
          [
            3,
            `F first reaches ${show(u)} at X = ${show(value)}${jump ? ", as it does for every height in this jump" : ""}.`,
          ],
        ];
      },
      picture(now) {
        const plot = figure({
          title: "Across to the first x that is high enough",
          alt: "A cdf with its jumps and flat parts. A uniform goes across to the curve or to a jump, and down to its draw.",
          note,
          x,
          y: [0, 1.04],
          xLabel: "x",
          yLabel: "u",
          places: "probe",
        });
        plot.area(xs, heights, { tone: "helper", fill: 0.1, label: "u ≤ F(x)" });
        plot.segments(
          jumps.map((jump) => [jump.x, jump.from, jump.x, jump.to]),
          { dash: true },
        );
        plot.curve(brokenXs, brokenHeights, { width: 2.5, label: "F(x)" });
        plot.dots(pluck(jumps, "x"), pluck(jumps, "to"), { tone: "theory", size: 4, opacity: 1 });
        plot.dots(pluck(jumps, "x"), pluck(jumps, "from"), {
          tone: "theory",
          size: 4,
          opacity: 1,
          shape: "ring",
        });
        plot.curve([inverse, probeX, probeX], [level, level, reached], {
          tone: "extra",
          dash: true,
          width: 1.5,
          label: "probe",
        });
        return acrossAndDown(plot.rug(now.draws, { label: "draws" }), now);
      },
      result(now) {
        const options = { x, aspect: 0.7, half: true };
        return now.count ? [mirror(now), empiricalCdf(v, now.draws, dist, options)] : mirror(now);
      },
      rows({ draws, count }) {
        /** @param {Float64Array} list @param {(entry: number) => boolean} holds */
        const share = (list, holds) => list.filter(holds).length / count;
        const uniforms = v.uniform({ method: "inversion" }).sample(count, { seed });
        return [
          {
            label: "P(X ≤ x), at the probe",
            theory: reached,
            observed: share(draws, (draw) => draw <= probeX),
          },
          {
            label: "P(U ≤ F(x)), the same event",
            theory: reached,
            observed: share(uniforms, (u) => u <= reached),
          },
          ...jumps.slice(0, MOST_ROWS).map((jump) => ({
            label: `Jump: P(X = ${show(jump.x)})`,
            theory: jump.to - jump.from,
            observed: share(draws, (draw) => draw === jump.x),
          })),
          ...flats.slice(0, MOST_ROWS).map(({ from, to }) => ({
            label: `Flat: P(${show(from)} < X < ${show(Number(to.toPrecision(12)))})`,
            theory: 0,
            observed: share(draws, (draw) => from < draw && draw < to),
          })),
        ];
      },
    };
  },
});
