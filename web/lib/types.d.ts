// The public types. The build adds one function for each type in the catalog to make variate.d.ts.

export type ErrorCode =
  | "bad-argument"
  | "bad-formula"
  | "bad-data"
  | "bound-violated"
  | "not-log-concave"
  | "not-integrable"
  | "unbounded"
  | "no-acceptance"
  | "not-positive-semidefinite"
  | "unsupported"
  | "limit"
  | "load-failed";

/** The error that every failure throws. */
export class VariateError extends Error {
  constructor(code: ErrorCode, message: string, details?: Record<string, unknown>);
  code: ErrorCode;
  /** The parameter at fault. */
  parameter?: string;
  /** The offset of the fault in a formula or other text, from 0. */
  position?: number;
  /** Where text can be read in several ways, or has a likely mend: the whole text, rewritten for each. */
  choices?: string[];
  /** With `choices`: the part of each that was rewritten. */
  mends?: string[];
  /** With `choices`: the text that each replaces. It may be one formula of a longer spec. */
  text?: string;
  /** Where a parameter is an array with an entry for each draw: the entry at fault. */
  index?: number;
  /** With `bad-data`: the line at fault, from 1. */
  line?: number;
  /** With `bound-violated`: a point that shows it. */
  x?: number | number[];
  /** With `bound-violated`: a bound that would do. */
  bound?: number;
  logBound?: number;
}

export interface LoadOptions {
  /** The module: where to fetch it, its bytes, or itself. */
  wasm?: string | URL | ArrayBuffer | ArrayBufferView | WebAssembly.Module;
}

/** A value whose type depends on a method or a dimension chosen at run time. */
// biome-ignore lint/suspicious/noExplicitAny: unknown would make callers cast what they already know
export type Varying = any;

export type Seed = number | bigint | string;
export type Algorithm =
  "xoshiro256++" | "pcg64" | "mt19937" | "lcg" | "r" | "python" | "numpy" | "numpy-legacy";

/** The constants of Xn = (a·Xn−1 + c) mod m. */
export interface LcgConstants {
  a?: number | bigint | string;
  c?: number | bigint | string;
  m?: number | bigint | string;
}

export interface RngOptions extends LcgConstants {
  algorithm?: Algorithm;
}

/** A saved generator: plain data that JSON carries. */
export interface RngState {
  version: number;
  algorithm: Algorithm;
  [field: string]: unknown;
}

export interface ChoiceOptions {
  /** The number of items to choose. Without it, the result is one item. */
  size?: number;
  /** Whether an item may be chosen again; true by default. */
  replace?: boolean;
  /** The items' relative chances. Without replacement they act one draw after another. */
  weights?: ArrayLike<number>;
}

type Numbers = Exclude<TypedArray, BigInt64Array | BigUint64Array>;
type TypedArray =
  | Float64Array
  | Float32Array
  | Int32Array
  | Uint32Array
  | Int16Array
  | Uint16Array
  | Int8Array
  | Uint8Array
  | Uint8ClampedArray
  | BigInt64Array
  | BigUint64Array;
type PerDraw<Parameters> = { [Name in keyof Parameters]: number | ArrayLike<number> };
type OneArray<Parameters> = {
  [Name in keyof Parameters]-?: Record<Name, ArrayLike<number>>;
}[keyof Parameters];

/** A generator's method for a family: one draw, n draws, or a draw for each entry of the arrays given. */
export interface Draws<Parameters> {
  (...parameters: Partial<Parameters> extends Parameters ? [Parameters?] : [Parameters]): number;
  (parameters: PerDraw<Parameters> & OneArray<Parameters>): Float64Array<ArrayBuffer>;
  (
    parameters: PerDraw<Parameters> | (Partial<Parameters> extends Parameters ? undefined : never),
    n: number,
  ): Float64Array<ArrayBuffer>;
  (parameters: PerDraw<Parameters>, n?: number): number | Float64Array<ArrayBuffer>;
}

