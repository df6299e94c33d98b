import { DAY, MINUTE } from "../../measures/time-zone";
import { addEvidence, startEvidence, type Evidence } from "./activities";
import { firstCorrection, nextCorrection, type FittedCorrection } from "./fitted-correction";
import { startCases, type Cases, type Moment } from "./learned-residual";

/** A fit of dissolved N2O, in mgN/L, to the readings of one reactor or of a whole plant. */
export interface Learner {
  evidence: Evidence;
  cases: Cases;
  correction: FittedCorrection;
  /** Readings since that correction was fitted, in units of FULL_READING. */
  unlearned: number;
  /** Fading sums of the readings and their squares. */
  level: { sum: number; squares: number };
}

export interface Reading {
  value: number;
  /** 1 for a probe in the water; less for the off-gas of a weak air flow, which says little about the water. */
  strength: number;
}

/** Readings closer together than this share one reading's weight, since their errors are alike. */
export const FULL_READING = 20 * MINUTE;
/** A fit over many cases is costly, so it waits for this part of their number, or for a pause in the readings. */
const NEW_PER_CASE = 0.05;
const LEVEL_HALF_LIFE = 60 * DAY;
const LONGEST_AGEING = 4 * DAY;

export const startLearner = (sources: number, pathways: number): Learner => ({
  evidence: startEvidence(sources, pathways),
  cases: startCases(),
  correction: firstCorrection(sources, pathways),
  unlearned: 0,
  level: { sum: 0, squares: 0 },
});

/** The concentration at which most of the emitting is done. */
export const typicalOf = ({ level }: Learner): number => (level.squares + 1e-9) / (level.sum + 1e-5);

export function addToLevel({ level }: Learner, value: number, weight: number, elapsed: number): void {
  const kept = 0.5 ** (Math.min(elapsed, LONGEST_AGEING) / LEVEL_HALF_LIFE);
  level.sum = kept * level.sum + weight * value;
  level.squares = kept * level.squares + weight * value ** 2;
}

/** The part of a full reading that one stands for, `elapsed` milliseconds after the reactor's last. */
export const spanOf = (elapsed: number): number => Math.min(1, elapsed / FULL_READING);
export const weightOf = ({ strength }: Reading, span: number): number => span * Math.min(1, strength ** 2);

/** Adds a reading to the fit of the activities. `estimate` is what was expected of it. */
export function addReading(
  learner: Learner,
  { sources }: Moment,
  { value, strength }: Reading,
  { estimate, span, elapsed }: { estimate: number; span: number; elapsed: number },
): void {
  // Large values have large errors, and must not drown the rest.
  const spread = 1 + (strength * (estimate + value)) / 2 / typicalOf(learner);
  addEvidence(learner.evidence, sources, { value, weight: (span * strength ** 2) / spread, elapsed });
}

export const isRefitDue = ({ unlearned, cases }: Learner): boolean =>
  unlearned > 0 && unlearned >= NEW_PER_CASE * cases.count;

export function refit(learner: Learner): void {
  learner.correction = nextCorrection(learner.correction, learner.evidence, learner.cases);
  learner.unlearned = 0;
}
