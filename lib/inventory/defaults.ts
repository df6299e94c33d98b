import { DEFAULT_GWP, DEFAULT_MEASURED_UNCERTAINTY } from "../measures/co2e";

export const EMISSION_DEFAULTS = { gwp: DEFAULT_GWP, measuredUncertainty: DEFAULT_MEASURED_UNCERTAINTY } as const;
