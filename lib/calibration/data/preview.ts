// What the editor shows of a file: how it was read, and what each column seems to be.
import { defineTask } from "../../base/task";
import { QUANTITIES } from "../../measures/quantity";
import { checkTimeZone, formatTime } from "../../measures/time-zone";
import { loadTable } from "../../tables/load";
import type { Heading, Table } from "../../tables/table";
import { type ColumnChoice, guessQuantity, recognisedColumns } from "./columns";
import { experimentsIn } from "./experiments-file";
import { implausibleColumns, sizeWarning } from "./implausible";
import { daysOf } from "./plant-readings";
import { dataResult } from "./result";
import { type FileSource, openFile } from "./source";

const SHOWN_ROWS = 4;

export interface PreviewColumn extends Heading {
  values: string[];
  missing?: number;
  quantity?: string;
  /** Its name leaves no doubt, and no other column's competes. */
  clear?: boolean;
  /** Where its values do not fit its unit: a few words, and the unit that would fit. */
  warning?: string;
  likelyUnit?: string;
}

export interface Preview {
  summary: string[];
  warnings: string[];
  columns: PreviewColumn[];
}

export interface PreviewJob {
  source: FileSource;
  /** The model's outputs; without them, the quantities that a plant measures. */
  names?: string[];
  /** The user's list as it stands, so perhaps with rows that name no column yet. */
  choices?: ColumnChoice[];
}

/** Each column is judged as the list says, or else by its heading. */
function implausibleIn(columns: Table["columns"], choices: readonly ColumnChoice[], time?: Float64Array) {
  const read = columns.flatMap((column) => {
    const choice = choices.find((one) => one.column.toLowerCase() === column.name.toLowerCase());
    const unit = choice?.unit || (column.unit ?? "");
    const guess = guessQuantity(
      { name: choice?.quantity || (column.continues ?? column.name), unit: unit || undefined },
      [],
    );
    return choice?.role === "ignore" || !(guess?.sure || choice) ? [] : [{ column, unit, quantity: guess?.quantity }];
  });
  return implausibleColumns({ columns: read }, { days: time && daysOf(time) });
}

async function previewOf({ source, names = Object.keys(QUANTITIES), choices = [] }: PreviewJob): Promise<Preview> {
  const opened = await openFile(source);
  const whole = experimentsIn(opened, false);
  if (whole) return { summary: dataResult(whole, []).summary, warnings: [], columns: [] };
  const table = await loadTable(opened.content, source.options);
  const zone = checkTimeZone(source.options.timeZone);
  const first = (values: Float64Array, show: (value: number) => string): string[] =>
    Array.from(values.subarray(0, SHOWN_ROWS), (value) => (Number.isNaN(value) ? "–" : show(value)));
  const plain = (value: number): string => String(Number(value.toPrecision(7)));
  const readings = table.columns.filter(({ name }) => name !== table.elapsedColumn);
  const { mapped } = recognisedColumns(
    readings.filter(({ missing }) => missing < table.rowCount),
    names,
  );
  const implausible = implausibleIn(readings, choices, table.time);
  const columns = readings.map((column): PreviewColumn => {
    const { name, unit, missing, values } = column;
    const quantity = guessQuantity({ name: column.continues ?? name, unit }, names)?.quantity;
    const isUsable = quantity !== undefined && [...names, "T", "pH"].includes(quantity);
    const clear = mapped.some((one) => one.column === column);
    const found = implausible.find((warning) => warning.column === name);
    return {
      name,
      unit,
      missing,
      values: first(values, plain),
      ...(isUsable && { quantity, clear }),
      ...(found && { warning: sizeWarning(found), likelyUnit: found.likelyUnit }),
    };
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
    warnings: [...untimed, ...implausible.map(({ text }) => text), ...table.warnings],
    columns: [...time, ...columns, ...labels],
  };
}

export const previewTask = defineTask("preview-table", previewOf);
