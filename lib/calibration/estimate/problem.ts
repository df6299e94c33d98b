import type { Warning } from "../../base/warning";
import { resolveModel, type ModelReference } from "../../kinetics/library";
import { MOST_STEPS } from "../../numerics/ode/integrator";
import { type Box, distance } from "../../numerics/optimise/box";
import type { LeastSquares, Penalty, Trial } from "../../numerics/optimise/levenberg-marquardt";
import { dot } from "../../numerics/statistics/information";
import type { Experiment } from "../../reactor/experiment";
import { Objective, type ObjectiveName, withObjectiveSigma } from "./objective";
import { collectObservations, keepPoints, type ObservedSeries, type Reading } from "./observations";
import { isFailedTrial, type Prediction, Predictor } from "./predictor";
import { priorCost, priorOf } from "./prior";
import { type FitSettings, resolveUnknowns, type Unknown } from "./unknowns";
import { Whitening } from "./whitening";

/** The solver's relative tolerance while far from the optimum, near it, for the numbers that are reported, and for readings of six digits or more. */
export const ACCURACY = { rough: 3e-3, fair: 1e-4, fine: 1e-6, finest: 1e-10 } as const;
/** This close to where the solver chose its steps they still serve, and keep the cost free of the solver's noise. */
const FOLLOW_WITHIN = 1e-3;
const STEP_BUDGET = { spare: 30_000, factor: 50 } as const;

export interface Inflation {
  /** Is added in quadrature to each reading's sigma. */
  added: number;
  /** The variance of a residual over the sigma that this gives. */
  noise: number;
}

/** Plain data, from which a worker builds the same problem. */
export interface ProblemSpec {
  model: ModelReference;
  parameters?: Record<string, number>;
  /** What earlier stages fitted. It holds unless `parameters` sets it otherwise. */
  inherited?: Record<string, number>;
  experiments: Experiment[];
  fit: FitSettings;
  objective?: ObjectiveName;
  /** Per series: the AR(1) coefficient of its errors. */
  ar1?: (number | undefined)[];
  /** Per series: only every so many readings count. */
  strides?: number[];
  /** By quantity: the model's own error. The sigma that it gives counts as known, but for `noise`. */
  inflation?: Record<string, Inflation>;
  /** Holds each unknown near its start value. */
  prior?: boolean;
  /** Of one run, unless it is a fine one. */
  mostSteps?: number;
}

export interface Evaluation extends Trial {
  prediction: Prediction;
  /** Per series: the sum of squared whitened residuals, and its weight in the cost. */
  squares: number[];
  weights: number[];
  /** Where the solver chose its steps. */
  anchor: number[];
}

/** About what one reading adds to the cost, and so the unit in which a change of cost is judged. */
export const meanSquareOf = ({ residuals }: Trial): number => dot(residuals, residuals) / residuals.length;

/**
 * A model, its data and the quantities to fit, as a least-squares problem. Residuals are simulated − observed,
 * whitened and weighted. `values` are in the quantities' own units, and `x` in their search coordinates.
 */
export class Problem {
  readonly series: ObservedSeries[];
  readonly observed: Float64Array;
  readonly whitenings: Whitening[];
  readonly objective: Objective;
  readonly predictor: Predictor;
  readonly unknowns: Unknown[];
  readonly start: number[];
  readonly box: Box;
  readonly prior: Penalty | undefined;
  /** The number of readings. */
  readonly count: number;
  readonly warnings: Warning[];
  /** Passes through all experiments so far, how many of them failed, and why the first did. */
  readonly tally: { runs: number; failed: number; reason?: string } = { runs: 0, failed: 0 };

  constructor(public spec: ProblemSpec) {
    const { experiments, objective = "least-squares", ar1, strides = [], inflation } = spec;
    const { series, warnings } = collectObservations(experiments, "experiments");
    this.warnings = warnings;
    this.series = withObjectiveSigma(series, objective, warnings).map((one, s) => {
      const added = inflation?.[one.name]?.added;
      if (added) return { ...one, sigma: one.values.map((_, i) => Math.hypot(added, one.sigma?.[i] ?? 0)) };
      return strides[s] > 1
        ? keepPoints(
            one,
            [...one.time.keys()].filter((point) => point % strides[s] === 0),
          )
        : one;
    });
    this.observed = Float64Array.from(this.series.flatMap(({ values }) => values));
    this.count = this.observed.length;
    this.whitenings = this.series.map((one, s) => new Whitening(one, ar1?.[s]));
    this.objective = new Objective(objective, this.series, ar1);
    this.predictor = this.predictorOf(this.series);
    this.predictor.checkNames(spec.parameters);
    this.unknowns = resolveUnknowns(spec.fit, this.predictor, warnings);
    this.start = this.unknowns.map(({ start }) => start);
    this.prior = spec.prior ? priorOf(this.unknowns) : undefined;
    this.box = { lower: this.unknowns.map(({ lower }) => lower), upper: this.unknowns.map(({ upper }) => upper) };
  }

