/** @import { ErrorCode } from "./types.js" */

// Each bundle has its own copy of the class, so instanceof goes by a shared mark.
const MARK = Symbol.for("variate.error");

/** The error that every failure throws. */
export class VariateError extends Error {
  /**
   * @param {ErrorCode} code
   * @param {string} message names the cause and the mend
   * @param {{ parameter?: string, position?: number, [detail: string]: unknown }} [details]
   */
  constructor(code, message, details) {
    super(message);
    this.name = "VariateError";
    this.code = code;
    Object.assign(this, details);
  }

  get [MARK]() {
    return true;
  }

  /** @param {unknown} value */
  static [Symbol.hasInstance](value) {
    return typeof value === "object" && value !== null && MARK in value;
  }
}
