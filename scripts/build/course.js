// Finds the lessons and typesets their text, so that the page carries MathML and no TeX engine.

import { readdirSync } from "node:fs";
import { pathToFileURL } from "node:url";
import temml from "temml";
import { GROUPS } from "../../web/ui/kit/lesson.js";
import { fromRoot } from "./paths.js";

/** @import { Lesson } from "../../web/ui/kit/lesson.js" */

/**
 * A lesson without its code, and with its rich text as HTML.
 * @typedef {Omit<Lesson, "run" | "failure" | "algorithm"> &
 *   { id: string, algorithms: Record<string, { indent: number, text: string }[]> }} LessonText
 */

/** Names that a link uses for the rest of a lesson's state. */
const RESERVED = [
  "seed",
  "at",
  "many",
  "draws",
  "steps",
  "hand",
  "stop",
  "layout",
  "inputs",
  "answers",
  "text",
  "v",
];
const TONES = ["draw", "theory", "reject", "helper", "now", "extra", "muted"];
const INLINE =
  /\$([^$]+)\$([.,;:?]?)|\\?`([^`]+?)\\?`|\*\*(.+?)\*\*|\*(\S.*?)\*|\[([^\]$]+)\]\((#\/[^)\s]*)\)|\[([^\]$]+)\]\{(\w+)\}|([&<>])/gs;

/** @param {string} text */
const escaped = (text) => text.replace(/[&<>]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** The class that gives text a mark's colour. @param {string} tone */
function classOf(tone) {
  if (!TONES.includes(tone)) throw new Error(`the tone ${tone} is not one of ${TONES.join(", ")}`);
  return `tone-${tone}`;
}

/** @param {string} source */
function math(source, displayMode = false) {
  const toned = source.replace(/\\tone\{(\w+)\}/g, (_, tone) => `\\class{${classOf(tone)}}`);
  return temml.renderToString(toned, { displayMode, throwOnError: true, wrap: "=", trust: true });
}

/** Colours a lesson's symbols wherever they stand alone in a formula. @param {string} html @param {Lesson["symbols"]} symbols */
const coloured = (html, symbols) =>
  html.replace(/<mi( mathvariant="normal")?>([^<]+)<\/mi>/g, (whole, variant = "", letter) =>
    Object.hasOwn(symbols, letter)
      ? `<mi class="${classOf(symbols[letter])}"${variant}>${letter}</mi>`
      : whole,
  );

/** @param {string} text @returns {string} */
function inline(text) {
  return text.replace(INLINE, (_, formula, stop, code, bold, italic, label, href, words, tone, mark) => {
    // Punctuation goes inside the formula, or a line could break before it.
    if (formula) return math(stop ? `${formula}\\text{${stop}}` : formula);
    if (code) return `<code>${escaped(code)}</code>`;
    if (bold) return `<strong>${inline(bold)}</strong>`;
    if (italic) return `<em>${inline(italic)}</em>`;
    if (words) return `<span class="${classOf(tone)}">${inline(words)}</span>`;
    return label ? `<a href="${href}">${inline(label)}</a>` : escaped(mark);
  });
}

/** @param {string} text a paragraph or a list */
function block(text) {
  const [lead, ...items] = text.split(/^\s*- /m).map((part) => inline(part.trim().replace(/\s+/g, " ")));
  const list = items.length ? `<ul>${items.map((item) => `<li>${item}</li>`).join("")}</ul>` : "";
  return (lead ? `<p>${lead}</p>` : "") + list;
}

/** Rich text as HTML. A displayed formula can be focused, since a narrow screen scrolls it. @param {string} text */
export function typeset(text) {
  const pieces = text.split("$$").map((piece, i) => {
    if (i % 2) return `<div class="formula" tabindex="0">${math(piece, true)}</div>`;
    return piece
      .split(/\n\s*\n/)
      .map(block)
      .join("");
  });
  return pieces.join("");
}

/** @param {string} id @returns {Promise<LessonText>} */
async function readLesson(id) {
  try {
    /** @type {{ default: Lesson }} */
    const module = await import(pathToFileURL(fromRoot(`web/lessons/${id}.js`)).href);
    const { run, failure, algorithm, ...lesson } = module.default;
    if (!GROUPS.includes(lesson.group)) throw new Error(`group must be one of ${GROUPS.join(", ")}`);
    const taken = RESERVED.find((name) => name in lesson.inputs);
    if (taken) throw new Error(`an input cannot be named ${taken}`);
    /** @param {string} text */
    const rich = (text) => coloured(typeset(text), lesson.symbols);
    /** @param {string} line */
    const typesetLine = (line) => ({
      indent: Math.floor(line.search(/\S/) / 2),
      text: coloured(inline(line.trim()), lesson.symbols),
    });
    const variants = Object.entries(Array.isArray(algorithm) ? { "": algorithm } : algorithm);
    return {
      ...lesson,
      id,
      tour: lesson.tour.map((stop) => ({ ...stop, text: rich(stop.text) })),
      prose: rich(lesson.prose),
      proof: rich(lesson.proof),
      algorithms: Object.fromEntries(variants.map(([name, lines]) => [name, lines.map(typesetLine)])),
      questions: lesson.questions.map((one) => ({ ...one, ask: rich(one.ask), answer: rich(one.answer) })),
    };
  } catch (cause) {
    throw new Error(`web/lessons/${id}.js: ${/** @type {Error} */ (cause).message}`, { cause });
  }
}

/** Every .js file directly in web/lessons, in course order. */
export async function readCourse() {
  const ids = readdirSync(fromRoot("web/lessons")).flatMap((file) => file.match(/^(.+)\.js$/)?.[1] ?? []);
  const course = await Promise.all(ids.map(readLesson));
  return course.sort((a, b) => GROUPS.indexOf(a.group) - GROUPS.indexOf(b.group) || a.order - b.order);
}