  predictorOf(readings: readonly Reading[], experiments = this.spec.experiments): Predictor {
    const { model, inherited, parameters } = this.spec;
    return new Predictor(resolveModel(model), { ...inherited, ...parameters }, experiments, readings, "experiments");
  }

  coordinatesOf(values: readonly number[]): number[] {
    return this.unknowns.map((unknown, i) => unknown.coordinateOf(values[i]));
  }

  valuesAt(x: readonly number[]): number[] {
    return this.unknowns.map((unknown, i) => unknown.valueAt(x[i]));
  }

  /** Undefined where the model cannot run. */
  evaluate(x: number[], rtol: number, from?: Evaluation, observed = this.observed): Evaluation | undefined {
    this.predictor.mostSteps = rtol > ACCURACY.fine ? this.spec.mostSteps : undefined;
    const leader = from && distance(x, from.anchor) < FOLLOW_WITHIN ? from : undefined;
    const prediction = this.attempt(() =>
      this.predictor.predict(this.unknowns, this.valuesAt(x), rtol, leader?.prediction),
    );
    if (!prediction) return undefined;
    const residuals = prediction.values.map((value, i) => value - observed[i]);
    const parts = this.predictor.split(residuals).map((part, s) => this.whitenings[s].whiten(part));
    const squares = parts.map((part) => dot(part, part));
    const { cost, weights } = this.objective.rate(squares);
    if (!Number.isFinite(cost)) return undefined;
    parts.forEach((part, s) => scale(part, Math.sqrt(weights[s])));
    return {
      x,
      cost: cost + priorCost(this.prior, x),
      residuals,
      prediction,
      squares,
      weights,
      anchor: leader?.anchor ?? x,
    };
  }

  /** From now on, gives up a trial that takes far more steps than the start does, as a half-saturation of 0 can. */
  limitSteps(): void {
    const runs = this.evaluate(this.coordinatesOf(this.start), ACCURACY.rough)?.prediction.runs;
    if (!runs) return;
    const steps = Math.max(...runs.map(({ statistics }) => statistics.steps));
    this.spec = { ...this.spec, mostSteps: Math.min(STEP_BUDGET.spare + STEP_BUDGET.factor * steps, MOST_STEPS) };
  }

  /** Infinity where the model cannot run. */
  costAt(x: number[], rtol: number): number {
    return this.evaluate(x, rtol)?.cost ?? Infinity;
  }

  /** The prediction's derivative by one unknown, in own units. Zeros if the model cannot run on either side. */
  sensitivity({ x, prediction }: Evaluation, index: number): Float64Array {
    const unknown = this.unknowns[index];
    const step = unknown.stepAt(unknown.valueAt(x[index]));
    return this.attempt(() => this.predictor.sensitivity(prediction, unknown, step)) ?? new Float64Array(this.count);
  }

  /** Turns a change of the prediction into that of the residuals at `point`, times `factor`. In place. */
  weigh(change: Float64Array, point: Evaluation, factor = 1): Float64Array {
    this.predictor
      .split(change)
      .forEach((part, s) => scale(this.whitenings[s].whiten(part), factor * Math.sqrt(point.weights[s])));
    return change;
  }

  /** The residuals' derivatives in own units, a column per unknown. */
  jacobian(point: Evaluation): Float64Array[] {
    return this.unknowns.map((_, i) => this.weigh(this.sensitivity(point, i), point));
  }

  /** For the optimiser. A coordinate whose `box` is closed stays fixed, and costs no run. */
  leastSquares(rtol: number, { box = this.box, observed = this.observed } = {}): LeastSquares<Evaluation> {
    return {
      box,
      penalty: this.prior,
      evaluate: (x, from) => this.evaluate(x, rtol, from, observed),
      derivatives: (point) =>
        this.unknowns.map((unknown, i) =>
          box.lower[i] === box.upper[i]
            ? new Float64Array(this.count)
            : this.weigh(this.sensitivity(point, i), point, unknown.slopeAt(point.x[i])),
        ),
    };
  }

  /** Counts in what a worker's copy of the problem did. */
  addTally({ runs, failed, reason }: Problem["tally"]): void {
    this.tally.runs += runs;
    this.tally.failed += failed;
    this.tally.reason ??= reason;
  }

  /** Counts a run, and gives undefined if the model cannot do it. */
  attempt<Output>(run: () => Output): Output | undefined {
    this.tally.runs++;
    try {
      return run();
    } catch (error) {
      if (!isFailedTrial(error)) throw error;
      this.tally.failed++;
      this.tally.reason ??= error.message;
      return undefined;
    }
  }
}

function scale(values: Float64Array, factor: number): void {
  if (factor !== 1) for (let i = 0; i < values.length; i++) values[i] *= factor;
}
