import type { Penalty } from "../../numerics/optimise/levenberg-marquardt";
import { sum } from "../../numerics/summary";
import type { Unknown } from "./unknowns";

/** The bounds span this many standard deviations of a prior. */
const DEVIATIONS_IN_BOUNDS = 6;

/** Log-normal around each start value. An unknown on a linear scale has only its bounds. */
export function priorOf(unknowns: readonly Unknown[]): Penalty {
  return {
    centre: unknowns.map((unknown) => unknown.coordinateOf(unknown.start)),
    weights: unknowns.map(({ isLog, lower, upper }) => (isLog ? (DEVIATIONS_IN_BOUNDS / (upper - lower)) ** 2 : 0)),
  };
}

/** −2 log of the prior's density at the coordinates `x`, but for a constant. */
export const priorCost = (prior: Penalty | undefined, x: readonly number[]): number =>
  prior ? sum(x.map((at, i) => prior.weights[i] * (at - prior.centre[i]) ** 2)) : 0;
