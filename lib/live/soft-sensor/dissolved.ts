import type { Moment } from "./learned-residual";

/** Dissolved N2O in mgN/L, kept apart by source. */
export interface Dissolved {
  /** What each source would have left in the water at activity 1. */
  pools: Float64Array;
  /** The last step, with the pools' means over it. */
  moment: Moment;
  /** What the latest readings showed beyond what was expected. It washes out as N2O does. */
  offset: number;
  /** The mean over the last step, before that step's reading was seen. */
  estimate: number;
}

export function startDissolved(sources: number): Dissolved {
  const moment = { time: 0, sources: new Float64Array(sources), features: new Float64Array(0) };
  return { pools: new Float64Array(sources), moment, offset: 0, estimate: 0 };
}

/** Of what a pool holds at the start of a step, the part that is there on average during it. */
const meanLeft = (turnovers: number): number => (turnovers > 1e-6 ? -Math.expm1(-turnovers) / turnovers : 1);

/** Solves each pool exactly over a step of steady production (mgN/L/d) and first-order loss (per day). */
export function advancePools(
  dissolved: Dissolved,
  production: readonly number[],
  lossOf: (source: number) => number,
  days: number,
): void {
  const { pools, moment } = dissolved;
  for (let source = 0; source < pools.length; source++) {
    const loss = lossOf(source);
    const steady = production[source] / loss;
    moment.sources[source] = Math.max(0, steady + (pools[source] - steady) * meanLeft(loss * days));
    pools[source] = steady + (pools[source] - steady) * Math.exp(-loss * days);
  }
  dissolved.offset *= Math.exp(-lossOf(pools.length - 1) * days);
}
