// The benchmark as it runs, the same in Node and in a browser.

import { load } from "#variate";
import { HEADLINE, OTHERS, peersOf } from "./families.js";
import { FUNCTION_TASKS } from "./functions.js";
import { growth } from "./growth.js";
import { timeLoops } from "./loops.js";
import { TASKS } from "./tasks.js";
import { race } from "./timing.js";
import { VECTOR_TASKS } from "./vectors.js";

/** @typedef {{ spec: string, ours: number, peers: Record<string, number> }} Timed in nanoseconds a draw */

/** @param {string} only a pattern that picks rows by name */
export async function run(only) {
  const v = await load();
  const out = new Float64Array(1e6);
  const wanted = new RegExp(only);
  const listed = [...HEADLINE, ...OTHERS];
  const alone = v
    .catalog()
    .filter(
      ({ group, type }) =>
        /continuous|discrete/.test(group) && !listed.some((row) => row.spec.startsWith(`${type}(`)),
    )
    .map(({ example }) => ({ spec: example }));

  /**
   * @param {import("./families.js").Row[]} rows
   * @returns {Timed[]}
   */
  const time = (rows) =>
    rows
      .filter(({ spec }) => wanted.test(spec))
      .map((row) => {
        const distribution = v.from(row.spec);
        const others = Object.entries(peersOf(row)).map(([name, fill]) => [name, () => fill(out)]);
        const contenders = {
          ours: () => distribution.sample(out.length, { seed: 1, out }),
          ...Object.fromEntries(others),
        };
        const { ours, ...peers } = race(contenders);
        return { spec: row.spec, ours, peers };
      });

  const [headline, others] = [time(HEADLINE), time([...OTHERS, ...alone])];
  /** @type {string[][]} */
  const tasks = [];
  for (const [name, task] of Object.entries({ ...TASKS, ...FUNCTION_TASKS, ...VECTOR_TASKS })) {
    if (wanted.test(name)) tasks.push([name, ...(await task(v, out))]);
  }
  return { headline, others, loops: timeLoops(v, wanted), tasks, growth: await growth(wanted) };
}
