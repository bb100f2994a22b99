// From a file's bytes to text whose lines end in \n.

import { kindOf, wrong } from "../lib/arguments.js";
import { VariateError } from "../lib/errors.js";
import { badLine, lineAt } from "./report.js";

/** @import { Notes } from "./report.js" */

/** The largest input, in bytes or characters. */
export const MAX_BYTES = 200e6;

/** How files that are not text begin. */
const SIGNATURES = [
  ["PK\x03\x04", "an Excel workbook or a zip archive"],
  ["\xd0\xcf\x11\xe0", "an Excel workbook"],
  ["\x1f\x8b", "compressed, or an R data file"],
  ["\x93NUMPY", "a NumPy binary file"],
  ["%PDF-", "a PDF"],
  ["{\\rtf", "rich text"],
];

/** @param {number} size */
function checkSize(size) {
  if (size <= MAX_BYTES) return;
  const message = `the data is ${Math.ceil(size / 1e6)} MB, and the limit is ${MAX_BYTES / 1e6} MB; use a part of it`;
  throw new VariateError("limit", message, { parameter: "data" });
}

/** @param {any} data */
function bytesOf(data) {
  if (kindOf(data).endsWith("ArrayBuffer")) {
    checkSize(data.byteLength);
    return data.byteLength ? new Uint8Array(data) : new Uint8Array();
  }
  if (!ArrayBuffer.isView(data) || !/^(Uint8Array|DataView)$/.test(kindOf(data))) {
    throw wrong("data", "a string or bytes (for a File, pass await file.arrayBuffer())", data);
  }
  checkSize(data.byteLength);
  return data.byteLength ? new Uint8Array(data.buffer, data.byteOffset, data.byteLength) : new Uint8Array();
}

/**
 * Finds UTF-16 by its mark, or by the zero byte beside each digit.
 * @param {string} head the first bytes, one a character
 */
function wideEncoding(head) {
  if (head.startsWith("\xff\xfe")) return "utf-16le";
  if (head.startsWith("\xfe\xff")) return "utf-16be";
  const zeros = [0, 0];
  for (let i = 0; i < head.length; i++) if (head[i] === "\0") zeros[i % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) <= head.length / 4) return undefined;
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
}

/**
 * Turns Windows' line ends into \n, which is far quicker in bytes than in text. Not for UTF-16.
 * @param {Uint8Array} bytes
 */
function withoutReturns(bytes) {
  if (!bytes.includes(13)) return bytes;
  const kept = new Uint8Array(bytes.length);
  let length = 0;
  for (let i = 0; i < bytes.length; i++) {
    const byte = bytes[i];
    if (byte !== 13 || bytes[i + 1] !== 10) kept[length++] = byte;
  }
  return kept.subarray(0, length);
}

/**
 * @param {Uint8Array} bytes
 * @param {string | undefined} encoding
 * @param {Notes} notes
 */
function decodeBytes(bytes, encoding, notes) {
  const head = String.fromCharCode(...bytes.subarray(0, 1024));
  const binary = SIGNATURES.find(([signature]) => head.startsWith(signature));
  if (binary) throw badLine(1, `this file is ${binary[1]}, not plain text; save the numbers as CSV`);
  const known = wideEncoding(head) ?? (head.startsWith("\xef\xbb\xbf") ? "utf-8" : encoding);
  if (known) return new TextDecoder(known).decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(withoutReturns(bytes));
  } catch {
    notes.add("The file is not UTF-8, and was read as Windows-1252; if names look wrong, set encoding.");
    return new TextDecoder("windows-1252").decode(bytes);
  }
}

/**
 * @param {unknown} data
 * @param {string | undefined} encoding
 * @param {Notes} notes
 */
export function decode(data, encoding, notes) {
  if (typeof data === "string") checkSize(data.length);
  let text = typeof data === "string" ? data : decodeBytes(bytesOf(data), encoding, notes);
  if (text.endsWith("\x1a")) text = text.slice(0, -1); // the end-of-file mark of DOS
  text = text.replace(/^(\ufeff|ï»¿)+/, "").replaceAll("\u200b", ""); // web pages leave zero-width spaces
  for (const end of ["\r\r\n", "\r\n", "\r", "\u2028", "\u2029"]) {
    if (text.includes(end[0])) text = text.replaceAll(end, "\n");
  }
  const zero = text.indexOf("\0");
  if (zero >= 0) {
    throw badLine(
      lineAt(text, zero),
      "a zero byte shows that this is not UTF-8 or UTF-16 text; save it as CSV",
    );
  }
  return text;
}
