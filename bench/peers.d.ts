// These peers ship no types.
declare module "d3-random";
declare module "jstat";
