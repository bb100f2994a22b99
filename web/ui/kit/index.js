/** All that a lesson imports. Nothing here touches the DOM: lessons run in a worker, and in Node. */

export { column, extent, grid, pluck, TENTHS } from "./arrays.js";
export { acceptanceRow, momentRows, testFit, wordVerdict } from "./compare.js";
export { ARROW, figure, TAG } from "./figure.js";
export { counted, indexed, literal, percent, show, showAll } from "./format.js";
export { histogram } from "./histogram.js";
export { blame, InputError, lesson, tex } from "./lesson.js";
export { known } from "./library.js";
export { ceilingOf, padded, squared, windowOf } from "./window.js";
