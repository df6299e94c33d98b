import { DAY, HOUR, MINUTE } from "../../measures/time-zone";
import type { Interval } from "../../signals/sample";
import { addEvidence, startEvidence, type Evidence } from "./activities";
import type { Dissolved } from "./dissolved";
import { ASSUMED_REACH, blend, evened, intervalOf, reachOf, recordError, startErrors } from "./errors";
import type { ErrorRecord, Reach } from "./errors";
import { addCase, keepLatest, lastCaseTime, startCases, type Cases } from "./learned-residual";
import {
  beyondExperience,
  expectedAt,
  firstCorrection,
  nextCorrection,
  type FittedCorrection,
} from "./fitted-correction";

/** What a reactor's N2O readings have taught, and how wrong the estimates were. Concentrations are in mgN/L. */
export interface Learning {
  evidence: Evidence;
  cases: Cases;
  lesson: FittedCorrection;
  /** Readings since that lesson, and in all, in units of FULL_READING. */
  unlearned: number;
  taken: number;
  /** The lesson as it was up to a day of readings ago, to see how well it lasts. */
  held?: { time: number; lesson?: FittedCorrection };
  /** Errors just after a reading, and with the held lesson. */
  errors: Record<Horizon, ErrorRecord>;
  reach: Record<Horizon, Reach>;
  /** Fading sums of the readings and their squares, or of the estimates until there is a reading. */
  level: { sum: number; squares: number };
  readAt?: number;
}

type Horizon = "near" | "far";

export interface Reading {
  value: number;
  /** 1 for a probe in the water; less for the off-gas of a weak air flow, which says little about the water. */
  strength: number;
}

/** Readings closer together than this share one reading's weight, since their errors are alike. */
const FULL_READING = 20 * MINUTE;
const KEPT_CASES = 240;
const WEAKEST_CASE = 0.13;
/** A fit over many cases is costly, so it waits for this part of their number, or for a pause in the readings. */
const NEW_PER_CASE = 0.05;
/** Assumed: published kinetics may miss a given plant's N2O tenfold either way. */
const LITERATURE_DEVIATION = Math.log(10) / 1.96;
/** Readings that halve that doubt. */
const HALVING_READINGS = 2;
/** The held lesson tests a few days without readings. Past that, the doubt returns over DRIFT_TIME (assumed). */
const TESTED_AGE = 4 * DAY;
const DRIFT_TIME = 60 * DAY;
const NEAR_TIME = 2 * HOUR;
const LEVEL_HALF_LIFE = 60 * DAY;
/** Of the typical concentration. Errors below it are easy to cover, and would narrow the interval where it counts. */
const TRIFLING = 0.03;
/** How fast the offset follows the readings, per full reading. */
const FOLLOWING = 4;

export function startLearning(sources: number, pathways: number): Learning {
  return {
    evidence: startEvidence(sources, pathways),
    cases: startCases(),
    lesson: firstCorrection(sources, pathways),
    unlearned: 0,
    taken: 0,
    errors: { near: startErrors(), far: startErrors() },
    reach: { near: ASSUMED_REACH, far: ASSUMED_REACH },
    level: { sum: 0, squares: 0 },
  };
}

const typicalOf = ({ level }: Learning): number => (level.squares + 1e-9) / (level.sum + 1e-5);

function addToLevel({ level }: Learning, value: number, weight: number, elapsed: number): void {
  const kept = 0.5 ** (Math.min(elapsed, TESTED_AGE) / LEVEL_HALF_LIFE);
  level.sum = kept * level.sum + weight * value;
  level.squares = kept * level.squares + weight * value ** 2;
}

function learn(learning: Learning, { moment }: Dissolved): void {
  learning.lesson = nextCorrection(learning.lesson, learning.evidence, learning.cases, moment.features.length);
  learning.unlearned = 0;
}

/** Sets the estimate for the step, `elapsed` milliseconds long, that the pools have just made. */
export function estimateDissolved(learning: Learning, dissolved: Dissolved, elapsed: number): void {
  const { moment } = dissolved;
  if (learning.readAt !== undefined && learning.unlearned > 0 && moment.time - learning.readAt > 1.5 * FULL_READING) {
    learn(learning, dissolved);
  }
  dissolved.estimate = Math.max(0, expectedAt(learning.lesson, learning.cases, moment) + dissolved.offset);
  if (learning.readAt === undefined) addToLevel(learning, dissolved.estimate, elapsed / FULL_READING, elapsed);
}

