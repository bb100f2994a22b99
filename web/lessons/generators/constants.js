/** The constants of a linear congruential generator, as the reader types them. */

import { InputError } from "../../ui/kit/index.js";

/** @import { Input } from "../../ui/kit/lesson.js" */

export const RANDU = { a: "65539", c: "0", m: "2^31" };
export const DEFAULT_LCG = { a: "1103515245", c: "12345", m: "2^32" };

/**
 * @param {{ a: string, c: string, m: string }} preset
 * @param {Input["when"]} [when]
 * @returns {Record<string, Input>}
 */
export const constantInputs = ({ a, c, m }, when) => ({
  a: { kind: "text", label: "Multiplier a", value: a, when },
  c: { kind: "text", label: "Increment c", value: c, when },
  m: { kind: "text", label: "Modulus m", value: m, when, hint: "Such as 2^31 - 1. At most 2^64." },
});

/** @param {string} name @param {string} text */
function readWhole(name, text) {
  const plain = text.replace("−", "-").replace("**", "^").trim();
  const parts = /^(\d{1,30})(?:\s*\^\s*(\d{1,2}))?(?:\s*([+-])\s*(\d{1,30}))?$/.exec(plain);
  if (!parts) throw new InputError(name, "Type a whole number, such as 65539, 2^32 or 2^31 - 1.");
  const [, base, power = "1", sign = "", offset = "0"] = parts;
  return BigInt(base) ** BigInt(power) + BigInt(sign + offset);
}

/** Exact, however large. @param {Record<string, string>} typed */
export const readConstants = ({ a, c, m }) => ({
  a: readWhole("a", a),
  c: readWhole("c", c),
  m: readWhole("m", m),
});
