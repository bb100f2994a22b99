/** Marks a reader's model against an exercise's target. */

import {
  blame,
  column,
  figure,
  histogram,
  InputError,
  known,
  percent,
  show,
  windowOf,
} from "../kit/index.js";
import { diagnosis } from "../plots/diagnosis.js";
import { readSeed } from "./inputs.js";

/** @import { Verdict } from "../kit/compare.js" */
/** @import { Figure } from "../kit/figure.js" */
/** @import { Distribution, Variate } from "../kit/library.js" */
/** @import { State } from "../fields.js" */
/** @import { Update } from "./protocol.js" */

/** @typedef {{ kind: string, message: string }} Finding */
/** @typedef {{ findings: Finding[], verdicts: Verdict[], pictures: Figure[] }} Comparison */

/** Enough to fail a spread that is off by 3%. Two samples need more than one sample against a cdf. */
const DRAWS = 200_000;
const PAIRED_DRAWS = 500_000;
const PILOT = 2000;
const MOST_COMPONENTS = 8;
const SHOWN = 1500;

/** @param {string} headline @param {Finding} finding @returns {Verdict} */
const failing = (headline, { message }) => ({ level: "fails", headline, detail: message });

/** Reads the author's attributes, whose faults are no fault of the reader's. @param {Variate} v @param {State} state */
function readTask(v, { target = "", allow = "", acceptance = "" }) {
  try {
    const types = v.catalog().map(({ type }) => type);
    const allowed = allow.match(/[^\s,]+/g)?.map((name) => {
      const type = types.find((one) => one.toLowerCase() === name.toLowerCase());
      if (!type) throw new Error(`allow names “${name}”, which is no family of distributions`);
      return type;
    });
    const least = Number(acceptance.replace(/%\s*$/, "e-2"));
    if (!(least >= 0 && least <= 1)) throw new Error("acceptance must be a share from 0 to 1, such as 0.6");
    if (!target.trim()) throw new Error("it needs a target, such as exponential(rate = 2)");
    const dist = v.from(target);
    if (dist.dim > MOST_COMPONENTS) throw new Error(`a target may have up to ${MOST_COMPONENTS} components`);
    return { target: dist, allowed, least };
  } catch (error) {
    throw new InputError(
      "target",
      `This exercise is not set up rightly: ${/** @type {Error} */ (error).message}`,
    );
  }
}

/** The types that a spec draws from, its parts' included. @param {unknown} spec @returns {string[]} */
const typesIn = (spec) =>
  Object.entries(spec instanceof Object ? spec : {}).flatMap(([key, part]) =>
    key === "type" && typeof part === "string" ? [part] : typesIn(part),
  );

/** @param {Distribution} model @param {string[] | undefined} allowed @returns {Finding | undefined} */
function forbidden(model, allowed) {
  const { steps } = model.trace(1, { seed: 0, maxSteps: 100_000 });
  for (const { distribution, text } of allowed ? steps : []) {
    const type = typesIn(distribution).find((one) => !allowed?.includes(one));
    if (type) {
      const message = `The line “${text}” draws from ${type}. Here you may draw only from ${allowed?.join(", ")}.`;
      return { kind: "not-allowed", message };
    }
  }
  return undefined;
}

/** @param {Variate} v @param {Float64Array[]} columns @param {Distribution} target @param {string[]} names @returns {Comparison} */
function againstCdf(v, [values], target, [xLabel]) {
  const found = diagnosis(v, values, target, { xLabel });
  // A pasted sample may well be rounded, but a sampler must not round.
  const rounded = found.findings.find(({ kind }) => kind === "rounded");
  if (found.consistent && rounded) {
    const finding = {
      ...rounded,
      message: "Your draws are rounded, but the target takes every value in its range.",
    };
    return {
      findings: [finding],
      verdicts: [failing("The draws are rounded", finding)],
      pictures: found.pictures,
    };
  }
  return found.consistent ? { ...found, findings: [], verdicts: [] } : found;
}

/**
 * The reader's draws or the target's, on the axes that suit the target's.
 * @param {Variate} v @param {Float64Array[]} columns @param {Float64Array[]} truth @param {readonly string[]} names
 */
function sketch(v, columns, truth, [xLabel, yLabel]) {
  const [title, tone] = /** @type {[string, "draw" | "theory"]} */ (
    columns === truth ? ["The target's draws", "theory"] : ["Your draws", "draw"]
  );
  const options = { title, x: windowOf(undefined, truth[0]), xLabel, half: true, aspect: 1 };
  if (columns.length === 1) return histogram(v, columns[0], undefined, options);
  const [xs, ys] = columns.map((values) => values.subarray(0, SHOWN));
  return figure({ ...options, y: windowOf(undefined, truth[1]), yLabel }).dots(xs, ys, {
    tone,
    opacity: 0.5,
  });
}

/**
 * For a vector, or a law with no cdf: the target's own draws stand in. Each component is compared, and the sum
 * and the difference of each pair.
 * @param {Variate} v @param {Float64Array[]} columns @param {Float64Array[]} truth @param {string[]} names
 * @returns {Comparison}
 */
