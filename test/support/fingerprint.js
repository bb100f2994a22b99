/**
 * The first draws and a checksum of 3,000, for each spec and each generator. Browsers are sent this
 * function as source, so it uses nothing outside itself.
 */
export async function fingerprints(v, specs) {
  const print = (x) => {
    const sum = new Uint32Array(x.buffer).reduce((hash, word) => (Math.imul(hash, 16777619) + word) >>> 0, 0);
    return `${[...x.subarray(0, 3)].join(" ")} #${sum.toString(16)}`;
  };
  const prints = {};
  for (const spec of specs) {
    prints[JSON.stringify(spec)] = print(
      v.from(spec).sample(spec.method === "inversion" ? 100 : 3000, { seed: 1 }),
    );
  }
  for (const algorithm of v.algorithms()) {
    const rng = v.rng(1, { algorithm });
    prints[`${algorithm} uniform`] = print(v.uniform().sample(3000, { rng }));
    prints[`${algorithm} normal`] = print(v.normal().sample(3000, { rng }));
    prints[`${algorithm} bytes`] = rng.bytes(12).join(" ");
  }
  for (const seed of [0, 2n ** 64n + 1n, "week 3"]) {
    prints[`${typeof seed} seed`] = print(v.uniform().sample(3, { seed }));
  }
  prints.spawn = print(Float64Array.from(v.rng(1).spawn(3), (child) => child.spawn(2)[1].random()));
  prints.sampleParallel = print(await v.normal().sampleParallel(3000, { seed: 1, workers: 2 }));
  return prints;
}
