/** Reads the reader's own draws and compares them with a target. */

import { countsRows } from "../../data/column.js";
import { readNumbers } from "../../data/index.js";
import { literal } from "../kit/format.js";
import { blame, InputError, known, momentRows, testFit } from "../kit/index.js";
import { empiricalCdf } from "../plots/cumulative.js";
import { diagnosis, sharedWindow } from "../plots/diagnosis.js";
import { javascript } from "./code.js";
import { readSpec } from "./spec.js";

/** @import { Variate } from "../kit/library.js" */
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
  if (dist.dim > 1 || !known(() => dist.support))
    throw new InputError("spec", "The target must be a distribution of single numbers, with a cdf.");

  const xLabel = names[index];
  const found = diagnosis(v, values, dist, { xLabel });
  // Half-width pictures come in pairs, so this one fills the row that is left.
  const half = found.pictures.filter(({ options }) => options.half).length % 2 === 1;
  const shape = half ? { half, aspect: 1 } : {};
  yield {
    diagnosis: found.verdicts,
    pictures: [
      ...found.pictures,
      empiricalCdf(v, values, dist, { ...shape, xLabel, x: sharedWindow(dist, values) }),
    ],
    count: values.length,
    names,
    notes: names.length > 1 ? [...notes, `Column “${xLabel}” is the one checked.`] : notes,
    code: [
      javascript(
        `// sample is an array of your draws.\nconst check = (sample) => v.diagnose(sample, ${literal(dist)});`,
      ),
    ],
    rest: true,
  };

  // Rounding alone may carry a value past an end.
  const [min, max] = found.findings.some(({ kind }) => kind === "outside-support")
    ? dist.support
    : [-Infinity, Infinity];
  const outside = values.reduce((count, x) => count + Number(x < min || x > max), 0);
  const resolution = "auto";
  const verdicts = [testFit(v, values, dist, { test: "chiSquared", resolution })];
  if (!dist.discrete) verdicts.unshift(testFit(v, values, dist, { resolution }));
  yield {
    rows: [
      ...momentRows(v, values, dist),
      { label: "Values outside the support", theory: 0, observed: outside },
    ],
    verdicts: verdicts.filter(({ detail }, i) => detail !== verdicts[i - 1]?.detail),
  };
}
