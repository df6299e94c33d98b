import { QUANTITIES } from "../../measures/quantity";

const { emission, ...READINGS } = QUANTITIES;

/** What a limit can be set on. */
export const WATCHED = {
  emission,
  plantEmission: { label: "N2O emission of the whole plant", unit: "kgN/h" },
  co2eToday: { label: "CO2e today", unit: "kg" },
  ...READINGS,
} as const;
export type Watched = keyof typeof WATCHED;
