import { types } from "node:util";
import { check } from "../base/check";
import { InputError } from "../base/errors";
import { warningFields } from "../base/warning";
import { counted } from "../base/words";
import { checkTimeZone, formatTime } from "../measures/time-zone";
import { assemble, tagAt, type Block } from "./assemble";
import { attachAttributes } from "./attributes";
import { withDottedClocks } from "./beside-dates";
import { splitAtTimeColumns } from "./blocks";
import { readBody, type Body } from "./body";
import { isValue, kindOf } from "./cells";
import { holdsReadings, type RawColumn } from "./column";
import { delimitedGrid } from "./delimited";
import { readHeader } from "./header";
import { findLayout } from "./layout";
import { findLongForm, PLACE } from "./long-form";
import { accountForMissing } from "./missing";
import { upright } from "./sideways";
import {
  checkBytes,
  fileError,
  tableOptionsSchema,
  type Grid,
  type Notes,
  type Table,
  type TableOptions,
  warn,
} from "./table";
import { decodeText } from "./text";
import { findTimeAxis } from "./time-axis";
import { isZip, NO_FORMULA_RESULT, workbookGrid } from "./xlsx/workbook";

export type FileContent = Uint8Array | ArrayBuffer | string;

export function bytesOf(content: Uint8Array | ArrayBuffer): Uint8Array {
  const bytes = types.isArrayBuffer(content) ? new Uint8Array(content) : content;
  if (!types.isUint8Array(bytes)) throw fileError("must be the bytes or the text of a file.");
  checkBytes(bytes.length);
  return bytes;
}

async function gridOf(content: FileContent, options: TableOptions, notes: Notes): Promise<Grid> {
  if (typeof content === "string") {
    checkBytes(content.length);
    if (/^PK[^ -~]{2}/.test(content)) throw fileError('is a workbook read as text. Set "file in" to output a buffer.');
    return delimitedGrid(content, options.separator);
  }
  const bytes = bytesOf(content);
  if (isZip(bytes)) return workbookGrid(bytes, options.sheet, notes);
  return delimitedGrid(decodeText(bytes, options.encoding, notes), options.separator);
}

async function bodyOf(grid: Grid, options: TableOptions, notes: Notes): Promise<Body> {
  const layout = findLayout(grid.head, options.headerLine);
  const { header, preamble } = layout;
  if (header.length === 0)
    warn(notes, "no-header", "No column names were found. If the file has them, set the header line.");
  else if (header[0].line > 1 && preamble.length > 0) {
    const isTable =
      preamble.filter(
        ({ cells }) =>
          kindOf(cells[layout.anchor.column]) === layout.anchor.kind &&
          cells.filter((cell) => isValue(kindOf(cell))).length > 1,
      ).length > 1;
    const said = `The table starts at line ${header[0].line}; the lines above it were passed over.`;
    if (isTable) warn(notes, "data-above-table", `${said} They hold data too: to read that, save it as its own file.`);
    else notes.summary.push(said);
  }
  const { columns, lines } = await readBody(grid, layout, readHeader(layout, grid.separator), options.decimal, notes);
  if (lines.length === 0) throw fileError("holds no rows of numbers.");
  return { lines, columns };
}

/** The unnamed row numbers that pandas and R put first. */
function isRowNumber({ name, numbers, texts }: RawColumn): boolean {
  return (
    name === "" &&
    !texts &&
    numbers.every(Number.isInteger) &&
    numbers.toSorted().every((value, row, all) => value !== all[row - 1])
  );
}

function blockOf(columns: RawColumn[], lines: number[], options: TableOptions, zone: string, notes: Notes): Block {
  const ofLongForm: Notes = { summary: [], warnings: [] };
  const candidate = findLongForm(columns, ofLongForm);
  const place = columns.find(({ name }) => PLACE.test(name));
  const series = candidate ?? (place && { column: place, tags: [place] });
  const seriesOf = series && ((row: number) => tagAt(series, row));
  const axis = findTimeAxis(columns, options, { zone, lines, seriesOf }, notes);
  const isTimed = (axis.time ?? axis.elapsed) !== undefined;
  const long = isTimed ? candidate : undefined;
  if (long) notes.warnings.push(...ofLongForm.warnings);
  const rest = columns
    .filter((column, index) => !axis.used.includes(column) && !(index === 0 && isTimed && isRowNumber(column)))
    .map((column) =>
      column === axis.elapsedColumn && column.texts && axis.elapsed
        ? { name: column.name, unit: "s", numbers: axis.elapsed }
        : column,
    );
  const readings = attachAttributes(rest, long, notes);
  accountForMissing(readings.map(({ column }) => column).filter(holdsReadings), lines, notes);
  return { axis, readings };
}

async function tableOf(content: FileContent, options: TableOptions, notes: Notes): Promise<Table> {
  const zone = checkTimeZone(options.timeZone);
  const { columns, lines } = await bodyOf(upright(await gridOf(content, options, notes), notes), options, notes);
  const parts = splitAtTimeColumns(withDottedClocks(columns));
  const blocks = parts.map((part) =>
    blockOf(part, lines, parts.length > 1 ? { ...options, timeColumn: undefined } : options, zone, notes),
  );
  const kinds = new Set(blocks.map(({ axis }) => (axis.time ? "dates" : axis.elapsed ? "elapsed" : "none")));
  if (kinds.size > 1)
    throw fileError("has several time columns of different kinds. Save each with its readings as its own file.");
  const table = assemble(blocks, lines, zone, notes);
  if (table.columns.length === 0) throw fileError("holds no column of numbers. If it does, set the separator.");
  const { time } = table;
  const period = time ? `, from ${formatTime(time[0], zone)} to ${formatTime(time[time.length - 1], zone)}` : "";
  const size = `${counted(table.rowCount, "row")} and ${counted(table.columns.length, "column")} of numbers${period}.`;
  return { ...table, summary: [size, ...new Set(notes.summary)], ...warningFields(notes.warnings) };
}

/** Reads a CSV, TSV, text or .xlsx file as it was saved. Where the file could mean two things, it says so. */
export async function loadTable(content: FileContent, settings: unknown = {}): Promise<Table> {
  const notes: Notes = { summary: [], warnings: [] };
  return tableOf(content, check(tableOptionsSchema, settings, "options"), notes).catch((error: unknown) => {
    const cause = notes.warnings.find(({ code }) => code === NO_FORMULA_RESULT);
    throw cause && error instanceof InputError ? new InputError(error.field, `${error.reason} ${cause.text}`) : error;
  });
}
