import { z } from "zod";
import { check, namedValues } from "../base/check";
import { unknownName } from "../base/names";
import type { Result } from "../base/result";
import { defineTask } from "../base/task";
import type { Model } from "../kinetics/model";
import { modelReferenceSchema, resolveModel } from "../kinetics/library";
import type { Statistics } from "../numerics/ode/integrator";
import { solverSchema } from "./engine/tolerance";
import { type TimeUnit } from "../measures/time-units";
import { experimentSchema, type Experiment } from "./experiment";
import { availableOutputs, Simulation } from "./simulation";

export const simulateJobSchema = z.strictObject({
  model: modelReferenceSchema,
  parameters: namedValues(z.number()).optional(),
  experiment: experimentSchema,
  outputs: z.array(z.string()).min(1).max(1000).optional(),
  solver: solverSchema.optional(),
});
export type SimulateJob = z.infer<typeof simulateJobSchema>;

export interface SimulationResult extends Result<"simulation"> {
  time: number[];
  timeUnit: TimeUnit;
  series: Record<string, number[]>;
  units: Record<string, string>;
  statistics: Statistics;
}

/** Compiled on first use, which makes checking a job several times quicker. */
let compiledSchema: typeof simulateJobSchema | undefined;

/** A run does not use its observations, but a misspelt name is still a fault in the job. */
function checkObserved(model: Model, experiment: Experiment): void {
  for (const name in experiment.observations) {
    if (model.components.has(name) || model.variables.has(name)) continue;
    const known = availableOutputs(model, experiment);
    if (!known.has(name)) throw unknownName(`experiment.observations.${name}`, "output", name, known.keys());
  }
}

export function simulate(job: SimulateJob): SimulationResult {
  compiledSchema ??= z.compile(simulateJobSchema);
  const { model: reference, parameters, experiment, outputs, solver } = check(compiledSchema, job);
  const model = resolveModel(reference);
  checkObserved(model, experiment);
  const simulation = new Simulation(model, experiment, { outputs, solver });
  const { series, warnings, statistics } = simulation.runToLists(parameters);
  const { timeUnit } = experiment;
  const time = experiment.time.slice();
  const summary = [`Simulated ${model.definition.id} from ${time[0]} to ${time[time.length - 1]} ${timeUnit}.`];
  return { kind: "simulation", summary, warnings, time, timeUnit, series, units: { ...simulation.units }, statistics };
}

export const simulateTask = defineTask("simulate", simulate);
