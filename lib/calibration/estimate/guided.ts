import type { EstimateSettings } from "./job";

/** What the estimate node does by itself for a plant's cycles, and when it picks the unknowns. */
export const GUIDED = {
  objective: "likelihood",
  prior: true,
  autocorrelation: "inflate",
} satisfies Partial<EstimateSettings>;

/** A prior leaves few minima, and many cycles make each start slow. */
export const STARTS_FOR_CYCLES = 2;
