import { MINUTE } from "../../measures/time-zone";
import type { AnalyserFlag } from "../warnings";

/** One N2O reading with what was known beside it. NaN stands for unknown. The checks reuse one such object. */
export class Observation {
  time = 0;
  /** ppm in the off-gas, or another signal put on that scale. */
  value = NaN;
  isAerated = false;
  /** For how long the air flow has been as it is. */
  steadyFor = 0;
  /** % in the off-gas. */
  oxygen = NaN;
  /** mgN/L. */
  ammonium = NaN;
  /** The value is worked out from an emission signal, which has steps of its own. */
  isDerived = false;
}

/** A later verdict on the readings from `from` until just before `to`. With no flag, they count after all. */
export interface Revision {
  signal: "gas" | "probe";
  from: number;
  to: number;
  flag?: AnalyserFlag;
}

/** Off-gas oxygen below this many % has been through the sludge. Air has 20.9. */
export const DEPLETED = 20.3;
/** ppm. Room air has 0.34, and a little more at a plant. */
export const ROOM_AIR = 1;
/** Between readings further apart than this, the process itself can make any step. */
export const FINE_STEP = 6 * MINUTE;
/** Readings further apart than this are no series. */
export const LONGEST_STEP = 35 * MINUTE;
