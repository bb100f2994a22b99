// The distribution object.

import {
  count,
  guardMethods,
  isRecord,
  MAX_NUMBERS,
  MAX_RECORDED,
  noOptions,
  optionsOf,
  RESIDENT,
  wrong,
} from "./arguments.js";
import { allocate, evaluate, FUNCTIONS, fill } from "./blocks.js";
import { brief } from "./brief.js";
import { fromSpec, specOf } from "./build.js";
import { VariateError } from "./errors.js";
import { fillByDesign } from "./estimate.js";
import { sampleParallel } from "./parallel.js";
import { Rng, streamFor, streamOf, unseededStream } from "./rng.js";

/** @import { Recipe } from "./build.js" */
/** @import { Stream } from "./rng.js" */
/** @import * as Types from "./types.js" */

const CHUNK = 65536;
const MAX_STEPS = 2 ** 20;

/** @implements {Types.Distribution} */
export class Distribution {
  #recipe;
  /** @type {Record<string, (x: any) => any> | undefined} those that #function has made */
  #functions;

  /** @param {Recipe} recipe */
  constructor(recipe) {
    this.#recipe = recipe;
  }

  get [RESIDENT]() {
    return this.#recipe;
  }

  /**
   * @template {object} T
   * @param {string} owner
   * @param {T | undefined} options
   * @param {string[]} more options besides seed and rng
   */
  #options(owner, options, ...more) {
    return optionsOf(this.#recipe.bridge, owner, options, ["seed", "rng", ...more]);
  }

  /**
   * @template T
   * @param {Types.Randomness} options
   * @param {(stream: Stream) => T} work
   */
  #withStream(options, work) {
    const stream = streamFor(this.#recipe.bridge, options);
    try {
      return work(stream);
    } finally {
      if (options.seed !== undefined) stream.close();
    }
  }

  /**
   * @param {number} n
   * @param {Types.SampleOptions} [options]
   */
  sample(n, options) {
    const length = count("n", n, MAX_NUMBERS / this.dim, "use chunks, which has none") * this.dim;
    const checked = this.#options("sample", options, "out", "design");
    return this.#withStream(checked, (stream) => {
      const out = allocate(length, checked.out);
      if (checked.design !== undefined) return fillByDesign(this.#recipe, stream, out, checked.design);
      return fill(this.#recipe, stream, out);
    });
  }

  /** @param {Types.Rng} [rng] */
  draw(rng, /** @type {unknown} */ extra = undefined) {
    if (extra !== undefined) noOptions("draw", extra);
    const recipe = this.#recipe;
    const { bridge } = recipe;
    const stream = rng === undefined ? unseededStream(bridge) : streamOf(bridge, rng);
    if (recipe.dim > 1 || recipe.functions) {
      const out = fill(recipe, stream, new Float64Array(recipe.dim));
      return recipe.dim > 1 ? out : out[0];
    }
    try {
      const x = bridge.runtime.exports.draw(recipe.enter(), stream.enter());
      if (Number.isNaN(x)) bridge.raise();
      return x;
    } catch (error) {
      throw bridge.recover(error);
    }
  }

  /**
   * @param {number} n
   * @param {Types.Randomness} [options]
   */
  table(n, options) {
    const { dim, names } = this;
    count("n", n, MAX_RECORDED / dim, "use sample, which makes no objects");
    const values = this.sample(n, this.#options("table", options));
    // With 0 here, the engine would lay out every row's fields again as each first took a fraction.
    /** @type {Record<string, any>} */
    const blank = Object.fromEntries(names.map((name) => [name, null]));
    return Array.from({ length: n }, (_, i) => {
      const row = { ...blank };
      for (let j = 0; j < dim; j++) row[names[j]] = values[i * dim + j];
      return row;
    });
  }

  /**
   * @param {number} n
   * @param {Types.ChunkOptions} [options]
   */
  chunks(n, options) {
    const recipe = this.#recipe;
    count("n", n, Number.MAX_SAFE_INTEGER);
    const { size = Math.ceil(CHUNK / recipe.dim), ...randomness } = this.#options("chunks", options, "size");
    if (count("size", size, MAX_NUMBERS / recipe.dim) === 0) throw wrong("size", "at least 1", size);
    const stream = streamFor(recipe.bridge, randomness);
    return (function* () {
      for (let done = 0; done < n; done += size) {
        yield fill(recipe, stream, allocate(Math.min(size, n - done) * recipe.dim));
      }
    })();
  }

  /**
   * @param {number} n
   * @param {Types.ParallelOptions} [options]
   */
  async sampleParallel(n, options) {
    const length = count("n", n, MAX_NUMBERS / this.dim, "use chunks, which has none") * this.dim;
    const checked = this.#options("sampleParallel", options, "workers", "signal", "onProgress");
    const stream = streamFor(this.#recipe.bridge, checked);
    return sampleParallel(this.#recipe, this.toJSON(), stream, allocate(length), checked);
  }

  /**
   * @param {number} n
   * @param {Types.TraceOptions} [options]
   * @returns {Types.Trace}
   */
  trace(n, options) {
    count("n", n, MAX_RECORDED / this.dim, "trace fewer draws, and sample the rest");
    const { maxSteps = 1000, ...randomness } = this.#options("trace", options, "maxSteps");
    count("maxSteps", maxSteps, MAX_STEPS);
    return this.#withStream(randomness, (stream) => this.#call("trace", new Rng(stream), n, maxSteps));
  }

  /**
   * @param {string} operation
   * @param {unknown[]} args
   */
  #call(operation, ...args) {
    return this.#recipe.bridge.call(operation, this, ...args);
  }

  /**
   * Makes a function that keeps its distribution, so that it can be handed to `map` or to a plot.
   * @param {string} name
   * @returns {(x: any) => any}
   */
  #function(name) {
    const recipe = this.#recipe;
    const which = FUNCTIONS.indexOf(name);
    const ofPoint = name.endsWith("pdf") && (recipe.vector || recipe.dim > 1);
    this.#functions ??= {};
    this.#functions[name] = (x, /** @type {unknown} */ options = undefined) => {
      if (isRecord(options)) this.#refuse(name, options);
      return ofPoint ? this.#call("density", x, name === "logpdf") : evaluate(recipe, which, x);
    };
    return this.#functions[name];
  }

