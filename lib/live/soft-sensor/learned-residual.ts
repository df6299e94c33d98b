import { DAY } from "../../measures/time-zone";
import { solvePositiveDefinite } from "../../numerics/cholesky";
import { mean } from "../../numerics/summary";

/**
 * The learned correction's second part: a Gaussian process on what the sources leave unexplained, over the latest
 * readings. Its constants were chosen on Uster reactor 1.
 */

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

const [TIME, VALUE, STRENGTH, FEATURES] = [0, 1, 2, 3];
/** In spreads of a feature. */
const LENGTH = 1.5;
/** The part of the residual that changes with the sludge, and how fast. */
const PASSING = { share: 0.15, time: 6 * DAY };
/** A reading's error variance at strength 1, over the residual's. */
const NOISE = 0.1;

export const startCases = (): Cases => ({ rows: new Float64Array(0), count: 0 });
const widthOf = ({ rows, count }: Cases): number => rows.length / count;
export const lastCaseTime = (cases: Cases): number =>
  cases.count > 0 ? cases.rows[cases.rows.length - widthOf(cases)] : 0;

export function addCase(cases: Cases, { time, features, sources }: Moment, value: number, strength: number): void {
  const row = [time, value, strength, ...features, ...sources];
  const rows = new Float64Array(cases.rows.length + row.length);
  rows.set(cases.rows);
  rows.set(row, cases.rows.length);
  cases.rows = rows;
  cases.count++;
}

export function keepLatest(cases: Cases, count: number): void {
  if (cases.count <= count) return;
  cases.rows = cases.rows.slice(-count * widthOf(cases));
  cases.count = count;
}

/** Matérn 3/2 in the features, times a partial decay in time. */
function maternKernel(rows: Float64Array, at: number, features: Float64Array, time: number): number {
  let squares = 0;
  for (let k = 0; k < features.length; k++) {
    const difference = rows[at + FEATURES + k] - features[k];
    squares += difference * difference;
  }
  const distance = Math.sqrt((3 * squares) / features.length) / LENGTH;
  const remaining = Math.exp(-Math.abs(time - rows[at + TIME]) / PASSING.time);
  return (1 + distance) * Math.exp(-distance) * (1 - PASSING.share * (1 - remaining));
}

/** `explained` gives the part of a reading that its sources account for. */
export function fitResidual(
  cases: Cases,
  featureCount: number,
  explained: (sources: Float64Array) => number,
): Residual {
  const { rows, count } = cases;
  if (count === 0) return noResidual();
  const width = widthOf(cases);
  const covariance = new Float64Array((count * (count + 1)) / 2);
  const residuals = new Float64Array(count);
  for (let i = 0, at = 0, cell = 0; i < count; i++, at += width) {
    const features = rows.subarray(at + FEATURES, at + FEATURES + featureCount);
    for (let j = 0; j < i; j++) covariance[cell++] = maternKernel(rows, j * width, features, rows[at + TIME]);
    covariance[cell++] = 1 + NOISE / rows[at + STRENGTH];
    residuals[i] = rows[at + VALUE] - explained(rows.subarray(at + FEATURES + featureCount, at + width));
  }
  const level = mean(residuals);
  const centred = residuals.map((residual) => residual - level);
  return { level, weights: solvePositiveDefinite(covariance, centred) };
}

export function residualAt(cases: Cases, { level, weights }: Residual, { features, time }: Moment): number {
  const width = widthOf(cases);
  let total = level;
  for (let i = 0; i < weights.length; i++) total += weights[i] * maternKernel(cases.rows, i * width, features, time);
  return total;
}
