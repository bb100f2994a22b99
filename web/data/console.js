// What comes along when output is copied from a console or a notebook.

import { looksNumeric } from "./cells.js";
import { badLine, lineAt } from "./report.js";

/** @import { Notes } from "./report.js" */

/** The prompts of R, Python, MATLAB, Octave and Julia, each with its continuation lines. */
const PROMPT = /^(?:(?:>{1,3}|julia>|octave:\d+>)(?: .*)?|In \[\d*\]:.*)$/gm;
const CONTINUATION = /\n(?:\+ |\.\.\.(?: |$)| +\.\.\.:).*/my;

const ELLIPSIS = /(?<![^\s,;[(\d])(?:\.\.\.|…|⋮|⋯)(?![^\s,;\])])/g;
const OMITTED =
  /reached (?:getOption\("max\.print"\)|'max')|^#.{0,12}\d more (?:rows?|variables?)|^ *--- *\n *\d+:/m;

/**
 * Blanks the commands, and removes what a notebook or Markdown puts around output. Lines keep their numbers.
 * @param {string} text
 * @param {Notes} notes
 */
export function withoutCommands(text, notes) {
  const knitted = /^(##|#>)(?: .*)?\n\1 +.*\d/m.test(text.slice(0, 999)) && !/^ *[-+.]?\d/m.test(text);
  const output = (knitted ? text.replace(/^(?:##|#>) ?/gm, "") : text).replace(
    /^(?:(?:##|#>)(?= +\[[\d,])|Out ?\[\d+\]:|```\w*$)/gm,
    "",
  );
  if (!output.includes(">") && !output.includes("In [")) return output;
  let kept = "";
  let from = 0;
  let line = 0;
  for (const { 0: command, index } of output.matchAll(PROMPT)) {
    if (looksNumeric(command.slice(1).trim())) continue; // "> 5" is a censored value
    line ||= lineAt(output, index);
    notes.skip("command", line);
    kept += output.slice(from, index);
    from = index + command.length;
    for (CONTINUATION.lastIndex = from; CONTINUATION.test(output); from = CONTINUATION.lastIndex)
      kept += "\n";
  }
  return kept + output.slice(from);
}

/**
 * Blanks what R prints after a vector, and what Julia and Polars print around the values.
 * @param {string} text
 * @param {Notes} notes
 */
export function withoutTrimmings(text, notes) {
  /** @param {string} part */
  const blank = (part) => part.replace(/.+/g, "");
  let output = text;
  if (text.includes("attr(,") || (text.includes("Levels: ") && text.includes("[1] "))) {
    output = output.replace(/^(?:attr\(,"|(?:\d+ )?Levels: ).*(?:\n.+)*/gm, (part) => {
      notes.add("Skipped the attributes that R prints after the values.");
      return blank(part);
    });
  }
  if (output.includes("│")) {
    output = output
      .replace(
        /^(?:[─-╿]{3,}|[ │┆]*(?:(?:---|str|bool|[fiu]\d+|(?:Float|Int|String)\d*\??|Bool)[ │┆]*)+|\d+×\d+ DataFrame|shape: .*)$/gm,
        "",
      )
      .replace(/^ *Row │|^( *\d+) │/gm, (part, number = "") => number.padEnd(part.length))
      .replace(/[│┆]/g, "|");
  }
  return output.replace(/^(\s*)(?:(?:Float|U?Int)\d+|Any|Real|Bool|Union\{[\w, ]+\})(?=\[)/, "$1");
}

/**
 * The first ellipsis that is not in a title, such as "Five groups (1, ..., 5)".
 * @param {string} text
 */
function findEllipsis(text) {
  const data = /^\s*[-+.[("]*\d|^\s*\[/m.exec(text)?.index ?? text.length;
  let titles = 0;
  for (const found of text.matchAll(ELLIPSIS)) {
    if (found.index > data || ++titles > 20) return found;
    const line = /.*/.exec(text.slice(text.lastIndexOf("\n", found.index) + 1, found.index + 200))?.[0] ?? "";
    const [words, numbers] = [/\p{L}[\p{L}\d_]*/gu, /(?<![\p{L}\d_.])\d[\d.]*/gu].map(
      (part) => line.match(part)?.length ?? 0,
    );
    if (words === 0 || words < numbers) return found;
  }
  return null;
}

/**
 * Refuses a printout that left values out.
 * @param {string} text
 */
export function refuseShortened(text) {
  const has = (/** @type {string} */ sign) => text.includes(sign); // far quicker than the patterns
  const found =
    ((/\.\.\./.test(text) || ["…", "⋮", "⋯"].some(has)) && findEllipsis(text)) ||
    (["reached ", "#", "---"].some(has) && OMITTED.exec(text));
  if (!found) return;
  throw badLine(
    lineAt(text, found.index),
    `this printout was shortened (${JSON.stringify(found[0].trim())}), so values are missing from it; ` +
      'save them all with np.savetxt("x.csv", x) or write.csv(x, "x.csv")',
  );
}