function againstDraws(v, columns, truth, names) {
  const widths = truth.map((xs) => windowOf(undefined, xs)).map(([lo, hi]) => hi - lo || 1);
  const views = names.map((name, j) => ({ name, of: (/** @type {Float64Array[]} */ xs) => xs[j] }));
  for (const [j, second] of names.entries()) {
    for (const [i, first] of names.slice(0, j).entries()) {
      const scale = widths[i] / widths[j];
      for (const sign of [1, -1]) {
        views.push({
          name: `${first} with ${second}`,
          of: (xs) => xs[i].map((x, k) => x + sign * scale * xs[j][k]),
        });
      }
    }
  }
  const wrong = views.findIndex(({ of }) => v.ksTest(of(columns), of(truth)).pValue < 0.01 / views.length);
  const alone = wrong < names.length;
  const message = alone
    ? `The draws of ${views[wrong]?.name} do not follow the target's.`
    : `Each component is right alone, but the dependence of ${views[wrong].name} is not the target's.`;
  const findings = wrong < 0 ? [] : [{ kind: alone ? "shape" : "dependent", message }];
  const headline = alone ? "The law is wrong" : "The dependence is wrong";
  return {
    findings,
    verdicts: findings.map((finding) => failing(headline, finding)),
    pictures: [sketch(v, columns, truth, names), sketch(v, truth, truth, names)],
  };
}

/** The last `count` components of n draws. @param {Distribution} dist @param {number} count @param {number} n @param {import("#variate").Rng} rng */
function lastColumns(dist, count, n, rng) {
  const { dim } = dist;
  const columns = Array.from({ length: count }, () => new Float64Array(n));
  let done = 0;
  for (const chunk of dist.chunks(n, { rng })) {
    for (const [j, out] of columns.entries()) out.set(column(chunk, dim, dim - count + j), done);
    done += chunk.length / dim;
  }
  return columns;
}

/**
 * The same text and seed always get the same verdict.
 * @param {Variate} v
 * @param {State} state `source` and `seed`, and the exercise's attributes
 * @returns {Generator<Update>}
 */
export function* grade(v, state) {
  const { target, allowed, least } = readTask(v, state);
  const hasCdf = target.dim === 1 && known(() => target.cdf(0)) !== undefined;
  const sample = hasCdf ? [] : lastColumns(target, target.dim, SHOWN, v.rng(0));
  const aim = hasCdf
    ? histogram(v, new Float64Array(), target, { title: "The target" })
    : sketch(v, sample, sample, target.names);
  yield { marks: undefined, diagnosis: [], notes: [], pictures: [aim] };

  const model = blame("source", () => v.model({ source: state.source }));
  if (model.dim < target.dim)
    throw new InputError("source", `The draw has ${target.dim} components, so name that many lines.`);
  if (!state.seed) return;
  const names = model.names.slice(-target.dim);
  const banned = blame("source", () => forbidden(model, allowed));
  if (banned) {
    yield {
      marks: { passed: false, findings: [banned] },
      diagnosis: [failing("That family is not allowed", banned)],
    };
    return;
  }

  const rng = v.rng(readSeed(state.seed));
  /** @param {number} n */
  const draw = (n) => blame("source", () => lastColumns(model, target.dim, n, rng));
  const rate = () => /** @type {number} */ (model.info.acceptance ?? 1);
  const tooRare = () => rate() + 4 * Number(model.info.acceptanceError ?? 0) < least;
  // A sampler that has failed by its rate already would keep the reader waiting.
  draw(PILOT);
  const n = tooRare() && rate() < 0.02 ? PILOT : hasCdf ? DRAWS : PAIRED_DRAWS;
  /** @returns {Comparison} */
  const compare = () => {
    const columns = draw(n);
    if (columns.some((xs) => !xs.every(Number.isFinite))) {
      const finding = {
        kind: "outside-support",
        message: "Some draws are infinite. Look for a division by 0, or the logarithm of 0.",
      };
      return {
        findings: [finding],
        verdicts: [failing("Some values are impossible", finding)],
        pictures: [],
      };
    }
    return hasCdf
      ? againstCdf(v, columns, target, names)
      : againstDraws(v, columns, lastColumns(target, target.dim, n, rng), names);
  };
  // One comparison wrongs a right sampler once in 100 at most, so a fault must show twice.
  let { findings, verdicts, pictures } = compare();
  if (findings.length) ({ findings, verdicts, pictures } = compare());

  const accepted = `It accepts ${percent(rate())} of its proposals`;
  if (tooRare()) {
    const finding = {
      kind: "acceptance",
      message: `${accepted}, and must accept at least ${percent(least)}.`,
    };
    [findings, verdicts] = [
      [...findings, finding],
      [...verdicts, failing("Too many proposals are refused", finding)],
    ];
  }
  const passed = findings.length === 0;
  const detail = `${show(n)} draws of ${names.join(", ")} fit the target.${rate() < 1 ? ` ${accepted}.` : ""}`;
  yield {
    marks: { passed, findings },
    diagnosis: passed ? [{ level: "fits", headline: "Passed", detail }] : verdicts,
    notes: rate() < 1 && !passed && !tooRare() ? [`${accepted}.`] : [],
    pictures,
  };
}
