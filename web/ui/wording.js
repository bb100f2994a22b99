/** The library's messages are for programmers. Here they are reworded for someone typing into a box. */

/** @import { Fault } from "./engine/protocol.js" */

/** @type {[RegExp, string | ((...found: string[]) => string)][]} */
const REWORDINGS = [
  // The box is beside the message, and the place is marked in it.
  [/^\w+, character \d+: /, ""],
  [/^\w+, line (\d+): (?:\w+, character \d+: )?/, "On line $1: "],
  [/: \w+, character \d+: /, ": "],
  [/^(\w+) is \d+ bytes long; the limit is \d+/, "this is too long; the limit is some 65,000 characters"],
  [/\b(\w+)\[(\d+)\](?= must| is )/g, (_, name, i) => `entry ${Number(i) + 1} of ${name}`],
  [/\bis NaN\b/g, "is undefined"],
  [/\bNaN\b/g, "an undefined value"],
  [/-Infinity\b/g, "−∞"],
  [/\bInfinity\b/g, "∞"],
  [/\ban array of rows, such as \[\[1, 0\], \[0, 1\]\]/, "a table of numbers, one row to a line"],
  [/\ban array\b/g, "a list"],
  [
    /\[min, max\] with min (≤|<) max/,
    (_, sign) => `two numbers, the first ${sign === "<" ? "below" : "not above"} the second`,
  ],
  [/\bdouble precision\b/g, "a computer's 16 digits"],
  [/\bflatten the spec\b/, "use fewer levels"],
  [/\ba distribution or its spec\b/, "a distribution"],
  [/\bmend it\b/, "correct it"],
  [/; write a number, or put text in quotes/, "; write a number in its place"],
];
/** Words that may open a sentence. Any other first word may be a parameter, whose case counts. */
const OPENING =
  /^(?:this|these|there|the|an?|expected|without|textbooks|in|at|after|too|none|only|languages|say|put|draw|with|here|entry|distributions|drawing) (?![=<>]|must\b)/;

/**
 * A figure with more digits than anyone reads. A bound that is offered goes up, so that it still holds.
 * @param {string} figure @param {number | undefined} bound
 */
function shortened(figure, bound) {
  const x = Number(figure);
  const short = Number(x.toPrecision(6));
  if (x !== bound || short >= x) return String(short);
  return String(Number((short + 10 ** (Math.floor(Math.log10(x)) - 5)).toPrecision(6)));
}

/**
 * @param {Pick<Fault, "message" | "choices" | "bound">} fault
 * @param {{ constants?: boolean, buttons?: boolean }} [page] whether there is a box for constants, and a button for each choice
 */
export function inPlainWords({ message, choices = [], bound }, { constants = false, buttons = false } = {}) {
  let text = message;
  for (const [pattern, words] of REWORDINGS) text = text.replace(pattern, /** @type {string} */ (words));
  if (!constants) text = text.replace(/,? or give its value in params/, "");
  if (buttons && choices.length > 1) text = text.replace(/; write .*$/s, ". Which do you mean?");
  // Where two figures would become the same, their last digits are the point.
  const figures = new Set(text.match(/\d+\.\d{9,}(?:e[+-]?\d+)?/g));
  if (new Set([...figures].map((figure) => shortened(figure, bound))).size === figures.size) {
    text = text.replace(/\d+\.\d{9,}(?:e[+-]?\d+)?/g, (figure) => shortened(figure, bound));
  }
  if (OPENING.test(text)) text = text[0].toUpperCase() + text.slice(1);
  return /[.?!]$/.test(text) ? text : `${text}.`;
}
