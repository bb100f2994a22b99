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

/** Inflates straight into one array, which is quicker than gathering the stream in a Response. */
async function unpack() {
  const packed = decode(PACKED_WASM);
  const size = new DataView(packed.buffer).getUint32(packed.length - 4, true); // gzip ends with it
  const bytes = new Uint8Array(size);
  const { readable, writable } = new DecompressionStream("gzip");
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  const read = async () => {
    for (let at = 0; at < size; ) {
      const { value } = await reader.read();
      if (!value) break;
      bytes.set(value, at);
      at += value.length;
    }
  };
  await Promise.all([writer.write(packed), read()]);
  return bytes;
}

export const load = loader(unpack);
