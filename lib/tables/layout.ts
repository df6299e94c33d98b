// Finds the table among titles, instrument settings and notes.
import { InputError } from "../base/errors";
import { commonest, isValue, kindOf, widthOf, type CellKind } from "./cells";
import { type Cell, checkSize, fileError, type Row } from "./table";

/** What marks a row as data: its first date, or in a file without dates its first time or number. */
export interface Anchor {
  column: number;
  kind: CellKind;
}

export interface Layout {
  anchor: Anchor;
  /** The columns that hold numbers, dates or times. */
  valueColumns: number[];
  /** Rows of names, groups and units, from the top. Empty if the file has none. */
  header: Row[];
  preamble: Row[];
  /** Data rows from the start of the file. */
  sample: Row[];
  /** The body is everything after this line. */
  lastHeaderLine: number;
}

interface Line extends Row {
  kinds: CellKind[];
}

const MOST_HEADER_ROWS = 8;

function anchorOf({ kinds }: Line): Anchor | undefined {
  const kind = (["date", "clock", "number"] as const).find((wanted) => kinds.includes(wanted));
  return kind && { kind, column: kinds.indexOf(kind) };
}

/** The unbroken run of like rows that holds the most values. Later runs count a little more: preambles come first. */
function mainRun(lines: readonly Line[]): { anchor: Anchor; start: number; end: number } {
  let best: (ReturnType<typeof mainRun> & { score: number }) | undefined;
  for (let start = 0, end = 1; start < lines.length; start = end++) {
    const anchor = anchorOf(lines[start]);
    if (!anchor) continue;
    while (lines[end]?.kinds[anchor.column] === anchor.kind) end++;
    const kinds = lines.slice(start, end).flatMap((line) => line.kinds);
    const values = kinds.filter((kind) => isValue(kind) || kind === "missing").length;
    const isTimeSeries =
      anchor.kind !== "number" &&
      values > end - start &&
      (end - start > 2 || anchor.column === 0 || end === lines.length);
    const score = values * (isTimeSeries ? 10 : 1) * (1 + start / lines.length);
    if (!best || score > best.score) best = { anchor, start, end, score };
  }
  if (!best)
    throw fileError(
      lines.length < 2 ? "has no rows under its header." : "holds no rows of numbers. If it does, set the separator.",
    );
  return best;
}

/** Where the header ends: at the last row of names above the data, passing over notes and repeats within the data. */
function headerEnd(start: number, isData: (index: number) => boolean, isNames: (index: number) => boolean): number {
  let end = -1;
  for (let index = start - 1; index >= 0; index--) {
    if (!isNames(index)) continue;
    end = index;
    while (index >= 0 && !isData(index) && end - index <= MOST_HEADER_ROWS) index--;
    if (index < 0 || !isData(index)) break;
  }
  return end;
}

const sharesName = (a: readonly Cell[], b: readonly Cell[], except: number): boolean =>
  a.some((cell, column) => column !== except && kindOf(cell) === "text" && b.includes(cell));

const isLikeDate = (cell: Cell | undefined, date: Cell): boolean =>
  kindOf(cell) === "date" && Math.abs(String(cell).length - String(date).length) < 4;

export function findLayout(head: readonly Row[], headerLine?: number): Layout {
  for (const { cells } of head) checkSize(0, widthOf(cells));
  const all = head.map((row) => ({ ...row, kinds: row.cells.map(kindOf) }));
  const chosen = headerLine === undefined ? -1 : all.findIndex(({ line }) => line === headerLine);
  if (headerLine !== undefined && chosen < 0) throw new InputError("headerLine", `line ${headerLine} is empty.`);
  const lines = all.slice(chosen + 1);
  const { anchor, start, end } = mainRun(lines);
  const sample = lines.slice(start, end);
  const width = sample.reduce((most, { cells }) => Math.max(most, widthOf(cells)), 0);
  const columns = Array.from({ length: width }, (_, column) => column);
  const valueColumns = columns.filter((column) => sample.some(({ kinds }) => isValue(kinds[column])));
  const usualLength = commonest(sample.map(({ cells }) => cells.length));

  const share = (index: number, wanted: (kind: CellKind) => boolean): number =>
    valueColumns.filter((column) => wanted(lines[index].kinds[column] ?? "empty")).length / valueColumns.length;
  const isData = (index: number): boolean =>
    lines[index].kinds[anchor.column] === anchor.kind &&
    lines[index].cells.length === usualLength &&
    share(index, (kind) => kind === "text") < 0.3 &&
    lines[index].kinds.filter(isValue).length >= Math.min(2, valueColumns.length);
  // Names may be numbers (wavelengths, tank numbers), but not over the time column.
  const isNames = (index: number): boolean => {
    const { kinds } = lines[index];
    if (kinds[anchor.column] === anchor.kind || kinds.includes("date")) return false;
    const isNumbered = kinds[anchor.column] === "text" && share(index, (kind) => kind === "empty") === 0;
    return share(index, (kind) => kind === "text") >= 0.5 || (isNumbered && (index === 0 || !isData(index - 1)));
  };

  let last = headerEnd(start, isData, isNames);
  // A row of units may be too sparse to pass for names.
  const isLabels = (index: number): boolean => index < start && !lines[index].kinds.some(isValue);
  if (last >= 0 || chosen >= 0) while (isLabels(last + 1) && lines[last + 1].cells.length > width / 2) last++;
  let first = last;
  const continues = (index: number): boolean =>
    index >= 0 && lines[index].line + 1 === lines[index + 1].line && (isNames(index) || isLabels(index));
  while (first > 0 && last - first < MOST_HEADER_ROWS && continues(first - 1)) first--;
  const header = chosen >= 0 ? all.slice(chosen, chosen + last + 2) : last < 0 ? [] : lines.slice(first, last + 1);
  const lastHeaderLine = header.at(-1)?.line ?? 0;
  const preamble = all.filter(({ line }) => line < (header[0]?.line ?? 0));
  // A logger that was restarted with more or fewer channels has this table's start further up.
  const startsEarlier = ({ cells }: Row, index: number): boolean =>
    header.some(
      (row) => row.cells[anchor.column] === cells[anchor.column] && sharesName(row.cells, cells, anchor.column),
    ) &&
    preamble
      .slice(index + 1, index + 1 + header.length)
      .some((row) => isLikeDate(row.cells[anchor.column], sample[0].cells[anchor.column]));
  if (chosen < 0 && anchor.kind === "date" && preamble.some(startsEarlier)) return findLayout(preamble);
  return { anchor, valueColumns, header, preamble, sample, lastHeaderLine };
}
