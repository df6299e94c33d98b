// A plant's export as readings per reactor, with an account of how each column was read.
import { z } from "zod";
import { check } from "../../base/check";
import { InputError } from "../../base/errors";
import type { Result } from "../../base/result";
import { defineTask } from "../../base/task";
import { warningFields } from "../../base/warning";
import { listed } from "../../base/words";
import { matchName } from "../../measures/names";
import { DAY } from "../../measures/time-zone";
import { findConversion } from "../../measures/units";
import type { FileContent } from "../../tables/load";
import { PLACE } from "../../tables/long-form";
import { fileError, type Notes, quoted, type Table, tableOptionsSchema, warn } from "../../tables/table";
import { type ColumnReport, columnReport } from "./column-report";
import { isQuantity } from "./conversion";
import { implausibleColumns } from "./implausible";
import { assignColumn, correctionsByColumn, settleRivals, unifyReactors } from "./plant-columns";
import {
  daysOf,
  type LaboratoryReadings,
  laboratoryReadings,
  type ReactorReadings,
  reactorReadings,
  warnOfRepeats,
} from "./plant-readings";
import { placeUnnamed, rowsByReactor, sharesOf } from "./plant-reactors";
import { type FileRecord, openTable } from "./source";

const text = z.string().max(200);
const optionsSchema = tableOptionsSchema.extend({
  /** Only the columns that are to be read otherwise than their headings say. */
  columns: z
    .array(
      z.strictObject({
        column: z.string(),
        quantity: text.optional(),
        unit: text.optional(),
        reactor: text.optional(),
        ignore: z.boolean().optional(),
      }),
    )
    .optional(),
  /** For columns that name no reactor. */
  reactor: text.optional(),
  /** The plant's own name for each reactor that the file names otherwise. */
  reactorNames: z.record(text, text.min(1)).optional(),
  /** m³ by reactor, to judge flows and emission by. */
  volumes: z.record(text, z.number().positive()).optional(),
});
export type PlantFileOptions = z.infer<typeof optionsSchema>;

export interface PlantFileJob {
  content: FileContent;
  name?: string;
  options?: PlantFileOptions;
  /** Leaves out `reactors[].quantities`, their times and `laboratory`, for a page that only shows how the file is read. */
  previewOnly?: boolean;
}

/** It holds typed arrays, so it is not for a message. `columns` and the warnings are plain JSON. */
export interface PlantFile extends Result<"plant-file"> {
  file: FileRecord;
  rowCount: number;
  /** The first and the last time, in epoch milliseconds. */
  from: number;
  to: number;
  /** The column that names each row's reactor, if there is one. */
  reactorColumn?: string;
  columns: ColumnReport[];
  reactors: ReactorReadings[];
  laboratory: LaboratoryReadings[];
}

/** A laboratory's file has a row a day or fewer, and no N2O. */
function isDaily({ columns }: Table, time: Float64Array): boolean {
  const distinct = new Set(time.subarray(0, 2000));
  const isSparse = (distinct.size - 1) * (DAY / 2) <= time[Math.min(time.length, 2000) - 1] - time[0];
  return isSparse && !columns.some(({ name, unit }) => /N2O|emission/.test(matchName(name, unit)?.quantity ?? ""));
}

function assign(table: Table, time: Float64Array, options: PlantFileOptions, fileName: string, notes: Notes) {
  const corrections = correctionsByColumn(table, options.columns ?? []);
  const renamed = new Map(Object.entries(options.reactorNames ?? {}));
  const nameOf = (own: string): string => renamed.get(own) ?? own;
  const places = [...table.textColumns, ...table.columns].filter(
    ({ name, values }) =>
      PLACE.test(name) &&
      values.some((value) => value !== "" && !Number.isNaN(value)) &&
      !corrections.get(name)?.ignore,
  );
  // "Site" and "Device" name a reactor only where nothing else does.
  const place =
    places.find(({ name }) => !/^(?:site|station|location|device)/i.test(name)) ??
    places.find(({ values }) => values.some((value) => value !== values[0]));
  const daily = isDaily(table, time);
  const assignments = table.columns
    .filter((column) => column !== place && column.name !== table.elapsedColumn)
    .map((column) => assignColumn(column, corrections.get(column.name) ?? {}, daily, notes));
  if (place && options.columns?.some(({ reactor }) => reactor)) {
    throw new InputError(
      "columns",
      `${quoted(place.name)} names each row's reactor. To give columns their own, ignore it.`,
    );
  }
  unifyReactors(assignments);
  for (const one of assignments) one.reactor = place || one.reactor === undefined ? undefined : nameOf(one.reactor);
  if (!place) placeUnnamed(assignments, options.reactor?.trim(), fileName, notes);
  settleRivals(assignments, notes);
  return { assignments, reactorColumn: place?.name, rows: place && rowsByReactor(place, nameOf, notes) };
}

