// The rows under the header, gathered into columns.
import { counted, listed } from "../base/words";
import { readDateText } from "../measures/dates";
import { isValue, kindOf, widthOf } from "./cells";
import { finishColumns, type RawColumn } from "./column";
import type { Layout } from "./layout";
import type { Mark } from "./number";
import { Columns, repeatedHeadings } from "./repeated-header";
import { checkSize, fileError, quoted, type Cell, type Grid, type Heading, type Notes, type Row, warn } from "./table";

export interface Body {
  columns: RawColumn[];
  /** Where each row stands in the file. */
  lines: number[];
}

const SUMMARY_WORDS =
  /^(?:(?:grand |sub)?totals?|sum(?:me)?|gesamt|mean|average|avg|mittel(?:wert)?|median|min(?:imum)?|max(?:imum)?|st(?:d|d?\.? ?dev)|count)\b/i;

/** A line such as "Tag: DO" among the data, under which the readings are another sensor's. */
const SENSOR_TITLE = /^(?:tag|sensor|signal|parameter|variable|channel|messstelle)(?: ?name)? ?[:=]/i;

const MOST_ROWS_BETWEEN = 50;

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

function dataTest({ anchor, valueColumns }: Layout): (row: Row) => boolean {
  const startsAsValue = (cell: Cell = ""): boolean =>
    typeof cell === "number" || (cell.charCodeAt(0) >= 48 && cell.charCodeAt(0) <= 57);
  const others = valueColumns.filter((column) => column !== anchor.column);
  return ({ cells }) => {
    const first = cells[anchor.column] ?? "";
    // Most rows are settled here; a wrong date is found later, with the others.
    if (startsAsValue(first) && anchor.kind !== "number") {
      return (
        others.some(
          (column) =>
            startsAsValue(cells[column]) || (kindOf(cells[column]) !== "text" && kindOf(cells[column]) !== "empty"),
        ) || kindOf(first) !== "text"
      );
    }
    const label = cells.find((cell) => cell !== "");
    if (typeof label === "string" && SUMMARY_WORDS.test(label) && kindOf(first) !== "date") return false;
    if (startsAsValue(first) && kindOf(first) === "number") return true;
    const hasValues = valueColumns.some((column) => isValue(kindOf(cells[column])));
    return hasValues && (kindOf(first) !== "text" || (anchor.kind === "number" && anchor.column > 0));
  };
}

export async function readBody(
  grid: Grid,
  layout: Layout,
  headings: Heading[],
  decimal: Mark | undefined,
  notes: Notes,
): Promise<Body> {
  const columns = new Columns();
  columns.use(headings);
  const headerTexts = new Set([...layout.header, ...layout.preamble].map(textOf));
  const names = new Set(layout.header.flatMap(({ cells }) => cells).filter((cell) => kindOf(cell) === "text"));
  let usualLength = Math.min(headings.length, ...layout.sample.slice(0, 2).map(({ cells }) => cells.length));
  const lines: number[] = [];
  const [skipped, short] = [new Tally(), new Tally()];
  const isData = dataTest(layout);
  /** The latest rows that hold no data. What they are shows only when data follows them, or the file ends. */
  const between: Row[] = [];
  let secondTable: Row | undefined;

  const passOver = (row: Row): void => {
    if (headerTexts.has(textOf(row)) || !/[\p{L}\d]/u.test(textOf(row))) return;
    const labels = row.cells.filter((cell) => kindOf(cell) === "text");
    const isTitle = lines.length > 0 && SENSOR_TITLE.test(textOf(row));
    if (isTitle || (labels.length > 1 && labels.some((cell) => names.has(cell)))) secondTable ??= row;
    skipped.add(row);
  };

  const resume = (next: Row): void => {
    const repeated = lines.length > 0 ? repeatedHeadings(between, columns.headings, layout, grid.separator) : undefined;
    for (const row of between.splice(0)) if (!repeated?.rows.includes(row)) passOver(row);
    if (secondTable)
      throw fileError(`a second table starts at line ${secondTable.line}. Save each table as its own file.`);
    if (!repeated) return;
    const count = columns.all.length;
    if (repeated.headings.length !== columns.headings.length)
      usualLength = Math.min(repeated.headings.length, next.cells.length);
    columns.use(repeated.headings);
    const added = columns.all
      .slice(count)
      .map(({ heading: { name, unit } }) => quoted(unit ? `${name} (${unit})` : name));
    if (added.length > 0) notes.summary.push(`The header in line ${repeated.rows[0].line} adds ${listed(added)}.`);
  };

  const add = (row: Row): void => {
    const { cells, line } = row;
    if (between.length > 0) resume(row);
    const width = cells.length > columns.current.length ? widthOf(cells) : 0;
    if (width > columns.current.length) {
      if (grid.separator !== undefined) {
        const cause = grid.separator === "," ? " A decimal comma or a thousands comma may have split a number." : "";
        throw fileError(
          `line ${line} has ${width} cells, but the table has ${columns.current.length} columns.${cause}`,
        );
      }
      // In a sheet no cell can slip, so this is a remark beside the table.
      columns.use(Array.from({ length: width }, (_, column) => columns.headings[column] ?? { name: "" }));
    }
    if (cells.length < usualLength) {
      if (grid.separator?.startsWith(" ")) {
        throw fileError(`line ${line} lacks a cell, and spaces do not show which. Export it with tabs or commas.`);
      }
      short.add(row);
    }
    const { current } = columns;
    for (let column = Math.min(current.length, cells.length) - 1; column >= 0; column--) {
      current[column].set(lines.length, cells[column]);
    }
    checkSize(lines.push(line), columns.all.length);
  };

  const take = (row: Row): void => {
    if (isData(row)) add(row);
    else if (between.push(row) > MOST_ROWS_BETWEEN) for (const old of between.splice(0, 1)) passOver(old);
  };
  // One row is held back, since the last may have been cut in the middle of a number.
  let held: Row | undefined;
  await grid.each((row) => {
    if (row.line <= layout.lastHeaderLine) return;
    if (held) take(held);
    held = row;
  });
  if (held && grid.endsOpen && held.cells.length < usualLength && between.length === 0 && isData(held)) {
    warn(notes, "cut-short", `The last line (${held.line}) is cut short, and was left out.`);
  } else if (held) take(held);
  for (const row of between) passOver(row);

  skipped.report(notes, "lines-left-out", "without readings left out");
  short.report(notes, "short-lines", "with too few cells, taken to lack the last ones");
  const hasDottedDates = readDateText(String(layout.sample[0].cells[layout.anchor.column]))?.dotted ?? false;
  const builders = columns.all.filter(({ heading, isEmpty }) => heading.name !== "" || !isEmpty);
  return {
    lines,
    columns: finishColumns(builders, { decimal, separator: grid.separator, lines, hasDottedDates }, notes),
  };
}
