// A file's rows as the messages that its sensors would have sent.
import { InputError } from "../../base/errors";
import type { Result } from "../../base/result";
import { defineTask } from "../../base/task";
import { counted } from "../../base/words";
import { QUANTITIES } from "../../measures/quantity";
import { conversionFor } from "../../measures/units";
import { PLACE } from "../../tables/long-form";
import { type Heading, quoted, type Table } from "../../tables/table";
import { type ColumnChoice, listedColumns } from "./columns";
import { isQuantity } from "./conversion";
import { type FileRecord, type FileSource, openTable } from "./source";
import { millisecondsOf, rowsWithin, type Selection } from "./stretches";

export interface ReplayJob {
  source: FileSource;
  columns: ColumnChoice[];
  selection: Omit<Selection, "splitBy">;
  /** A file without dates is taken to end at this time. */
  now: number;
}

/** Column by column, since typed arrays leave a worker at almost no cost. */
export interface Replay extends Result<"replay"> {
  file: FileRecord;
  time: Float64Array;
  fields: { key: string; values: Float64Array | string[] }[];
}

const keyOf = ({ name, unit }: Heading): string => (unit ? `${name} [${unit}]` : name);

/** Listed columns go under their quantity's name. With none listed, all go under their own, for the signals node to map. */
function numberFields(table: Table, choices: readonly ColumnChoice[]): { key: string; values: Float64Array }[] {
  if (choices.length === 0) {
    const columns = table.columns.filter(
      ({ name, missing }) => name !== table.elapsedColumn && missing < table.rowCount,
    );
    return columns.map((column) => ({ key: keyOf(column), values: column.values }));
  }
  const mapped = listedColumns(table.columns, choices, Object.keys(QUANTITIES));
  return mapped.map(({ column, quantity, unit }, index) => {
    const field = `Column ${quoted(column.name)}`;
    if (mapped.findIndex((other) => other.quantity === quantity) < index) {
      throw new InputError(field, `${quantity} is listed twice. Replay each reactor with a data node of its own.`);
    }
    if (isQuantity(quantity)) conversionFor(quantity, unit, field);
    return { key: keyOf({ name: quantity, unit }), values: column.values };
  });
}

async function prepareReplay({ source, columns, selection, now }: ReplayJob): Promise<Replay> {
  const { table, file } = await openTable(source);
  const { rows } = rowsWithin(table, selection, source.options);
  const [first, end] = [rows[0], rows[rows.length - 1] + 1];
  const times = millisecondsOf(table).slice(first, end);
  const shift = table.time ? 0 : now - times[times.length - 1];
  const phases = table.textColumns.filter(({ name }) => /phase/i.test(name));
  const place = [...table.textColumns, ...table.columns].find(({ name }) => PLACE.test(name));
  const fields = [
    ...numberFields(table, columns).filter(({ values }) => values !== place?.values),
    ...phases.map(({ name, values }) => ({ key: name, values })),
    ...(place ? [{ key: "reactor", values: place.values }] : []),
  ];
  return {
    kind: "replay",
    file,
    summary: [`Replayed ${counted(rows.length, "row")} of ${file.name}.`, ...table.summary],
    warnings: [...table.warnings, ...(table.time ? [] : ["The file has no dates, so its last row is dated now."])],
    time: times.map((time) => Math.round(time + shift)),
    fields: fields.map(({ key, values }) => ({ key, values: values.slice(first, end) })),
  };
}

/** One row as a JSON object, without its empty cells. */
export function replayedRow({ time, fields }: Replay, row: number): Record<string, string | number> {
  const cells = fields.map(({ key, values }) => [key, values[row]] as const);
  const filled = cells.filter(([, value]) => value !== "" && !Number.isNaN(value));
  return { ...Object.fromEntries(filled), time: new Date(time[row]).toISOString() };
}

export const replayTask = defineTask("prepare-replay", prepareReplay);
