// Turns docs/ into the site's manual. The README's table of pages is its contents list.

import { readFileSync } from "node:fs";
import { Marked } from "marked";
import { runnable } from "./examples.js";
import { fromRoot } from "./paths.js";

/** @import { Variate } from "../../web/ui/kit/library.js" */

/**
 * `examples` holds the code of each Run button. A family's page has `family`, its type.
 * @typedef {{ id: string, title: string, html: string, examples: string[], family?: string }} Page
 */

/** @param {string} text */
const escaped = (text) => text.replace(/[&<>"]/g, (mark) => `&#${mark.charCodeAt(0)};`);

/** A heading's anchor, as GitHub makes it. @param {string} text */
const slug = (text) =>
  text
    .toLowerCase()
    .replace(/[^\p{L}\d _-]/gu, "")
    .replaceAll(" ", "-");

/** @param {string} id @param {string} markdown @param {string[]} types the families that have a page @returns {Page} */
function render(id, markdown, types) {
  /** @type {string[]} */
  const examples = [];
  const marked = new Marked({
    renderer: {
      heading({ tokens, depth, text }) {
        return `<h${depth} id="${slug(text)}" tabindex="-1">${this.parser.parseInline(tokens)}</h${depth}>`;
      },
      code({ text, lang }) {
        const code = lang === "js" ? runnable(text) : undefined;
        const block = `<pre tabindex="0"><code>${escaped(text)}</code></pre>`;
        return code
          ? `${block}<variate-example index="${examples.push(code) - 1}"></variate-example>`
          : block;
      },
      // A file of the repository is not on the site, so its link becomes plain words.
      link({ href, tokens }) {
        const words = this.parser.parseInline(tokens);
        const [, page = id, section] = /^(?:(?:docs\/)?([\w-]+)\.md)?(?:#([^/].*))?$/.exec(href) ?? [
          undefined,
          "",
        ];
        if (page)
          return `<a href="#/manual/${page}${section ? `?section=${section}&amp;v=1` : ""}">${words}</a>`;
        return /^(https:|#\/)/.test(href) ? `<a href="${escaped(href)}">${words}</a>` : words;
      },
      image: () => "",
      html: ({ text }) => (text.startsWith("<!--") ? "" : text === "<br>" ? text : escaped(text)),
    },
  });
  const html = /** @type {string} */ (marked.parse(markdown))
    .replace(/<table>.*?<\/table>/gs, '<div class="wide" tabindex="0">$&</div>')
    .replaceAll("<th></th>", "<td></td>")
    .replace(/(<tr>\n<td>)(<code>(\w+)<\/code>)/g, (whole, start, name, type) =>
      types.includes(type) && ["families", "reference", "methods", "accuracy"].includes(id)
        ? `${start}<a href="#/manual/${type}">${name}</a>`
        : whole,
    );
  return { id, title: /^# (.+)/.exec(markdown)?.[1].replaceAll("`", "") ?? id, html, examples };
}

/** The rows of docs/families.md. A formula is undefined where the row gives words. */
export function familyRows() {
  const rows = readFileSync(fromRoot("docs/families.md"), "utf8").matchAll(
    /^\| `(\w+)` \| (.+) \| (.+) \|$/gm,
  );
  return [...rows].map(([, type, words, where]) => ({
    type,
    words,
    where,
    formula: /^`(.+)`$/.exec(words)?.[1],
  }));
}

/** @param {Variate} v @param {ReturnType<typeof familyRows>[number]} row @returns {Page} */
function familyPage(v, { type, words, where, formula }) {
  const family = v.catalog().find((one) => one.type === type);
  if (!family) throw new Error(`docs/families.md has a row for ${type}, which is no family`);
  const { title, doc, note, group, parameters, methods } = family;
  const variables = ["x", "z", ...parameters.map(({ name }) => name)];
  /** @param {string} text */
  const typeset = (text) => v.typeset(text, { variables }).mathml;
  const standard =
    formula && /(?<![a-z])z\b/.test(formula) ? `, where <i>z</i> = (<i>x</i> − location)/scale` : "";
  const what = group === "discrete" ? "The chance of <i>x</i>" : "The density at <i>x</i>";
  const law = formula
    ? `<p>${what} is</p><div class="formula" tabindex="0">${typeset(formula)}</div><p>for ${escaped(where)}${standard}.</p>`
    : `<p>${what}: ${escaped(words)}. It holds for ${escaped(where)}.</p>`;
  const rows = parameters.map(
    (one) =>
      `<tr><td><code>${one.name}</code></td><td>${escaped(one.doc)}</td><td>${one.default ?? ""}</td></tr>`,
  );
  const table = `<div class="wide" tabindex="0"><table><tr><th>parameter</th><th>meaning</th><th>default</th></tr>${rows.join("")}</table></div>`;
  const html = `<h1 tabindex="-1">${escaped(title)}</h1><p>${escaped(doc)}</p>${law}
    <variate-plot dist="${escaped(family.example)}" controls code></variate-plot>
    ${rows.length ? table : ""}${note ? `<p>${escaped(note)}</p>` : ""}
    <p>It can be drawn by these <a href="#/manual/methods">methods</a>: ${methods.map((name) => `<code>${name}</code>`).join(", ")}.</p>`;
  return { id: type, title, html, examples: [], family: type };
}

/** The contents page, whose id is "", then the pages in its order, then the families'. @param {Variate} v */
export function readManual(v) {
  const contents =
    /^## Manual\n(?:\n|\|.*\n)+/m.exec(readFileSync(fromRoot("README.md"), "utf8"))?.[0].slice(1) ?? "";
  const rows = familyRows();
  const types = rows.map(({ type }) => type);
  const ids = [...contents.matchAll(/\(docs\/([\w-]+)\.md\)/g)].map(([, id]) => id);
  return [
    render("", contents, types),
    ...ids.map((id) => render(id, readFileSync(fromRoot(`docs/${id}.md`), "utf8"), types)),
    ...rows.map((row) => familyPage(v, row)),
  ];
}
