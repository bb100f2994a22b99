// What comes along when output is copied from a console or a notebook.

import { looksNumeric } from "./cells.js";
import { badLine, lineAt } from "./report.js";

/** @import { Notes } from "./report.js" */

/** R's and Python's prompts, each with its continuation lines. */
const PROMPT = /^(?:>(?: .*)?|>>>(?: .*)?|In \[\d*\]:.*)$/gm;
const CONTINUATION = /\n(?:\+ |\.\.\.(?: |$)| +\.\.\.:).*/my;

const ELLIPSIS = /(?<![^\s,;[(\d])(?:\.\.\.|…|⋮|⋯)(?![^\s,;\])])/;
const OMITTED =
  /reached (?:getOption\("max\.print"\)|'max')|^#.{0,12}\d more (?:rows?|variables?)|^ *--- *\n *\d+:/m;

/**
 * Blanks the commands, and removes what a notebook or Markdown puts around output. Lines keep their numbers.
 * @param {string} text
 * @param {Notes} notes
 */
export function withoutCommands(text, notes) {
  const output = text.replace(/^(?:(?:##|#>)(?= +\[[\d,])|Out ?\[\d+\]:|```\w*$)/gm, "");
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
 * Refuses a printout that left values out.
 * @param {string} text
 */
export function refuseShortened(text) {
  const has = (/** @type {string} */ sign) => text.includes(sign); // far quicker than the patterns
  const found =
    ((/\.\.\./.test(text) || ["…", "⋮", "⋯"].some(has)) && ELLIPSIS.exec(text)) ||
    (["reached ", "#", "---"].some(has) && OMITTED.exec(text));
  if (!found) return;
  throw badLine(
    lineAt(text, found.index),
    `this printout was shortened (${JSON.stringify(found[0].trim())}), so values are missing from it; ` +
      'save them all with np.savetxt("x.csv", x) or write.csv(x, "x.csv")',
  );
}
