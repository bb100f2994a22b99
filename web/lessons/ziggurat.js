import {
  acceptanceRow,
  figure,
  grid,
  histogram,
  lesson,
  literal,
  percent,
  pluck,
  show,
  tex,
} from "../ui/kit/index.js";

/** @import { Figure, Range } from "../ui/kit/figure.js" */
/** @import { Now, Step, Trace } from "../ui/kit/lesson.js" */
/** @import { Variate } from "../ui/kit/library.js" */
/** @typedef {{ widths: number[], floors: number[], area: number }} Stack each list ends above the top layer */

/** The layers of the library's own normal. */
const OWN = 1024;
/** Beyond this many, layers are too thin to outline, and one is magnified. */
const MOST_OUTLINED = 40;

/** @param {number} x */
const bell = (x) => Math.exp((-x * x) / 2);

/** Layers of equal area, whose top one ends at the peak. @param {import("#variate").Univariate} normal @param {number} count */
function stackOf(normal, count) {
  /** @param {number} r where the tail begins @returns {Stack} */
  function from(r) {
    const area = r * bell(r) + Math.sqrt(2 * Math.PI) * normal.sf(r);
    const widths = [area / bell(r), r];
    const floors = [0, bell(r)];
    for (let i = 1; i < count && floors[i] < 1; i++) {
      floors.push(floors[i] + area / widths[i]);
      widths.push(Math.sqrt(-2 * Math.log(Math.min(floors[i + 1], 1))));
    }
    return { widths, floors, area };
  }
  let [low, high] = [0.5, 5];
  for (let i = 0; i < 50; i++) {
    const middle = (low + high) / 2;
    if (from(middle).widths.at(-1) === 0) low = middle;
    else high = middle;
  }
  return from(low);
}

/**
 * The method with any number of layers. Its steps are as the library's, with the height of a tested point.
 * @param {Variate} v @param {Stack} stack @param {{ seed: number | bigint | string, skip: boolean }} options
 */
function smaller(v, { widths, floors }, { seed, skip }) {
  const count = widths.length - 1;
  const normal = v.normal();
  const tail = normal.sf(widths[1]);
  return {
    /** @param {number} n @param {number} maxSteps @returns {Trace} */
    trace(n, maxSteps) {
      const rng = v.rng(seed);
      const [values, waits] = [new Float64Array(n), new Float64Array(n)];
      const steps = [];
      let densityCalls = 0;
      for (let draw = 0; draw < n; ) {
        const layer = Math.floor(count * rng.random());
        let proposal = widths[layer] * (2 * rng.random() - 1);
        let [accepted, height] = [true, NaN];
        const outside = Math.abs(proposal) >= widths[layer + 1];
        if (outside && layer === 0) proposal = -Math.sign(proposal) * normal.quantile(tail * rng.random());
        else if (outside && !skip) {
          height = floors[layer] + (floors[layer + 1] - floors[layer]) * rng.random();
          accepted = height < bell(proposal);
          densityCalls++;
        }
        const value = accepted ? proposal : undefined;
        if (steps.length < maxSteps) steps.push({ draw, layer, proposal, height, accepted, value });
        waits[draw]++;
        if (accepted) values[draw++] = proposal;
      }
      return { values, steps, waits, densityCalls };
    },
    /** @param {number} n */
    code: (n) => `const widths = ${literal(widths)};
const floors = ${literal(floors)};
const normal = v.normal();
const rng = v.rng(${literal(seed)});
const draws = [];
while (draws.length < ${n}) {
  const i = Math.floor(${count} * rng.random());
  const x = widths[i] * (2 * rng.random() - 1);
  if (Math.abs(x) < widths[i + 1]) draws.push(x);
  else if (i === 0) draws.push(-Math.sign(x) * normal.quantile(normal.sf(widths[1]) * rng.random()));
  else ${skip ? "" : "if (floors[i] + (floors[i + 1] - floors[i]) * rng.random() < Math.exp(-x * x / 2)) "}draws.push(x);
}`,
  };
}