function noteErrors(learning: Learning, dissolved: Dissolved, value: number, weight: number, elapsed: number): void {
  const { errors, cases } = learning;
  const { moment } = dissolved;
  const typical = typicalOf(learning);
  const note = (horizon: Horizon, expected: number): void => {
    const matters = (value + expected) / (value + expected + TRIFLING * typical);
    recordError(errors[horizon], evened(value, typical) - evened(expected, typical), weight * matters, elapsed);
    learning.reach[horizon] = reachOf(errors[horizon]);
  };
  learning.held ??= { time: moment.time };
  if (moment.time - learning.held.time >= DAY) {
    // Only here may old cases go: both lessons count on their places.
    keepLatest(cases, KEPT_CASES);
    learn(learning, dissolved);
    learning.held = { time: moment.time, lesson: learning.lesson };
  }
  if (learning.held.lesson) note("far", expectedAt(learning.held.lesson, cases, moment));
  if (elapsed <= NEAR_TIME) note("near", dissolved.estimate);
}

/** First notes how wrong the estimate was, then learns. `dissolved.estimate` stays what it was before the reading. */
export function takeReading(learning: Learning, dissolved: Dissolved, { value, strength }: Reading): void {
  const { cases } = learning;
  const { moment, estimate } = dissolved;
  const elapsed = moment.time - (learning.readAt ?? -Infinity);
  const span = Math.min(1, elapsed / FULL_READING);
  const weight = span * Math.min(1, strength ** 2);
  if (learning.readAt === undefined) learning.level = { sum: 0, squares: 0 };
  addToLevel(learning, value, weight, elapsed);
  noteErrors(learning, dissolved, value, weight, elapsed);

  // Large values have large errors, and must not drown the rest.
  const spread = 1 + (strength * (estimate + value)) / 2 / typicalOf(learning);
  addEvidence(learning.evidence, moment.sources, { value, weight: (span * strength ** 2) / spread, elapsed });
  const isNewCase = moment.time - lastCaseTime(cases) >= 0.95 * FULL_READING && strength >= WEAKEST_CASE;
  if (isNewCase && moment.features.length > 0) addCase(cases, moment, value, strength);
  learning.unlearned += span;
  if (learning.unlearned >= NEW_PER_CASE * cases.count) learn(learning, dissolved);

  const left = value - expectedAt(learning.lesson, cases, moment) - dissolved.offset;
  dissolved.offset -= Math.expm1(-FOLLOWING * weight) * left;
  learning.taken += weight;
  learning.readAt = moment.time;
}

/** 0 just after a reading, and 1 once that reading no longer tells what is in the water. */
const stalenessAt = (readAt: number, time: number): number =>
  -Math.expm1(-Math.max(0, time - readAt - FULL_READING) / NEAR_TIME);

/** From 0 to 1: how far the tank is from anything that the readings have seen, where no fresh reading makes up for it. */
export function strangeness(learning: Learning, { moment, estimate }: Dissolved): number {
  if (learning.readAt === undefined) return 0;
  const beyond = beyondExperience(learning.lesson, moment.sources);
  return stalenessAt(learning.readAt, moment.time) * Math.min(1, beyond / (estimate + typicalOf(learning)));
}

/** The 95 % interval of a concentration at `time`. `doubt` is a log-normal deviation that past errors do not show. */
export function intervalAt(learning: Learning, value: number, time: number, doubt: number): Interval {
  const { readAt, reach, taken } = learning;
  const typical = typicalOf(learning);
  if (readAt === undefined) {
    const deviation = Math.hypot(LITERATURE_DEVIATION, doubt);
    const around = (centre: number): Interval => intervalOf(centre, typical, { below: 0, above: 0 }, deviation);
    // A source that the model lacks may act while its own are idle.
    return { ...around(value), upper: around(Math.max(value, typical)).upper };
  }
  const untaught = HALVING_READINGS / (HALVING_READINGS + taken);
  const drifted = Math.sqrt(-Math.expm1(-Math.max(0, time - readAt - TESTED_AGE) / DRIFT_TIME));
  const { near } = reach;
  const far = { below: Math.max(near.below, reach.far.below), above: Math.max(near.above, reach.far.above) };
  const deviation = Math.hypot(LITERATURE_DEVIATION * Math.max(untaught, drifted), doubt);
  return intervalOf(value, typical, blend(near, far, stalenessAt(readAt, time)), deviation);
}
