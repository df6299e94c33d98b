import { GaussianProcess, maternKernel } from "../../numerics/gaussian-process/regression";
import { mean } from "../../numerics/summary";
import { FEATURE_COUNT } from "./learned-sources";
import type { Reading } from "./learner";
import { RESIDUAL } from "./tuned";

// The learned correction's second part: a Gaussian process on what the sources leave unexplained in the latest readings.

/** The tank at one time: what each source has left in the water at activity 1, and the moment's features. */
export interface Moment {
  time: number;
  sources: Float64Array;
  features: Float64Array;
}

/** Moments with a reading, oldest first. A row is time, reading, strength, features, sources. */
export interface Cases {
  rows: Float64Array;
  count: number;
}

/** The residual's mean over the cases, and each case's weight. It stays valid as more cases are added. */
export interface Residual {
  level: number;
  weights: Float64Array;
}

export const noResidual = (): Residual => ({ level: 0, weights: new Float64Array(0) });

const TIME = 0;
const VALUE = 1;
const STRENGTH = 2;
const FEATURES = 3;
const SOURCES = FEATURES + FEATURE_COUNT;
/** Dropping cases means factorising anew, so it waits until they are this much too many. */
const SLACK = 1.15;

/** Saves factorising the same cases again. It changes no result, and so is no part of the state. */
const processes = new WeakMap<Cases, GaussianProcess>();

export const startCases = (): Cases => ({ rows: new Float64Array(0), count: 0 });
const widthOf = ({ rows, count }: Cases): number => rows.length / count;
export const lastCaseTime = (cases: Cases): number =>
  cases.count > 0 ? cases.rows[cases.rows.length - widthOf(cases)] : 0;

/** Says whether the reading was fit to be a case. */
export function addCase(cases: Cases, { time, features, sources }: Moment, { value, strength }: Reading): boolean {
  if (strength < RESIDUAL.weakestCase || features.length === 0) return false;
  const at = cases.rows.length;
  const rows = new Float64Array(at + SOURCES + sources.length);
  rows.set(cases.rows);
  rows.set([time, value, strength], at);
  rows.set(features, at + FEATURES);
  rows.set(sources, at + SOURCES);
  cases.rows = rows;
  cases.count++;
  return true;
}

/** A residual that was fitted before this may no longer be used. */
export function dropOldCases(cases: Cases): void {
  if (cases.count <= SLACK * RESIDUAL.keptCases) return;
  const count = Math.round(RESIDUAL.keptCases / SLACK);
  cases.rows = cases.rows.slice(-count * widthOf(cases));
  cases.count = count;
  processes.delete(cases);
}

/** Of the case at `at` with the features that start at `from`: Matérn in those, times a partial decay in time. */
function covarianceOf(rows: Float64Array, at: number, features: Float64Array, from: number, time: number): number {
  const { length, passing } = RESIDUAL;
  let squares = 0;
  for (let k = 0; k < FEATURE_COUNT; k++) {
    const difference = rows[at + FEATURES + k] - features[from + k];
    squares += difference * difference;
  }
  const remaining = Math.exp(-Math.abs(time - rows[at + TIME]) / passing.time);
  return maternKernel(squares / (length * length)) * (1 - passing.share * (1 - remaining));
}

/** `explained` gives the part of a reading that its sources account for. */
export function fitResidual(cases: Cases, explained: (sources: Float64Array) => number): Residual {
  const { rows, count } = cases;
  if (count === 0) return noResidual();
  const width = widthOf(cases);
  const residuals = new Float64Array(count);
  for (let i = 0, at = 0; i < count; i++, at += width) {
    residuals[i] = rows[at + VALUE] - explained(rows.subarray(at + SOURCES, at + width));
  }
  const level = mean(residuals);
  for (let i = 0; i < count; i++) residuals[i] -= level;
  const process = processes.get(cases) ?? new GaussianProcess();
  processes.set(cases, process);
  const weights = process.fit(residuals, (i, j) =>
    i === j
      ? 1 + RESIDUAL.noise / rows[i * width + STRENGTH]
      : covarianceOf(rows, j * width, rows, i * width + FEATURES, rows[i * width + TIME]),
  );
  return { level, weights };
}

export function residualAt(cases: Cases, { level, weights }: Residual, { features, time }: Moment): number {
  const { rows } = cases;
  let total = level;
  for (let i = 0, at = 0, width = widthOf(cases) | 0; i < weights.length; i++, at += width) {
    total += weights[i] * covarianceOf(rows, at, features, 0, time);
  }
  return total;
}
