/** Finds the sections of the manual that hold every word of a query. */

/** @import { Page } from "../../scripts/build/manual.js" */

const MOST_HITS = 20;

/** @param {string} html */
const textOf = (html) =>
  html
    .replace(/<\/(?:p|td|th|li|h\d|pre)>/g, " ")
    .replace(/<[^>]*>/g, "")
    .replace(
      /&(#\d+|\w+);/g,
      (_, name) =>
        ({ lt: "<", gt: ">", amp: "&", quot: '"' })[/** @type {"lt"} */ (name)] ??
        String.fromCharCode(name.slice(1)),
    )
    .replace(/\s+/g, " ");

/** @param {Page} page */
const sectionsOf = ({ id, title, html, family }) =>
  html.split(/(?=<h[23] )/).map((part) => {
    const [, anchor, heading] = /^<h[23] id="([^"]*)"[^>]*>(.*?)<\/h[23]>/.exec(part) ?? [];
    return {
      href: `#/manual/${id}${anchor ? `?section=${anchor}&v=1` : ""}`,
      title: heading ? `${title}: ${textOf(heading)}` : family ? `${title} (${family})` : title,
      text: textOf(part.replace(/^<h\d.*?<\/h\d>/, "")),
    };
  });

/** A word in a heading counts for most. @param {Page[]} pages @param {string} query */
export function search(pages, query) {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  const scored = pages
    .slice(1)
    .flatMap(sectionsOf)
    .flatMap(({ href, title, text }) => {
      const [heading, body] = [title.toLowerCase(), text.toLowerCase()];
      const scores = words.map(
        (word) =>
          (heading.includes(word) ? 4 + (20 * word.length) / heading.length : 0) +
          Math.log2(body.split(word).length),
      );
      if (scores.includes(0)) return [];
      const from = body.lastIndexOf(" ", Math.max(body.indexOf(words[0]) - 50, 0)) + 1;
      const excerpt = `${from > 1 ? "… " : ""}${text.slice(from, from + 180)} …`;
      return [{ href, title, excerpt, score: scores.reduce((sum, score) => sum + score, 0) }];
    });
  return scored.sort((a, b) => b.score - a.score).slice(0, MOST_HITS);
}