/** Reads a CSV, text or .xlsx export: a column per sensor, a Reactor column, a row per reading, or a laboratory's days. */
export async function readPlantFile({
  content,
  name = "",
  options: given = {},
  previewOnly,
}: PlantFileJob): Promise<PlantFile> {
  const options = check(optionsSchema, given, "options");
  const { columns: _columns, reactor: _reactor, reactorNames: _names, volumes = {}, ...format } = options;
  const { table, file } = await openTable({ content, name, options: format });
  const { time, rowCount } = table;
  if (!time) throw fileError("has no dates. If it does, set the time column.");
  const notes: Notes = { summary: [], warnings: table.codedWarnings.filter(({ code }) => code !== "repeated-times") };
  const { assignments, reactorColumn, rows } = assign(table, time, options, name, notes);
  const used = assignments.filter((one) => one.used);
  const [ofReactors, ofLaboratory] = [true, false].map((wanted) =>
    used.filter(({ quantity = "" }) => isQuantity(quantity) === wanted),
  );

  for (const { column, quantity = "", unit } of ofReactors) {
    const note = isQuantity(quantity) && findConversion(quantity, unit)?.note;
    if (note) warn(notes, "unit-note", `Column ${quoted(column.name)}: ${note}`, column.name);
  }
  const reactors = sharesOf(ofReactors, rows).flatMap(([reactor = "", share]) => {
    const readings = reactorReadings(reactor, share, time);
    if (readings.time.length === 0) return [];
    const volume = Object.hasOwn(volumes, reactor) ? volumes[reactor] : undefined;
    for (const warning of implausibleColumns(share, { volume, days: daysOf(readings.time) })) {
      notes.warnings = notes.warnings.filter(({ code, column }) => code !== "unit-note" || column !== warning.column);
      notes.warnings.push(rows ? { ...warning, text: `${quoted(reactor)}: ${warning.text}` } : warning);
    }
    warnOfRepeats(readings, notes);
    return [readings];
  });
  const laboratory = sharesOf(ofLaboratory, rows).map(([reactor, share]) => ({
    ...(reactor !== undefined && { reactor }),
    ...laboratoryReadings(share, time, notes),
  }));
  if (used.length === 0) warn(notes, "nothing-used", "No column is used. Set the quantity of those that should be.");
  if (ofLaboratory.length > 0 && reactors.length === 0 && !rows) {
    notes.warnings.push(...table.codedWarnings.filter(({ code }) => code === "repeated-times"));
  }
  const found = [
    ...reactors.map(({ reactor }) => quoted(reactor)),
    ...(laboratory.length > 0 ? ["the laboratory"] : []),
  ];
  return {
    kind: "plant-file",
    summary: [...table.summary, ...(found.length > 0 ? [`It holds readings of ${listed(found)}.`] : [])],
    ...warningFields(notes.warnings),
    file,
    rowCount,
    from: time[0],
    to: time[rowCount - 1],
    ...(reactorColumn && { reactorColumn }),
    columns: assignments.map((one) => columnReport(one, time, notes.warnings)),
    reactors: previewOnly
      ? reactors.map(({ reactor }) => ({ reactor, time: new Float64Array(), quantities: {} }))
      : reactors,
    laboratory: previewOnly ? [] : laboratory,
  };
}

export const readPlantFileTask = defineTask("read-plant-file", readPlantFile);
