import { InputError } from "../../base/errors";
import { QUANTITIES, type Quantity } from "../../measures/quantity";
import { type Conversion, conversionFor, findConversion } from "../../measures/units";

const AS_IT_IS: Conversion = { convert: (value) => value, needsTemperature: false };

export const isQuantity = (name: string): name is Quantity => Object.hasOwn(QUANTITIES, name);

const plain = (unit: string): string => unit.normalize("NFKC").replace(/\s/g, "").toLowerCase();

/** From a column's unit to the one that the model has for `name`. A column with no unit is taken as it is. */
export function conversionInto(name: string, wanted: string, unit: string | undefined, field: string): Conversion {
  if (!unit || plain(unit) === plain(wanted)) return AS_IT_IS;
  // Any other concentration, such as biomass, converts by mass as COD does.
  const like = isQuantity(name) ? name : /mol|M$/.test(unit + wanted) ? undefined : "S_S";
  const from = like === name ? conversionFor(like, unit, field) : like && findConversion(like, unit);
  const factor = like && findConversion(like, wanted)?.convert(1);
  if (from && factor && (wanted !== "" || like === name)) {
    return { ...from, convert: (value, celsius) => from.convert(value, celsius) / factor };
  }
  if (wanted === "") return AS_IT_IS;
  throw new InputError(
    field,
    `"${unit}" cannot be converted to ${wanted}, the model's unit for ${name}. If the values are in ${wanted}, give that as the column's unit.`,
  );
}
