/**
 * The drawing kit. A figure is plain data in data units, so a worker can make it and the page can lay it
 * out at any width. Observable Plot was measured for this and left out: see docs/lessons.md.
 */

/**
 * What a colour means: `draw` (blue) for draws and accepted points, `theory` (ink) for the true law,
 * `reject` (red), `helper` (green) for proposals and envelopes, `now` (amber) for the current step,
 * `extra` (violet), `muted` and `faint` (greys), `paper` (the background).
 * @typedef {"draw" | "theory" | "reject" | "helper" | "now" | "extra" | "muted" | "faint" | "paper"} Tone
 * @typedef {"dot" | "ring" | "cross" | "square" | "diamond" | "triangle" | "tick"} Shape
 * @typedef {[number, number]} Range
 * @typedef {ArrayLike<number>} Numbers
 */

/**
 * @typedef {object} Style
 * @property {Tone} [tone]
 * @property {string} [label] its entry in the legend
 * @property {number} [width] of a line, in pixels; 0 for none
 * @property {boolean} [dash]
 * @property {number} [fill] opacity of the inside, from 0 to 1
 * @property {number} [opacity]
 * @property {boolean} [arrow] a head on the end of a line
 * @property {boolean} [grow] the line draws itself when it appears
 * @property {Shape} [shape]
 * @property {number} [size] radius of a dot, or height of text, in pixels
 * @property {"start" | "middle" | "end"} [anchor] of text
 * @property {number} [dx] shift of text, in pixels
 * @property {number} [dy] shift of text, in pixels downward
 * @property {boolean} [bold]
 * @property {Record<string, string | number | boolean>} [pick] inputs to set when the mark is clicked
 */

/**
 * @typedef {Style & { kind: "path" | "dots" | "text", xs: Numbers, ys: Numbers, closed?: boolean,
 *   text?: string }} Mark
 */

/**
 * @typedef {object} FigureOptions
 * @property {string} title
 * @property {string} [alt] what the picture shows, for a screen reader
 * @property {string} [note] a line under the picture
 * @property {Range} x
 * @property {Range} y
 * @property {string} [xLabel]
 * @property {string} [yLabel]
 * @property {boolean} [xLog]
 * @property {boolean} [yLog]
 * @property {boolean} [xWhole] ticks on whole numbers only
 * @property {[number, string][]} [xTicks] places and labels, in place of the automatic ones
 * @property {[number, string][]} [yTicks]
 * @property {boolean} [axes] false for a diagram
 * @property {number} [aspect] height over width; 0.52 by default
 * @property {boolean} [equal] one unit is as long on both axes; sets the aspect
 * @property {boolean} [half] shares its row with another figure, where there is room
 * @property {number} [minWidth] in pixels; a narrower screen shrinks the picture a little, then scrolls it sideways
 * @property {string} [places] the `points` input that the reader edits on this picture
 */

/**
 * Something in the picture that the reader drags, or moves with the arrow keys.
 * @typedef {object} Handle
 * @property {string} label what it sets, for a screen reader; no two handles of a lesson share one
 * @property {number} x
 * @property {number} y
 * @property {"x" | "y"} [axis] it moves along this axis only
 * @property {Tone} [tone]
 * @property {number} [step] how far a key moves it, in data units; a fiftieth of the range by default
 */

/**
 * @typedef {Record<string, string | number | boolean | number[] | number[][]>} Values inputs by name, or `hand`
 * @typedef {(x: number, y: number) => Values} Move the settings that put a handle at this place
 * @typedef {{ options: FigureOptions, marks: Mark[], handles?: Handle[] }} Scene a figure without its methods
 */

/** The styles of the current step's arrow, and of the label above and to the right of its point. */
export const ARROW = /** @type {const} */ ({ tone: "now", width: 2.5, arrow: true, grow: true });
export const TAG = /** @type {const} */ ({ tone: "now", anchor: "start", dx: 9, dy: -11, bold: true });

