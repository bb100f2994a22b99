// The types of variate/data.

export { VariateError } from "../lib/types.js";

/** The largest input, in bytes or characters. */
export const MAX_BYTES: number;

/** Text, or the bytes of a file. */
export type Data = string | ArrayBuffer | Uint8Array | DataView;

/** Each is found from the data when left out. */
export interface ReadOptions {
  decimal?: "." | ",";
  /** A space stands for any run of white space. */
  delimiter?: "," | ";" | "\t" | "|" | " ";
  /** For bytes that are neither UTF-8 nor UTF-16, such as "windows-1250". */
  encoding?: string;
  /** "keep" leaves missing values in place as NaN, so that rows stay aligned. The default is "skip". */
  missing?: "skip" | "keep";
}

export interface Numbers {
  names: string[];
  columns: Float64Array<ArrayBuffer>[];
  /** Sentences that tell what was skipped or assumed. */
  notes: string[];
}

/** Reads columns of numbers from CSV, TSV, JSON, or a printout of R, Python, MATLAB or Julia. */
export function readNumbers(data: Data, options?: ReadOptions): Numbers;

/** Reads the same formats as an array of rows, none of whose entries may be missing. */
export function readMatrix(data: Data, options?: ReadOptions): number[][];
