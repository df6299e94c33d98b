// The workbook library's time grows with the square of a sheet's rows, so it is given a long sheet as several short ones.

const PIECE_ROWS = 10_000;
const [BOOK, RELATIONS] = ["xl/workbook.xml", "xl/_rels/workbook.xml.rels"];
/** A piece is named for the number of rows before it. No real sheet has a slash in its name. */
const PIECE = "piece/";

export const latin1 = ({ buffer, byteOffset, length }: Uint8Array): string =>
  Buffer.from(buffer, byteOffset, length).toString("latin1");

export const sheetTags = (book: string): string[] => book.match(/<(?:\w+:)?sheet\s[^<>]*>/g) ?? [];

/** Each piece counts its rows from 1. A sheet that is short, or written in an unusual way, has none. */
function piecesOf(xml: string): { offset: number; bytes: Buffer }[] {
  const [start, end] = [xml.indexOf("<sheetData>"), xml.lastIndexOf("</sheetData>")];
  if (start < 0 || end < start) return [];
  const cuts = [{ at: start + "<sheetData>".length, offset: 0 }];
  for (const { 1: row, index } of xml.slice(0, end).matchAll(/<row r="(\d+)"/g)) {
    const offset = Number(row) - 1;
    if (offset >= cuts[cuts.length - 1].offset + PIECE_ROWS) cuts.push({ at: index, offset });
  }
  if (cuts.length === 1) return [];
  const opening = /<worksheet\b[^<>]*>/.exec(xml)?.[0] ?? "<worksheet>";
  return cuts.map(({ at, offset }, k) => {
    const rows = xml
      .slice(at, cuts[k + 1]?.at ?? end)
      .replace(
        /(<(?:row|c)\s(?:[^<>]{0,300}?\s)?r=["'][A-Z]*)(\d+)/g,
        (_, before: string, row: string) => before + String(Number(row) - offset),
      );
    return { offset, bytes: Buffer.from(`${opening}<sheetData>${rows}</sheetData></worksheet>`, "latin1") };
  });
}

/** Changes `files`. A sheet keeps its first piece, and the others follow it. */
export function splitLongSheets(files: Record<string, Uint8Array>): void {
  let [book, relations] = [BOOK, RELATIONS].map((name) => latin1(files[name] ?? new Uint8Array()));
  const links = relations.match(/<Relationship\s[^<>]*\/>/g) ?? [];
  for (const [index, tag] of sheetTags(book).entries()) {
    const id = /\sr:id="([^"]*)".*\/>$/.exec(tag)?.[1];
    const link = links.find((one) => one.includes(` Id="${id}"`));
    const path = `xl/${/Target="(?:\/xl\/)?([^"]*)"/.exec(link ?? "")?.[1]}`;
    if (!link || !files[path]) continue;
    const [first, ...rest] = piecesOf(latin1(files[path]));
    if (rest.length > 0) files[path] = first.bytes;
    for (const { offset, bytes } of rest.toReversed()) {
      const name = `piece-${index}-${offset}`;
      const own = link.replace(/ Id="[^"]*"/, ` Id="${name}"`).replace(/Target="[^"]*"/, `Target="${name}.xml"`);
      files[`xl/${name}.xml`] = bytes;
      book = book.replace(tag, `$&<sheet name="${PIECE}${offset}" sheetId="${offset}" r:id="${name}"/>`);
      relations = relations.replace(link, () => link + own);
    }
  }
  [files[BOOK], files[RELATIONS]] = [book, relations].map((xml) => Buffer.from(xml, "latin1"));
}

/** The workbook's own sheets, whole again and with rows of one length. */
export function joinPieces(
  sheets: readonly { sheet: string; data?: unknown[][] }[],
): { sheet: string; data: unknown[][] }[] {
  const own: ReturnType<typeof joinPieces> = [];
  // A sheet that is only a chart has no data.
  for (const { sheet, data = [] } of sheets) {
    const whole = own.at(-1)?.data;
    if (whole && sheet.startsWith(PIECE)) {
      while (whole.length < Number(sheet.slice(PIECE.length))) whole.push([]);
      for (const row of data) whole.push(row);
    } else own.push({ sheet, data });
  }
  for (const { data } of own) {
    const width = data.reduce((most, row) => Math.max(most, row.length), 0);
    for (const row of data) while (row.length < width) row.push(null);
  }
  return own;
}
