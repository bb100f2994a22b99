import { fileURLToPath } from "node:url";

/** @param {string} path relative to the root of the repository */
export const fromRoot = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/** @param {string} name a file of the build output */
export const dist = (name) => fromRoot(`web/dist/${name}`);
