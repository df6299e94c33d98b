import { fitActivities, weigh, type Evidence } from "./activities";
import { fitResidual, noResidual, residualAt, type Cases, type Moment, type Residual } from "./learned-residual";
import { ACTIVITIES, EXTRAPOLATION } from "./tuned";

/** What the N2O readings up to some time have taught: all that is needed to estimate a later moment. */
export interface FittedCorrection {
  activities: Float64Array;
  /** The activities that the model's pathways would have without the learned sources. */
  ofPathways: Float64Array;
  /** Each source's highest value beside a reading. */
  highest: Float64Array;
  residual: Residual;
}

export type FittedActivities = Omit<FittedCorrection, "residual">;

const shareOfSources = (cases: number): number => (cases > 0 ? ACTIVITIES.share : 1);

/** The model as it is published. */
export function firstCorrection(sources: number, pathways: number): FittedCorrection {
  return {
    activities: new Float64Array(sources).fill(1, 0, pathways),
    ofPathways: new Float64Array(pathways).fill(1),
    highest: new Float64Array(sources),
    residual: noResidual(),
  };
}

/**
 * An activity fitted while its source was faint, as when a nitrite probe is dead, may be absurd once the source grows.
 * So past what the readings have seen, a learned source adds nothing, and a pathway a bounded amount.
 */
export function withinExperience({ activities, highest, ofPathways }: FittedActivities, sources: Float64Array): number {
  let total = 0;
  for (let i = 0; i < activities.length; i++) {
    const seen = Math.min(sources[i], highest[i]);
    total += activities[i] * seen;
    if (i >= ofPathways.length) continue;
    const most = highest[i] > 0 ? EXTRAPOLATION.most * highest[i] : Infinity;
    total += Math.min(1, activities[i]) * Math.min(most, sources[i] - seen);
  }
  return total;
}

export function nextCorrection(last: FittedCorrection, evidence: Evidence, cases: Cases): FittedCorrection {
  const fitted = {
    activities: fitActivities(evidence, last.activities),
    ofPathways: fitActivities(evidence, last.ofPathways),
    highest: evidence.highest.slice(),
  };
  const share = shareOfSources(cases.count);
  return {
    ...fitted,
    residual: fitResidual(cases, (sources) => share * withinExperience(fitted, sources)),
  };
}

/** Dissolved N2O in mgN/L. */
export function expectedAt(correction: FittedCorrection, cases: Cases, moment: Moment): number {
  const { residual } = correction;
  const fromSources = shareOfSources(residual.weights.length) * withinExperience(correction, moment.sources);
  return Math.max(0, fromSources + residualAt(cases, residual, moment));
}

/** mgN/L that the activities would add if they held past what the readings have seen. */
export function beyondExperience(correction: FittedCorrection, sources: Float64Array): number {
  return Math.max(0, weigh(correction.activities, sources) - withinExperience(correction, sources));
}