/** A generator. It also has a method for each family whose parameters are all numbers. */
export interface Rng {
  readonly algorithm: Algorithm;
  /** The next uniform, in [0, 1). */
  random(): number;
  /** `random` as a plain function, for `d3.randomNormal.source` and the like. */
  source(): () => number;
  /** Chooses from items, or from 0…n−1. */
  choice(items: number | Numbers, options: ChoiceOptions & { size: number }): Float64Array<ArrayBuffer>;
  choice<T>(items: ArrayLike<T>, options: ChoiceOptions & { size: number }): T[];
  choice(n: number, options?: ChoiceOptions & { size?: undefined }): number;
  choice<T>(items: ArrayLike<T>, options?: ChoiceOptions & { size?: undefined }): T;
  /** Shuffles an array in place, and returns it. */
  shuffle<T extends unknown[] | TypedArray>(array: T): T;
  /** A shuffled copy of items, or of 0…n−1. */
  permutation(n: number): Float64Array<ArrayBuffer>;
  permutation<T>(items: readonly T[]): T[];
  permutation<T extends TypedArray>(items: T): T;
  /** The next n bytes of raw output. */
  bytes(n: number): Uint8Array<ArrayBuffer>;
  /** The next k independent generators. */
  spawn(k: number): Rng[];
  toJSON(): RngState;
}

/** Where draws come from. With neither, they cannot be repeated. */
export interface Randomness {
  seed?: Seed;
  rng?: Rng;
}

/** A way to spread draws more evenly than chance would. Each still has its law. */
export type Design = "antithetic" | "latin" | "sobol";

export interface SampleOptions extends Randomness {
  /** For a law with a quantile, a Gaussian, a Gaussian copula, or independent parts of those. */
  design?: Design;
  /** An array of n × dim numbers to fill and return. */
  out?: Float64Array;
}

export interface ChunkOptions extends Randomness {
  /** Draws in each chunk. */
  size?: number;
}

export interface TraceOptions extends Randomness {
  /** Steps to keep; 1000 by default. The counts cover the whole run. */
  maxSteps?: number;
}

export interface ParallelOptions extends Randomness {
  workers?: number;
  signal?: AbortSignal;
  /** Called with the share that is done, up to 1. */
  onProgress?: (share: number) => void;
}

/** One step of a method, with that method's own quantities. */
export interface Step {
  /** The index of the draw that it belongs to. */
  draw: number;
  /** The draw, on its last step. */
  value?: Varying;
  accepted?: boolean;
  [quantity: string]: Varying;
}

export interface Trace {
  values: Float64Array<ArrayBuffer>;
  steps: Step[];
  proposals: number;
  densityCalls: number;
  /** The proposals behind each draw. */
  waits: Float64Array<ArrayBuffer>;
}

/** The method, and what its set-up found. */
export interface Info {
  method: string;
  bound?: number;
  logBound?: number;
  acceptance?: number;
  box?: { a: number; bMinus: number; bPlus: number };
  uError?: number;
  rank?: number;
  volume?: number;
  /** Of the box that a Gaussian vector is truncated to. */
  logProbability?: number;
  [finding: string]: Varying;
}

/** A distribution as plain data. */
export interface Spec {
  type: string;
  method?: string;
  [parameter: string]: Varying;
}

export type Matrix = readonly ArrayLike<number>[];
/** A number that may be infinite; JSON carries an infinity as a string. */
export type Extended = number | "Infinity" | "-Infinity";
/** A formula, or a function of the same variables. */
export type FormulaLike = string | ((...variables: Varying[]) => number | boolean);
/** A distribution, its spec, or the spec's text form. */
export type DistributionLike = Sampler | Spec | string;

export interface RealFunction {
  (x: number): number;
  (x: ArrayLike<number>): Float64Array<ArrayBuffer>;
}

/** What every distribution has. */
export interface Sampler<Draw = number | Float64Array<ArrayBuffer>> {
  /** n draws, row-major. */
  sample(n: number, options?: SampleOptions): Float64Array<ArrayBuffer>;
  draw(rng?: Rng): Draw;
  /** n draws as objects keyed by `names`. */
  table(n: number, options?: Randomness): Record<string, number>[];
  /** `sample` in pieces, in constant memory. */
  chunks(n: number, options?: ChunkOptions): IterableIterator<Float64Array<ArrayBuffer>>;
  /** n draws from spawned generators, the same for any number of workers. */
  sampleParallel(n: number, options?: ParallelOptions): Promise<Float64Array<ArrayBuffer>>;
  /** `sample`, with the steps that led to the draws. */
  trace(n: number, options?: TraceOptions): Trace;
  readonly dim: number;
  readonly names: string[];
  readonly discrete: boolean;
  readonly info: Info;
  toJSON(): Spec;
}

