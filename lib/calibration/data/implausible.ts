// Columns whose values do not fit their unit.
import { magnitudeOf } from "../../measures/magnitude";
import { checkPlausibility, type PlausibilityWarning, type ReactorMagnitudes } from "../../measures/plausibility";
import { findConversion } from "../../measures/units";
import { quoted } from "../../tables/table";
import { isQuantity } from "./conversion";

interface ReadAs {
  column: { name: string; values: Float64Array };
  quantity?: string;
  unit: string;
}

/** The columns are one reactor's, and `rows` its own if not all are. */
export function implausibleColumns(
  { columns, rows }: { columns: readonly ReadAs[]; rows?: readonly number[] },
  reactor: Omit<ReactorMagnitudes, "quantities"> = {},
): (PlausibilityWarning & { column: string })[] {
  const sized = columns.flatMap(({ column, quantity = "", unit }) => {
    const conversion = isQuantity(quantity) && findConversion(quantity, unit);
    const size = conversion && magnitudeOf(rows ? rows.map((row) => column.values[row]) : column.values);
    if (!size) return [];
    const [mean, low, high] = [size.mean, size.low, size.high].map((value) => conversion.convert(value));
    return [{ column: column.name, quantity, magnitude: { mean, low, high, unit } }];
  });
  const all = Object.fromEntries(sized.map(({ quantity, magnitude }) => [quantity, magnitude]));
  // A quantity may have several columns, each in a unit of its own.
  return sized.flatMap(({ column, quantity, magnitude }) =>
    checkPlausibility({ ...reactor, quantities: { ...all, [quantity]: magnitude } })
      .filter((warning) => warning.quantity === quantity)
      .map((warning) => ({ ...warning, column, text: `Column ${quoted(column)}: ${warning.text}` })),
  );
}

/** A few words to stand beside the column. */
export function sizeWarning({ code, likelyUnit }: PlausibilityWarning): string {
  return `Too ${code === "implausibly-high" ? "high" : "low"}${likelyUnit ? `: is it in ${likelyUnit}?` : " for its unit"}`;
}
