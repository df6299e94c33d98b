// What a scenario can vary, and its defaults. The node's editor reads this too.
import { LANE_DEFAULTS } from "../../plant/lane/defaults";

export const SCENARIO_LIMITS = {
  axes: 4,
  values: 50,
  points: 2500,
  fewestSamples: 20,
  samples: 1000,
  days: 365,
  /** Batches or cycles, over all points and samples. */
  runs: 1_000_000,
} as const;

export const DEFAULTS = {
  samples: 40,
  days: 30,
  ammoniumLimit: 2,
  certainty: 80,
  gridIntensity: LANE_DEFAULTS.gridIntensity,
  blowerEnergy: LANE_DEFAULTS.blowerEnergy,
  gwp: LANE_DEFAULTS.gwp,
} as const;

export interface Labelled {
  label: string;
  unit: string;
}

/** The conditions of a batch. Ammonium, pH and temperature are those of the map in Domingo-Félez et al. (2017). */
export const HELD = {
  oxygen: { label: "Dissolved oxygen", unit: "mg/L", default: 2, min: 0, max: 50 },
  nitrite: { label: "Nitrite", unit: "mgN/L", default: 5, min: 0, max: 5000 },
  ammonium: { label: "Ammonium", unit: "mgN/L", default: 70, min: 0.01, max: 5000 },
  pH: { label: "pH", unit: "", default: 7.5, min: 4, max: 11 },
  temperature: { label: "Temperature", unit: "°C", default: 20, min: 0, max: 50 },
  kLa: { label: "kLa of N2O", unit: "1/d", default: 200, min: 0.1, max: 10_000 },
  hours: { label: "Length", unit: "h", default: 2, min: 0.01, max: 240 },
} as const;

export const OPERATED = {
  oxygenSetPoint: { label: "Oxygen set-point", unit: "mg/L" },
  feedSteps: { label: "Feed steps", unit: "" },
  fillMinutes: { label: "Fill", unit: "min" },
  anoxicMinutes: { label: "Unaerated reaction", unit: "min" },
  aeratedMinutes: { label: "Aerated reaction", unit: "min" },
  settleMinutes: { label: "Settling", unit: "min" },
  sludgeAge: { label: "Sludge age", unit: "d" },
  temperature: HELD.temperature,
  pH: HELD.pH,
} as const;

export const LANE_OPERATED = {
  oxygenSetPoint: OPERATED.oxygenSetPoint,
  lastOxygenSetPoint: { label: "Last oxygen set-point", unit: "mg/L" },
  ammoniumSetPoint: { label: "Ammonium set-point", unit: "mgN/L" },
  aeratedShare: { label: "Time with air", unit: "%" },
  recycleRatio: { label: "Recycle", unit: "× inflow" },
  stepFeed: { label: "Step feed", unit: "%" },
  returnRatio: { label: "Return sludge", unit: "× inflow" },
  wasteFlow: { label: "Waste sludge", unit: "m³/d" },
  temperature: HELD.temperature,
  pH: HELD.pH,
} as const;
