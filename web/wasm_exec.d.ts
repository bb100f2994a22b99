// The build copies wasm_exec.js from the Go toolchain, and wraps it in this function, whose
// parameters hide globalThis, fs, setTimeout and performance from it.
export function defineGo(
  scope: object,
  fs: object,
  setTimeout: () => number,
  performance: { now(): number },
): new () => {
  importObject: WebAssembly.Imports;
  exit: (code: number) => void;
  run(instance: WebAssembly.Instance): Promise<void>;
};
