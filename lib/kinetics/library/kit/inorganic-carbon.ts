import { limitedBy, type ModelOption } from "./built-in";
import { cited, constant } from "./parameters";

/** Lets inorganic carbon limit `process`. Without the option S_IC is a running balance that no rate reads. */
export function inorganicCarbonLimit(process: string): ModelOption {
  const parameters = cited("assumed", "The Monod form is printed, its constant is not", {
    K_AOB_IC: constant(1.8, "mmol/L", "Half-saturation of AOB for inorganic carbon"),
  });
  return {
    description: "Inorganic carbon limits AOB. Give S_IC in mmol/L: at 0 they stop. The constant is assumed.",
    apply: (definition) => ({
      ...limitedBy(definition, process, "monod(S_IC, K_AOB_IC)", parameters),
      components: { ...definition.components, S_IC: { ...definition.components.S_IC, signed: false } },
    }),
  };
}
