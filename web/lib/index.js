// Entry point of variate.js, which finds the module beside itself.

import { loader, OTHER_WAYS } from "./load.js";

export { VariateError } from "./errors.js";

export const load = loader(
  () => new URL("./variate.wasm", import.meta.url),
  `this bundle cannot tell where variate.wasm is; ${OTHER_WAYS}`,
);