export interface Univariate extends Sampler<number> {
  /** The density, or the mass where discrete. */
  readonly pdf: RealFunction;
  readonly logpdf: RealFunction;
  readonly cdf: RealFunction;
  /** P(X > x), accurate where 1 − cdf is not. */
  readonly sf: RealFunction;
  /** The logarithm of `cdf`, accurate where that underflows or rounds to 1. */
  readonly logcdf: RealFunction;
  /** The logarithm of `sf`, accurate where that underflows or rounds to 1. */
  readonly logsf: RealFunction;
  /** The least x with cdf(x) ≥ u. */
  readonly quantile: RealFunction;
  /** The least x with sf(x) ≤ u. */
  readonly isf: RealFunction;
  readonly mean: number;
  readonly variance: number;
  readonly support: [number, number];
  /** E g(X), by quadrature or summation: infinite where it diverges, and NaN where it does not exist. */
  expect(g: string | ((x: number) => number | boolean), options?: ExpectOptions): number;
}

export interface ExpectOptions {
  /** The constants of the formula. */
  params?: Record<string, number>;
}

export interface Multivariate extends Sampler<Float64Array<ArrayBuffer>> {
  readonly pdf: (point: ArrayLike<number>) => number;
  readonly logpdf: (point: ArrayLike<number>) => number;
  readonly mean: number[];
  readonly variance: number[];
  readonly covariance: number[][];
}

export interface GivenOptions {
  indices: ArrayLike<number>;
  values: ArrayLike<number>;
  /** The variance of the noise in the values, or one for each. */
  noise?: ArrayLike<number> | number;
  /** Whether a draw keeps the known components, and so the shape of a grid. */
  keep?: boolean;
  method?: "schur" | "update";
}

export interface ObserveOptions {
  H: Matrix;
  values: ArrayLike<number>;
  /** The covariance of the noise; or its variances, or one variance for all, if it is independent. */
  noise?: Matrix | ArrayLike<number> | number;
  method?: "schur" | "update";
}

export interface Gaussian extends Multivariate {
  marginal(indices: ArrayLike<number>): Gaussian;
  /** The law of AX + b. */
  affine(A: Matrix, b?: ArrayLike<number>): Gaussian;
  /** The other components, given these. */
  given(options: GivenOptions): Gaussian;
  /** All of X, given HX + noise = values. */
  observe(options: ObserveOptions): Gaussian;
  /** The squared Mahalanobis distance from the mean. */
  mahalanobis(x: ArrayLike<number>): number;
}

/** A Gaussian whose covariance is too large to form. */
export interface Field extends Multivariate {
  /** Some of its points, as a dense Gaussian. */
  marginal(indices: ArrayLike<number>): Gaussian;
  /** The other points, given these. */
  given(options: GivenOptions & { method?: "update" }): Field;
}

/** A distribution whose shape is known only at run time. What it lacks throws `unsupported`. */
export interface Distribution
  extends Sampler<Varying>,
    Pick<Univariate, "cdf" | "sf" | "logcdf" | "logsf" | "quantile" | "isf" | "support" | "expect">,
    Pick<Gaussian, "covariance" | "mahalanobis"> {
  readonly pdf: ((x: number) => number) & ((x: ArrayLike<number>) => Varying);
  readonly logpdf: ((x: number) => number) & ((x: ArrayLike<number>) => Varying);
  readonly mean: Varying;
  readonly variance: Varying;
  marginal(indices: ArrayLike<number>): Distribution;
  affine(A: Matrix, b?: ArrayLike<number>): Distribution;
  given(options: GivenOptions): Distribution;
  observe(options: ObserveOptions): Distribution;
}

export interface CatalogParameter {
  name: string;
  doc: string;
  kind:
    | "number"
    | "integer"
    | "boolean"
    | "numbers"
    | "matrix"
    | "interval"
    | "formula"
    | "text"
    | "constants"
    | "distribution"
    | "distributions"
    | "data";
  required: boolean;
  default?: number;
  min?: number;
  max?: number;
  openMin?: boolean;
  openMax?: boolean;
  /** Whether it may be, or hold, an infinity. */
  infinite?: boolean;
  /** Whether an array may give a number for each component. */
  each?: boolean;
  /** Whether a distribution may stand in the number's place. */
  random?: boolean;
  slider?: [number, number];
}

