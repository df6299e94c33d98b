import { unzipSync, zipSync } from "fflate";
import readXlsxFile from "read-excel-file/universal";
import { InputError, messageOf } from "../base/errors";
import { unknownName } from "../base/names";
import { DAY } from "../measures/time-zone";
import { cleanCell, isValue, kindOf } from "./cells";
import { joinPieces, latin1, sheetTags, splitLongSheets } from "./long-sheets";
import { percentStyles, withPercentsAsShown } from "./percent-cells";
import { HEAD_ROWS, checkSize, fileError, quoted, type Cell, type Grid, type Notes, type Row, warn } from "./table";

const MOST_UNPACKED_BYTES = 500_000_000;
const MOST_SHEET_ROWS = 1_048_576;

export const isZip = (bytes: Uint8Array): boolean => bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 9;

const columnNumber = (letters: string): number =>
  letters.split("").reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0);

/** The library fills the whole rectangle up to the furthest cell, so that is measured first. */
function extentOf(xml: string): [rows: number, columns: number] {
  let [rows, columns] = [0, 0];
  for (const [, letters, row, end] of xml.matchAll(/\sr=["']([A-Z]*)([^"']{1,30})["'][^<>]{0,300}?(\/?)>/g)) {
    if (!(Number(row) <= MOST_SHEET_ROWS)) throw new RangeError("no such row");
    if (end) continue;
    rows = Math.max(rows, Number(row));
    columns = Math.max(columns, columnNumber(letters));
  }
  return [rows, columns];
}

/** Unpacks within the limits, and marks ISO dates and errors as text: the library would read the first in the machine's zone, and drop the second uncounted. */
function vetted(bytes: Uint8Array): { archive: ArrayBuffer; book: string } {
  let unpacked = 0;
  const files = unzipSync(bytes, {
    filter({ name, originalSize }) {
      if (!/^xl\/.*\.(?:xml|rels)$/.test(name)) return false;
      unpacked += originalSize;
      if (unpacked <= MOST_UNPACKED_BYTES) return true;
      throw fileError(`unpacks to more than ${MOST_UNPACKED_BYTES / 1e6} MB. Save it as CSV, or a shorter period.`);
    },
  });
  if (!files["xl/workbook.xml"]) throw fileError("is an archive but not an .xlsx workbook. Save it as .xlsx or CSV.");
  const percents = percentStyles(latin1(files["xl/styles.xml"] ?? new Uint8Array()));
  let cells = 0;
  for (const name of Object.keys(files)) {
    const xml = latin1(files[name]);
    if (!xml.includes("sheetData")) continue;
    const [rows, columns] = extentOf(xml);
    cells += rows * columns;
    checkSize(cells / (columns || 1), columns);
    const marked = withPercentsAsShown(xml.replace(/ t="[de]"/g, ' t="str"'), percents);
    if (marked !== xml) files[name] = Buffer.from(marked, "latin1");
  }
  const book = latin1(files["xl/workbook.xml"]);
  splitLongSheets(files);
  return { book, archive: zipSync(files, { level: 0 }).buffer };
}

/** A date cell as ISO text. One without a day is a time of day or a duration, counted from the workbook's day zero. */
function dateText(date: Date, dayZero: number): string {
  const exact = date.getTime();
  if (!(Math.abs(exact) < 1e14)) return "#NUM!";
  const second = Math.round(exact / 1000) * 1000;
  const time = Math.abs(second - exact) <= 5 ? second : exact;
  const iso = new Date(time).toISOString().slice(0, -1);
  const hours = Math.floor(((time - dayZero) / DAY) * 24 + 1e-9);
  return hours >= 0 && hours < 24 * 3650 ? `${hours}${iso.slice(13)}` : iso;
}

function gridOf(data: readonly (readonly unknown[])[], dayZero: number): Grid {
  const cellOf = (value: unknown): Cell => {
    if (value instanceof Date) return dateText(value, dayZero);
    return typeof value === "string" ? cleanCell(value) : value === null ? "" : Number(value);
  };
  const visitRows = (count: number, visit: (row: Row) => void): void => {
    for (let index = 0; index < count; index++) {
      const cells = data[index].map(cellOf);
      if (cells.some((cell) => cell !== "")) visit({ cells, line: index + 1 });
    }
  };
  const head: Row[] = [];
  visitRows(Math.min(data.length, HEAD_ROWS), (row) => head.push(row));
  return { head, each: (visit) => visitRows(data.length, visit) };
}

interface Sheet {
  name: string;
  hidden: boolean;
  grid: Grid;
}

async function sheetsOf(bytes: Uint8Array): Promise<Sheet[]> {
  try {
    const { archive, book } = vetted(bytes);
    const dayZero = /date1904=["'](?:1|true)/.test(book) ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30);
    const tags = sheetTags(book);
    return joinPieces(await readXlsxFile(archive)).map(({ sheet, data }, index) => ({
      name: sheet,
      hidden: /state=["'](?:veryH|h)idden/.test(tags[index] ?? ""),
      grid: gridOf(data, dayZero),
    }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    // On a sheet that could not be split, the library goes a call deeper for every few milliseconds that it parses.
    if (messageOf(error).includes("call stack")) throw fileError("is too large a workbook to read. Save it as CSV.");
    throw fileError("is a damaged workbook. Open it and save it again.");
  }
}

/** The first visible sheet with data. A cover sheet has far fewer values than the others. */
function likeliest(sheets: readonly Sheet[], notes: Notes): Sheet {
  const sizes = sheets.map(({ hidden, grid }) => {
    const isData = ({ cells }: Row): boolean => cells.filter((cell) => isValue(kindOf(cell))).length > 1;
    return hidden ? -1 : grid.head.filter(isData).length;
  });
  const most = sizes.reduce((a, b) => Math.max(a, b), 0);
  const sheet = sheets.find((_, index) => sizes[index] >= most / 10);
  if (!sheet) throw fileError("has no visible sheet.");
  const others = sheets.filter((other, index) => other !== sheet && sizes[index] > 1).map(({ name }) => quoted(name));
  if (others.length > 0) {
    warn(
      notes,
      "other-sheets",
      `Sheet ${quoted(sheet.name)} was read. To read ${others.join(" or ")} instead, set the sheet.`,
    );
  }
  return sheet;
}

/** The rows of one sheet of an .xlsx workbook. */
export async function workbookGrid(
  bytes: Uint8Array,
  chosen: string | number | undefined,
  notes: Notes,
): Promise<Grid> {
  const sheets = await sheetsOf(bytes);
  if (chosen === undefined) return likeliest(sheets, notes).grid;
  const named = typeof chosen === "string" && sheets.find(({ name }) => name.toLowerCase() === chosen.toLowerCase());
  const sheet = named || sheets.find((_, index) => index + 1 === Number(chosen));
  if (sheet) return sheet.grid;
  throw unknownName(
    "sheet",
    "sheet",
    String(chosen),
    sheets.map(({ name }) => name),
  );
}
