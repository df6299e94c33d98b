// The editor runs this too, so it stays clear of the schemas.
import { InputError } from "../base/errors";
import { conversionFor } from "../measures/units";
import type { MappingRow } from "./settings";

const TOPIC_FILTER = /^((\+|[^/+#]*)\/)*(\+|#|[^/+#]*)$/;

/** `path` leads the field's name in an error, as in "mapping[2].". */
export function checkMappingRow({ topic, field, quantity, unit, min, max }: MappingRow, path: string): void {
  if (topic === "" && field === "") throw new InputError(`${path}topic`, "a row needs a topic, a field or both");
  if (!TOPIC_FILTER.test(topic)) {
    throw new InputError(`${path}topic`, "+ must stand for a whole level of the topic, and # for the last");
  }
  if ((min ?? -Infinity) >= (max ?? Infinity)) throw new InputError(`${path}min`, `must be below the maximum, ${max}`);
  if (quantity !== "phase" && quantity !== "ignore") conversionFor(quantity, unit, `${path}unit`);
}
