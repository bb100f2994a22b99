// Constants that scripts/build/library.js puts into the bundles.

/** variate.wasm, gzipped and in base 64. */
declare const PACKED_WASM: string;

/** web/lib/worker.js, bundled. */
declare const WORKER_SOURCE: string;
