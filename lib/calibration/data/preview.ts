// What the editor shows of a file: how it was read, and what each column seems to be.
import { defineTask } from "../../base/task";
import { QUANTITIES } from "../../measures/quantity";
import { checkTimeZone, formatTime } from "../../measures/time-zone";
import type { Heading } from "../../tables/table";
import { guessQuantity, recognisedColumns } from "./columns";
import { type FileSource, openTable } from "./source";

const SHOWN_ROWS = 4;

export interface PreviewColumn extends Heading {
  values: string[];
  missing?: number;
  quantity?: string;
  /** Its name leaves no doubt, and no other column's competes. */
  clear?: boolean;
}

export interface Preview {
  summary: string[];
  warnings: string[];
  columns: PreviewColumn[];
}

/** `names` are the model's outputs; without them, the quantities that a plant measures. */
async function previewOf({
  source,
  names = Object.keys(QUANTITIES),
}: {
  source: FileSource;
  names?: string[];
}): Promise<Preview> {
  const { table } = await openTable(source);
  const zone = checkTimeZone(source.options.timeZone);
  const first = (values: Float64Array, show: (value: number) => string): string[] =>
    Array.from(values.subarray(0, SHOWN_ROWS), (value) => (Number.isNaN(value) ? "–" : show(value)));
  const plain = (value: number): string => String(Number(value.toPrecision(7)));
  const readings = table.columns.filter(({ name }) => name !== table.elapsedColumn);
  const { mapped } = recognisedColumns(
    readings.filter(({ missing }) => missing < table.rowCount),
    names,
  );
  const columns = readings.map((column): PreviewColumn => {
    const { name, unit, missing, values } = column;
    const quantity = guessQuantity(column, names)?.quantity;
    const isUsable = quantity !== undefined && [...names, "T", "pH"].includes(quantity);
    const clear = mapped.some((one) => one.column === column);
    return { name, unit, missing, values: first(values, plain), ...(isUsable && { quantity, clear }) };
  });
  const time = table.time
    ? [{ name: "Time", unit: zone, values: first(table.time, (at) => formatTime(at, zone, "second")) }]
    : table.elapsed
      ? [{ name: "Time", unit: "s", values: first(table.elapsed, plain) }]
      : [];
  const labels = table.textColumns.map(({ name, values }) => ({ name, values: values.slice(0, SHOWN_ROWS) }));
  const untimed = time.length > 0 ? [] : ["No time was found. Under File format, set the time column and its unit."];
  return {
    summary: table.summary,
    warnings: [...untimed, ...table.warnings],
    columns: [...time, ...columns, ...labels],
  };
}

export const previewTask = defineTask("preview-table", previewOf);