export default lesson({
  group: "Rejection",
  order: 8,
  title: "The ziggurat",
  summary: "How the library draws a normal, and how seldom it needs the density.",
  symbols: { X: "draw", w: "helper" },
  tour: [
    {
      text: tex`Eight [layers]{helper} of equal area cover half of the normal's bell curve. Pick a layer, then a
        place along it, and a sign. Press **Step** twice.`,
      values: { layers: 8, at: 1 },
    },
    {
      text: tex`Drag the point. In a layer's [core]{draw}, the part with another layer on top, it is surely under
        the curve. Only in the [edge]{helper} must we compute the curve to find out.`,
      values: { layers: 8, hand: "0.6, 0.4" },
    },
    {
      text: tex`Points above the curve are [rejected]{reject}, and the places of the rest are normal
        [draws]{draw}. Core points need no height, so they are shown in rows. Add layers, and watch the edges shrink.`,
      values: { layers: 8, draws: 300 },
    },
    {
      text: tex`The test in the edges matters. Here are three layers without it: the [draws]{draw} follow the
        staircase instead of the bell.`,
      values: { layers: 3, skip: true, many: true },
    },
    {
      text: tex`This is the library's own normal, with 1,024 layers. Only about 1 point in 240 falls in an edge.
        Here is the first that does, magnified. Press **Step**.`,
      values: { draws: 182, at: 2 },
    },
  ],
  prose: tex`
    A point spread evenly under a density has that density as the law of its place: this is the idea of
    [rejection](#/lesson/rejection). For the normal we may use half the bell, $f(x) = e^{-x^2/2}$ for
    $x \ge 0$, and add a random sign.

    Cover it with $N$ [layers]{helper} of equal area, numbered from 0 at the base. Layer $i$ has the width
    $w_i$. The part of it with the next layer on top is its [core]{draw}, which lies wholly under the curve.
    So a point with
    $$|X| < w_{i+1}$$
    is kept at once, and its height is never drawn. This is a [squeeze](#/lesson/squeeze). The rest of the
    layer is its [edge]{helper}, where a height is drawn and compared with $f$. The edge of the base stands for
    the endless [tail]{extra}, which has the same area.

    With $N = 1024$ you are stepping through \`v.normal()\` itself. It takes the layer, the place and the sign
    from one 64-bit random word, and 99.6% of its points need only a product and a comparison. With fewer
    layers the page runs the same method on the library's uniforms. The method is Marsaglia and Tsang's (2000).
  `,
  proof: tex`
    **The layers.** Choose where the tail begins, $w_1 = r$. The base is all that lies under both the curve and
    the height $f(r)$. Its area is
    $$A = r f(r) + \int_r^\infty f(x)\,dx,$$
    and we treat it as a rectangle of width $w_0 = A/f(r)$. For $i \ge 1$, layer $i$ is the rectangle of width
    $w_i$ from the height $f(w_i)$ up to
    $$f(w_{i+1}) = f(w_i) + A/w_i,$$
    so its area is $A$ too. A search finds the $r$ for which the last layer ends at the peak, $w_N = 0$. For
    $N = 1024$ it is 4.0388. As $f$ falls, the layers cover all that is under it.

    **The point is uniform.** Each layer is picked with chance $1/N$, and a uniform point in it has density
    $1/A$. So the point has the same density $1/(NA)$ all over the stack. In the base, the place passes $r$ with
    chance $1 - r f(r)/A$, which is just the tail's share of the base. It is then replaced by an exact
    [draw from the tail](#/lesson/normal-tail).

    **The shortcut changes nothing.** If $x < w_{i+1}$ then $f(x) > f(w_{i+1})$, which is the top of layer $i$.
    Any height would pass the test, so none need be drawn.

    **The law.** We thus keep exactly the points under $f$. For a set $B$ of places,
    $$P(|X| \in B,\ \text{kept}) = \frac{1}{NA}\int_B f(x)\,dx.$$
    Taking $B = [0, \infty)$ gives the chance of keeping a point, $\sqrt{\pi/2}/(NA)$. Divide by it: a kept
    $|X|$ has the density $\sqrt{2/\pi}\,f$. A fair, independent sign makes $X$ standard normal.

    **The cost.** A point needs $f$ when it is in an edge above the base, which has the chance
    $$\frac1N \sum_{i=1}^{N-1} \left(1 - \frac{w_{i+1}}{w_i}\right).$$
  `,
  algorithm: [
    tex`Pick one of the $N$ layers evenly: layer $i$, of width $w_i$.`,
    tex`Draw $X$ uniformly between $-w_i$ and $w_i$.`,
    tex`Core: if $|X| < w_{i+1}$, return $X$.`,
    tex`Tail: if $i = 0$, return a draw from the tail on that side.`,
    tex`Edge: draw a height in the layer. Return $X$ if it is below $f(X)$, or else start again.`,
  ],
  questions: [
    {
      ask: tex`With 4 layers, which one always needs the curve? Does that change with more layers?`,
      values: { layers: 4, draws: 200 },
      answer: tex`The top one: nothing stands on it, so it has no core. That is so for any $N$, but it is picked
        only once in $N$ times.`,
    },
    {
      ask: tex`Skip the test with 1,024 layers. The test of fit will seldom notice. Is the sampler right?`,
      values: { skip: true, many: true },
      answer: tex`No. About 0.2% of its points lie above the curve, but they are spread so thinly that 100,000
        draws cannot show it. A test can miss a fault, which is why the method needs a proof.`,
    },
    {
      ask: tex`With 2 layers the stack is a poor fit. Are the draws less normal?`,
      values: { layers: 2, many: true },
      answer: tex`No, they are exact for every $N$. More layers buy speed alone, at the price of a longer table.`,
    },
  ],
  inputs: {
    layers: {
      kind: "slider",
      label: "Layers N",
      value: OWN,
      min: 2,
      max: OWN,
      step: 1,
      log: true,
      hint: "The library uses 1,024.",
    },
    skip: { kind: "toggle", label: "Skip the edge test (a mistake)", value: false },
  },
  examples: [
    { label: "Eight layers", values: { layers: 8 } },
    { label: "No test: a staircase", values: { layers: 3, skip: true, many: true } },
  ],
  opening: 200,
  stepped: 1500,

  run({ v, input: { layers, skip }, seed, hold }) {
    const normal = v.normal();
    const stack = stackOf(normal, layers);
    const { widths, floors, area } = stack;
    const thin = layers > MOST_OUTLINED;

    /** @param {Step} step */
    const partOf = ({ layer, proposal }) =>
      Math.abs(proposal) < widths[layer + 1] ? "core" : layer === 0 ? "tail" : "edge";
    /** A step with no height of its own is shown half way up its layer. @param {Step} step */
    const heightOf = (step) =>
      step.height ||
      (partOf(step) === "tail" ? bell(step.proposal) : floors[step.layer] + floors[step.layer + 1]) / 2;
    /** @param {number[]} hand @returns {Step} */
    function tried([x, y = 0.5]) {
      const height = Math.max(1e-9, Math.min(y, 1 - 1e-9));
      const layer = floors.findIndex((floor) => floor > height) - 1;
      return { layer, proposal: x, height, accepted: skip || height < bell(x) };
    }

    /** The outline of the cores (1) or of the whole layers (0). @param {number} shift @returns {[number[], number[]]} */
    const stairs = (shift) => [
      [0, ...widths.slice(shift, layers + shift).flatMap((width) => [width, width]), 0],
      floors.flatMap((floor) => [floor, floor]),
    ];

    /** @param {Figure} plot @param {Now} now @param {Step | undefined} step @param {boolean} whole */
    function paint(plot, { beat, hand }, step, whole) {
      const xs = grid(...plot.options.x);
      const lined = !(thin && whole);
      const name = (/** @type {string} */ label) => (whole ? label : undefined);
      const [outer, inner] = [stairs(0), stairs(1)];
      plot.polygon([...outer[0], ...inner[0].toReversed()], [...outer[1], ...inner[1].toReversed()], {
        tone: "helper",
        fill: 0.3,
        label: name("edges"),
      });
      plot.polygon(...inner, { label: name("cores") });
      if (lined) {
        const near = floors.slice(1).map((y, i) => [0, y, widths[i], y]);
        plot.segments(near, { tone: "helper" }).curve(...outer, { tone: "helper", width: 1 });
      }
      const far = grid(widths[1], 5, 40);
      if (!thin) plot.area(far, far.map(bell), { tone: "extra", fill: 0.5, label: "tail" });
      plot.curve(xs, xs.map(bell));
      if (!step) return plot;
      const { layer, proposal, accepted } = step;
      const [x, floor, top] = [Math.abs(proposal), floors[layer], floors[layer + 1]];
      plot.rect(0, floor, widths[layer], top, { tone: "now", width: 2, fill: 0.12 });
      if (!hand && beat < 2) return plot;
      if (!hand) plot.segment(x, floor, x, top, { tone: "now", width: 3 });
      if (hand || beat > 2) {
        if (step.height || (whole && thin))
          plot.dot(x, heightOf(step), { tone: accepted ? "draw" : "reject" });
      } else if (whole && thin) plot.dot(x, heightOf(step));
      return plot;
    }

    /** @param {Now} now @param {Step | undefined} step */
    function magnified(now, step) {
      const layer = step?.layer ?? Math.floor(layers / 2);
      const [low, high] = [Math.max(layer - 1, 0), Math.min(layer + 2, layers)];
      /** @type {Range} */
      const x = [widths[Math.min(layer + 3, layers)], 1.5 * widths[low] - 0.5 * widths[low + 1]];
      const plot = figure({
        title: `Layer ${show(layer)}’s edge`,
        alt: "The end of one layer and of its neighbours, magnified. The curve crosses each edge from corner to corner.",
        x,
        y: [floors[low], floors[high]],
        yTicks: [],
        xLabel: "|x|, magnified",
        aspect: 1,
        half: true,
      });
      paint(plot, now, step, false);
      if (!step || now.beat === 1 || Math.abs(step.proposal) >= x[0]) return plot;
      return plot.text(x[0], heightOf(step), "← point", { tone: "now", anchor: "start", dx: 4, bold: true });
    }

    /** @param {Step} step @returns {[number, string]} */
    function outcome(step) {
      const { layer, proposal, accepted } = step;
      const part = partOf(step);
      if (part === "core")
        return [
          3,
          `|X| is below ${show(widths[layer + 1])}, so it is in the core. Keep it, with no need of the curve.`,
        ];
      if (part === "tail") return [4, `So draw from the tail instead: X = ${show(proposal)}.`];
      if (skip) return [5, "It is in the edge, and is kept untested, though it may be above the curve."];
      const where = accepted ? "under it: keep X" : "above it: start again";
      return [5, `It is in the edge, so compute the curve: ${show(bell(proposal))}. The height is ${where}.`];
    }

    return {
      ...(layers === OWN && !skip
        ? { dist: normal, trace: (n, maxSteps) => normal.trace(n, { seed, maxSteps }) }
        : smaller(v, stack, { seed, skip })),
      target: normal,
      narrate: (step) => [
        [
          1,
          `Pick layer ${show(step.layer)}, counting from 0 at the base. Its width is ${show(widths[step.layer])}.`,
        ],
        [
          2,
          partOf(step) === "tail"
            ? `The place is past the base’s core, which ends at ${show(widths[1])}.`
            : `Pick a place along it, and a sign: X = ${show(step.proposal)}.`,
        ],
        outcome(step),
      ],
      byHand(hand) {
        const step = tried(hand);
        if (step.proposal > widths[step.layer])
          return "Your point is outside the layers, so it is never picked.";
        if (partOf(step) === "tail")
          return "Your point is in the base’s edge, which calls for a draw from the tail.";
        return `Your point is in layer ${show(step.layer)}. ${outcome(step)[1]}`;
      },
      picture(now) {
        const step = now.hand ? tried(now.hand) : now.step;
        const plot = figure({
          title: `${show(layers)} equal layers`,
          alt: "Half a bell curve, covered by a stack of rectangles that grow narrower toward the top.",
          x: [0, 4.4],
          y: [0, 1.04],
          xLabel: "|x|",
          aspect: thin ? 1 : 0.52,
          half: thin,
        });
        paint(plot, now, step, true);
        const recent = now.done.slice(-400);
        for (const kept of [true, false]) {
          const some = recent.filter(({ accepted }) => accepted === kept);
          const [xs, ys] = [pluck(some, "proposal").map(Math.abs), some.map(heightOf)];
          if (kept) plot.accepted(xs, ys, { size: 1.8, label: thin ? undefined : "kept" });
          else plot.rejected(xs, ys, { label: thin ? undefined : "rejected" });
        }
        const [x, y] = now.hand ?? [3, 0.7];
        if (!now.hand) plot.text(x, y, "try a point", { tone: "muted", dy: -20, size: 12 });
        plot.handle(x, y, { label: "A point to try", move: (...hand) => ({ hand }) });
        return thin ? [plot, magnified(now, step)] : plot;
      },
      result: ({ draws }) => histogram(v, draws, normal, { x: [-4.4, 4.4], hold }),
      rows(now) {
        const edges = widths.slice(2).reduce((sum, inner, i) => sum + 1 - inner / widths[i + 1], 0) / layers;
        const tested = now.many
          ? now.densityCalls
          : now.done.filter((step) => partOf(step) === "edge").length;
        return [
          {
            label: "Points that need the curve",
            theory: percent(skip ? 0 : edges),
            observed: now.proposals ? percent(skip ? 0 : tested / now.proposals) : NaN,
          },
          acceptanceRow(now, skip ? 1 : Math.sqrt(Math.PI / 2) / (layers * area)),
          {
            label: `Draws in the tails, past ±${show(widths[1], 5)}`,
            theory: 2 * normal.sf(widths[1]) * now.count,
            observed: now.draws.filter((x) => Math.abs(x) > widths[1]).length,
          },
        ];
      },
    };
  },
});
