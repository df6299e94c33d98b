// How wrong the estimates may be. Errors are a Gaussian process in the logarithm of each reactor's daily emission: they
// last for days or weeks, are partly shared, vanish where N2O was measured and grow with the distance from it.
import type { PanelProcess } from "../../numerics/gaussian-process/panel";
import { sum } from "../../numerics/summary";
import { ERROR, LEAST_REACTOR_VARIANCE } from "./constants";
import type { Folds } from "./folds";
import { fittedKernel, type LevelKernel, levelProcess } from "./level";

/** By cell, over the measured steps. `recovered` is what the back-test estimated for them. */
export interface MeasuredCells {
  reactors: number;
  hours: Float64Array;
  measured: Float64Array;
  recovered: Float64Array;
}

export interface ErrorModel {
  kernel: LevelKernel;
  /** kgN/h. An error multiplies the estimate plus this, so that an estimate near zero is not taken to be exact. */
  floor: number;
  /** For each hidden period: the standard deviation of the logarithm of its sum. */
  periodErrors: number[];
}

/** The variance of the sum of error × `weights`, with each day's own scatter. */
export function errorVariance(process: PanelProcess, { noise }: LevelKernel, weights: Float64Array): number {
  return process.varianceOfSum(weights) + noise * weights.reduce((squares, weight) => squares + weight * weight, 0);
}

const scaled = ({ components, noise }: LevelKernel, factor: number): LevelKernel => ({
  components: components.map((one) => ({
    ...one,
    variance: Math.max(factor * one.variance, one.correlationTime === Infinity ? LEAST_REACTOR_VARIANCE : 0),
  })),
  noise: factor * noise,
});

export function errorModelOf({ reactors, hours, measured, recovered }: MeasuredCells, folds?: Folds): ErrorModel {
  const floor = ERROR.floor * Math.max(0, sum(measured) / sum(hours));
  if (!folds || !(floor > 0))
    return { kernel: scaled(ERROR.prior, 4), floor, periodErrors: folds?.periods.map(() => 0) ?? [] };
  const lifted = (masses: Float64Array): Float64Array =>
    masses.map((mass, cell) => Math.max(0, mass) + floor * hours[cell]);
  const [truth, estimates] = [lifted(measured), lifted(recovered)];
  const values = truth.map((mass, cell) => (hours[cell] > 0 ? Math.log(mass / estimates[cell]) : 0));
  const kernel = fittedKernel(ERROR.prior, { reactors, hours, values });

  const processes = Array.from({ length: folds.count }, (_, fold) =>
    levelProcess(kernel, { reactors, hours: hours.map((own, cell) => (folds.foldOfCell[cell] === fold ? 0 : own)) }),
  );
  const periods = folds.periods.map(({ fold, cells }) => {
    const weights = new Float64Array(hours.length);
    for (const cell of cells) weights[cell] = estimates[cell];
    const size = sum(weights);
    const variance = errorVariance(processes[fold], kernel, weights) / size ** 2;
    const real = sum(cells.map((cell) => truth[cell]));
    return { variance, square: Math.log(real / size) ** 2 / variance, weight: (size + real) ** 2 };
  });
  // The periods of high emission decide the total, so they decide the scale too.
  const allWeight = sum(periods.map(({ weight }) => weight));
  const count = allWeight ** 2 / sum(periods.map(({ weight }) => weight ** 2));
  const found = sum(periods.map(({ square, weight }) => square * weight)) / allWeight;
  const factor = (count * found + ERROR.priorPeriods) / (count + ERROR.priorPeriods);
  return {
    kernel: scaled(kernel, factor * (folds.testedGapDays > folds.realGapDays ? ERROR.realShare[folds.hidden] : 1)),
    floor,
    periodErrors: periods.map(({ variance }) => Math.sqrt(factor * variance)),
  };
}
