// Where the analyses get a runner for an experiment, whatever reactor it describes.
import type { Model } from "../../kinetics/model";
import type { Experiment } from "../../reactor/experiment";
import { Simulation, type SimulationOptions } from "../../reactor/simulation";

export { type Experiment, experimentSchema } from "../../reactor/experiment";
export { availableOutputs } from "../../reactor/simulation";

export type Simulator = Pick<Simulation, "time" | "outputs" | "units" | "names" | "valueOf" | "run">;

export function simulatorOf(model: Model, experiment: Experiment, options?: SimulationOptions): Simulator {
  return new Simulation(model, experiment, options);
}

/** What a run reports where nothing is asked for. With `brief`, only the main outputs of an N2O model. */
export function defaultOutputs(model: Model, _experiment: Experiment, brief: boolean): string[] {
  const { components, variables } = model;
  if (brief && components.has("S_N2O")) return ["S_NH", "S_NO2", "S_N2O"].filter((name) => components.has(name));
  return [...components.keys(), ...variables.keys()];
}
