import { type ModelReference, resolveModel } from "../../kinetics/library";
import { defaultTolerance } from "../../reactor/engine/tolerance";
import type { Experiment } from "../../reactor/experiment";
import type { Reading } from "../estimate/observations";
import { Predictor, type Target } from "../estimate/predictor";

/** What is run again and again. Plain JSON. A run gives one row: the values of all readings, end to end. */
export interface Subject {
  model: ModelReference;
  parameters: Record<string, number>;
  experiments: Experiment[];
  readings: Reading[];
}

/** A part of a row. */
export interface Stretch {
  from: number;
  to: number;
}

export function stretchesOf({ readings }: Subject): (Reading & Stretch)[] {
  let to = 0;
  return readings.map((reading) => ({ ...reading, from: to, to: (to += reading.time.length) }));
}

export const rowLength = (subject: Subject): number => stretchesOf(subject).at(-1)?.to ?? 0;

/** Small, and still clean, because the changed run takes the steps of the unchanged one. */
const RELATIVE_STEP = 1e-6;

/** Runs a subject for many values of the same `names`. */
export class Runner {
  readonly predictor: Predictor;
  private readonly targets: Target[];
  private readonly rtol: number;

  constructor({ model, parameters, experiments, readings }: Subject, names: readonly string[]) {
    this.predictor = new Predictor(resolveModel(model), parameters, experiments, readings, "experiments");
    this.targets = names.map((name) => ({ name }));
    this.rtol = defaultTolerance(this.predictor.model);
  }

  run(values: readonly number[]): ReturnType<Predictor["predict"]> {
    return this.predictor.predict(this.targets, values, this.rtol);
  }

  /** The row, and θ ∂y/∂θ for each of the values θ. */
  slopes(values: readonly number[]): { row: Float64Array; slopes: Float64Array[] } {
    const base = this.run(values);
    const slopes = values.map((value, i) => {
      if (value === 0) return new Float64Array(base.values.length);
      // Toward zero, so that a share at its bound of 1 stays valid.
      return this.predictor.sensitivity(base, this.targets[i], -RELATIVE_STEP * value).map((slope) => slope * value);
    });
    return { row: base.values, slopes };
  }
}
