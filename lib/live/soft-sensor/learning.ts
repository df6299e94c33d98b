import { DAY, HOUR } from "../../measures/time-zone";
import type { Dissolved } from "./dissolved";
import { evened, reachOf, recordError, startErrors, type ErrorRecord, type Reach } from "./errors";
import { expectedAt, type FittedCorrection } from "./fitted-correction";
import { addCase, dropOldCases, lastCaseTime } from "./learned-residual";
import { addReading, addToLevel, FULL_READING, isRefitDue, refit, spanOf, startLearner } from "./learner";
import { typicalOf, weightOf, type Learner, type Reading } from "./learner";
import { ERRORS } from "./tuned";

/** What a reactor's own N2O readings have taught, and how wrong the estimates were. Concentrations are in mgN/L. */
export interface Learning extends Learner {
  /** All readings so far, in units of FULL_READING. */
  taken: number;
  /** The correction as it was up to a day of readings ago, to see how well it lasts. */
  held?: { time: number; correction?: FittedCorrection };
  /** Errors just after a reading, and with the held correction. */
  errors: Record<Horizon, ErrorRecord>;
  reach: Record<Horizon, Reach>;
  /** Of the last reading taken. After the clock went back it may lie ahead, so ages are distances from it. */
  readAt?: number;
}

type Horizon = "near" | "far";

export const NEAR_TIME = 2 * HOUR;
/** Of the typical concentration. Errors below it are easy to cover, and would narrow the interval where it counts. */
const TRIFLING = 0.03;
/** How fast the offset follows the readings, per full reading. */
const FOLLOWING = 4;

export const startLearning = (sources: number, pathways: number): Learning => ({
  ...startLearner(sources, pathways),
  taken: 0,
  errors: { near: startErrors(), far: startErrors() },
  reach: { near: ERRORS.firstReach, far: ERRORS.firstReach },
});

/** How far `time` is from a reading. Infinite where there was none. */
export const ageOf = (readAt: number | undefined, time: number): number => Math.abs(time - (readAt ?? -Infinity));

/** 0 just after a reading, and 1 once that reading no longer tells what is in the water. */
export const stalenessOf = (age: number): number => -Math.expm1(-Math.max(0, age - FULL_READING) / NEAR_TIME);

/** Sets the estimate for the step, `elapsed` milliseconds long, that the pools have just made. */
export function estimateDissolved(learning: Learning, dissolved: Dissolved, elapsed: number): void {
  const { moment } = dissolved;
  const { readAt, cases, correction } = learning;
  const isPaused = learning.unlearned > 0 && ageOf(readAt, moment.time) > 1.5 * FULL_READING;
  if (isPaused || (cases.count > 0 && correction.residual.weights.length === 0)) refit(learning);
  dissolved.estimate = Math.max(0, expectedAt(learning.correction, cases, moment) + dissolved.offset);
  // Until there is a reading, the estimates give the scale of the interval.
  if (readAt === undefined) addToLevel(learning, dissolved.estimate, elapsed / FULL_READING, elapsed);
}

function noteErrors(learning: Learning, dissolved: Dissolved, value: number, weight: number, elapsed: number): void {
  const { errors, cases, held } = learning;
  const typical = typicalOf(learning);
  const note = (horizon: Horizon, expected: number): void => {
    const matters = (value + expected) / (value + expected + TRIFLING * typical);
    recordError(errors[horizon], evened(value, typical) - evened(expected, typical), weight * matters, elapsed);
    learning.reach[horizon] = reachOf(errors[horizon]);
  };
  if (held?.correction) note("far", expectedAt(held.correction, cases, dissolved.moment));
  if (elapsed <= NEAR_TIME) note("near", dissolved.estimate);
}

/**
 * First notes how wrong the estimate was, unless no interval is wanted, then learns. `dissolved.estimate` stays what it
 * was before the reading.
 */
export function takeReading(learning: Learning, dissolved: Dissolved, reading: Reading, forIntervals = true): void {
  const { cases } = learning;
  const { moment, estimate } = dissolved;
  const { time } = moment;
  const elapsed = ageOf(learning.readAt, time);
  const span = spanOf(elapsed);
  const weight = weightOf(reading, span);
  if (learning.readAt === undefined) learning.level = { sum: 0, squares: 0 };
  addToLevel(learning, reading.value, weight, elapsed);
  learning.held ??= { time };
  if (ageOf(learning.held.time, time) >= DAY) {
    // Only here may old cases go: both corrections count on their places.
    dropOldCases(cases);
    refit(learning);
    learning.held = { time, correction: learning.correction };
  }
  if (forIntervals) noteErrors(learning, dissolved, reading.value, weight, elapsed);

  addReading(learning, moment, reading, { estimate, span, elapsed });
  if (ageOf(lastCaseTime(cases), time) >= 0.95 * FULL_READING) addCase(cases, moment, reading);
  learning.unlearned += span;
  let expected = estimate - dissolved.offset;
  const isDue = isRefitDue(learning);
  if (isDue) refit(learning);
  if (isDue || estimate === 0 || learning.held.time === time) expected = expectedAt(learning.correction, cases, moment);
  dissolved.offset -= Math.expm1(-FOLLOWING * weight) * (reading.value - expected - dissolved.offset);
  learning.taken += weight;
  learning.readAt = time;
}
