import { oxygenSolubility } from "../../measures/oxygen";
import type { Tank } from "../../reactor/tank";
import type { Conditions, Water } from "./conditions";
import { transferOf } from "./setup";
import { INFERRED_AIR } from "./tuned";

/** How a reactor is aerated, for the times when no meter shows it. */
export interface Aeration {
  /** Days of aeration seen, and the mean air flow over about the last month of them, as a part of the tank's most. */
  days: number;
  usual: number;
  /** mg/L over the last minutes. */
  oxygen?: number;
}

const MEMORY_DAYS = 30;
/** Assumed: a probe follows the start of aeration about this late, so rising oxygen counts twice. */
const PROBE_LAG_DAYS = 7 / 1440;
const LEAST_USUAL = 0.01;

export const startAeration = (): Aeration => ({ days: 0, usual: 0.5 });

/** kgN/h that leave the tank for each mgN/L of dissolved N2O. */
export function releaseOf(tank: Tank, water: Water, airFlow: number): number {
  return (transferOf("S_N2O", tank, water, airFlow).loss * tank.area * water.level) / 24_000;
}

/**
 * The step's air flow in m³/h. With no reading, the oxygen tells when the air is on. Its size is what the meter used to
 * show or, with no meter, what supplies the oxygen that the model uses (`supply`, mg/L/d) on average.
 */
export function airFlowOf(
  aeration: Aeration,
  tank: Tank,
  conditions: Conditions,
  { supply, hasMeter }: { supply: number; hasMeter: boolean },
): number {
  const { airFlow, oxygen = 0, T, days } = conditions;
  const before = aeration.oxygen ?? oxygen;
  aeration.oxygen = oxygen + (before - oxygen) * Math.exp(-days / PROBE_LAG_DAYS);
  const { off, on } = INFERRED_AIR;
  const share = Math.min(1, Math.max(0, (oxygen + Math.max(0, oxygen - before) - off) / (on - off)));
  const follow = (part: number, weight: number): void => {
    aeration.days = Math.min(MEMORY_DAYS, aeration.days + weight * days);
    aeration.usual += ((weight * days) / aeration.days) * (Math.max(LEAST_USUAL, part) - aeration.usual);
  };
  if (airFlow !== undefined) {
    if (airFlow > 0 && share > 0) follow(airFlow / share / tank.maxAirFlow, share);
    return airFlow;
  }
  if (!hasMeter && share > 0 && supply > 0) {
    const wanted = supply / Math.max(1, oxygenSolubility(T) - oxygen);
    const given = transferOf("S_O2", tank, conditions, aeration.usual * tank.maxAirFlow).loss;
    follow(Math.min(1, (aeration.usual * wanted) / given), share);
  }
  return share * aeration.usual * tank.maxAirFlow;
}
