import { z } from "zod";
import { check } from "../../base/check";
import { loadSolvedModel } from "../continuity/solve";
import type { ModelDefinition } from "../definition";
import type { Model } from "../model";
import { type Choice, choiceSchema, chosenDefinition } from "./choice";
import { type Combination, combinationSchema, combinedDefinition } from "./combination";

export { ZHU_PARAMETERS } from "./asm3/parameters";

/** A built-in's id, a built-in with settings, several built-ins combined, or a matrix. */
export type ModelReference = string | Choice | Combination | ModelDefinition;

const isObject = (value: unknown): value is object =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Checks only the outline, which keeps repeated jobs cheap. `resolveModel` checks the rest, once. */
export const modelReferenceSchema = z.custom<ModelReference>((value) => typeof value === "string" || isObject(value), {
  error: ({ input }) => (input === undefined ? "is missing" : 'must be a built-in id, such as "ndha", or a matrix'),
});

function definitionOf(reference: ModelReference, field: string): unknown {
  check(modelReferenceSchema, reference, field);
  if (typeof reference === "string") return chosenDefinition(reference, field);
  if ("builtIn" in reference) return chosenDefinition(check(choiceSchema, reference, field), field);
  if ("combine" in reference) return combinedDefinition(check(combinationSchema, reference, field), field);
  return reference;
}

const MOST_CACHED = 64;
const cache = new Map<string, Model>();

/** The checked model. Equal references give the same object, so treat it as read-only. */
export function resolveModel(reference: ModelReference, field = "model"): Model {
  const key = JSON.stringify(reference);
  const model = cache.get(key) ?? loadSolvedModel(definitionOf(reference, field), field);
  // Map keeps insertion order, so the first key is the least recently used.
  cache.delete(key);
  cache.set(key, model);
  if (cache.size > MOST_CACHED) cache.delete(cache.keys().next().value ?? key);
  return model;
}
