// The oldest browsers that run Variate.

export const BROWSER_NEEDED =
  "this browser is too old: Variate needs Safari 16.4, Chrome 110, Firefox 115 or later";

/** These two were the last to arrive of the features that Variate uses. */
export const isOldBrowser = () => typeof DecompressionStream !== "function" || !Array.prototype.toSorted;
