/** A figure's axes and marks as SVG. */

import { nothing, svg } from "lit";
import { keyed } from "lit/directives/keyed.js";
import { CHARACTER, TICK_SIZE } from "./layout.js";

/** @import { FigureOptions, Mark, Shape } from "../kit/figure.js" */
/** @import { Layout } from "./layout.js" */

/** Browsers draw a line badly when its end is very far outside the picture. */
const FAR = 1e5;
const MOST_SHAPES = 4000;

/** @param {Mark} mark */
export const isCloud = (mark) => mark.kind === "dots" && mark.xs.length > MOST_SHAPES;

/** @param {number} pixel */
const near = (pixel) => Math.round(10 * Math.max(-FAR, Math.min(pixel, FAR))) / 10;

/** @param {number} r */
const disc = (r) => `m${-r} 0a${r} ${r} 0 1 0 ${2 * r} 0a${r} ${r} 0 1 0 ${-2 * r} 0`;

/** @type {Record<Shape, (r: number) => string>} each outline, from its centre */
const SHAPES = {
  dot: disc,
  ring: disc,
  cross: (r) => `m${-r} ${-r}l${2 * r} ${2 * r}m0 ${-2 * r}l${-2 * r} ${2 * r}`,
  square: (r) => `m${-r} ${-r}h${2 * r}v${2 * r}h${-2 * r}z`,
  diamond: (r) => `m0 ${-r - 1}l${r + 1} ${r + 1}l${-r - 1} ${r + 1}l${-r - 1} ${-r - 1}z`,
  triangle: (r) => `m0 ${-r - 1}l${r + 1} ${2 * r + 1}h${-2 * r - 2}z`,
  tick: (r) => `v${-r}`,
};

/** @param {Mark} mark @param {string} d */
function shapes({ tone, shape = "dot", size = 3, opacity, width }, d) {
  const stroked = shape === "ring" || shape === "cross" || shape === "tick";
  return svg`<path class=${tone} d=${d} opacity=${opacity ?? 1} fill=${stroked ? "none" : "currentColor"}
    stroke=${stroked ? "currentColor" : "none"} stroke-width=${width ?? (size > 4 && shape !== "tick" ? 2.4 : 1.2)} />`;
}

/** The least radius at which so few points can be seen. @param {number} count */
const leastSize = (count) => (count <= 70 ? 3 : count <= 300 ? 2 : 1.2);

/** @param {Mark} mark @param {Layout} at */
function dots(mark, at) {
  const outline = SHAPES[mark.shape ?? "dot"](Math.max(mark.size ?? 3, leastSize(mark.xs.length)));
  let d = "";
  for (let i = 0; i < mark.xs.length; i++) {
    const [x, y] = [at.x(mark.xs[i]), at.y(mark.ys[i])];
    const inside = x > at.left - 1 && x < at.right + 1 && y > at.top - 1 && y < at.bottom + 1;
    if (inside) d += `M${near(x)} ${near(y)}${outline}`;
  }
  return shapes(mark, d);
}

/** @param {Mark} mark @param {string} d */
function outline({ tone, fill = 0, width = 2, dash, opacity = 1, grow }, d) {
  const grows = grow && !dash;
  return svg`<path class="${tone} ${grows ? "grow" : ""}" d=${d} opacity=${opacity}
    fill=${fill ? "currentColor" : "none"} fill-opacity=${fill} stroke=${width ? "currentColor" : "none"}
    stroke-width=${width} stroke-dasharray=${dash ? "5 4" : nothing} pathLength=${grows ? 1 : nothing} />`;
}

/** @param {Mark} mark @param {Layout} at */
function arrowhead({ xs, ys, tone, width = 2, opacity = 1, grow }, at) {
  const last = xs.length - 1;
  const [x, y] = [at.x(xs[last]), at.y(ys[last])];
  const [dx, dy] = [x - at.x(xs[last - 1]), y - at.y(ys[last - 1])];
  if (!(Math.hypot(dx, dy) > 0 && Math.hypot(dx, dy) < Infinity)) return nothing;
  const size = 5 + 1.8 * width;
  return svg`<path class="${tone} ${grow ? "arrive" : ""}" fill="currentColor" opacity=${opacity}
    d="M1 0l${-size} ${-0.42 * size}v${0.84 * size}z"
    transform="translate(${near(x)} ${near(y)}) rotate(${(Math.atan2(dy, dx) * 180) / Math.PI})" />`;
}

