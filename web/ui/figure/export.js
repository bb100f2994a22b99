/** A drawn figure as a file that stands alone, with its title, legend and note. */

import { CHARACTER } from "./layout.js";

const MARGIN = 16;
const LINE = 20;
const FONT_SIZE = 13;

/** @param {string} tag @param {Record<string, string | number>} attributes @param {(Node | string)[]} children */
function element(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/** The contents of `source`, with the colours that the page's styles gave them. @param {SVGElement} source */
function coloured(source) {
  const copy = /** @type {SVGElement} */ (source.cloneNode(true));
  const copies = copy.querySelectorAll("[class]");
  source.querySelectorAll("[class]").forEach((original, i) => {
    const { color, stroke } = getComputedStyle(original);
    copies[i].setAttribute("color", color);
    if (original.matches(".halo")) {
      const halo = { stroke, "stroke-width": "4", "paint-order": "stroke" };
      for (const [name, value] of Object.entries(halo)) copies[i].setAttribute(name, value);
    }
    copies[i].removeAttribute("class");
  });
  // Lit marks its places with comments, which a file does not need.
  const comments = document.createNodeIterator(copy, NodeFilter.SHOW_COMMENT);
  for (let node = comments.nextNode(); node; node = comments.nextNode()) node.parentNode?.removeChild(node);
  return [...copy.children];
}

/** @param {HTMLElement} figure a drawn `<figure>` */
export function asSvg(figure) {
  const plot = /** @type {SVGSVGElement} */ (figure.querySelector("svg.plot"));
  const { width, height } = plot.viewBox.baseVal;
  const style = getComputedStyle(figure);
  const ink = { fill: style.color };
  const title = figure.querySelector(".title")?.textContent ?? "";
  const parts = [element("text", { ...ink, y: 14, "font-size": 15, "font-weight": 600 }, title)];

  let [x, y] = [0, 14 + LINE];
  /** Flows an item after the last, and gives its place. @param {number} length */
  const flow = (length) => {
    if (x > 0 && x + length > width) [x, y] = [0, y + LINE];
    x += length;
    return `translate(${x - length} ${y})`;
  };
  for (const key of figure.querySelectorAll(".key")) {
    const label = key.textContent?.trim() ?? "";
    const sample = coloured(/** @type {SVGElement} */ (key.querySelector("svg")));
    const transform = flow(40 + CHARACTER * FONT_SIZE * label.length);
    const text = element("text", { ...ink, x: 26 }, label);
    parts.push(element("g", { transform }, element("g", { transform: "translate(0 -11)" }, ...sample), text));
  }
  const canvas = figure.querySelector("canvas");
  const cloud = canvas ? [element("image", { href: canvas.toDataURL(), width, height })] : [];
  parts.push(
    element(
      "g",
      { transform: `translate(0 ${y + 8})`, "stroke-linejoin": "round" },
      ...cloud,
      ...coloured(plot),
    ),
  );

  [x, y] = [0, y + 8 + height];
  const note = figure.querySelector(".note")?.textContent ?? "";
  const perLine = Math.floor(width / (CHARACTER * FONT_SIZE));
  for (const line of note.match(new RegExp(`\\S.{0,${perLine}}(?=\\s|$)`, "g")) ?? []) {
    y += LINE;
    parts.push(element("text", { ...ink, y }, line));
  }

  const size = { width: Math.ceil(width + 2 * MARGIN), height: Math.ceil(y + 2 * MARGIN) };
  const file = element(
    "svg",
    {
      ...size,
      viewBox: `0 0 ${size.width} ${size.height}`,
      "font-family": style.fontFamily,
      "font-size": FONT_SIZE,
    },
    element("title", {}, title),
    element("rect", { ...size, fill: style.getPropertyValue("--paper") }),
    element("g", { transform: `translate(${MARGIN} ${MARGIN})` }, ...parts),
  );
  return new Blob([new XMLSerializer().serializeToString(file)], { type: "image/svg+xml" });
}

/** At twice the size on screen. @param {HTMLElement} figure @returns {Promise<Blob>} */
export async function asPng(figure) {
  const image = new Image();
  image.src = `data:image/svg+xml,${encodeURIComponent(await asSvg(figure).text())}`;
  await image.decode();
  const canvas = Object.assign(document.createElement("canvas"), {
    width: 2 * image.width,
    height: 2 * image.height,
  });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve, reject) => {
    canvas.toBlob((blob) =>
      blob ? resolve(blob) : reject(new Error("The picture is too large for a PNG.")),
    );
  });
}
