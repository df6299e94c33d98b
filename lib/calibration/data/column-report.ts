// How one column of a plant's file was read, small enough to send to a browser.
import type { PlausibilityWarning } from "../../measures/plausibility";
import type { ColumnWarning } from "../../tables/table";
import type { Assignment, PlantQuantity } from "./plant-columns";

/** Each gives its lowest and its highest reading, so that peaks show. */
const PREVIEW_INTERVALS = 50;

export interface ColumnReport {
  /** The name by which a correction finds it. */
  column: string;
  /** Also where it is only a guess, and the column is not used. */
  quantity?: PlantQuantity;
  /** As the file or a correction gives it, or empty. The numbers here are in this unit. */
  unit: string;
  /** Absent where each row names its own, and for what belongs to the whole plant. */
  reactor?: string;
  used: boolean;
  readings: number;
  /** Rows with no value, and with a value that is marked bad. */
  missing: number;
  bad: number;
  range?: { min: number; mean: number; max: number };
  preview: { time: number[]; values: number[] };
  warnings: (ColumnWarning & Pick<PlausibilityWarning, "likelyUnit" | "factor">)[];
}

export function columnReport(
  { column, quantity, unit, reactor, used }: Assignment,
  time: Float64Array,
  warnings: readonly ColumnWarning[],
): ColumnReport {
  const { name, values, missing, rejected } = column;
  const preview: ColumnReport["preview"] = { time: [], values: [] };
  const size = Math.ceil(values.length / PREVIEW_INTERVALS);
  let sum = 0;
  for (let start = 0; start < values.length; start += size) {
    let [lowest, highest] = [-1, -1];
    for (let row = start, end = Math.min(start + size, values.length); row < end; row++) {
      if (Number.isNaN(values[row])) continue;
      sum += values[row];
      if (lowest < 0 || values[row] < values[lowest]) lowest = row;
      if (highest < 0 || values[row] >= values[highest]) highest = row;
    }
    for (const row of lowest < 0 ? [] : new Set([Math.min(lowest, highest), Math.max(lowest, highest)])) {
      preview.time.push(time[row]);
      preview.values.push(values[row]);
    }
  }
  const readings = values.length - missing;
  const bad = rejected?.reduce((count, value) => (Number.isNaN(value) ? count : count + 1), 0) ?? 0;
  const range = { min: Math.min(...preview.values), mean: sum / readings, max: Math.max(...preview.values) };
  return {
    column: name,
    ...(quantity && { quantity }),
    unit,
    ...(reactor !== undefined && { reactor }),
    used,
    readings,
    missing: missing - bad,
    bad,
    ...(readings > 0 && { range }),
    preview,
    warnings: warnings.filter((warning) => warning.column === name),
  };
}
