import { offGasEmission } from "../measures/off-gas";
import type { Sample } from "./sample";

/**
 * kgN/h by the sample's own gas reading: an emission signal, or off-gas N2O with the air flow. A carried reading is no
 * new evidence, and counts only with `carried`. `celsius` serves where the sample has no temperature.
 */
export function measuredEmission(
  sample: Pick<Sample, "values" | "carried">,
  { celsius = 20, carried = false } = {},
): number | undefined {
  const { emission, offGasN2O, airFlow, T } = sample.values;
  const counts = (name: "emission" | "offGasN2O"): boolean => carried || !sample.carried?.includes(name);
  if (emission !== undefined && counts("emission")) return emission;
  if (offGasN2O === undefined || airFlow === undefined || !counts("offGasN2O")) return undefined;
  return offGasEmission(offGasN2O, airFlow, T ?? celsius);
}
