/**
 * Gives one of Node's own modules, or undefined in a browser, in a way that bundlers leave alone.
 * @param {string} name
 * @returns {Promise<any>}
 */
export async function nodeModule(name) {
  const { process } = globalThis;
  if (!process?.versions?.node) return undefined;
  const id = `node:${name}`;
  return process.getBuiltinModule?.(id) ?? import(/* @vite-ignore */ /* webpackIgnore: true */ id);
}
