import { posix } from "node:path";
import { InputError } from "../../base/errors";
import { unknownName } from "../../base/names";
import { counted, listed } from "../../base/words";
import { isValue, kindOf } from "../cells";
import { fileError, type Grid, HEAD_ROWS, type Notes, quoted, type Row, warn } from "../table";
import { Archive } from "./archive";
import { type Book, type Formulas, ownText, SheetReader } from "./sheet";
import { numberStyles } from "./styles";
import { attribute, tagsNamed, textIn } from "./xml";

export const NO_FORMULA_RESULT = "formula-without-result";
const RECALCULATE = "Open the workbook in a spreadsheet program, recalculate it and save it.";

export const isZip = (bytes: Uint8Array): boolean => bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 9;

interface Sheet {
  name: string;
  hidden: boolean;
  path: string;
}

interface Workbook extends Book {
  archive: Archive;
  sheets: Sheet[];
  /** It asks to be calculated on opening, as do those of programs that write formulas but cannot calculate them. */
  isUncalculated: boolean;
}

function damaged(error: unknown): never {
  throw error instanceof InputError ? error : fileError("is a damaged workbook. Open it and save it again.");
}

async function sharedStrings(archive: Archive, path: string): Promise<string[]> {
  const strings: string[] = [];
  for await (const piece of archive.pieces(path, "si", true)) {
    for (const [item] of piece.matchAll(/<(?:\w+:)?si\b[^<>]*?(?:\/>|>[^]*?<\/(?:\w+:)?si>)/g)) {
      strings.push(ownText(textIn(item)));
    }
  }
  return strings;
}

async function openWorkbook(bytes: Uint8Array): Promise<Workbook> {
  const archive = await Archive.open(bytes);
  const book = await archive.text("xl/workbook.xml");
  if (book === "") throw fileError("is an archive but not an .xlsx workbook. Save it as .xlsx or CSV.");
  const relations = tagsNamed(await archive.text("xl/_rels/workbook.xml.rels"), "Relationship");
  const pathOf = (isWanted: (tag: string) => boolean, usual: string): string =>
    posix.resolve("/xl", attribute(relations.find(isWanted) ?? "", "Target") ?? usual).slice(1);
  const partOf = (type: string): string =>
    pathOf((tag) => attribute(tag, "Type")?.endsWith(`/${type}`) ?? false, `${type}.xml`);
  const sheets = tagsNamed(book, "sheet").map((tag, index) => ({
    name: attribute(tag, "name") ?? "",
    hidden: /hidden/i.test(attribute(tag, "state") ?? ""),
    path: pathOf((link) => attribute(link, "Id") === attribute(tag, "id"), `worksheets/sheet${index + 1}.xml`),
  }));
  return {
    archive,
    sheets,
    strings: await sharedStrings(archive, partOf("sharedStrings")),
    styles: numberStyles(await archive.text(partOf("styles"))),
    dayZero: /date1904=["'](?:1|true)/.test(book) ? Date.UTC(1904, 0, 1) : Date.UTC(1899, 11, 30),
    isUncalculated: /fullCalcOnLoad=["'](?:1|true)/.test(book),
  };
}

/** Visits the sheet's rows until `isEnough`. */
async function scan(
  book: Workbook,
  { path }: Sheet,
  visit: (row: Row) => void,
  isEnough = () => false,
): Promise<Formulas> {
  const reader = new SheetReader(book);
  try {
    for await (const piece of book.archive.pieces(path, "row")) {
      reader.read(piece, visit);
      if (isEnough()) break;
    }
  } catch (error) {
    damaged(error);
  }
  return reader.formulas;
}

async function headOf(book: Workbook, sheet: Sheet): Promise<{ sheet: Sheet; head: Row[]; formulas: Formulas }> {
  const head: Row[] = [];
  const isFull = (): boolean => head.length >= HEAD_ROWS;
  const formulas = await scan(book, sheet, (row) => isFull() || head.push(row), isFull);
  return { sheet, head, formulas };
}

/** The first visible sheet with data. A cover sheet has far fewer values than the others. */
async function likeliest(book: Workbook, notes: Notes): Promise<Sheet> {
  const visible = book.sheets.filter(({ hidden }) => !hidden);
  if (visible.length === 0) throw fileError("has no visible sheet.");
  if (visible.length === 1) return visible[0];
  const isData = ({ cells }: Row): boolean => cells.filter((cell) => isValue(kindOf(cell))).length > 1;
  const sizes: number[] = [];
  for (const sheet of visible) sizes.push((await headOf(book, sheet)).head.filter(isData).length);
  const most = sizes.reduce((a, b) => Math.max(a, b));
  const sheet = visible[sizes.findIndex((size) => size >= most / 10)];
  const others = visible.filter((other, index) => other !== sheet && sizes[index] > 1).map(({ name }) => quoted(name));
  if (others.length > 0) {
    const text = `Sheet ${quoted(sheet.name)} was read. To read ${others.join(" or ")} instead, set the sheet.`;
    warn(notes, "other-sheets", text);
  }
  return sheet;
}

function sheetNamed({ sheets }: Workbook, chosen: string | number): Sheet {
  const named = typeof chosen === "string" && sheets.find(({ name }) => name.toLowerCase() === chosen.toLowerCase());
  const sheet = named || sheets.find((_, index) => index + 1 === Number(chosen));
  if (sheet) return sheet;
  const names = sheets.map(({ name }) => name);
  throw unknownName("sheet", "sheet", String(chosen), names);
}

/** Replaces what an earlier, shorter scan said. */
function warnOfFormulas(
  { withResult, nonZero, withoutResult, examples }: Formulas,
  book: Workbook,
  notes: Notes,
): void {
  notes.warnings = notes.warnings.filter(({ code }) => code !== NO_FORMULA_RESULT);
  if (withoutResult > 0) {
    const where = listed([...examples.values()]);
    const text = `No result is stored for ${counted(withoutResult, "formula")}, as in ${where}. They count as missing.`;
    warn(notes, NO_FORMULA_RESULT, `${text} ${RECALCULATE}`);
  } else if (book.isUncalculated && withResult > 0 && nonZero === 0) {
    const text = `The stored result of every formula (${withResult}) is 0, so they seem never to have been calculated.`;
    warn(notes, NO_FORMULA_RESULT, `${text} ${RECALCULATE}`);
  }
}

/** The rows of one sheet of an .xlsx workbook, which is unpacked as it is read. */
export async function workbookGrid(
  bytes: Uint8Array,
  chosen: string | number | undefined,
  notes: Notes,
): Promise<Grid> {
  const book = await openWorkbook(bytes).catch(damaged);
  const { sheet, head, formulas } = await headOf(
    book,
    chosen === undefined ? await likeliest(book, notes) : sheetNamed(book, chosen),
  );
  warnOfFormulas(formulas, book, notes);
  const width = head.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const padded = (row: Row): Row => {
    while (row.cells.length < width) row.cells.push("");
    return row;
  };
  return {
    head: head.map(padded),
    isShort: head.length < HEAD_ROWS,
    each: async (visit) => warnOfFormulas(await scan(book, sheet, (row) => visit(padded(row))), book, notes),
  };
}
