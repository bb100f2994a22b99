// Entry point of the builds that hold the module, gzipped and in base 64.

import { loader } from "./load.js";

export { VariateError } from "./errors.js";

/** @param {string} packed */
function decode(packed) {
  // Where it exists, this saves some 40 ms before a page's first draw.
  const { fromBase64 } = /** @type {{ fromBase64?: (text: string) => Uint8Array<ArrayBuffer> }} */ (
    Uint8Array
  );
  if (fromBase64) return fromBase64(packed);
  const text = atob(packed);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

function unpack() {
  return new Response(
    new Response(decode(PACKED_WASM)).body?.pipeThrough(new DecompressionStream("gzip")),
  ).arrayBuffer();
}

export const load = loader(unpack);
