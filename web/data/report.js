// Errors and notes that name a line.

import { VariateError } from "../lib/errors.js";

/**
 * @param {number} line from 1
 * @param {string} cause with its mend
 */
export const badLine = (line, cause) => new VariateError("bad-data", `line ${line}: ${cause}`, { line });

/** @param {string} text */
export const quote = (text) => JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);

/**
 * @param {number} line
 * @param {string} text
 */
export const notANumber = (line, text) =>
  badLine(line, `${quote(text)} is not a number; mend it, or write NA`);

/**
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${count} ${count === 1 ? noun : noun.replace(/(?= of )|$/, "s")}`;

/**
 * @param {string} text
 * @param {number} offset
 */
export function lineAt(text, offset) {
  let line = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < offset; at = text.indexOf("\n", at + 1)) line++;
  return line;
}

/** What a reader skipped or assumed. Skipped lines of one kind share a note. */
export class Notes {
  /** @type {Map<string, { line: number, count: number }>} */
  #skipped = new Map();
  /** @type {Set<string>} */
  #remarks = new Set();

  /** @param {string} sentence */
  add(sentence) {
    this.#remarks.add(sentence);
  }

  /**
   * @param {string} kind a noun, such as "blank line"
   * @param {number} line
   */
  skip(kind, line) {
    const entry = this.#skipped.get(kind);
    if (entry) entry.count++;
    else this.#skipped.set(kind, { line, count: 1 });
  }

  /** @param {string} kind */
  skipped(kind) {
    return this.#skipped.has(kind);
  }

  list() {
    const skipped = Array.from(this.#skipped, ([kind, { line, count }]) => {
      return `Skipped ${counted(count, kind)} (${count > 1 ? "the first on " : ""}line ${line}).`;
    });
    return [...skipped, ...this.#remarks];
  }
}
