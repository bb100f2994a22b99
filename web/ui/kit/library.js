/** The library's types, and what the page needs to know of its errors. */

/** @typedef {Awaited<ReturnType<typeof import("#variate").load>>} Variate */
/** @typedef {import("#variate").Distribution} Distribution */
/** @typedef {import("#variate").Sampler<any>} Sampler */

/**
 * Lets any distribution be asked anything; what it lacks throws `unsupported`.
 * @param {Sampler | undefined} sampler
 */
export const loosely = (sampler) => /** @type {Distribution | undefined} */ (sampler);

/**
 * The result of `ask`, or undefined where the distribution does not know it, as with the cdf of a model.
 * @template T
 * @param {() => T} ask
 */
export function known(ask) {
  try {
    return ask();
  } catch (error) {
    if (/** @type {{ code?: string }} */ (error).code === "unsupported") return undefined;
    throw error;
  }
}

/** @type {WeakMap<Variate, import("#variate").CatalogEntry[]>} */
const catalogs = new WeakMap();

/** The catalog's entry for a type. @param {Variate} v @param {string} type */
export function familyOf(v, type) {
  if (!catalogs.has(v)) catalogs.set(v, v.catalog());
  return catalogs.get(v)?.find((family) => family.type === type);
}
