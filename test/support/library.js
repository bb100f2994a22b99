// The built library, and the checks that most tests share.

import assert from "node:assert/strict";
import { load, VariateError } from "../../web/dist/variate.js";

export const v = await load();

/** Each statistical check fails a right sampler with this chance. */
export const ALPHA = 1e-9;

/** Asserts that `call` throws a VariateError with this code, and returns it. */
export function refuses(code, call, pattern = /./) {
  let caught;
  assert.throws(call, (error) => {
    caught = error;
    return true;
  });
  assert.ok(caught instanceof VariateError, caught);
  assert.equal(caught.code, code, caught.message);
  assert.match(caught.message, pattern);
  return caught;
}

/** Asserts a relative error of at most `tolerance`. */
export function close(got, want, tolerance) {
  assert.ok(Math.abs(got - want) <= tolerance * Math.abs(want), `got ${got}, want ${want}`);
}
