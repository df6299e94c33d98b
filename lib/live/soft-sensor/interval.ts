import { DAY } from "../../measures/time-zone";
import type { Interval } from "../../signals/sample";
import type { Dissolved } from "./dissolved";
import { blend, intervalOf, type Reach } from "./errors";
import { beyondExperience } from "./fitted-correction";
import { typicalOf } from "./learner";
import { ageOf, stalenessOf, type Learning } from "./learning";
import type { Pooled } from "./plant-learning";
import { SHARING } from "./tuned";

/** Assumed: published kinetics may miss a given plant's N2O tenfold either way. */
const LITERATURE_DEVIATION = Math.log(10) / 1.96;
/** Readings that halve that deviation. */
const HALVING_READINGS = 2;
/** The held correction tests a few days without readings. Past that, the deviation returns over DRIFT_TIME (assumed). */
const TESTED_AGE = 4 * DAY;
const DRIFT_TIME = 60 * DAY;

/** The log-normal deviation that is left after `taken` readings, the last of them `age` ago. */
function untestedDeviation(taken: number, age: number): number {
  const drifted = Math.sqrt(-Math.expm1(-Math.max(0, age - TESTED_AGE) / DRIFT_TIME));
  return LITERATURE_DEVIATION * Math.max(HALVING_READINGS / (HALVING_READINGS + taken), drifted);
}

/** How far the truth may lie from an estimate that no fresh reading supports. */
export const farReach = ({ reach: { near, far } }: Learning): Reach => ({
  below: Math.max(near.below, far.below),
  above: Math.max(near.above, far.above),
});

/** From 0 to 1: how far the tank is from anything that the readings have seen, where no fresh reading makes up for it. */
export function novelty(learning: Learning, { moment, estimate }: Dissolved, pooled?: Pooled): number {
  if (learning.readAt === undefined) return pooled?.novelty ?? 0;
  const beyond = beyondExperience(learning.correction, moment.sources);
  return stalenessOf(ageOf(learning.readAt, moment.time)) * Math.min(1, beyond / (estimate + typicalOf(learning)));
}

/** The 95 % interval of a concentration at `time`. `extra` is a log-normal deviation that past errors do not show. */
export function intervalAt(learning: Learning, value: number, time: number, extra: number, pooled?: Pooled): Interval {
  const { readAt, reach, taken } = learning;
  const typical = typicalOf(learning);
  const byNeighbours = pooled
    ? Math.hypot(SHARING.neighbourDeviation, untestedDeviation(pooled.taken, ageOf(pooled.readAt, time)))
    : Infinity;
  if (readAt !== undefined) {
    const age = ageOf(readAt, time);
    const deviation = Math.hypot(Math.min(untestedDeviation(taken, age), byNeighbours), extra);
    return intervalOf(value, typical, blend(reach.near, farReach(learning), stalenessOf(age)), deviation);
  }
  if (pooled) return intervalOf(value, pooled.typical, pooled.reach, Math.hypot(byNeighbours, extra));
  const deviation = Math.hypot(LITERATURE_DEVIATION, extra);
  const around = (centre: number): Interval => intervalOf(centre, typical, { below: 0, above: 0 }, deviation);
  // A source that the model lacks may act while its own are idle.
  return { ...around(value), upper: around(Math.max(value, typical)).upper };
}
