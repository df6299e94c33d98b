import Papa from "papaparse";
import { cleanCell, commonest, isValue, kindOf, looksLikeUnit } from "./cells";
import { HEAD_ROWS, MOST_COLUMNS, fileError, type Grid, type Row } from "./table";

const HEAD_CHARACTERS = 1_000_000;
const LONGEST_TRAILER = 500;
const SCORED_ROWS = 40;
const LONGEST_LINE = 200_000;
/** Columns aligned by runs of spaces, whose names may hold single spaces. */
const ALIGNED = "  ";

/** Ignition's datasets put their names among four lines of their own, which become empty lines. */
const IGNITION_MARKS = /^"#NAMES"\n(.*)\n"#TYPES"\n.*\n"#ROWS".*/;

// oxlint-disable-next-line no-control-regex -- loggers pad with NUL, and DOS programs end with Ctrl-Z
const PADDING = /[\0\x1a\ufeff\u200b]/g;
/** Los Gatos analysers end a file with their settings, encrypted. */
const SIGNATURE = /-----BEGIN [A-Z ]+-----[^]*?(?:-----END [A-Z ]+-----|$)/g;

/** A date and its time, or a name and its unit, stay one cell though a space parts them. */
function splitAtSpaces(line: string): string[] {
  const cells: string[] = [];
  for (const word of line.replace(/^\s*#/, "").match(/"[^"]*"|\[[^[\]]*\]|\([^()]*\)|\S+/g) ?? []) {
    const last = cells.at(-1);
    const joins =
      last !== undefined &&
      ((/^[[(]/.test(word) && looksLikeUnit(word.slice(1, -1)) && !/[)\]]$/.test(last)) ||
        (/^date$/i.test(last) && /^time$/i.test(word)) ||
        (/^\d\d?:|^[ap]m$/i.test(word) && kindOf(`${last} ${word}`) === "date"));
    if (joins) cells[cells.length - 1] = `${last} ${word}`;
    else cells.push(word);
  }
  return cells;
}

/** The row of widths and types under the names in a USGS export, such as "5s 20d 14n". */
const isFormatRow = (cells: string[]): boolean =>
  cells.every((cell) => /^\d+[sdn]$/.test(cell)) && cells.some((cell) => cell.endsWith("n"));

/** Takes the quotation marks off each cell. False where one stands elsewhere than around a cell. */
function unquote(cells: string[]): boolean {
  for (let column = 0; column < cells.length; column++) {
    const cell = cells[column];
    const first = cell.indexOf('"');
    if (first < 0) continue;
    if (first > 0 || cell.indexOf('"', 1) !== cell.length - 1) return false;
    cells[column] = cell.slice(1, -1);
  }
  return true;
}

function eachRow(text: string, separator: string, visit: (row: Row) => void, strict: boolean): void {
  const emit = (cells: string[], line: number): void => {
    for (let column = 0; column < cells.length; column++) cells[column] = cleanCell(cells[column]);
    if (cells.some((cell) => cell !== "") && !isFormatRow(cells)) visit({ cells, line });
  };
  let next = 1;
  const isSpaced = separator.startsWith(" ");
  const hasQuotes = !isSpaced && text.includes('"');
  let start = 0;
  // Papa is several times slower, so it takes over only at the first line whose quotation marks hide something.
  while (start < text.length) {
    const end = text.indexOf("\n", start) + 1 || text.length + 1;
    const line = text.slice(start, end - 1);
    const cells = !isSpaced
      ? line.split(separator)
      : separator === ALIGNED
        ? line.trim().split(/\s{2,}/)
        : splitAtSpaces(line);
    if (hasQuotes && !unquote(cells)) break;
    emit(cells, next++);
    start = end;
  }
  Papa.parse<string[]>(text.slice(start), {
    delimiter: separator,
    newline: "\n",
    step({ data, errors }) {
      const line = next++;
      const inner = data.reduce((sum, cell) => (cell.includes("\n") ? sum + cell.split("\n").length - 1 : sum), 0);
      next += inner;
      if (strict && inner > 0 && errors.length > 0) {
        throw fileError(`line ${line} opens a quotation mark that it does not close. Remove the mark.`);
      }
      emit(data, line);
    },
  });
}

function rowsOf(text: string, separator: string): Row[] {
  const rows: Row[] = [];
  eachRow(text, separator, (row) => rows.push(row), false);
  return rows;
}

/** How much of the data rows reads as numbers and dates when cut this way. */
function scoreOf(rows: readonly Row[]): number {
  const last = rows.slice(-SCORED_ROWS);
  const cut = last.filter(({ cells }) => cells.length > 1);
  const values = cut.flatMap(({ cells }) => cells.slice(0, MOST_COLUMNS).filter((cell) => isValue(kindOf(cell))));
  return values.join("").replaceAll(" ", "").length;
}

/** Notes and checksums below the table would hide how its rows are cut. */
function withoutTrailer(text: string): string {
  const lines = text.split("\n");
  const isDated = (line = ""): boolean =>
    /^"?\d{1,4}[./-]\w{1,3}[./-]\d{2,4}\D+\d\d?:\d\d.*[\t;|, ].*\d/.test(line.slice(0, 200));
  const lastDated = lines.findLastIndex((_, at) => [0, 1, 2].every((back) => isDated(lines[at - back])));
  if (lastDated >= 0 && lines.length - lastDated < LONGEST_TRAILER) return lines.slice(0, lastDated + 1).join("\n");
  const last = lines.findLastIndex((line) => /\d[^\p{L}\d]{0,9}[\t;|, ][^\p{L}\d]{0,9}\d/u.test(line.slice(0, 2000)));
  return last < 0 ? text : lines.slice(0, last + 10).join("\n");
}

function findSeparator(head: string): string {
  const start = withoutTrailer(head);
  const tried = (separator: string): { separator: string; rows: Row[]; score: number } => {
    const rows = rowsOf(start, separator);
    return { separator, rows, score: scoreOf(rows) };
  };
  const best = ["\t", ";", "|", ","].map(tried).reduce((a, b) => (b.score > a.score ? b : a));
  // A space also parts a date from its time, so it is believed only when clearly better.
  if (best.score > 0 && best.separator !== ",") return best.separator;
  const [aligned, spaced] = [ALIGNED, " "].map(tried);
  const named = ({ rows }: typeof best): boolean => {
    const width = commonest(rows.map(({ cells }) => cells.length));
    return rows.some(({ cells }) => cells.length === width && !cells.some((cell) => isValue(kindOf(cell))));
  };
  if (best.score > 0 && (named(best) || spaced.score <= best.score)) return ",";
  if (aligned.score > 0 && named(aligned)) return ALIGNED;
  return spaced.score > 0 ? " " : "\t";
}

function headOf(text: string): string {
  let end = 0;
  for (let line = 0; line < HEAD_ROWS && end < Math.min(text.length, HEAD_CHARACTERS); line++) {
    end = text.indexOf("\n", end) + 1 || text.length;
  }
  return text.slice(0, end);
}

function checkLineLengths(text: string): void {
  for (let start = 0; text.length - start > LONGEST_LINE;) {
    const end = text.lastIndexOf("\n", start + LONGEST_LINE);
    if (end < start) throw fileError(`has a line of more than ${LONGEST_LINE} characters, so it is not a table.`);
    start = end + 1;
  }
}

/** The rows of CSV, TSV or space-aligned text. */
export function delimitedGrid(raw: string, chosen?: string): Grid {
  // Outside quotation marks a line's CR is trimmed with its last cell, which saves a copy of the text.
  const lineEnds = raw.includes('"') ? /\r\n?/g : /\r(?!\n)/g;
  const clean = raw
    .replace(lineEnds, "\n")
    .replace(/^\ufffd+/, "")
    .replace(PADDING, "");
  const unified = clean.replace(SIGNATURE, (block) => block.replace(/[^\n]/g, ""));
  checkLineLengths(unified);
  if (/^\s*(?:<(?:!doctype|html|\?xml|table)|\[?\s?\{)/i.test(unified.slice(0, 200))) {
    throw fileError("holds HTML, XML or JSON, not a table. Export it as CSV or .xlsx.");
  }
  const hint = /^"?sep=([^"\n])"?[^\n\w]*(?=\n)/i.exec(unified);
  const rest = unified.slice(hint?.[0].length ?? 0);
  const text = rest.startsWith('"#NAMES"') ? rest.replace(IGNITION_MARKS, "\n$1\n\n\n") : rest;
  if (!/\S/.test(text)) throw fileError("is empty.");
  const start = headOf(text);
  const separator = chosen ?? hint?.[1] ?? findSeparator(start);
  return {
    separator,
    endsOpen: !text.endsWith("\n"),
    head: rowsOf(start, separator),
    isShort: start.length === text.length,
    each: (visit) => eachRow(text, separator, visit, true),
  };
}