export interface CatalogEntry {
  type: string;
  title: string;
  group: "continuous" | "discrete" | "built" | "own" | "multivariate";
  doc: string;
  parameters: CatalogParameter[];
  /** The default comes first. */
  methods: string[];
  /** A typical instance, in the text form. */
  example: string;
  /** The same law elsewhere, or "": `{name}` is a parameter, `{N}` the count, and " | " parts alternatives. */
  r: string;
  scipy: string;
  d3: string;
  /** A difference in convention to beware of, or "". */
  note: string;
}

export interface TestResult {
  statistic: number;
  pValue: number;
}

export interface ChiSquaredResult extends TestResult {
  /** The number of cells, less one, and less `fitted`. */
  df: number;
  /** A value of the sample that the distribution cannot give; `pValue` is then 0. */
  impossible?: number;
}

/** How a sample was rounded: to a step such as 0.01, or as its own digits show. */
export type Resolution = number | "auto";

export interface KsOptions {
  /** As in R and SciPy: `"greater"` is that the cdf of x lies above the other, so that x is smaller. */
  alternative?: "two-sided" | "less" | "greater";
  resolution?: Resolution;
}

export interface ChiSquaredOptions {
  /** The number of parameters that were estimated from x. */
  fitted?: number;
  resolution?: Resolution;
}

export interface Finding {
  kind:
    | "rate-for-scale"
    | "variance-for-sd"
    | "swapped"
    | "shifted"
    | "rescaled"
    | "outside-support"
    | "tails"
    | "shape"
    | "dependent"
    | "repeats"
    | "rounded"
    | "sorted"
    | "too-few";
  message: string;
  /** A law that the sample does fit. */
  fits?: Spec;
  /** With `tails` and `shape`: where the sample has too many values, or too few; reversed for both tails. */
  range?: [number, number];
  /** With `outside-support`: an impossible value. */
  value?: number;
  /** With `dependent` and `repeats`: how far back the related value lies; 0 for a drift. */
  lag?: number;
  /** With `rounded`, unless to significant digits: the step. */
  step?: number;
}

export interface Diagnosis {
  /** Whether the findings are at most `rounded`, `sorted` and `too-few`. */
  consistent: boolean;
  /** The likeliest cause comes first. */
  findings: Finding[];
}

export interface HistogramOptions {
  /** The number of bins, or their edges. */
  bins?: number | ArrayLike<number>;
  range?: ArrayLike<number>;
}

export interface Histogram {
  edges: Float64Array<ArrayBuffer>;
  counts: Float64Array<ArrayBuffer>;
  /** Each bin's share of all the values, over its width. */
  density: Float64Array<ArrayBuffer>;
  /** The counts of values outside the edges. */
  below: number;
  above: number;
}

export interface Summary {
  n: number;
  mean: number;
  sd: number;
  standardError: number;
  min: number;
  median: number;
  max: number;
  /** Keyed by probability, as in `quantiles[0.975]`. */
  quantiles: Record<number, number>;
}

export interface HullDobell {
  fullPeriod: boolean;
  conditions: { name: string; text: string; holds: boolean }[];
}

export interface Checks {
  /** The Kolmogorov–Smirnov test against a continuous distribution or another sample. */
  ksTest(x: ArrayLike<number>, target: DistributionLike | ArrayLike<number>, options?: KsOptions): TestResult;
  /** Pearson's test against any univariate distribution. */
  chiSquaredTest(
    x: ArrayLike<number>,
    distribution: DistributionLike,
    options?: ChiSquaredOptions,
  ): ChiSquaredResult;
  /** What is wrong with x as independent draws from a univariate distribution, in words. */
  diagnose(x: ArrayLike<number>, distribution: DistributionLike): Diagnosis;
  histogram(x: ArrayLike<number>, options?: HistogramOptions): Histogram;
  summary(x: ArrayLike<number>, options?: { probabilities?: ArrayLike<number> }): Summary;
  /** Whether an LCG has period m. */
  hullDobell(constants?: LcgConstants): HullDobell;
  /** Six classical tests, which advance the generator. */
  testGenerator(rng: Rng): (TestResult & { name: string })[];
}

