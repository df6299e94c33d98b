import { continuityOf, type RowContinuity } from "../continuity/check";
import type { ModelDefinition } from "../definition";
import { modelWarnings } from "../warnings";
import { type ModelReference, resolveModel } from ".";
import { LIBRARY } from "./library";

export interface ModelDescription {
  /** The whole matrix, with each "?" solved. It is a copy: change it, and pass it as a model. */
  matrix: ModelDefinition;
  continuity: RowContinuity[];
  warnings: string[];
}

export function describeModel(reference: ModelReference): ModelDescription {
  const model = resolveModel(reference);
  const warnings = [...modelWarnings(model)];
  return { matrix: structuredClone(model.definition), continuity: continuityOf(model), warnings };
}

export function listModels(): { id: string; name?: string; parameterSets: string[]; options: string[] }[] {
  return [...LIBRARY].map(([id, { definition, parameterSets = {}, options = {} }]) => ({
    id,
    name: definition.name,
    parameterSets: Object.keys(parameterSets),
    options: Object.keys(options),
  }));
}
