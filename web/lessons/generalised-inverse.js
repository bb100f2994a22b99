import {
  extent,
  figure,
  grid,
  lesson,
  padded,
  percent,
  pluck,
  show,
  tex,
  windowOf,
} from "../ui/kit/index.js";
import { empiricalCdf } from "../ui/plots/cumulative.js";
import { heightOf, withHeight } from "./inverting/crossing.js";
import { fallingCdf } from "./inverting/falling.js";

/** @import { Distribution } from "../ui/kit/library.js" */

const LEVELS = 500;
const MOST_ROWS = 3;
const MOST_LABELS = 8;
const LEAST_BINS = 16;
const RAINFALL = { cdf: "x < 0 ? 0 : 1 - 0.6 exp(-x)", probing: false };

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

/**
 * The draws at each jump as a stem, and the rest in bars. Both are shares, since a jump has no density.
 * @param {import("../ui/kit/library.js").Variate} v
 * @param {Float64Array} draws
 * @param {ReturnType<typeof features>["jumps"]} jumps
 * @param {import("../ui/kit/figure.js").Range} x
 */
function pile(v, draws, jumps, x) {
  const hits = new Map(jumps.map((jump) => [jump.x, 0]));
  const rest = draws.filter((draw) => {
    const count = hits.get(draw);
    if (count !== undefined) hits.set(draw, count + 1);
    return count === undefined;
  });
  // Round edges keep a bar from straddling the end of a flat part, where that is a round number.
  const span = 2 ** Math.floor(Math.log2((x[1] - x[0]) / LEAST_BINS));
  const [left, right] = [span * Math.floor(x[0] / span), span * Math.ceil(x[1] / span)];
  const bins = Math.round((right - left) / span);
  const counts = rest.length
    ? v.histogram(rest, { bins, range: [left, right] }).counts
    : new Float64Array(bins);
  const [bars, stems] = [counts, hits.values()].map((list) =>
    Array.from(list, (count) => count / (draws.length || 1)),
  );
  const sizes = jumps.map(({ from, to }) => to - from);
  const plot = figure({
    title: "Where the draws fall",
    alt: "A stem for the share of the draws at each jump, and bars for the rest.",
    x,
    y: [0, 1.3 * extent([0.05, ...bars, ...stems, ...sizes])[1]],
    xLabel: "x",
    yLabel: "share",
    aspect: 0.36,
  }).bars(grid(left + span / 2, right - span / 2, bins), bars, 0.92 * span, {
    fill: 0.35,
    label: "in a stretch",
  });
  if (!jumps.length) return plot;
  plot.segments(
    jumps.map((jump, i) => [jump.x, 0, jump.x, stems[i]]),
    { tone: "draw", width: 5, label: "at one point" },
  );
  plot.dots(pluck(jumps, "x"), sizes, {
    tone: "theory",
    shape: "diamond",
    size: 4,
    opacity: 1,
    label: "jump",
  });
  if (draws.length && jumps.length <= MOST_LABELS)
    for (const [i, jump] of jumps.entries())
      plot.text(jump.x, Math.max(stems[i], sizes[i]), percent(stems[i]), { tone: "draw", size: 12, dy: -12 });
  return plot;
}

