/** Point clouds too large for SVG, counted into the pixels of a canvas. */

/** @import { Mark } from "../kit/figure.js" */
/** @import { Layout } from "./layout.js" */

/** Keeps a redraw to a few milliseconds; further points would not change the picture. */
const MOST_POINTS = 300_000;

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Mark[]} clouds
 * @param {Layout} at
 * @param {(tone: string) => string} colourOf
 */
export function paintClouds(canvas, clouds, at, colourOf) {
  const [width, height] = [Math.round(at.width), at.height];
  Object.assign(canvas, { width, height });
  const layer = Object.assign(document.createElement("canvas"), { width, height });
  const [context, brush] = [canvas.getContext("2d"), layer.getContext("2d")];
  if (!context || !brush) return;
  for (const { xs, ys, tone = "draw" } of clouds) {
    const count = Math.min(xs.length, MOST_POINTS);
    const ink = 255 * Math.max(0.16, Math.min(0.6, (width * height) / (7 * count)));
    const wide = count < 30_000;
    const image = brush.createImageData(width, height);
    const { data } = image;
    /** @param {number} pixel */
    const darken = (pixel) => {
      data[4 * pixel + 3] += ink * (1 - data[4 * pixel + 3] / 255);
    };
    for (let i = 0; i < count; i++) {
      const x = at.x(xs[i]);
      const y = at.y(ys[i]);
      if (!(x >= at.left && x <= at.right && y >= at.top && y <= at.bottom)) continue;
      const pixel = Math.floor(y) * width + Math.floor(x);
      darken(pixel);
      if (wide) for (const next of [1, width, width + 1]) darken(pixel - next);
    }
    brush.putImageData(image, 0, 0);
    brush.globalCompositeOperation = "source-in";
    brush.fillStyle = colourOf(tone);
    brush.fillRect(0, 0, width, height);
    context.drawImage(layer, 0, 0);
  }
}
