// The rows under the header, gathered into columns.
import { counted } from "../base/words";
import { readDateText } from "../measures/dates";
import { isValue, kindOf, widthOf } from "./cells";
import { ColumnBuilder, finishColumns, type RawColumn } from "./column";
import type { Layout } from "./layout";
import type { Mark } from "./number";
import { checkSize, fileError, quoted, type Grid, type Heading, type Notes, type Row, warn } from "./table";

export interface Body {
  columns: RawColumn[];
  /** Where each row stands in the file. */
  lines: number[];
}

const SUMMARY_WORDS =
  /^(?:(?:grand |sub)?totals?|sum(?:me)?|gesamt|mean|average|avg|mittel(?:wert)?|median|min(?:imum)?|max(?:imum)?|st(?:d|d?\.? ?dev)|count)\b/i;

/** A line such as "Tag: DO" among the data, under which the readings are another sensor's. */
const SENSOR_TITLE = /^(?:tag|sensor|signal|parameter|variable|channel|messstelle)(?: ?name)? ?[:=]/i;

const textOf = ({ cells }: Row): string => cells.slice(0, widthOf(cells)).join(" ");

/** Counts the rows of one kind of trouble, for one warning about them all. */
class Tally {
  private count = 0;
  private first?: Row;

  add(row: Row): void {
    this.count++;
    this.first ??= row;
  }

  report(notes: Notes, code: string, what: string): void {
    if (!this.first) return;
    warn(
      notes,
      code,
      `${counted(this.count, "line")} ${what}, from line ${this.first.line}: ${quoted(textOf(this.first))}.`,
    );
  }
}

export function readBody(
  grid: Grid,
  layout: Layout,
  headings: Heading[],
  decimal: Mark | undefined,
  notes: Notes,
): Body {
  const { anchor, valueColumns } = layout;
  const builders = headings.map((heading) => new ColumnBuilder({ ...heading }));
  const headerTexts = new Set([...layout.header, ...layout.preamble].map(textOf));
  const names = new Set(layout.header.flatMap(({ cells }) => cells).filter((cell) => kindOf(cell) === "text"));
  const usualLength = Math.min(headings.length, ...layout.sample.slice(0, 2).map(({ cells }) => cells.length));
  const lines: number[] = [];
  const [skipped, short] = [new Tally(), new Tally()];

  const isData = (row: Row): boolean => {
    const first = row.cells[anchor.column] ?? "";
    // Most rows are settled here; a wrong date is found later, with the others.
    const startsAsValue = typeof first === "number" || /^\d/.test(first);
    if (startsAsValue && anchor.kind !== "number") return true;
    const label = row.cells.find((cell) => cell !== "");
    if (typeof label === "string" && SUMMARY_WORDS.test(label) && kindOf(first) !== "date") return false;
    if (startsAsValue && kindOf(first) === "number") return true;
    const hasValues = valueColumns.some((column) => isValue(kindOf(row.cells[column])));
    return hasValues && (kindOf(first) !== "text" || (anchor.kind === "number" && anchor.column > 0));
  };

  const passOver = (row: Row): void => {
    if (headerTexts.has(textOf(row)) || !/[\p{L}\d]/u.test(textOf(row))) return;
    const labels = row.cells.filter((cell) => kindOf(cell) === "text");
    const isTitle = lines.length > 0 && SENSOR_TITLE.test(textOf(row));
    if (isTitle || (labels.length > 1 && labels.some((cell) => names.has(cell)))) {
      throw fileError(`a second table starts at line ${row.line}. Save each table as its own file.`);
    }
    skipped.add(row);
  };

  const add = (row: Row): void => {
    const { cells, line } = row;
    if (cells.length > headings.length && widthOf(cells) > headings.length) {
      const cause = grid.separator === "," ? " A decimal comma or a thousands comma may have split a number." : "";
      throw fileError(
        `line ${line} has ${widthOf(cells)} cells, but the table has ${headings.length} columns.${cause}`,
      );
    }
    if (cells.length < usualLength) {
      if (grid.separator?.startsWith(" ")) {
        throw fileError(`line ${line} lacks a cell, and spaces do not show which. Export it with tabs or commas.`);
      }
      short.add(row);
    }
    for (let column = 0; column < builders.length; column++) builders[column].add(cells[column] ?? "");
    checkSize(lines.push(line), builders.length);
  };

  // One row is held back, since the last may have been cut in the middle of a number.
  let held: Row | undefined;
  const take = (row: Row): void => (isData(row) ? add(row) : passOver(row));
  grid.each((row) => {
    if (row.line <= layout.lastHeaderLine) return;
    if (held) take(held);
    held = row;
  });
  if (held && grid.endsOpen && held.cells.length < usualLength && isData(held)) {
    warn(notes, "cut-short", `The last line (${held.line}) is cut short, and was left out.`);
  } else if (held) take(held);

  skipped.report(notes, "lines-left-out", "without readings left out");
  short.report(notes, "short-lines", "with too few cells, taken to lack the last ones");
  const hasDottedDates = readDateText(String(layout.sample[0].cells[anchor.column]))?.dotted ?? false;
  const columns = finishColumns(builders, { decimal, separator: grid.separator, lines, hasDottedDates }, notes);
  return { columns, lines };
}
