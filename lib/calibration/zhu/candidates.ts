import { type ModelReference, resolveModel, ZHU_PARAMETERS } from "../../kinetics/library";
import { uncertainParameters } from "../spread/classes";

/** What the loop chooses from unless told: for Zhu's own model the 40 that they number, else every uncertain parameter. */
export function zhuCandidates(reference: ModelReference, values: Record<string, number>): string[] {
  const model = resolveModel(reference);
  if (ZHU_PARAMETERS.every((name) => model.parameters.has(name))) return [...ZHU_PARAMETERS];
  return uncertainParameters(model, values).filter((name) => {
    const { min = -Infinity, max = Infinity } = model.parameters.get(name) ?? {};
    return min < max;
  });
}
