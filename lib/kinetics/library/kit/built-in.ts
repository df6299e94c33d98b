import type { ModelDefinition } from "../../definition";
import type { Parameters } from "./parameters";

/** What a model describes. Models combine only where these do not overlap. */
export const ROLES = ["AOB", "denitrification", "NOB", "aerobic heterotrophs", "decay"] as const;
export type Role = (typeof ROLES)[number];

export interface ParameterSet {
  description: string;
  /** What differs from the definition. */
  parameters: Parameters;
}

export interface ModelOption {
  description: string;
  apply(definition: ModelDefinition): ModelDefinition;
}

export interface BuiltIn {
  definition: ModelDefinition;
  roles: readonly Role[];
  /** The first is the default. */
  parameterSets?: Record<string, ParameterSet>;
  options?: Record<string, ModelOption>;
}

/** `definition` with the rate of one process multiplied by `term`. */
export function limitedBy(
  definition: ModelDefinition,
  process: string,
  term: string,
  parameters: Parameters,
): ModelDefinition {
  return {
    ...definition,
    parameters: { ...definition.parameters, ...parameters },
    processes: definition.processes.map((row) =>
      row.id === process ? { ...row, rate: `${row.rate} * ${term}` } : row,
    ),
  };
}
