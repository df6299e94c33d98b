import { oxygenSolubility } from "../../measures/oxygen";
import type { Tank } from "../../reactor/tank";
import { AERATED_ABOVE } from "../../signals/reactor-kind";
import type { Conditions, Water } from "./conditions";
import { transferOf } from "./setup";

/** kgN/h that leave the tank for each mgN/L of dissolved N2O. */
export function releaseOf(tank: Tank, water: Water, airFlow: number): number {
  return (transferOf("S_N2O", tank, water, airFlow).loss * tank.area * water.level) / 24_000;
}

/** For a tank with no air meter: the air flow, in m³/h, that would supply the oxygen that the model uses (mg/L/d). */
export function airForOxygen(tank: Tank, conditions: Conditions, supply: number): number {
  const { oxygen = 0, T } = conditions;
  if (oxygen < AERATED_ABOVE || supply <= 0) return 0;
  const wanted = supply / Math.max(1, oxygenSolubility(T) - oxygen);
  let [low, high] = [0, tank.maxAirFlow];
  for (let halving = 0; halving < 12; halving++) {
    const middle = (low + high) / 2;
    if (transferOf("S_O2", tank, conditions, middle).loss < wanted) low = middle;
    else high = middle;
  }
  return low;
}
