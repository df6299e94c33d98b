// One file as readings in the product's units.
import { readFile, stat } from "node:fs/promises";
import { basename } from "node:path";
import { InputError, messageOf } from "../../base/errors";
import { defineTask } from "../../base/task";
import type { Warning } from "../../base/warning";
import { counted, listed } from "../../base/words";
import { type PlantFile, readPlantFile } from "../../calibration/data/plant-file";
import type { LaboratoryReadings, ReactorReadings } from "../../calibration/data/plant-readings";
import type { FileRecord } from "../../calibration/data/source";
import { QUANTITIES, type Quantity } from "../../measures/quantity";
import { conversionFor } from "../../measures/units";
import { checkBytes, quoted, type TableOptions } from "../../tables/table";
import type { Exclusion, ReactorData } from "../estimator/input";
import type { InventoryFile } from "./job";
import { rowTimes } from "./row-times";

export interface Readings extends Pick<ReactorData, "time" | "values"> {
  reactor: string;
  /** The reactor that the file's headings name, such as "SB1". */
  heading?: string;
}

export interface ReadFile {
  record: FileRecord;
  readings: Readings[];
  laboratory: LaboratoryReadings[];
  /** Where the file is one reactor's with a row per time. */
  rowTimes?: Float64Array;
  notes: string[];
  warnings: Warning[];
  exclusions: Exclusion[];
}

export interface ReadFileJob {
  file: InventoryFile;
  options: TableOptions;
  units: Record<string, string>;
}

export const nameOfFile = (file: InventoryFile): string => ("path" in file ? basename(file.path) : file.name);

async function contentAt(path: string): Promise<Buffer> {
  const refuse = (error: unknown): never => {
    const isAbsent = (error as NodeJS.ErrnoException).code === "ENOENT";
    throw new InputError("file", `cannot read ${path}: ${isAbsent ? "it does not exist" : messageOf(error)}.`);
  };
  const found = await stat(path).catch(refuse);
  // A pipe or a device would never end.
  if (!found.isFile()) throw new InputError("file", `${path} is not a file.`);
  checkBytes(found.size);
  return readFile(path).catch(refuse);
}

function converted({ quantities }: ReactorReadings): Readings["values"] {
  const values: Readings["values"] = {};
  for (const quantity of new Set(["T", ...Object.keys(quantities)] as Quantity[])) {
    const series = quantities[quantity];
    if (!series) continue;
    const conversion = conversionFor(quantity, series.unit);
    values[quantity] = series.values.map((value, row) =>
      series.bad?.[row] ? NaN : conversion.convert(value, values.T?.[row] || undefined),
    );
  }
  return values;
}

function exclusionsOf({ time, quantities }: ReactorReadings, reactor: string): Exclusion[] {
  return Object.entries(quantities).flatMap(([quantity, { bad }]) => {
    const marked = time.filter((_, row) => bad?.[row]);
    const text = `${QUANTITIES[quantity as Quantity].label}: ${counted(marked.length, "reading")} left out, which the file marks as bad.`;
    return marked.length > 0 ? [{ reactor, from: marked[0], to: marked[marked.length - 1] + 1, text }] : [];
  });
}

async function read({ file, options, units }: ReadFileJob): Promise<ReadFile> {
  const name = nameOfFile(file);
  const content = "path" in file ? await contentAt(file.path) : file.content;
  const own = file.columns ?? [];
  let found: PlantFile = await readPlantFile({ content, name, options: { ...options, columns: own } });
  const corrected = found.columns.flatMap(({ column, quantity = "" }) =>
    Object.hasOwn(units, quantity) && !own.some((one) => one.column === column)
      ? [{ column, unit: units[quantity] }]
      : [],
  );
  if (corrected.length > 0)
    found = await readPlantFile({ content, name, options: { ...options, columns: [...own, ...corrected] } });
  const { reactors, laboratory, columns, codedWarnings = [] } = found;
  if (reactors.length + laboratory.length === 0) {
    const names = listed(columns.map(({ column }) => quoted(column)));
    throw new InputError(
      "file",
      `no column is a known sensor with readings. It has ${names}. ${found.warnings.join(" ")}`,
    );
  }
  if (reactors.length > 1 && file.reactor) {
    throw new InputError(
      "file",
      `holds ${listed(reactors.map(({ reactor }) => quoted(reactor)))}, so it cannot be one reactor's.`,
    );
  }
  const isNamed = !codedWarnings.some(({ code }) => code === "assumed-reactor");
  const nameOf = (own: string): string =>
    reactors.length > 1 ? own : (file.reactor ?? (name.replace(/\.\w+$/, "") || name));
  const times = reactors.length === 1 ? await rowTimes(content, options) : undefined;
  const unused = columns.filter(({ used, readings }) => !used && readings > 0).map(({ column }) => quoted(column));
  return {
    record: found.file,
    readings: reactors.map((one) => ({
      reactor: nameOf(one.reactor),
      ...(isNamed && { heading: one.reactor }),
      time: one.time,
      values: converted(one),
    })),
    laboratory,
    ...(times?.filter(Number.isFinite).length === found.rowCount && { rowTimes: times }),
    notes: [
      `${name}: ${[...found.summary.slice(0, -1), ...(unused.length > 0 ? [`Not used: ${listed(unused)}.`] : [])].join(" ")}`,
    ],
    warnings: codedWarnings
      .filter(({ code }) => code !== "assumed-reactor")
      .map(({ code, text }) => ({ code, text: `${name}: ${text}` })),
    exclusions: [
      ...reactors.flatMap((one) => exclusionsOf(one, nameOf(one.reactor))),
      ...[...own, ...corrected].map(({ column, unit, ...rest }) => ({
        text: `${name}: column ${quoted(column)} is ${"ignore" in rest && rest.ignore ? "left out" : `read as ${["quantity" in rest && rest.quantity, unit].filter(Boolean).join(" in ")}`}, as set.`,
      })),
    ],
  };
}

export const readInventoryFileTask = defineTask("inventory-read-file", (job: ReadFileJob) =>
  read(job).catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(nameOfFile(job.file), error.field === "file" ? error.reason : error.message);
  }),
);
