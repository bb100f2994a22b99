// Entry point of the builds that hold the module, gzipped and in base 64.

import { loader } from "./load.js";

export { VariateError } from "./errors.js";

function unpack() {
  const text = atob(PACKED_WASM);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).arrayBuffer();
}

export const load = loader(unpack);
