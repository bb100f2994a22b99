// Vite copies variate.wasm beside the bundle. "variate/inline" would put it inside.
import { load } from "variate";

load().then((v) => {
  document.querySelector("output")?.append(String(v.normal().draw(v.rng(42))));
});
