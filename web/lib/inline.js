// Entry point of the builds that hold the module, gzipped and in base 64.

import { decodeBase64 } from "./base64.js";
import { loader } from "./load.js";

export { VariateError } from "./errors.js";

/** Inflates straight into one array, which is quicker than gathering the stream in a Response. */
async function unpack() {
  const packed = decodeBase64(PACKED_WASM);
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

export const load = loader(unpack, "the module could not be unpacked");
