// These peers ship no types, or none for this path.
declare module "d3-random";
declare module "jstat";
declare module "@stdlib/random/base/lib/index.js";
