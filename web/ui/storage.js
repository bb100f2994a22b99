/**
 * Reads what this browser keeps under a name, after setting it if a value is given. Storage may be forbidden,
 * as in a sandboxed frame.
 * @param {string} name
 * @param {string} [value]
 */
export function stored(name, value) {
  try {
    if (value !== undefined) localStorage.setItem(`variate-${name}`, value);
    return localStorage.getItem(`variate-${name}`) ?? undefined;
  } catch {
    return value;
  }
}
