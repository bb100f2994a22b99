import { load } from "./node_modules/variate/web/dist/variate.js";

const v = await load();
const draws = v.normal().sample(1e6, { seed: 42 });
postMessage(draws, { transfer: [draws.buffer] });
