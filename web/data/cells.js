// Reading one value, and settling what points and commas mean in a file.

import { badLine, quote } from "./report.js";

/** @import { Notes } from "./report.js" */

const PLAIN = /^[-+]?(?:\d+(?:[.,]\d*)?|[.,]\d+)(?:[eE][-+]?\d+)?$/;
const GROUPED = /^[-+]?[1-9]\d{0,2}([.,'’ \u00a0\u2009\u202f])\d{3}(?:\1\d{3}){0,9}(?:(?!\1)([.,])\d*)?$/;
/** A thousand and something to some readers, and one and a bit to others. */
const DOUBTFUL = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const MISSING = /^(?:|na|n\/a|#n\/a|-?nan|null|none|<na>|na_real_|missing)$/i;
const INFINITE = /^[-+]?(?:inf|infinity|∞)$/i;
/** Julia's way to write a Float32. */
const SINGLE = /^-?\d+\.\d+f-?\d+$/;
const LOGICAL = /^(?:true|false)$/i;

/** NumPy's way to show one number, such as np.float64(0.5) or np.True_. */
const SCALAR = /^np\.(?:(?:u?int|float)\d+\(([^()]*)\)|(True|False)_)$/;

/** @param {string} cell which may be padded or a SCALAR, or have a typeset minus or full-width digits */
const bare = (cell) =>
  cell
    .trim()
    .replace(SCALAR, "$1$2")
    .replace(/[−–＋－-９]/g, (sign) => ("−–".includes(sign) ? "-" : sign.normalize("NFKC")));

/** @param {string} cell */
export const isMissing = (cell) => MISSING.test(cell);

/**
 * A quick proof that a cell which Number takes is PLAIN, and not blank, padded or like 0x10.
 * @param {string} cell
 */
function isDecimal(cell) {
  const second = cell.length > 1 ? cell.charCodeAt(1) : 0;
  const first = cell.charCodeAt(0);
  const last = cell.charCodeAt(cell.length - 1);
  return first > 42 && first < 58 && second < 58 && last > 45 && last < 58;
}

/** @param {string} cell whether it is a number in any convention */
export function looksNumeric(cell) {
  const text = bare(cell);
  return (
    PLAIN.test(text) || GROUPED.test(text) || SINGLE.test(text) || INFINITE.test(text) || LOGICAL.test(text)
  );
}

/** @typedef {{ line: number, cell: string }} Sighting */

/** Reads the values of one file, which must agree on their decimal mark. */
export class Cells {
  /** @type {Record<string, Sighting | undefined>} the first value that proves each mark is the decimal one */
  #proof = {};
  /** @type {Record<string, Sighting | undefined>} the first DOUBTFUL value with each mark */
  #doubt = {};
  #grouped = false;
  /** The decimal mark, once a value has proved it or an option has set it. */
  #mark = "";

  /**
   * @param {string | undefined} decimal the decimal mark, if it is known
   * @param {Notes} notes
   */
  constructor(decimal, notes) {
    this.decimal = decimal;
    this.notes = notes;
    this.#mark = decimal ?? "";
  }

  /**
   * @param {string} cell
   * @returns {number} finite only for an ordinary number that says nothing new about the decimal mark
   */
  plain(cell) {
    if (!isDecimal(cell) || (this.#mark !== "." && cell.includes("."))) return Number.NaN;
    if (this.#mark !== ",") return Number(cell);
    const comma = cell.indexOf(",");
    return Number(comma < 0 ? cell : `${cell.slice(0, comma)}.${cell.slice(comma + 1)}`);
  }

  /**
   * @param {string} cell
   * @param {number} line
   * @returns {number | undefined} NaN for a missing value, and undefined for text
   */
  read(cell, line) {
    const plain = this.plain(cell);
    if (Number.isFinite(plain)) return plain;
    if (!PLAIN.test(cell)) return this.#unusual(cell, line);
    const mark = cell.includes(".") ? "." : cell.includes(",") ? "," : "";
    if (mark && mark !== this.decimal && !this.#proof[mark]) {
      if (!DOUBTFUL.test(cell)) this.#prove(mark, cell, line);
      else if (this.decimal) return this.#ungroup(cell, mark);
      else this.#doubt[mark] ??= { line, cell };
    }
    const x = Number(mark === "," ? cell.replace(",", ".") : cell);
    if (!Number.isFinite(x))
      throw badLine(line, `${quote(cell)} is too large for a number; mend it, or write Inf`);
    return x;
  }

  /**
   * @param {string} cell
   * @param {number} line
   * @returns {number | undefined}
   */
  #unusual(cell, line) {
    if (MISSING.test(cell)) return Number.NaN;
    const text = bare(cell);
    if (text !== cell) return this.read(text, line);
    if (SINGLE.test(cell)) return this.read(cell.replace("f", "e"), line);
    if (INFINITE.test(cell)) return cell[0] === "-" ? -Infinity : Infinity;
    if (LOGICAL.test(cell)) {
      this.notes.add("Read true as 1 and false as 0.");
      return Number(cell.length === "true".length);
    }
    const [, separator, mark] = GROUPED.exec(cell) ?? [];
    if (!separator) return undefined;
    const implied = mark ?? { ".": ",", ",": "." }[separator];
    if (implied) this.#prove(implied, cell, line);
    this.#grouped ||= separator === "." || separator === ",";
    return this.#ungroup(cell, separator);
  }

  /**
   * @param {string} cell
   * @param {string} separator
   */
  #ungroup(cell, separator) {
    this.notes.add(`Read ${quote(separator)} as a separator of thousands.`);
    return Number(cell.replaceAll(separator, "").replace(",", "."));
  }

  /**
   * @param {string} mark
   * @param {string} cell
   * @param {number} line
   */
  #prove(mark, cell, line) {
    const other = this.#proof[mark === "." ? "," : "."];
    if (other) {
      const cause = `${quote(cell)} and ${quote(other.cell)} on line ${other.line} have different decimal marks`;
      throw badLine(line, `${cause}; use one throughout`);
    }
    if (this.decimal && mark !== this.decimal) {
      throw badLine(
        line,
        `${quote(cell)} does not have the decimal mark "${this.decimal}"; use one throughout`,
      );
    }
    this.#proof[mark] ??= { line, cell };
    this.#mark = mark;
  }

  /**
   * Judges the doubtful values, which have been read as decimals.
   * @param {string} usual the decimal mark that goes with the file's layout
   * @returns {string | undefined} a decimal mark with which to read the file again
   */
  settle(usual) {
    const proved = this.#proof["."] ? "." : this.#proof[","] && ",";
    const decimal = this.decimal ?? proved ?? usual;
    const doubt = this.#doubt[decimal === "." ? "," : "."];
    if (doubt && this.#grouped) return decimal;
    if (doubt) {
      const readings = `${doubt.cell.replace(",", ".")} as a decimal or ${doubt.cell.replace(/[.,]/, "")}`;
      const mend =
        'save the file without separators of thousands and with decimal points, or set decimal to "." or ","';
      throw badLine(doubt.line, `${quote(doubt.cell)} could be ${readings}; ${mend}`);
    }
    if (decimal === "," && (proved || this.#doubt[","])) this.notes.add("Read commas as decimal marks.");
    return undefined;
  }
}
