import {
  ARROW,
  extent,
  figure,
  grid,
  histogram,
  lesson,
  momentRows,
  padded,
  percent,
  show,
  TENTHS,
  tex,
} from "../ui/kit/index.js";
import { ratioRegion } from "../ui/plots/envelope.js";
import { costRows, patientTrace } from "./proposals/costs.js";
import { markVerdict, scatter, withHand, within } from "./proposals/envelope.js";
import { densityInputs, explained, logOf, RETRY } from "./proposals/setting.js";

const FAR_NORMAL = "exp(-(x-5)^2/2)";
const HEAVY = { pdf: "(1 + abs(x))^-1.5" };

export default lesson({
  group: "Rejection",
  order: 7,
  title: "Ratio of uniforms",
  summary: "Fold a density into a bounded region, and read each draw as a slope.",
  symbols: { X: "now" },
  tour: [
    {
      text: tex`This egg is the normal density, folded up to fit a [box]{helper}. Throw a point into the box, and keep it if
        it is in the egg. The draw is *across* divided by *up*. Press **Step** twice.`,
      values: { at: 1 },
    },
    {
      text: tex`Drag the [point]{now}. All points on one ray from the origin give the same ratio $X$. The egg reaches far
        along the rays of likely values, and hardly at all along the flat rays of the tails.`,
      values: { hand: "0.35, 0.5" },
    },
    {
      text: tex`The ten wedges have equal areas, and each holds a tenth of the normal law. So evenly spread
        [points]{draw} give ratios that pile up under the normal density.`,
      values: { draws: 400 },
    },
    {
      text: tex`A normal centred at 5 gives a leaning egg, and most of its box is [wasted]{reject}. Drag the black
        handle to the left, to 0. That shifts the density by 5, which is added back to each draw.`,
      values: { pdf: FAR_NORMAL, draws: 150 },
    },
    {
      text: tex`Each density has its own shape. The Cauchy, $f = 1/(1 + x^2)$, folds into half a disc.`,
      values: { pdf: "1/(1 + x^2)", draws: 400 },
    },
  ],
  prose: tex`
    No box holds the area under a density on the whole line. But that area can be folded up. Let
    $(X_1, X_2)$ be uniform on the region
    $$0 \le x_1 \le \sqrt{f(x_2/x_1)}.$$
    Then the ratio $X = X_2/X_1$ has density proportional to $f$.

    To see why, follow a ray from the origin. All its points have one ratio $x$, and it leaves the region at
    height $\sqrt{f(x)}$. The thin wedge between the rays $x$ and $x + dx$ is a triangle of area
    $\tfrac12 f(x)\,dx$. The ten wedges in the picture have equal areas.

    The region fits in a [box]{helper} whose height $a$ is the greatest value of $\sqrt{f(x)}$. Its sides are at the
    least and greatest values of $x\sqrt{f(x)}$, with 0 counted among them:
    $$b_- = \inf x\sqrt{f(x)}, \quad b_+ = \sup x\sqrt{f(x)}.$$
    So [draw from the box](#/lesson/regions) until the point is inside. For $f = e^{-x^2/2}$, $a = 1$ and
    $b_\pm = \pm\sqrt{2/e} = \pm 0.858$, and 0.731 of the points are kept. A **shift** $c$ applies all this to
    $X - c$, and adds $c$ back.
  `,
  proof: tex`
    Call the region $R$, and [change variables](#/lesson/change-of-variables) from $(x_1, x_2)$ to the height $t = x_1$ and
    the ratio $x = x_2/x_1$. Then $x_2 = tx$, so the Jacobian, which says how areas are stretched, is
    $$\left|\det\begin{pmatrix} 1 & 0 \\ x & t \end{pmatrix}\right| = t.$$
    In the new variables $R$ is $0 < t \le \sqrt{f(x)}$. So the part of it whose ratios lie in a set $A$ has the area
    $$\int_A \int_0^{\sqrt{f(x)}} t\,dt\,dx = \frac12 \int_A f(x)\,dx.$$
    In particular all of $R$ has the area $\frac12 \int f$, which is finite. A uniform point falls in a part of $R$ in
    proportion to its area, so
    $$P(X \in A) = \frac{\int_A f}{\int f}.$$
    Thus $X$ has the density proportional to $f$.

    **The box.** In $R$, $x_1 \le \sqrt{f(x)} \le a$. And $x_2 = x x_1$ lies between 0 and $x\sqrt{f(x)}$, so between $b_-$
    and $b_+$. The box is finite just when $f$ and $x^2 f(x)$ are bounded. [Rejection from it](#/lesson/regions) gives a
    uniform point of $R$, and accepts
    $$p = \frac{\int f}{2a\,(b_+ - b_-)}.$$
    For $f = e^{-x^2/2}$, $x e^{-x^2/4}$ peaks at $x = \sqrt2$. So $b_\pm = \pm\sqrt{2/e}$, and $p = \sqrt{\pi e}/4 = 0.731$.

    **The shift.** Applied to $f(x + c)$, the method draws $X - c$. This moves each $(x_1, x_2)$ to
    $(x_1, x_2 - c x_1)$, which keeps the region’s area but changes its box.
  `,
  algorithm: [
    tex`Draw a uniform point of the box: $X_1$ up, $X_2$ across.`,
    tex`Set $X = c + X_2/X_1$.`,
    tex`If $X_1 \le \sqrt{f(X)}$, return $X$.`,
    RETRY,
  ],
  questions: [
    {
      ask: tex`Work out the region for the Cauchy, $f = 1/(1+x^2)$, before you look.`,
      values: { pdf: "1/(1 + x^2)" },
      answer: tex`$x_1^2 \le 1/(1 + x_2^2/x_1^2)$ is just $x_1^2 + x_2^2 \le 1$: half a disc, which fills $\pi/4$ of
        its box. The ray’s angle is uniform, and the tangent of a uniform angle is Cauchy.`,
    },
    {
      ask: tex`Choose the normal centred at 5. Why is it so slow, and which shift mends it?`,
      values: { pdf: FAR_NORMAL },
      answer: tex`Moving the density makes the region lean. Its area is the same, but its box is larger, and only 24%
        is accepted. A shift of 5 stands it upright again.`,
    },
    {
      ask: tex`How heavy may the tails be? Try $(1 + |x|)^{-1.5}$.`,
      values: HEAVY,
      refused: "unbounded",
      answer: tex`The box is finite only if $f$ and $x^2 f(x)$ are bounded. Tails like the Cauchy’s are the limit, so
        this one is refused.`,
    },
  ],
  inputs: {
    ...densityInputs("exp(-x^2/2)"),
    shift: { kind: "slider", label: "Shift c", value: 0, min: -6, max: 6, step: 0.1, free: true },
  },
  examples: [
    { label: "Cauchy: half a disc", values: { pdf: "1/(1 + x^2)" } },
    { label: "Exponential", values: { pdf: "exp(-x)", support: "0, Inf" } },
    { label: "Two modes, two lobes", values: { pdf: "exp(-2(x+1)^2) + 0.6 exp(-2(x-1)^2)" } },
    { label: "A normal centred at 5", values: { pdf: FAR_NORMAL } },
    { label: "The same, shifted", values: { pdf: FAR_NORMAL, shift: 5 } },
    { label: "Tails too heavy", values: HEAVY, refused: "unbounded" },
  ],
  opening: 407,
  stepped: 1000,

  run({ v, input: { pdf, support, shift }, seed, hold }) {
    const dist = explained("unbounded", "No box holds this region. Both f and x² f(x) must be bounded.", () =>
      v.from({ type: "ratioOfUniforms", pdf, support, shift }),
    );
    const { acceptance = 1, mode, box = { a: NaN, bMinus: NaN, bPlus: NaN } } = dist.info;
    const { roots, reaches, rootsAt, place } = ratioRegion(dist);
    const sides = extent([0, ...reaches, box.bMinus / box.a, box.bPlus / box.a]);
    const x = hold(`across ${pdf}`, padded(sides, 0.2), 0.1);
    const per = Math.abs(box.a - 1) < 1e-6 ? "" : " / a";
    const slopes = dist.quantile(TENTHS);
    const wedges = Array.from(rootsAt(slopes), (root, i) => [0, 0, root * (slopes[i] - shift), root]);
    const width = x[1] - x[0];
    /** The step that a point of the box would make. @param {number[]} hand across and up */
    function tried([across, up]) {
      const u1 = within(up, [0.01, 1]);
      const proposal = shift + within(across, sides) / u1;
      return { u1, proposal, accepted: u1 <= rootsAt([proposal])[0] };
    }
    const ratioName = shift ? "X − c" : "X";

    return {
      dist,
      trace: patientTrace(dist, seed, acceptance),
      narrate(step) {
        const { proposal, accepted } = step;
        const [across, up] = place(step);
        const edge = `That ray leaves the region at height ${show(rootsAt([proposal])[0])}`;
        return [
          [
            1,
            `A uniform point of the box: X₁${per} = ${show(up)} up, and X₂${per} = ${show(across)} across.`,
          ],
          [
            2,
            `Follow its ray to height 1, and read off the ratio: X = ${shift ? `c + ${show(proposal - shift)} = ` : ""}${show(proposal)}.`,
          ],
          accepted ? [3, `${edge}, beyond the point. Accept.`] : [4, `${edge}, short of the point. Reject.`],
        ];
      },
      byHand(hand) {
        const { proposal, accepted } = tried(hand);
        return `Your point gives X = ${show(proposal, 3)}. It is ${accepted ? "inside the region: accepted" : "outside the region: rejected"}.`;
      },
      picture(progress) {
        const now = withHand(progress, tried);
        const plot = figure({
          title: `The region fills ${percent(acceptance)} of its box`,
          alt: "Points in a box round a region that is cut into ten wedges. A ray from the origin passes through the latest.",
          x,
          y: [0, 1.18],
          xLabel: `x₂${per}`,
          yLabel: `x₁${per}`,
          equal: width > 1.6 && width < 3,
        });
        plot.rect(sides[0], 0, sides[1], 1, { tone: "reject", fill: 0.05 });
        plot
          .polygon([0, ...reaches], [0, ...roots], { tone: "paper", fill: 1 })
          .polygon([0, ...reaches], [0, ...roots]);
        scatter(plot.segments(wedges, { tone: "muted", opacity: 0.6 }), now, place);
        plot.rect(sides[0], 0, sides[1], 1, { tone: "helper", fill: 0, width: 2, dash: true, label: "box" });
        plot.curve([0, ...reaches, 0], [0, ...roots, 0], { width: 2.5, label: "region" });
        plot.handle(mode - shift, 1, {
          label: "The region’s tip, which sets the shift",
          axis: "x",
          tone: "theory",
          move: (to) => ({ shift: mode - to }),
        });
        const { step, beat } = now;
        if (!step) return plot;
        if (beat >= 2) {
          const ratio = step.proposal - shift;
          const end = Math.max(x[0], Math.min(ratio, x[1]));
          const height = ratio ? end / ratio : 1;
          plot.rule({ y: 1 }).segment(0, 0, end, height, { ...ARROW, grow: !now.hand });
          plot.text(end, height, `${ratioName} = ${show(ratio, 3)}`, { tone: "now", bold: true, dy: -16 });
        }
        return markVerdict(plot, now, place(step), (across, up) => [across, up]);
      },
      result: ({ draws, many }) => histogram(v, draws, dist, { hold, bins: many ? undefined : 40 }),
      rows: (now) => [
        ...costRows(now, acceptance),
        {
          label: "The box: a, b₋, b₊",
          theory: [box.a, box.bMinus, box.bPlus].map((side) => show(side)).join(", "),
        },
        ...momentRows(v, now.draws, dist),
      ],
    };
  },

  failure({ v, input: { pdf, support, shift }, error }) {
    if (error.code !== "unbounded") return undefined;
    const pole = Number.isFinite(error.x);
    const centre = pole ? error.x : within(shift, support);
    const xs = grid(-24, 24, 1200).map((t) => centre + 1e-4 * Math.sinh(t));
    const logs = logOf(v, pdf, support)(xs);
    const logTop = extent(logs.filter((_, i) => !pole || Math.abs(xs[i] - centre) > 0.01))[1];
    const roots = logs.map((log) => Math.exp(Math.min((log - logTop) / 2, 5)));
    const reaches = roots.map((root, i) => root * (xs[i] - shift));
    const bulk = extent(reaches.filter((_, i) => roots[i] > 1 / 3 && roots[i] <= 1).map(Math.abs))[1];
    if (!(bulk > 0)) return undefined;
    const side = (pole ? 2 : 4) * bulk;
    const top = pole ? 2 : 1.18;
    const picture = figure({
      title: "A region that no box holds",
      x: [-side, side],
      y: [0, top],
      xLabel: "x₂ / a",
      yLabel: "x₁ / a",
    });
    picture.polygon([0, ...reaches], [0, ...roots]).curve(reaches, roots, { width: 2.5, label: "region" });
    const [left, right] = [-1.2 * bulk, 1.2 * bulk];
    picture.rect(left, 0, right, 1, { tone: "helper", fill: 0, width: 2, dash: true, label: "a box" });
    const escaped = roots.map((root, i) => (root > 1 || Math.abs(reaches[i]) > right ? root : NaN));
    return {
      picture: picture.curve(reaches, escaped, { tone: "reject", width: 4, label: "left out" }),
      sentence: pole
        ? `Near x = ${show(centre, 3)}, f has no upper limit, so the region has no top.`
        : "The region’s arms run on for ever. Any box would cut them off, and with them the tails.",
    };
  },
});
