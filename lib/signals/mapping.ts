// The editor runs this too, so it stays clear of the schemas.
import { InputError } from "../base/errors";
import { conversionFor } from "../measures/units";
import type { MappingRow } from "./settings";

const TOPIC_FILTER = /^((\+|[^/+#]*)\/)*(\+|#|[^/+#]*)$/;
const ONLY_FOR = {
  channel: ["valve", "an analyser's channel tag"],
  purgeMinutes: ["valve", "an analyser's channel tag"],
  spanGas: ["offGasN2O", "off-gas N2O"],
  calibratedAt: ["S_N2O", "dissolved N2O"],
  surfaceKLa: ["S_N2O", "dissolved N2O"],
} as const;

/** `path` leads the field's name in an error, as in "mapping[2].". */
export function checkMappingRow(row: MappingRow, path: string): void {
  const { topic, field, quantity, unit, min, max } = row;
  if (topic === "" && field === "") throw new InputError(`${path}topic`, "a row needs a topic, a field or both");
  if (!TOPIC_FILTER.test(topic)) {
    throw new InputError(`${path}topic`, "+ must stand for a whole level of the topic, and # for the last");
  }
  if ((min ?? -Infinity) >= (max ?? Infinity)) throw new InputError(`${path}min`, `must be below the maximum, ${max}`);
  for (const [key, [only, words]] of Object.entries(ONLY_FOR)) {
    const isSet = (row[key as keyof typeof ONLY_FOR] ?? "") !== "";
    if (isSet && quantity !== only) throw new InputError(`${path}${key}`, `is only for ${words}`);
  }
  if (row.channel && !row.reactor) throw new InputError(`${path}reactor`, "name the reactor that this channel samples");
  if (quantity !== "phase" && quantity !== "valve" && quantity !== "ignore")
    conversionFor(quantity, unit, `${path}unit`);
}
