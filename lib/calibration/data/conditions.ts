// What is done to the sludge in an experiment, apart from what a file says of it.
import type { ModelDefinition } from "../../kinetics/definition";
import { type Batch, batchExperiment } from "../../reactor/batch";
import type { Experiment } from "../../reactor/experiment";
import { cycleMinutes, type Tank } from "../../reactor/tank";
import { CONTINUOUS_CYCLE_MINUTES, tankExperiment } from "../../reactor/tank-experiment";

export interface Conditions {
  batch: Omit<Batch, "duration">;
  /** In place of the batch: its cycles, from the start of a fill. */
  tank?: Tank;
  /** Components kept at one concentration. */
  held: { component: string; value: number }[];
}

export const minutesPerCycle = (tank: Tank): number =>
  tank.kind === "sbr" ? cycleMinutes(tank) : CONTINUOUS_CYCLE_MINUTES;

/** `duration` is in the batch's time unit; a plant's is minutes, and is rounded up to whole cycles. */
export function experimentUnder(conditions: Conditions, model: ModelDefinition, duration: number): Experiment {
  const { batch, tank, held } = conditions;
  const cycles = tank && Math.max(1, Math.ceil(duration / minutesPerCycle(tank) - 1e-9));
  const base = tank ? tankExperiment(tank, model, { cycles }) : batchExperiment({ ...batch, duration }, model);
  const hold = { ...base.hold, ...Object.fromEntries(held.map(({ component, value }) => [component, value])) };
  return Object.keys(hold).length > 0 ? { ...base, hold } : base;
}
