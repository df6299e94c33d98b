import type { ParameterDefinition } from "../../lib/kinetics/definition";
import { resolveModel } from "../../lib/kinetics/library";
import type { ModelConfig } from "./config-node";

export type Entry = Partial<ParameterDefinition> & { name: string };

/** The names that the editor's pickers offer for one model. */
export interface Catalogue {
  model: string;
  components: Entry[];
  /** With the model node's overrides as their values. */
  parameters: Entry[];
  /** Constants of an experiment that can be fitted or varied as parameters are. */
  constants: Entry[];
  outputs: Entry[];
}

const CONSTANTS: Entry[] = [
  { name: "transfer.S_O2.kLa", unit: "1/d", description: "Oxygen transfer coefficient" },
  { name: "transfer.S_O2.saturation", unit: "mgO2/L", description: "Oxygen saturation" },
  { name: "hold.S_O2", unit: "mgO2/L", description: "Held dissolved oxygen" },
  { name: "inputs.T", unit: "°C", description: "Temperature" },
  { name: "inputs.pH", description: "pH" },
  { name: "aeration.kLaFactor", description: "Factor on the kLa that the air flow gives" },
];

export function catalogueOf({ reference, parameters: overrides }: ModelConfig): Catalogue {
  const { definition } = resolveModel(reference);
  const components = Object.entries(definition.components).map(([name, { unit, description }]) => ({
    name,
    unit,
    description,
  }));
  return {
    model: definition.name ?? definition.id,
    components,
    parameters: Object.entries(definition.parameters ?? {}).map(([name, parameter]) => ({
      name,
      ...parameter,
      ...(Object.hasOwn(overrides, name) && { value: overrides[name], origin: undefined, source: "Your own value" }),
    })),
    constants: [
      ...components.map(({ name, unit }) => ({ name: `initial.${name}`, unit, description: `${name} at the start` })),
      ...CONSTANTS,
    ],
    outputs: [
      ...components,
      ...Object.keys(definition.variables ?? {}).map((name) => ({ name, description: "Variable of the model" })),
      ...definition.processes.map(({ id, description }) => ({ name: `rate_${id}`, description, unit: "per day" })),
    ],
  };
}
