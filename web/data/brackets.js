// Values in brackets: JSON, Python's lists, NumPy's printouts and R's c(). JSON.parse would serve only the
// first, without Python's NaN, and would not name the line of a wrong value.

import { badLine, quote } from "./report.js";

/** @import { Cells } from "./cells.js" */

/**
 * A list keeps a number as it is, and anything else as a Group or a Word.
 * @typedef {number | Word | Group} Item
 * @typedef {{ line: number, text: string, value: number | undefined }} Word text, or a missing value
 * @typedef {{ line: number, items: Item[], keys?: string[] }} Group a list, or with keys an object
 */

/** Calls that only wrap the value inside them. */
const WRAPPER = /^(?:\w+\.)?(?:[aA]rray|matrix|tensor|Index|deque|(?:u?int|float)\d+)$/;
const WORD = /"(?:[^"\\\n]|\\.){0,9999}"|'[^'\n]*'|[^\s,:[\](){}]+/y;
/** Marks the characters that are tokens by themselves. */
const PUNCTUATION = Uint8Array.from(
  { length: 128 },
  (_, code) => +",:[](){}".includes(String.fromCharCode(code)),
);
const CLOSERS = new Map([
  ["[", "]"],
  ["(", ")"],
  ["{", "}"],
]);
const MAX_DEPTH = 8;
/** What a script prints after its values, such as `Mean: 0.7`, on up to MAX_CLOSING lines. */
const CLOSING = /^\s*(?:\p{L}+[ :=][^[\]{}]*)?$/u;
const MAX_CLOSING = 12;

