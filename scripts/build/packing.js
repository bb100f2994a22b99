// Keeps the lessons' text small in the page. web/ui/lesson/text.js unpacks it.

import { readFileSync } from "node:fs";

/** @import { LessonText } from "./course.js" */

/** A letter, number or operator of MathML with its tags, or any other tag. */
const MARKUP = /<(m[ino])\b[^>]*>[^<]*<\/\1>|<[^>]*>/g;

/**
 * MathML is mostly the same few tags. Each becomes `<N>`, where N is its place in `markup` in base 36.
 * @param {LessonText[]} lessons
 */
export function packCourse(lessons) {
  /** @type {Map<string, number>} */
  const places = new Map();
  /** @param {string} html */
  const pack = (html) =>
    html.replace(MARKUP, (piece) => {
      if (!places.has(piece)) places.set(piece, places.size);
      return `<${places.get(piece)?.toString(36)}>`;
    });
  /** @type {<T extends { text: string }>(item: T) => T} */
  const packText = (item) => ({ ...item, text: pack(item.text) });
  const course = lessons.map((lesson) => ({
    ...lesson,
    tour: lesson.tour.map(packText),
    prose: pack(lesson.prose),
    proof: pack(lesson.proof),
    algorithms: Object.fromEntries(
      Object.entries(lesson.algorithms).map(([name, lines]) => [name, lines.map(packText)]),
    ),
    questions: lesson.questions.map((one) => ({ ...one, ask: pack(one.ask), answer: pack(one.answer) })),
  }));
  return { course, markup: [...places.keys()] };
}

/**
 * The worker runs the lessons but shows none of their text, so its copies of them lose their `tex` templates.
 * @type {import("esbuild").Plugin}
 */
export const withoutTex = {
  name: "without-tex",
  setup(bundler) {
    bundler.onLoad({ filter: /[\\/]web[\\/]lessons[\\/].*\.js$/ }, ({ path }) => ({
      contents: readFileSync(path, "utf8").replace(/\btex`(?:[^`\\]|\\.)*`/gs, (text) =>
        text.includes("${") ? text : '""',
      ),
    }));
  },
};
