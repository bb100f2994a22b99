// From wherever the module is to a running library, with a specific error for each way that fails.

import { isRecord, kindOf, noOptions, wrong } from "./arguments.js";
import { BROWSER_NEEDED, isOldBrowser } from "./browser.js";
import { VariateError } from "./errors.js";
import { openLibrary } from "./library.js";
import { nodeModule } from "./platform.js";

/** @import * as Types from "./types.js" */

/**
 * @param {string} message
 * @param {unknown} [cause]
 */
const failed = (message, cause) => new VariateError("load-failed", message, { cause });

/** A bundler may leave the module behind. */
export const OTHER_WAYS =
  'pass load({ wasm }) its address, or import "variate/inline", which holds the module';

/** @param {string | URL} place */
async function fetchBytes(place) {
  const fs = await nodeModule("fs/promises");
  const local = /^file:/.test(String(place));
  let response;
  try {
    if (fs && local) return await fs.readFile(new URL(place));
    if (fs && !/^[a-z]{2,}:/i.test(String(place))) return await fs.readFile(place);
    // Not compileStreaming, which refuses a server's wrong MIME type.
    response = await fetch(place);
    if (response.ok) return await response.arrayBuffer();
  } catch (cause) {
    const mend =
      !fs && (local || globalThis.location?.protocol === "file:")
        ? "a page opened from disk cannot fetch files, so use variate.global.js"
        : OTHER_WAYS;
    throw failed(`${place} could not be read (${cause}); ${mend}`, cause);
  }
  throw failed(`${place} gave HTTP ${response.status}; put variate.wasm there, ${OTHER_WAYS}`);
}

/** @param {unknown} source */
async function compile(source) {
  if (source instanceof WebAssembly.Module) return source;
  const bytes = typeof source === "string" || source instanceof URL ? await fetchBytes(source) : source;
  if (!ArrayBuffer.isView(bytes) && kindOf(bytes) !== "ArrayBuffer") {
    throw wrong("wasm", "a URL, bytes or a WebAssembly.Module", source);
  }
  try {
    return await WebAssembly.compile(/** @type {BufferSource} */ (bytes));
  } catch (cause) {
    const message = /content.security|CSP|unsafe-eval|disallowed by embedder/i.test(String(cause))
      ? "the page's Content-Security-Policy forbids WebAssembly; add 'wasm-unsafe-eval' to script-src"
      : isOldBrowser()
        ? BROWSER_NEEDED
        : `the file is not a whole WebAssembly module (${cause}); check that the address gives variate.wasm, ${OTHER_WAYS}`;
    throw failed(message, cause);
  }
}

/** @param {WebAssembly.Module} module */
async function start(module) {
  try {
    return await openLibrary(module);
  } catch (cause) {
    throw failed(
      `the module did not start (${cause}); use the variate.wasm that came with this script`,
      cause,
    );
  }
}

/**
 * Makes an entry point's `load`. Each call gives a library with its own memory; the entry point's
 * own module is compiled only once.
 * @param {() => unknown} find gives the entry point's own module, as anything that `wasm` may be
 * @param {string} explain what it means if that throws
 */
export function loader(find, explain) {
  /** @type {Promise<WebAssembly.Module> | undefined} */
  let own;
  const compileOwn = async () => {
    try {
      return await compile(await find());
    } catch (error) {
      own = undefined;
      if (error instanceof VariateError) throw error;
      throw failed(isOldBrowser() ? BROWSER_NEEDED : `${explain} (${error})`, error);
    }
  };
  /** @param {Types.LoadOptions} [options] */
  return async (options = {}, /** @type {unknown} */ extra = undefined) => {
    noOptions("load", extra);
    if (!isRecord(options)) throw wrong("options", "an object such as { wasm: url }", options);
    const unknown = Object.keys(options).find((key) => key !== "wasm");
    if (unknown !== undefined) {
      throw new VariateError("bad-argument", `load has no option "${unknown}"; use wasm`, {
        parameter: unknown,
      });
    }
    if (typeof WebAssembly === "undefined")
      throw failed("WebAssembly is switched off here; allow it for this page");
    if (options.wasm !== undefined) return start(await compile(options.wasm));
    own ??= Promise.resolve().then(compileOwn);
    return start(await own);
  };
}
