import type { Sample } from "../../signals/sample";
import { STATE_FORMAT } from "./migrate";
import { startPlantLearning, type PlantLearning } from "./plant-learning";
import type { Setup } from "./setup";
import type { FilterState } from "./state";

/** What the reactors of one plant have taught each other: plain JSON and Float64Arrays. */
export interface PlantState {
  format: number;
  /** One fit for each group of reactors that are alike. */
  groups: { key: string; learning: PlantLearning }[];
}

export const startPlant = (): PlantState => ({ format: STATE_FORMAT, groups: [] });

/** Real reactors, simulated ones and each trial import are plants of their own. No reactor's key starts as these do. */
export const plantKeyOf = ({ simulated, trial }: Pick<Sample, "simulated" | "trial">): string =>
  `\tplant${simulated ? " simulated" : ""}${trial ? ` trial ${trial}` : ""}`;

/** Concentrations compare only under one model, in one kind of tank, and with the air flow either read or inferred. */
export const groupKeyOf = ({ sensors }: FilterState, { tank, modelIdentity }: Setup): string =>
  `${tank.kind} ${sensors.airFlow ? "metered" : "unmetered"} ${modelIdentity}`;

export const groupIn = ({ groups }: PlantState, key: string): PlantLearning | undefined =>
  groups.find((group) => group.key === key)?.learning;

export function addGroup(plant: PlantState, key: string, { sourceCount, strengths }: Setup): PlantLearning {
  const learning = startPlantLearning(sourceCount, strengths.length);
  plant.groups.push({ key, learning });
  return learning;
}

/** One reactor's readings cannot be taken out of a fit, so each fit that holds any goes. */
export function forgetReactor(plant: PlantState, name: string): void {
  plant.groups = plant.groups.filter(({ learning }) => !learning.measured.some((reactor) => reactor.name === name));
}