export default lesson({
  group: "Inversion",
  order: 3,
  title: "The generalised inverse",
  summary: "One rule that inverts every cdf, through its jumps and its flat parts.",
  symbols: { U: "helper", X: "draw" },
  tour: [
    {
      text: tex`On 40% of days no rain falls at all, so the [cdf](#/lesson/inversion) of rainfall **jumps** from 0 to 0.4.
        This [height]{helper} $U$ is above the jump, and inverts as usual. Press **Step** twice.`,
      values: { ...RAINFALL, at: 1 },
    },
    {
      text: tex`The curve never equals this height: it jumps past. So take the *first* $x$ at which it is high enough.
        Drag the [green handle]{helper}: every height within the jump gives the [draw]{draw} $X = 0$.`,
      values: { ...RAINFALL, hand: 0.25 },
    },
    {
      text: tex`The jump catches 40% of the heights, so about 40% of the [draws]{draw} are exactly 0, as they should be.`,
      values: { ...RAINFALL, draws: 400 },
    },
    {
      text: tex`This cdf also has a **flat** part. Drag the [handle]{helper} slowly up past 0.55, and the draw leaps from 1 to 2.
        A flat part catches no heights, so no draw falls inside it.`,
      values: { probing: false, draws: 400, hand: 0.5 },
    },
    {
      text: tex`Write $F^-(u)$ for the first $x$ where $F$ reaches $u$. Drag the ring, at $(x, u)$: it is in the
        shade, $u \le F(x)$, exactly when $x \ge F^-(u)$. That one fact proves inversion for every law.`,
      values: { draws: 400 },
    },
  ],
  prose: tex`
    A [cdf](#/lesson/inversion) $F$ need not have an inverse. Where it **jumps**, $F(x) = u$ has no solution. Where it is **flat**, there
    is a whole interval of them. One rule settles both: take the first $x$ at which $F$ reaches $u$,
    $$F^-(u) = \inf\{x : F(x) \ge u\}.$$
    This is the **generalised inverse**; “inf” is the greatest number that lies at or below the whole set.
    All the heights within a jump go to one $x$, which is then drawn with probability equal to the jump. A flat
    part takes up no height, so no draw falls inside it.

    A cdf never falls, and at a jump it takes the upper value. So $F$ has reached $u$ at $F^-(u)$ and at every
    point to the right, and nowhere else:
    $$F^-(u) \le x \iff u \le F(x).$$
    Put $U$ for $u$. The two sides are the same event, so $P(F^-(U) \le x) = F(x)$. That proves
    [inversion](#/lesson/inversion) for *every* law on the line. Drag the ring, which probes the point $(x, u)$, and try to make one side true and
    the other false.
  `,
  proof: tex`
    Fix $0 < u < 1$, and let $S$ be the set of $x$ with $F(x) \ge u$. As $F$ tends to 1 on the right, $S$ is not
    empty. As $F$ tends to 0 on the left, $S$ is bounded below. So its infimum $F^-(u)$ is a finite number.

    **The infimum belongs to the set.** Take $x_n$ in $S$ that decrease to $F^-(u)$. A cdf is continuous from the right,
    because the events “at most $x_n$” shrink to the event “at most their limit”. Each $F(x_n) \ge u$, so
    $$F(F^-(u)) \ge u.$$
    Since $F$ never falls, every larger $x$ is in $S$ too, and by the meaning of infimum no smaller one is. So
    $$F^-(u) \le x \iff u \le F(x).$$

    **The law.** For $X = F^-(U)$, this gives
    $$P(X \le x) = P(U \le F(x)) = F(x).$$

    **Jumps.** Let $F$ jump at $x$, from $\ell$ to $F(x)$. Each $u$ with $\ell < u \le F(x)$ is reached at $x$ and no
    sooner, so $F^-(u) = x$. A larger $u$ is reached later, and any $u < \ell$ sooner. So
    $$P(X = x) = F(x) - \ell.$$

    **Flat parts.** If $F(a) = F(b)$ with $a < b$, then $a < X \le b$ would need $F(a) < U \le F(b)$, which no $U$
    satisfies.

    **Half an inverse.** Putting $u = F(x)$ in the equivalence gives $F^-(F(x)) \le x$. This is strict inside a flat
    part, just as $F(F^-(u)) \ge u$ is strict inside a jump.
  `,
  algorithm: [
    tex`Draw $U$ uniformly on $(0, 1)$.`,
    tex`Find the least $x$ with $F(x) \ge U$.`,
    tex`Return that $x$ as $X$.`,
  ],
  questions: [
    {
      ask: tex`In the worked example, find $F^-(0.4)$, and then $F$ of that. Do you get 0.4 back?`,
      values: { hand: 0.4, probing: false },
      answer: tex`No. The height 0.4 is inside the jump, so $F^-(0.4) = 1$, and $F(1) = 0.55$. In general only
        $F(F^-(u)) \ge u$ holds. The other way round, $F^-(F(1.5)) = 1$: only $F^-(F(x)) \le x$ holds.`,
    },
    {
      ask: tex`The flat part is at height 0.55. Would the draws have another law if that height were sent to 2, its right end?`,
      values: { hand: 0.55, probing: false },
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
    probing: { kind: "toggle", label: "Probe a point (x, u)", value: true },
    probe: {
      kind: "points",
      label: "Probe: x, u",
      value: "1.5, 0.8",
      min: 1,
      max: 1,
      when: { probing: [true] },
    },
  },
  chief: ["cdf"],
  examples: [
    { label: "Rainfall: often exactly 0", values: RAINFALL },
    { label: "A claim, capped at 2", values: { cdf: "x < 0 ? 0 : x < 2 ? 1 - exp(-x) : 1" } },
    { label: "A gap, and no jump", values: { cdf: "(min(max(x, 0), 1) + min(max(x - 2, 0), 1)) / 2" } },
    { label: "Jumps alone: a die", values: { cdf: "min(max(floor(x), 0), 6) / 6" } },
    {
      label: "Not a cdf: it jumps down",
      values: { cdf: "x < 0 ? 0 : x < 2 ? 0.4x : x < 5 ? 0.2x : 1" },
      refused: "bad-argument",
    },
  ],

  run({ v, input, seed, hold }) {
    const dist = v.from({ type: "inversion", cdf: input.cdf, support: input.support });
    const { us, xs: quantiles, jumps, flats } = features(dist);
    const x = hold("x", padded(windowOf(dist), 0.15), 0);
    const xs = Float64Array.from([
      ...grid(...x, 401),
      ...jumps.flatMap((jump) => [justBelow(jump.x), jump.x]),
    ]).sort();
    const heights = dist.cdf(xs);
    const atoms = new Map(jumps.map((jump) => [jump.x, jump]));
    const [brokenXs, brokenHeights] = [xs, heights].map((list) =>
      Array.from(list).flatMap((entry, i) => (atoms.has(xs[i]) ? [NaN, entry] : entry)),
    );

    const [probeX, probeU] = input.probe?.[0] ?? [0, 0.5];
    const level = Math.max(1e-9, Math.min(probeU, 1));
    const [inverse, reached] = [dist.quantile(level), dist.cdf(probeX)];
    const note = `F⁻(u) = ${show(inverse, 3)} ${inverse <= probeX ? "≤" : ">"} x = ${show(probeX, 3)}, and u = ${show(level, 3)} ${level <= reached ? "≤" : ">"} F(x) = ${show(reached, 3)}.`;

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

    /** @param {number[]} hand */
    const tried = (hand) => ({ u: heightOf(hand), value: dist.quantile(heightOf(hand)) });

    return {
      dist,
      byHand(hand) {
        const { u, value } = tried(hand);
        return `F first reaches your height U = ${show(u, 3)} at X = ${show(value)}${atoms.has(value) ? `, where it jumps to ${show(dist.cdf(value), 3)}` : ""}.`;
      },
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
          title: "The first x that is high enough",
          alt: "A cdf with its jumps and flat parts. A uniform goes across to the curve or to a jump, and down to its draw.",
          x,
          y: [0, 1.04],
          yLabel: "u",
          ...(input.probing && { note, places: "probe" }),
        });
        if (input.probing) plot.area(xs, heights, { tone: "helper", fill: 0.1, label: "u ≤ F(x)" });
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
        if (input.probing)
          plot.curve([inverse, probeX, probeX], [level, level, reached], {
            tone: "extra",
            dash: true,
            width: 1.5,
          });
        return withHeight(plot.rug(now.draws, { label: "draws X" }), now, tried);
      },
      result(now) {
        const options = { x, aspect: 0.7, half: true };
        const plots = [pile(v, now.draws, jumps, x), mirror(now)];
        return now.count ? [...plots, empiricalCdf(v, now.draws, dist, options)] : plots;
      },
      rows({ draws, count }) {
        /** @param {Float64Array} list @param {(entry: number) => boolean} holds */
        const share = (list, holds) => list.filter(holds).length / count;
        const uniforms = v.uniform({ method: "inversion" }).sample(count, { seed });
        const probed = [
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
        ];
        return [
          ...(input.probing ? probed : []),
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

  failure: fallingCdf,
});
