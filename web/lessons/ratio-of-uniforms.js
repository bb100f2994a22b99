import { ARROW, extent, figure, lesson, momentRows, padded, show, TENTHS, tex } from "../ui/kit/index.js";
import { ratioRegion } from "../ui/plots/envelope.js";
import { costRows, patientTrace } from "./proposals/costs.js";
import { markVerdict, scatter } from "./proposals/envelope.js";
import { densityInputs, RETRY } from "./proposals/setting.js";

const FAR_NORMAL = "exp(-(x-5)^2/2)";

export default lesson({
  group: "Rejection",
  order: 7,
  title: "Ratio of uniforms",
  summary: "Fold a density into a bounded region, and read each draw as a slope.",
  prose: tex`
    No box holds the area under a density on the whole line. But that area can be folded up. Let
    $(X_1, X_2)$ be uniform on the region
    $$0 \le x_1 \le \sqrt{f(x_2/x_1)}.$$
    Then the ratio $X = X_2/X_1$ has density proportional to $f$.

    To see why, follow a ray from the origin. All its points have one ratio $x$, and it leaves the region at
    height $\sqrt{f(x)}$. The thin wedge between the rays $x$ and $x + dx$ is a triangle of area
    $\tfrac12 f(x)\,dx$. The ten wedges in the picture have equal areas.

    The region fits in a box of height $a = \sup \sqrt{f(x)}$, whose sides are at
    $$b_- = \inf x\sqrt{f(x)}, \quad b_+ = \sup x\sqrt{f(x)}.$$
    So [draw from the box](#/lesson/regions) until the point is inside. For $f = e^{-x^2/2}$, $a = 1$ and
    $b_\pm = \pm\sqrt{2/e} = \pm 0.858$, and 0.731 of the points are kept. A **shift** $c$ applies all this to
    $X - c$, and adds $c$ back.
  `,
  algorithm: [
    tex`Draw $X_1$ on $(0, a)$ and $X_2$ on $(b_-, b_+)$, uniformly.`,
    tex`Set $X = c + X_2/X_1$.`,
    tex`If $X_1 \le \sqrt{f(X)}$, return $X$.`,
    RETRY,
  ],
  questions: [
    {
      ask: tex`Work out the region for the Cauchy, $f = 1/(1+x^2)$, before you choose it.`,
      answer: tex`$x_1^2 \le 1/(1 + x_2^2/x_1^2)$ is just $x_1^2 + x_2^2 \le 1$: half a disc, which fills $\pi/4$ of
        its box. The ray’s angle is uniform, and the tangent of a uniform angle is Cauchy.`,
    },
    {
      ask: tex`Choose the normal centred at 5. Why is it so slow, and which shift mends it?`,
      answer: tex`Moving the density shears the region. Its area is the same, but its box is larger, and only 24%
        is accepted. A shift of 5 stands it upright again.`,
    },
    {
      ask: tex`How heavy may the tails be? Try $(1 + |x|)^{-1.5}$.`,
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
    { label: "Tails too heavy", values: { pdf: "(1 + abs(x))^-1.5" }, refused: "unbounded" },
  ],
  opening: 407,
  stepped: 1000,

  run({ v, input: { pdf, support, shift }, seed }) {
    const dist = v.from({ type: "ratioOfUniforms", pdf, support, shift });
    const { acceptance = 1, box = { a: NaN, bMinus: NaN, bPlus: NaN } } = dist.info;
    const { roots, reaches, rootsAt, place } = ratioRegion(dist);
    const sides = extent([0, ...reaches, box.bMinus / box.a, box.bPlus / box.a]);
    const x = padded(sides, 0.2);
    const per = Math.abs(box.a - 1) < 1e-6 ? "" : " / a";
    const slopes = dist.quantile(TENTHS);
    const wedges = Array.from(rootsAt(slopes), (root, i) => [0, 0, root * (slopes[i] - shift), root]);
    const width = sides[1] - sides[0];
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
      picture(now) {
        const plot = figure({
          title: "The region in its box",
          alt: "Points in a box round a region that is cut into ten wedges. A ray from the origin passes through the latest.",
          note: `a = ${show(box.a)}, b₋ = ${show(box.bMinus)}, b₊ = ${show(box.bPlus)}.`,
          x,
          y: [0, 1.14],
          xLabel: `x₂${per}`,
          yLabel: `x₁${per}`,
          equal: width > 1.2 && width < 2.6,
        });
        plot.rect(sides[0], 0, sides[1], 1, { tone: "reject", fill: 0.05 });
        plot
          .polygon([0, ...reaches], [0, ...roots], { tone: "paper", fill: 1 })
          .polygon([0, ...reaches], [0, ...roots]);
        scatter(plot.segments(wedges, { tone: "muted", opacity: 0.6, label: "tenths" }), now, place);
        plot.rect(sides[0], 0, sides[1], 1, { tone: "helper", fill: 0, width: 2, dash: true, label: "box" });
        plot.curve([0, ...reaches, 0], [0, ...roots, 0], { width: 2.5, label: "region" });
        const { step, beat } = now;
        if (!step) return plot;
        if (beat >= 2) {
          const ratio = step.proposal - shift;
          const end = Math.max(x[0], Math.min(ratio, x[1]));
          const height = ratio ? end / ratio : 1;
          plot.rule({ y: 1 }).segment(0, 0, end, height, ARROW);
          plot.text(end, height, `${ratioName} = ${show(ratio, 3)}`, { tone: "now", bold: true, dy: -12 });
        }
        return markVerdict(plot, now, place(step));
      },
      rows: (now) => [...costRows(now, acceptance), ...momentRows(v, now.draws, dist)],
    };
  },
});