export interface EstimateOptions extends Randomness {
  /** The function whose mean is wanted. For a vector, a formula uses the distribution's `names`. */
  of: FormulaLike;
  distribution: DistributionLike;
  n: number;
  /** What to draw from in the distribution's place, for importance sampling. */
  proposal?: DistributionLike;
  design?: Design;
  /** The constants of `of`. */
  params?: Record<string, number>;
}

export interface Estimate {
  estimate: number;
  standardError: number;
  /** (Σw)²/Σw² for the weights w. With no proposal, the number of draws used. */
  effectiveSize: number;
  /** Present where the standard error should not be trusted. */
  warning?: string;
}

export interface GradientOptions extends Randomness {
  /** The function whose mean is differentiated. */
  of: FormulaLike;
  distribution: DistributionLike;
  /** The name of one of the distribution's parameters. */
  wrt: string;
  n: number;
  /** The constants of `of`. */
  params?: Record<string, number>;
}

export interface GradientEstimator {
  estimate: number;
  standardError: number;
  /** The variance of one draw's term. */
  variance: number;
  /** The terms of the first 10,000 draws. */
  terms: Float64Array<ArrayBuffer>;
}

export interface Gradient {
  pathwise: GradientEstimator | null;
  score: GradientEstimator | null;
  /** Why an estimator is null. */
  reasons: { pathwise?: string; score?: string };
  /** Present where the mean may not exist. */
  warning?: string;
}

export interface FormulaOptions {
  /** The formula's constants. */
  params?: Record<string, number>;
  /** Its variables, in order; by default the one name that is left over. */
  variables?: readonly string[];
}

/** Takes one argument for each variable. Arrays are of one length, and a number stands for a constant array. */
export interface FormulaFunction {
  (...point: number[]): number;
  (...points: (number | ArrayLike<number>)[]): Float64Array<ArrayBuffer>;
}

export interface TypesetOptions extends FormulaOptions {
  /** What the text is: "spec", "model", or the parameter whose formula it is, such as "pdf" or "cdf". */
  as?: string;
  /** A formula's variables; by default every name that is left over. */
  variables?: readonly string[];
}

export interface Typeset {
  /** The text as it is understood, as a `<math>` element. */
  mathml: string;
  /** The variables that a formula names. */
  variables: string[];
  /** Says what an odd name was more likely meant to be. */
  warning?: string;
}

export interface Formula {
  readonly variables: readonly string[];
  /** The formula as it was understood, as a `<math>` element. */
  readonly mathml: string;
  /** Says what an odd name, such as the `x2` of `3x2`, was more likely meant to be. */
  readonly warning: string | undefined;
  evaluate: FormulaFunction;
  /** The logarithm, right also where the value itself overflows or underflows. */
  log: FormulaFunction;
  /** The exact derivative by the first variable. */
  derivative: FormulaFunction;
  /** The derivative by a variable, the first by default, as a formula of its own. */
  partial(variable?: string): Formula;
}

/** All of the library but its constructors. */
export interface Library extends Checks {
  /** Builds a distribution from a spec or its text form. */
  from(spec: DistributionLike): Distribution;
  /** Reads a formula, to evaluate or differentiate it. */
  formula(text: string, options?: FormulaOptions): Formula;
  /** Shows how a formula, a spec or a model is understood, without building anything. */
  typeset(text: string, options?: TypesetOptions): Typeset;
  /** Estimates E[of(X)] from draws, in constant memory. */
  estimate(options: EstimateOptions): Estimate;
  /** Estimates the derivative of E[of(X)] by a parameter of X, in two ways. */
  gradient(options: GradientOptions): Gradient;
  catalog(): CatalogEntry[];
  algorithms(): Algorithm[];
  /** A generator; without a seed, its draws cannot be repeated. */
  rng(seed?: Seed, options?: RngOptions): Rng;
  restoreRng(state: RngState | string): Rng;
  /** The size of the wasm memory. */
  memoryBytes(): number;
  /** The compiled module, which a worker can be sent for `load({ wasm })`. */
  readonly module: WebAssembly.Module;
}
