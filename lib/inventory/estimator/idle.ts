// A reactor out of use. The measured ones may never have stood idle, so the models cannot be trusted with that.
import { DAY } from "../../measures/time-zone";
import { centredMean } from "../../numerics/time-filters";
import { IDLE } from "./constants";
import { aerationOf } from "./process-model";
import type { Sensors } from "./steps";

/** For each step, 1 or 0: whether its day has next to no aeration, and whether it has none itself. */
export interface Idleness {
  idle: Float64Array;
  still: Float64Array;
}

export function idlenessOf(time: Float64Array, sensors: Sensors): Idleness {
  // Oxygen alone cannot tell an idle tank from a dead probe.
  if (!sensors.airFlow) return { idle: time.map(() => 0), still: time.map(() => 0) };
  const aeration = aerationOf(sensors, time.length);
  return {
    idle: centredMean(time, aeration, DAY).map((daily) => Number(daily < IDLE.aeration)),
    still: aeration.map((now) => Number(now < IDLE.aeration)),
  };
}
