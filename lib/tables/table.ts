import { z } from "zod";
import { InputError } from "../base/errors";
import type { Warning } from "../base/warning";
import { DATE_ORDERS } from "../measures/dates";

/** A year of one-minute readings from 15 sensors is about 70 MB and 8 million cells. */
export const MOST_BYTES = 250_000_000;
export const MOST_CELLS = 60_000_000;
export const MOST_ROWS = 8_000_000;
export const MOST_COLUMNS = 2000;

export const SEPARATORS = ["\t", ";", "|", ",", " "] as const;

/** Each setting is needed only where the file itself leaves the question open. */
export const tableOptionsSchema = z.strictObject({
  /** For dates without an offset. UTC by default. */
  timeZone: z.string().optional(),
  dateOrder: z.enum(DATE_ORDERS).optional(),
  decimal: z.enum([".", ","]).optional(),
  separator: z.enum(SEPARATORS).optional(),
  /** For text that is not Unicode, such as "windows-1251". */
  encoding: z.string().optional(),
  /** A name, or a number from 1. */
  sheet: z.union([z.string(), z.int().min(1)]).optional(),
  /** The line that holds the column names, from 1. */
  headerLine: z.int().min(1).max(1000).optional(),
  timeColumn: z.string().optional(),
  /** For elapsed time whose header gives no unit. */
  timeUnit: z.enum(["s", "min", "h", "d"]).optional(),
});
export type TableOptions = z.infer<typeof tableOptionsSchema>;

export interface Heading {
  name: string;
  unit?: string;
  /** The whole heading as the file has it. */
  label?: string;
}

/** NaN is missing. */
export interface NumberColumn extends Heading {
  values: Float64Array;
  /** The readings that the file marks as bad, and NaN in the other rows. They are missing from `values`. */
  rejected?: Float64Array;
  /** In a table with a row per reading: the reactor or site that this sensor's rows name. It starts `name`. */
  place?: string;
  /** The column whose sensor this one goes on with, in another unit. */
  continues?: string;
}

/** Empty text is missing. */
export interface TextColumn {
  name: string;
  values: string[];
}

export interface ColumnWarning extends Warning {
  /** The one column that it is about, if any. */
  column?: string;
}

/** What was assumed (summary), and what may be wrong (warnings). */
export interface Notes {
  summary: string[];
  warnings: ColumnWarning[];
}

export function warn(notes: Notes, code: string, text: string, column?: string): void {
  notes.warnings.push({ code, text, ...(column && { column }) });
}

/** Rows are in order of time. */
export interface Table {
  summary: string[];
  warnings: string[];
  codedWarnings: ColumnWarning[];
  rowCount: number;
  /** Epoch milliseconds, where the file has dates. */
  time?: Float64Array;
  /** Seconds, where the file has elapsed time or only times of day. */
  elapsed?: Float64Array;
  /** Which of `columns` that came from. */
  elapsedColumn?: string;
  columns: (NumberColumn & { missing: number })[];
  textColumns: TextColumn[];
}

/** Numbers come only from workbooks, where they need no decimal mark. */
export type Cell = string | number;

export interface Row {
  cells: Cell[];
  /** In the file, from 1. */
  line: number;
}

/** The rows of a text file or a sheet, without the empty ones. */
export interface Grid {
  /** Absent for a sheet. */
  separator?: string;
  /** The text stops without a line end, as it does when a file is cut short. */
  endsOpen?: boolean;
  /** The first rows: enough to find the table. */
  head: Row[];
  /** `head` holds all the rows. */
  isShort: boolean;
  each(visit: (row: Row) => void): void | Promise<void>;
}

export const HEAD_ROWS = 1200;

export const fileError = (reason: string): InputError => new InputError("file", reason);

export const quoted = (cell: Cell): string => `"${String(cell).slice(0, 40)}"`;

export function checkSize(rows: number, columns: number): void {
  if (rows <= MOST_ROWS && columns <= MOST_COLUMNS && rows * columns <= MOST_CELLS) return;
  throw fileError(
    `is too large: the limits are ${MOST_ROWS / 1e6} million rows, ${MOST_COLUMNS} columns and ` +
      `${MOST_CELLS / 1e6} million cells. Export a shorter period or fewer columns.`,
  );
}

export function checkBytes(count: number): void {
  if (count <= MOST_BYTES) return;
  throw fileError(
    `has ${Math.ceil(count / 1e6)} MB, and the limit is ${MOST_BYTES / 1e6} MB. Export a shorter period or fewer columns.`,
  );
}