/** An opening bracket at the start of a line, or after a label or an assignment; group 1 is what precedes it. */
export const OPENING =
  /^( *(?:[A-Za-z_][\w .]{0,60}(?:=|:|<-) *|(?:\w*Array)?\(\d+\) )?)(?:\{\s*(?:["'}]|-?\d+: |np\.)|\((?=array\(|np\.)|(?:(?:\w+\.)?(?:[aA]rray|matrix|tensor|Index|deque)\()?\[\s*(?:[-+−\d[{("'\]]|\.\d|np\.|array|nan|inf|null|none|true|false)|c?\( *[-+]?[\d.]+L?(?:e[-+]?\d+)?,|c\()/im;

class Parser {
  at = 0;
  token = "";
  /** @type {string[]} those of the last object */
  keys = [];

  /**
   * @param {string} text
   * @param {number} line
   * @param {Cells} cells
   */
  constructor(text, line, cells) {
    this.text = text;
    this.line = line;
    this.cells = cells;
    this.next();
  }

  /** Moves on, and returns the token that it leaves. The last token is "". */
  next() {
    const { text, token: left } = this;
    for (let { at, line } = this; at < text.length; at++) {
      const code = text.charCodeAt(at);
      if (code === 10) line++;
      if (code === 10 || code === 32) continue;
      WORD.lastIndex = at;
      if (code < 128 && PUNCTUATION[code]) this.at = at + 1;
      else if (WORD.test(text)) this.at = WORD.lastIndex;
      else continue; // other white space
      this.token = text.slice(at, this.at);
      this.line = line;
      return left;
    }
    this.token = "";
    return left;
  }

  /**
   * Moves past a key, and returns the keys of its object up to it. A million records with the same keys
   * share one list of them, which may run on past count.
   * @param {string[]} keys
   * @param {number} count the keys before this one
   * @param {boolean} shared whether the list belongs to an earlier object
   */
  key(keys, count, shared) {
    const key = unquoted(this.next());
    if (this.token !== ":") throw this.unexpected();
    this.next();
    if (shared) return keys[count] === key ? keys : [...keys.slice(0, count), key];
    keys.push(key);
    return keys;
  }

  unexpected() {
    if (this.token)
      return badLine(
        this.line,
        `${quote(this.token)} is out of place; paste the values as they were printed`,
      );
    return badLine(this.line, "the data ends before its closing bracket; copy all of it");
  }

  /**
   * @param {number} depth
   * @returns {Item}
   */
  item(depth) {
    const { line } = this;
    if (depth > MAX_DEPTH)
      throw badLine(line, "the brackets are nested too deep; give a list, or a list of rows");
    if (this.token.length < 2) {
      if (CLOSERS.has(this.token)) return this.group(depth);
      if (",:])}".includes(this.token)) throw this.unexpected();
    }
    const called = this.text[this.at] === "(";
    const word = this.next();
    if (called && word === "c") return this.group(depth);
    if (called) return this.wrapped(word, depth);
    const text = word.endsWith("L") ? word.replace(/(?<=\d)L$/, "") : unquoted(word);
    const value = this.cells.read(text, line);
    return value === undefined || Number.isNaN(value) ? { line, text, value } : value;
  }

  /**
   * @param {string} name
   * @param {number} depth
   */
  wrapped(name, depth) {
    if (!WRAPPER.test(name))
      throw badLine(this.line, `${quote(`${name}(`)} is code; paste the values that it prints`);
    this.next();
    if (this.token === "c") throw badLine(this.line, "this is R code; paste the values that it prints");
    const item = this.item(depth + 1);
    if (this.token === ",") {
      this.next();
      if (!/^(?:dtype|shape|device|grad_fn|requires_grad)=/.test(this.token)) throw this.unexpected();
      this.skipToClose();
    }
    if (this.token !== ")") throw this.unexpected();
    this.next();
    return item;
  }

  skipToClose() {
    for (let open = 0; this.token && (open > 0 || this.token !== ")"); this.next()) {
      open += Number(this.token === "(") - Number(this.token === ")");
    }
  }

  /**
   * @param {number} depth
   * @returns {Group}
   */
  group(depth) {
    const { line } = this;
    const closer = CLOSERS.get(this.next());
    const earlier = this.keys;
    let keys = closer === "}" ? earlier : undefined;
    /** @type {Item[]} */
    const items = [];
    /** @type {boolean | undefined} */
    let commas;
    while (this.token !== closer) {
      keys &&= this.key(keys, items.length, keys === earlier);
      items.push(this.item(depth + 1));
      if (this.token === closer) break;
      if (!this.token) throw this.unexpected();
      const comma = this.token === ",";
      commas ??= comma;
      if (comma !== commas) {
        throw badLine(
          this.line,
          "some values are parted by commas and some by spaces; use one or the other, and decimal points",
        );
      }
      if (comma) this.next();
    }
    this.next();
    if (keys) this.keys = keys.length > items.length ? keys.slice(0, items.length) : keys;
    // A copy drops the spare room that push leaves in each short row.
    return { line, items: items.length < 16 ? items.slice() : items, keys: keys && this.keys };
  }
}

/** @param {string} word */
function unquoted(word) {
  if (word.length < 2 || (word[0] !== '"' && word[0] !== "'") || word.at(-1) !== word[0]) return word;
  try {
    return word.includes("\\") ? String(JSON.parse(word)) : word.slice(1, -1);
  } catch {
    return word.slice(1, -1);
  }
}

/**
 * Reads the bracketed values that make up the text. Several, such as JSON Lines, count as a list of them.
 * @param {string} text
 * @param {number} line where the text starts
 * @param {Cells} cells
 * @returns {Group}
 */
export function parseBrackets(text, line, cells) {
  const parser = new Parser(text, line, cells);
  const items = [];
  while (parser.token) {
    if (items.length > 0 && !CLOSERS.has(parser.token) && !WRAPPER.test(parser.token)) {
      const rest = text.slice(text.lastIndexOf("\n", parser.at - 1) + 1).split("\n", MAX_CLOSING + 1);
      if (rest.length > MAX_CLOSING || !rest.every((row) => CLOSING.test(row))) throw parser.unexpected();
      for (const [i, row] of rest.entries())
        if (row.trim()) cells.notes.skip("closing line", parser.line + i);
      break;
    }
    items.push(parser.item(0));
    if (parser.token === "," || parser.token === ";") parser.next();
  }
  return items.length === 1 && isGroup(items[0]) ? items[0] : { line, items };
}

/**
 * @param {Item | undefined} item
 * @returns {item is Group}
 */
export const isGroup = (item) => typeof item === "object" && "items" in item;
