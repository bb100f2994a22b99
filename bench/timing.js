const ROUNDS = 7;
/** A contender gets no more rounds after this many milliseconds. */
const PATIENCE = 600;

/**
 * Times contenders in turn, round after round, so that a busy moment falls on all alike.
 * @template {string} Name
 * @param {Record<Name, () => unknown>} contenders
 * @returns {Record<Name, number>} the best time of each, in milliseconds
 */
export function race(contenders) {
  const runs = Object.entries(contenders).map(([name, run]) => ({ name, run, best: Infinity, spent: 0 }));
  for (let round = 0; round < ROUNDS; round++) {
    for (const contender of runs) {
      if (round > 1 && contender.spent > PATIENCE) continue;
      const start = performance.now();
      contender.run();
      const time = performance.now() - start;
      contender.best = Math.min(contender.best, time);
      contender.spent += time;
    }
  }
  return /** @type {Record<Name, number>} */ (Object.fromEntries(runs.map(({ name, best }) => [name, best])));
}

/** @param {number} x Three significant digits. */
export const figure = (x) => (x >= 999.5 ? Math.round(x).toLocaleString("en") : x.toPrecision(3));
