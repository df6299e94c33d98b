import { DEFAULT_GWP } from "../measures/co2e";

export const EMISSION_DEFAULTS = {
  gwp: DEFAULT_GWP,
  /** ± %, at 95 %, of an emission that rests on a measured signal. Assumed. */
  measuredUncertainty: 25,
} as const;
