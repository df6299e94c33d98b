import { InputError } from "../../lib/base/errors";
import { unknownName } from "../../lib/base/names";
import { type ModelReference, resolveModel } from "../../lib/kinetics/library";
import * as field from "../framework/fields";
import { defineSettings } from "../framework/settings";
import { finishedMatrix } from "./matrix/inspect";
import { isUnfinished } from "./matrix/tables";

function readModel(stored: unknown): ModelReference {
  const reference = isUnfinished(stored) ? finishedMatrix(stored.unfinished) : (stored as ModelReference);
  resolveModel(reference, "");
  return reference;
}

export const settings = defineSettings({
  type: "n2o-model",
  group: "config",
  fields: {
    model: field.custom("Model", { default: "ndha", read: readModel }),
    overrides: field.parameters(
      "Your own values, at 20 °C",
      { value: field.number("Value") },
      { empty: "None: every parameter has its default. Tick one to change it." },
    ),
  },
  check({ model, overrides }) {
    const { parameters } = resolveModel(model);
    for (const { name, value = 0 } of overrides) {
      const parameter = parameters.get(name);
      if (!parameter) throw unknownName("overrides", "parameter", name, parameters.keys());
      if (value < 0 && (parameter.min ?? -1) >= 0) throw new InputError("overrides", `${name} cannot be negative`);
    }
  },
  describe: ({ model }) => resolveModel(model).definition.id,
});
