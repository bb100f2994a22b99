import { load } from "variate";
import { readNumbers } from "variate/data";

const v = await load();
const gamma = v.gamma({ shape: 2.5, rate: 2 });
const x = await gamma.sampleParallel(1e5, { seed: 42 });
console.log(`mean ${v.summary(x).mean.toFixed(2)}, in theory ${gamma.mean}`);

const [pasted] = readNumbers("[1] 0.42 1.37 2.05 0.88").columns;
console.log(`${pasted.length} pasted draws, p = ${v.ksTest(pasted, gamma).pValue.toFixed(2)}`);
