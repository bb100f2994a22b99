/** How the library understands what is typed in a view's boxes. */

import { joinSpec } from "../spec-fields.js";
import { readConstants } from "./inputs.js";

/** @import { Variate } from "../kit/library.js" */
/** @import { Reading, Typed } from "./protocol.js" */

/** A longer formula is no easier to check when it is typeset. */
const LONGEST = 2000;

/** A named family with every parameter by name. @param {Variate} v @param {string} text */
function byName(v, text) {
  const { type, method, ...given } = v.from(text).toJSON();
  if (!Object.values(given).every((x) => typeof x === "number")) return undefined;
  return joinSpec(type, Object.entries({ ...given, method: `"${method}"` }));
}

/** @param {Variate} v @param {Typed} typed @returns {Reading} */
export function readingOf(v, typed) {
  const { text, as, constants } = typed;
  try {
    if (as === "named") return { typed, named: byName(v, text) };
    if (text.length > LONGEST) return { typed };
    return { typed, ...v.typeset(text, { as, params: readConstants(v, constants) }) };
  } catch {
    // The job that follows meets the same fault, and reports it.
    return { typed };
  }
}
