import { DAY } from "../../measures/time-zone";
import { DEFAULT_TANK, type Tank } from "../../reactor/tank";
import { addKindEvidence, kindFrom, startKindEvidence, type KindEvidence } from "../../signals/reactor-kind";
import type { Sample } from "../../signals/sample";
import { INFERRED_AIR } from "./tuned";

/** What the samples show of a tank that the user has not described. */
export interface AssumedTank {
  evidence: KindEvidence;
  kind: Tank["kind"];
  /** Days of inflow readings, and their mean in m³/h. */
  inflow: { days: number; mean: number };
}

/** Assumed: how long the water stays in a lane. */
const RETENTION_HOURS = 12;
/** So long that the size, and with it what was learned, does not move with the weather. */
const MEMORY_DAYS = 365;
const LONGEST_STEP_DAYS = 1 / 24;

export const startAssumedTank = (): AssumedTank => ({
  evidence: startKindEvidence(),
  kind: DEFAULT_TANK.kind,
  inflow: { days: 0, mean: 0 },
});

/** Says whether the sample changes which kind the reactor is taken for. */
export function noteTank(assumed: AssumedTank, sample: Sample): boolean {
  const { evidence, inflow, kind } = assumed;
  const days = Math.min(LONGEST_STEP_DAYS, (sample.time - (evidence.time ?? sample.time)) / DAY);
  if (sample.values.inflow !== undefined && days > 0) {
    inflow.days = Math.min(MEMORY_DAYS, inflow.days + days);
    inflow.mean += (days / inflow.days) * (sample.values.inflow - inflow.mean);
  }
  addKindEvidence(evidence, sample);
  assumed.kind = kindFrom(evidence).kind;
  return assumed.kind !== kind;
}

/** The default tank or, for a lane, one with the same sludge and depth that is sized for its flow. */
export function tankFrom({ kind, inflow }: AssumedTank, usual: Tank): Tank {
  if (kind === usual.kind) return usual;
  if (inflow.mean < 1) return { ...usual, kind };
  const area = (inflow.mean * RETENTION_HOURS) / usual.maxLevel;
  return { ...usual, kind, area, flow: inflow.mean, maxAirFlow: INFERRED_AIR.laneFlux * area };
}
