// Refuses what is far too large by its length alone, before seconds go into copying it for Go.
// The limits are those of core/internal/fault.

import { isArray } from "./arguments.js";
import { VariateError } from "./errors.js";

/** Go needs room for a few copies of a message within wasm's 4 GB. */
const MAX_PASSED = 2 ** 26;
/** The words of a message that are not its data. */
const OVERHEAD = 1024;
export const MAX_WORDS = MAX_PASSED + OVERHEAD;

const MAX_DIMENSION = 4096;
const MAX_ENTRIES = 2 ** 24;
/** Rows this short may be the entries of a sparse matrix, which has no limit on their number. */
const SPARSE_ROW = 3;

export const tooManyNumbers = () =>
  new VariateError("limit", "one call takes at most 2^26 numbers; pass a part of the data");

/** @param {unknown[]} args */
export function checkCall(args) {
  let total = 0;
  for (const arg of args) if (isArray(arg) && arg.length > OVERHEAD) total += arg.length;
  if (total > MAX_PASSED) throw tooManyNumbers();
}

/**
 * @param {string} parameter
 * @param {unknown} value
 */
export function checkParameter(parameter, value) {
  /** @param {string} size */
  const refusal = (size) => new VariateError("limit", `${parameter} ${size}`, { parameter });
  if (typeof value === "string" && value.length > MAX_ENTRIES) {
    throw refusal(`is ${value.length} characters long; a formula's limit is 64 KB`);
  }
  if (!isArray(value)) return;
  const { length, 0: row } = value;
  if (length > MAX_ENTRIES) throw refusal(`has ${length} entries; the limit is ${MAX_ENTRIES}`);
  if (isArray(row) && row.length > SPARSE_ROW && length * row.length > MAX_ENTRIES) {
    throw refusal(`is ${length} × ${row.length}; the limit is ${MAX_DIMENSION} each way`);
  }
}