  /**
   * Refuses options such as R's, which would otherwise be dropped without a word.
   * @param {string} name
   * @param {object} options
   */
  #refuse(name, options) {
    const [parameter] = Object.keys(options);
    if (parameter === undefined) return;
    const mend = "sf and isf give the upper tail, and logpdf, logcdf and logsf give logarithms";
    throw new VariateError("bad-argument", `${name} has no option "${parameter}"; ${mend}`, { parameter });
  }

  get pdf() {
    return this.#functions?.pdf ?? this.#function("pdf");
  }

  get logpdf() {
    return this.#functions?.logpdf ?? this.#function("logpdf");
  }

  get cdf() {
    return this.#functions?.cdf ?? this.#function("cdf");
  }

  get sf() {
    return this.#functions?.sf ?? this.#function("sf");
  }

  get logcdf() {
    return this.#functions?.logcdf ?? this.#function("logcdf");
  }

  get logsf() {
    return this.#functions?.logsf ?? this.#function("logsf");
  }

  get quantile() {
    return this.#functions?.quantile ?? this.#function("quantile");
  }

  get isf() {
    return this.#functions?.isf ?? this.#function("isf");
  }

  get dim() {
    return this.#recipe.dim;
  }

  /** @returns {string[]} */
  get names() {
    return this.#call("property", "names");
  }

  get discrete() {
    return this.#call("property", "discrete");
  }

  get support() {
    return this.#call("property", "support");
  }

  get mean() {
    return this.#call("property", "mean");
  }

  get variance() {
    return this.#call("property", "variance");
  }

  /**
   * @param {string | ((x: number) => number | boolean)} g
   * @param {Types.ExpectOptions} [options]
   * @returns {number}
   */
  expect(g, options) {
    const { params } = optionsOf(this.#recipe.bridge, "expect", options, ["params"]);
    return this.#call("expect", g, params);
  }

  get covariance() {
    return this.#call("property", "covariance");
  }

  get info() {
    return this.#call("property", "info");
  }

  /** @returns {Types.Spec} */
  toJSON() {
    return this.#call("spec");
  }

  toString() {
    return brief(this.toJSON());
  }

  /** @returns {string} what a notebook's inspector shows as the object's name */
  get [Symbol.toStringTag]() {
    return #recipe in this ? String(this) : "Distribution";
  }

  /**
   * Shows the spec in Node's console, which would otherwise print an empty object.
   * @param {number} _depth
   * @param {object} options
   * @param {(value: unknown, options: object) => string} inspect
   */
  [Symbol.for("nodejs.util.inspect.custom")](_depth, options, inspect) {
    return `Distribution ${inspect(this.toJSON(), options)}`;
  }

  /**
   * @param {string} type
   * @param {unknown} parameters
   */
  #derive(type, parameters) {
    const spec = { ...specOf(type, parameters), base: this.#call("restate") ?? this };
    return new Distribution(fromSpec(this.#recipe.bridge, spec));
  }

  /** @param {ArrayLike<number>} indices */
  marginal(indices) {
    return this.#derive("marginal", { indices });
  }

  /**
   * @param {Types.Matrix} A
   * @param {ArrayLike<number>} [b]
   */
  affine(A, b) {
    return this.#derive("affine", { A, b });
  }

  /** @param {Types.GivenOptions} options */
  given(options) {
    return this.#derive("given", options);
  }

  /** @param {Types.ObserveOptions} options */
  observe(options) {
    return this.#derive("observe", options);
  }

  /**
   * @param {ArrayLike<number>} x
   * @returns {number}
   */
  mahalanobis(x) {
    return this.#call("mahalanobis", x);
  }
}

guardMethods(Distribution.prototype, "draw");
