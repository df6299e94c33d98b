import type { Result } from "../../base/result";
import type { ResidualStatistics } from "./statistics";

/** "good": only noise is left. "fair": usable, with the cautions given. "poor": the model misses the data. */
export type Verdict = "good" | "fair" | "poor";

export type Fault =
  | "misses"
  | "biased"
  | "autocorrelated"
  | "beyond-sigma"
  | "not-normal"
  | "weak"
  | "constant"
  | "too-few";

export interface SeriesDiagnosis extends ResidualStatistics {
  label: string;
  /** The quantity. */
  name: string;
  unit: string;
  role: "calibration" | "validation";
  faults: Fault[];
  /** Cut down for drawing. Without a `timeUnit`, `time` numbers the readings. */
  plot: { time: number[]; timeUnit?: string; observed: number[]; simulated: number[] };
}

/** For one quantity. `coefficient` is validation RMSE over calibration RMSE; null if the latter is 0. */
export interface Janus {
  name: string;
  unit: string;
  calibration: number;
  validation: number;
  coefficient: number | null;
}

/** What a study's fit can be used for, and what would improve it. */
export interface Advice {
  uses: { purpose: string; answer: "yes" | "with care" | "no"; reason: string }[];
  /** The most useful first. */
  next: string[];
}

export interface DiagnosisResult extends Result<"diagnosis"> {
  verdict: Verdict;
  series: SeriesDiagnosis[];
  janus: Janus[];
  /** From the diagnose node, for a study. */
  advice?: Advice;
}
