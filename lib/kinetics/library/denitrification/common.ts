import type { ModelDefinition } from "../../definition";
import type { BuiltIn } from "../kit/built-in";
import { components, organic } from "../kit/components";

/** On their own these models have no ammonium, so their biomass holds no nitrogen. */
export function denitrificationModel(
  matrix: Omit<ModelDefinition, "format" | "components"> & Partial<ModelDefinition>,
): BuiltIn {
  return {
    roles: ["denitrification"],
    definition: {
      format: 1,
      traced: ["S_NO"],
      ...matrix,
      components: {
        ...components("S_O2", "S_NO3", "S_NO2", "S_NO", "S_N2O", "S_N2", "S_S"),
        X_HB: organic("Heterotrophic bacteria"),
        ...matrix.components,
      },
    },
  };
}
