// Where the analyses get a runner for an experiment, whether it describes one tank or a lane.
import type { z } from "zod";
import { fieldOf } from "../../base/check";
import { InputError } from "../../base/errors";
import type { Model } from "../../kinetics/model";
import { checkAscending } from "../../reactor/engine/signals";
import { experimentSchema as tankExperimentSchema } from "../../reactor/experiment";
import { availableOutputs as availableInTank, Simulation, type SimulationOptions } from "../../reactor/simulation";
import { influentSchema, laneSchema } from "./lane";
import { availableLaneOutputs } from "./simulation";
import { LaneSimulator, type Simulator } from "./simulator";
import type { LanePlant } from "./sources";

export type { Simulator };

export const experimentSchema = tankExperimentSchema.extend({
  lane: laneSchema.optional(),
  influent: influentSchema.optional(),
});
export type Experiment = z.infer<typeof experimentSchema>;

const OF_ONE_TANK = ["initial", "hold", "transfer", "events", "volume", "flows", "aeration"] as const;
const MAIN = {
  tank: ["S_NH", "S_NO2", "S_N2O"],
  lane: ["emission_N2O", "effluent.ammonium", "effluent.totalNitrogen"],
};

/** Undefined for an experiment in one tank. */
export function lanePlantOf(experiment: Experiment, field = "experiment"): LanePlant | undefined {
  const { lane, influent, inputs: { T, pH } = {} } = experiment;
  if (!lane && !influent) return undefined;
  if (!lane || !influent)
    throw new InputError(fieldOf(field, lane ? "influent" : "lane"), "is missing: a lane and its influent go together");
  const stray = OF_ONE_TANK.find((key) => experiment[key] !== undefined);
  if (stray) throw new InputError(fieldOf(field, stray), "belongs to one tank, and does not apply to a lane");
  if (typeof T === "string" || typeof pH === "string")
    throw new InputError(fieldOf(field, "inputs"), "must be numbers or series in a lane");
  return { lane, influent, temperature: T, pH };
}

/** The name and unit of everything that a run of this experiment can report. */
export function availableOutputs(
  model: Model,
  experiment: Experiment,
  field = "experiment",
): ReadonlyMap<string, string> {
  const plant = lanePlantOf(experiment, field);
  return plant ? availableLaneOutputs(model, plant, field) : availableInTank(model, experiment, field);
}

/** What a run reports where nothing is asked for. With `brief`, only the main outputs of an N2O model or a lane. */
export function defaultOutputs(model: Model, experiment: Experiment, brief: boolean): string[] {
  const { components, variables } = model;
  if (experiment.lane) {
    const available = availableOutputs(model, experiment);
    const main = MAIN.lane.filter((name) => available.has(name));
    return brief && main.length > 0
      ? main
      : [...main, ...[...components.keys(), "TSS"].map((name) => `effluent.${name}`)];
  }
  if (brief && components.has("S_N2O")) return MAIN.tank.filter((name) => components.has(name));
  return [...components.keys(), ...variables.keys()];
}

export function simulatorOf(model: Model, experiment: Experiment, options: SimulationOptions = {}): Simulator {
  const { field = "experiment" } = options;
  const plant = lanePlantOf(experiment, field);
  if (!plant) return new Simulation(model, experiment, options);
  checkAscending(experiment.time, fieldOf(field, "time"));
  return new LaneSimulator(model, plant, experiment, {
    ...options,
    outputs: options.outputs ?? defaultOutputs(model, experiment, false),
  });
}
