// NDHA with ammonium, DO and perhaps nitrite held, as Domingo-Félez et al. 2017 ran it for their Figure 6.
import type { Experiment } from "../../lib";
import { atEnd } from "./run";

export const OXYGEN = [0.1, 0.3, 0.5, 1, 2, 3.5, 5];
export const OUTPUTS = ["EF_N2O_now", "EF_NO_now", "share_NN_now", "share_ND_now", "share_HD_now", "S_NO2"] as const;
export type Point = Record<(typeof OUTPUTS)[number], number>;

/** What the paper does not print for its map. `kLa` is that of N2O, and `heterotrophs` are a share of the AOB. */
const ASSUMED = { T: 20, S_NH: 70, X_AOB: 200, heterotrophs: 0.25, kLa: 200, hours: 2 };
export type Conditions = typeof ASSUMED;

const ALTERNATIVES: Record<keyof Conditions, number[]> = {
  T: [20, 25],
  S_NH: [2.4, 70],
  X_AOB: [50, 200, 2000],
  heterotrophs: [0.025, 0.25, 1],
  kLa: [50, 200, 2000],
  hours: [2, 12],
};

/** Every combination of the alternatives. */
export const ALL_CONDITIONS = Object.entries(ALTERNATIVES).reduce(
  (all, [name, values]) => all.flatMap((conditions) => values.map((value) => ({ ...conditions, [name]: value }))),
  [ASSUMED],
);

export const steady = (
  pH: number,
  initial: Record<string, number>,
  hold: Record<string, number>,
  { T, kLa, hours } = ASSUMED,
): Experiment => ({
  timeUnit: "h",
  time: [0, hours],
  inputs: { T, pH },
  initial,
  hold,
  transfer: { S_N2O: { kLa, saturation: 0 }, S_NO: { kLa: 1.1 * kLa, saturation: 0 } },
});

export function enrichedAt(S_O2: number, S_NO2: number, conditions = ASSUMED): Point {
  const { S_NH, X_AOB, heterotrophs } = conditions;
  const X_HB = heterotrophs * X_AOB;
  const initial = { X_AOB, X_NOB: 0.035 * X_AOB, X_HB, X_S: 0.1 * X_HB };
  return atEnd("ndha", steady(7.5, initial, { S_NH, S_O2, S_NO2 }, conditions), [...OUTPUTS]);
}

/** The DO at which the NO factor is least, at 340 mgN/L of nitrite. */
export function oxygenOfLeastNO(conditions = ASSUMED): number {
  const factors = OXYGEN.map((oxygen) => enrichedAt(oxygen, 340, conditions).EF_NO_now);
  return OXYGEN[factors.indexOf(Math.min(...factors))];
}