/** @param {Mark} mark @param {Layout} at */
function path(mark, at) {
  const end = mark.closed ? "z" : "";
  let d = "";
  let down = false;
  for (let i = 0; i < mark.xs.length; i++) {
    const [x, y] = [near(at.x(mark.xs[i])), near(at.y(mark.ys[i]))];
    const gap = Number.isNaN(x + y);
    if (!gap) d += `${down ? "L" : "M"}${x} ${y}`;
    else if (down) d += end;
    down = !gap;
  }
  if (down) d += end;
  const drawn = svg`<g clip-path="url(#plot-area)">${outline(mark, d)}${mark.arrow ? arrowhead(mark, at) : nothing}
    ${mark.pick ? svg`<path d=${d} fill="none" stroke="transparent" stroke-width="12" />` : nothing}</g>`;
  return mark.grow ? keyed(`${mark.xs[0]} ${mark.ys[0]}`, drawn) : drawn;
}

/** @param {Mark} mark @param {Layout} at */
function text({ xs, ys, text = "", tone, size = 13, anchor = "middle", dx = 0, dy = 0, bold }, at) {
  const [x, y] = [at.x(xs[0]), at.y(ys[0])];
  if (Number.isNaN(x + y)) return nothing;
  const length = CHARACTER * size * text.length;
  const before = { start: 0, middle: 0.5, end: 1 }[anchor] * length;
  const left = Math.max(before + 2, Math.min(x + dx, at.width - length + before - 2));
  const top = Math.max(size / 2, Math.min(y + dy, at.height - size / 2)) + 0.35 * size;
  const halo = tone !== "paper";
  return svg`<text class="${tone} label ${halo ? "halo" : ""}" x=${near(left)} y=${near(top)} font-size=${size}
    text-anchor=${anchor} font-weight=${bold ? 600 : 400} fill="currentColor">${text}</text>`;
}

/** @param {Mark} mark @param {Layout} at */
export const drawMark = (mark, at) => ({ path, dots, text })[mark.kind](mark, at);

/** A mark's sample in the legend, 22 by 14 pixels. @param {Mark} mark */
export function drawKey(mark) {
  if (mark.kind === "dots") {
    const tick = mark.shape === "tick";
    const d = `M11 ${tick ? 12 : 7}${SHAPES[mark.shape ?? "dot"](tick ? 10 : 3.5)}`;
    return shapes({ ...mark, opacity: 1, size: 3.5, width: 1.6 }, d);
  }
  const opacity = Math.max(mark.opacity ?? 1, 0.6);
  return outline({ ...mark, grow: false, opacity }, mark.fill ? "M4 2h14v10h-14z" : "M1 7h20");
}

/** @param {FigureOptions} options @param {Layout} at */
export function drawAxes({ axes = true, xLabel, yLabel }, at) {
  if (!axes) return nothing;
  const { left, right, top, bottom } = at;
  const rows = at.yTicks.map(([y]) => `M${left} ${near(at.y(y))}H${right}`).join("");
  const notches = at.xTicks.map(([x]) => `M${near(at.x(x))} ${bottom}v5`).join("");
  /** @param {number} x @param {string} label */
  const inside = (x, label) => near(Math.min(at.x(x), at.width - (CHARACTER * TICK_SIZE * label.length) / 2));
  return svg`
    <path class="muted" d=${rows} stroke="currentColor" opacity="0.14" />
    <path class="faint" d="M${left} ${bottom}H${right}${notches}" stroke="currentColor" />
    <g class="muted" fill="currentColor" font-size=${TICK_SIZE} text-anchor="middle">
      ${at.xTicks.map(([x, label]) => svg`<text x=${inside(x, label)} y=${bottom + 18}>${label}</text>`)}
      ${at.yTicks.map(([y, label]) => svg`<text x=${left - 7} y=${near(at.y(y) + 4)} text-anchor="end">${label}</text>`)}
      <text x=${(left + right) / 2} y=${bottom + 33} font-size="13">${xLabel}</text>
      <text x=${Math.max(0, left - 34)} y=${top - 11} font-size="13" text-anchor="start">${yLabel && `↑ ${yLabel}`}</text>
    </g>`;
}