/** Marks are drawn in the order they are added, and clipped to the ranges. NaN breaks a line. */
export class Figure {
  /** @type {Map<string, Move>} private, since a function cannot leave the worker */
  #moves = new Map();

  /** @param {FigureOptions} options */
  constructor(options) {
    this.options = options;
    /** @type {Mark[]} */
    this.marks = [];
    /** @type {Handle[]} */
    this.handles = [];
  }

  /** @param {Mark} mark */
  #add(mark) {
    this.marks.push(mark);
    return this;
  }

  /** A line through the points. @param {Numbers} xs @param {Numbers} ys @param {Style} [style] */
  curve(xs, ys, style) {
    return this.#add({ kind: "path", xs, ys, tone: "theory", width: 2, ...style });
  }

  /** A filled outline. @param {Numbers} xs @param {Numbers} ys @param {Style} [style] */
  polygon(xs, ys, style) {
    return this.#add({ kind: "path", xs, ys, closed: true, tone: "draw", fill: 0.14, width: 0, ...style });
  }

  /**
   * The band between a curve and `base`, a level or a second curve.
   * @param {Numbers} xs @param {Numbers} ys @param {Style & { base?: number | Numbers }} [style]
   */
  area(xs, ys, { base = 0, ...style } = {}) {
    const along = Array.from(xs);
    const under = along.map((_, i) => (typeof base === "number" ? base : base[i]));
    const over = under.map((low, i) => (Number.isNaN(ys[i]) ? low : ys[i]));
    return this.polygon([...along, ...along.toReversed()], [...over, ...under.reverse()], style);
  }

  /** @param {number} x1 @param {number} y1 @param {number} x2 @param {number} y2 @param {Style} [style] */
  segment(x1, y1, x2, y2, style) {
    return this.curve([x1, x2], [y1, y2], { width: 1.5, ...style });
  }

  /** Many segments as one mark. @param {number[][]} ends each [x1, y1, x2, y2] @param {Style} [style] */
  segments(ends, style) {
    const xs = ends.flatMap((end) => [end[0], end[2], NaN]);
    const ys = ends.flatMap((end) => [end[1], end[3], NaN]);
    return this.curve(xs, ys, { width: 1, ...style });
  }

  /** A dashed line across the figure. @param {{ x: number } | { y: number }} at @param {Style} [style] */
  rule(at, style) {
    const { x, y } = this.options;
    const dashed = { tone: /** @type {Tone} */ ("muted"), dash: true, width: 1, ...style };
    return "x" in at
      ? this.segment(at.x, y[0], at.x, y[1], dashed)
      : this.segment(x[0], at.y, x[1], at.y, dashed);
  }

  /** @param {number} x1 @param {number} y1 @param {number} x2 @param {number} y2 @param {Style} [style] */
  rect(x1, y1, x2, y2, style) {
    return this.polygon([x1, x2, x2, x1], [y1, y1, y2, y2], style);
  }

  /**
   * Bars centred on `xs`, each `span` wide in data units.
   * @param {Numbers} xs @param {Numbers} heights @param {number} span @param {Style} [style]
   */
  bars(xs, heights, span, style) {
    const kept = Array.from(xs, (x, i) => [x - span / 2, x + span / 2, heights[i]]).filter((bar) => bar[2]);
    return this.polygon(
      kept.flatMap(([left, right]) => [left, left, right, right, NaN]),
      kept.flatMap(([, , top]) => [0, top, top, 0, NaN]),
      { fill: 0.55, ...style },
    );
  }

  /**
   * The image of the unit circle under the 2 × 2 matrix `axes`, moved to `centre`; a number is a radius.
   * @param {Numbers} centre @param {number | Numbers[]} axes @param {Style} [style]
   */
  ellipse(centre, axes, style) {
    const [a, b, c, d] =
      typeof axes === "number" ? [axes, 0, 0, axes] : [axes[0][0], axes[0][1], axes[1][0], axes[1][1]];
    const angles = Array.from({ length: 120 }, (_, i) => (i * Math.PI) / 60);
    return this.polygon(
      angles.map((t) => centre[0] + a * Math.cos(t) + b * Math.sin(t)),
      angles.map((t) => centre[1] + c * Math.cos(t) + d * Math.sin(t)),
      { tone: "theory", fill: 0, width: 1.5, ...style },
    );
  }

  /**
   * Points. More than 4,000 become a fine cloud on a canvas behind the other marks.
   * @param {Numbers} xs @param {Numbers} ys @param {Style} [style]
   */
  dots(xs, ys, style) {
    const size = xs.length > 600 ? 1.7 : 2.8;
    return this.#add({ kind: "dots", xs, ys, tone: "draw", shape: "dot", size, opacity: 0.75, ...style });
  }

  /** Accepted points, as blue discs. @param {Numbers} xs @param {Numbers} ys @param {Style} [style] */
  accepted(xs, ys, style) {
    return this.dots(xs, ys, { label: "accepted", ...style });
  }

  /** Rejected points, as red crosses. @param {Numbers} xs @param {Numbers} ys @param {Style} [style] */
  rejected(xs, ys, style) {
    return this.dots(xs, ys, { label: "rejected", tone: "reject", shape: "cross", ...style });
  }

  /** One large point, by default the current one. @param {number} x @param {number} y @param {Style} [style] */
  dot(x, y, style) {
    return this.dots([x], [y], { tone: "now", size: 5.5, opacity: 1, ...style });
  }

  /**
   * Ticks along the bottom edge, for the first 1,000 values. A value that recurs stands taller, by its share.
   * @param {Numbers} xs @param {Style} [style]
   */
  rug(xs, style) {
    const some = Array.from({ length: Math.min(xs.length, 1000) }, (_, i) => xs[i]);
    const floor = some.map(() => this.options.y[0]);
    /** @type {Map<number, number>} */
    const counts = new Map();
    for (const x of some) counts.set(x, (counts.get(x) ?? 0) + 1);
    for (const [x, count] of counts) {
      if (count < Math.max(2, some.length / 50)) continue;
      const size = 12 + (60 * count) / Math.max(some.length, 10);
      this.dots([x], [floor[0]], { tone: style?.tone ?? "draw", shape: "tick", size, width: 4 });
    }
    return this.dots(some, floor, {
      shape: "tick",
      size: 9,
      opacity: some.length > 200 ? 0.35 : 0.7,
      ...style,
    });
  }

  /**
   * Plain text, kept inside the picture.
   * @param {number} x @param {number} y @param {string} text @param {Style} [style]
   */
  text(x, y, text, style) {
    return this.#add({ kind: "text", xs: [x], ys: [y], text, tone: "theory", size: 13, ...style });
  }

  /**
   * A handle. `move` gives the settings that would put it at another place; numbers are rounded, and kept
   * within their sliders.
   * @param {number} x @param {number} y @param {Omit<Handle, "x" | "y"> & { move: Move }} options
   */
  handle(x, y, { move, ...options }) {
    this.#moves.set(options.label, move);
    this.handles.push({ x, y, ...options });
    return this;
  }

  /** Takes away each handle, pick and placing that would change one of these inputs. @param {string[]} names */
  fix(names) {
    const touches = (values = {}) => names.some((name) => name in values);
    this.handles = this.handles.filter(({ label, x, y }) => !touches(this.moveOf(label)?.(x, y)));
    for (const mark of this.marks) if (touches(mark.pick)) mark.pick = undefined;
    if (names.includes(this.options.places ?? "")) this.options.places = undefined;
  }

  /** @param {string} label of a handle */
  moveOf(label) {
    return this.#moves.get(label);
  }
}

/** @param {FigureOptions} options */
export const figure = (options) => new Figure(options);
