/** Reads the reader's own draws and compares them with a target. */

import { countsRows } from "../../data/column.js";
import { readNumbers } from "../../data/index.js";
import { literal } from "../kit/format.js";
import { blame, extent, histogram, InputError, known, momentRows, testFit, windowOf } from "../kit/index.js";
import { empiricalCdf, quantilePlot } from "../plots/cumulative.js";
import { javascript } from "./code.js";
import { readSpec } from "./spec.js";

/** @import { Distribution, Variate } from "../kit/library.js" */
/** @import { Request, Update } from "./protocol.js" */

/** @type {{ key: string, table: ReturnType<typeof readNumbers> } | undefined} so that a slider does not read a file again */
let lastRead;

/** @param {Request} request */
async function read({ state, file }) {
  const decimal = /** @type {const} */ ({ point: ".", comma: "," })[state.decimal];
  const key = JSON.stringify([decimal, file?.id ?? state.data]);
  if (lastRead?.key !== key) {
    const data = file ? await file.blob.arrayBuffer() : state.data;
    lastRead = { key, table: blame("data", () => readNumbers(data, decimal ? { decimal } : {})) };
  }
  return lastRead.table;
}

/** The target's window, widened to the sample's where that lies elsewhere. @param {Distribution} dist @param {Float64Array} values */
function sharedWindow(dist, values) {
  const [min, max] = windowOf(dist);
  const outside = values.reduce((count, x) => count + Number(x < min || x > max), 0);
  const expected = dist.cdf(min) + dist.sf(max);
  return outside / values.length > 2 * expected + 0.002
    ? extent([min, max, ...windowOf(undefined, values)])
    : undefined;
}

/**
 * @param {Variate} v
 * @param {Request} request
 * @returns {AsyncGenerator<Update>}
 */
export async function* checkJob(v, request) {
  const { state } = request;
  const { names, columns, notes } = await read(request);
  const index = names.includes(state.column)
    ? names.indexOf(state.column)
    : Math.max(
        0,
        columns.findIndex((values) => !countsRows(values)),
      );
  const values = columns[index];
  if (values.length === 0) {
    yield { names };
    throw new InputError("column", "This column has no numbers in it.");
  }
  const { dist } = readSpec(v, state);
  const support = dist.dim === 1 ? known(() => dist.support) : undefined;
  if (!support)
    throw new InputError("spec", "The target must be a distribution of single numbers, with a cdf.");

  const window = sharedWindow(dist, values);
  const [x, xLabel] = [window ? { x: window } : {}, names[index]];
  const title = dist.discrete
    ? "Your sample beside the target’s probabilities"
    : "Your sample under the target’s density";
  const test = dist.discrete ? "chiSquaredTest" : "ksTest";
  yield {
    pictures: [
      histogram(v, values, dist, { title, xLabel, ...x }),
      quantilePlot(values, dist, { half: true }),
      empiricalCdf(v, values, dist, { half: true, aspect: 1, xLabel, ...x }),
    ],
    count: values.length,
    names,
    notes: names.length > 1 ? [...notes, `Column “${xLabel}” is the one checked.`] : notes,
    code: [
      javascript(
        `// sample is an array of your draws.\nconst check = (sample) => v.${test}(sample, ${literal(dist)});`,
      ),
    ],
    rest: true,
  };

  const impossible = values.reduce(
    (count, value) => count + Number(value < support[0] || value > support[1]),
    0,
  );
  const verdicts = [testFit(v, values, dist, { test: "chiSquared" })];
  if (!dist.discrete) verdicts.unshift(testFit(v, values, dist));
  yield {
    rows: [
      ...momentRows(v, values, dist),
      { label: "Values outside the support", theory: 0, observed: impossible },
    ],
    verdicts: verdicts.filter(({ detail }, i) => detail !== verdicts[i - 1]?.detail),
  };
}
