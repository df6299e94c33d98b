// What is done to the sludge in an experiment, apart from what a file says of it.
import type { ModelDefinition } from "../../kinetics/definition";
import { type Batch, batchExperiment } from "../../reactor/batch";
import type { Experiment } from "../../reactor/experiment";
import { cycleMinutes, type Plant } from "../../reactor/plant";
import { CONTINUOUS_CYCLE_MINUTES, plantExperiment } from "../../reactor/plant-experiment";

export interface Conditions {
  batch: Omit<Batch, "duration">;
  /** In place of the batch: its cycles, from the start of a fill. */
  plant?: Plant;
  /** Components kept at one concentration. */
  held: { component: string; value: number }[];
}

export const minutesPerCycle = (plant: Plant): number =>
  plant.kind === "sbr" ? cycleMinutes(plant) : CONTINUOUS_CYCLE_MINUTES;

/** `duration` is in the batch's time unit; a plant's is minutes, and is rounded up to whole cycles. */
export function experimentUnder(conditions: Conditions, model: ModelDefinition, duration: number): Experiment {
  const { batch, plant, held } = conditions;
  const cycles = plant && Math.max(1, Math.ceil(duration / minutesPerCycle(plant) - 1e-9));
  const base = plant ? plantExperiment(plant, model, { cycles }) : batchExperiment({ ...batch, duration }, model);
  const hold = { ...base.hold, ...Object.fromEntries(held.map(({ component, value }) => [component, value])) };
  return Object.keys(hold).length > 0 ? { ...base, hold } : base;
}
