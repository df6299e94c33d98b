// The rows of one sheet, from its XML as that arrives.
import { DAY } from "../../measures/time-zone";
import { cleanCell } from "../cells";
import { plainNumber } from "../number";
import { type Cell, checkSize, type Row } from "../table";
import type { NumberStyle } from "./styles";
import { attribute, textIn, unescaped } from "./xml";

/** What the sheets of a workbook share. */
export interface Book {
  strings: string[];
  styles: NumberStyle[];
  /** Day 0 of its dates, as a wall time. */
  dayZero: number;
}

export interface Formulas {
  withResult: number;
  /** Those of them whose result is not 0. */
  nonZero: number;
  withoutResult: number;
  /** Of those without, the first in each column, such as "C2 (=B2*24)". */
  examples: Map<number, string>;
}

/** It reads as missing, like a spreadsheet's own errors. */
const NO_RESULT = "#NO RESULT!";

/** A row's start, or a whole cell. The first form of cell is the one that nearly all programs write, and is quick. */
const ROW_OR_CELL = new RegExp(
  [
    String.raw`<c r="([A-Z]+)\d+"(?: s="(\d+)")?(?: t="(\w+)")?><v>([^<]*)</v></c>`,
    String.raw`<(?:\w+:)?(row)(\s[^<>]*)?>`,
    String.raw`<(?:\w+:)?c(\s[^<>]*?)?(?:/>|>([^]*?)</(?:\w+:)?c>)`,
  ].join("|"),
  "g",
);
const ATTRIBUTES = [/\sr\s*=\s*["']([A-Z]+)/, /\ss\s*=\s*["'](\d+)/, /\st\s*=\s*["'](\w+)/];
const VALUE = /<(?:\w+:)?v(?:\s[^<>]*)?(?<!\/)>([^<]*)/;
const FORMULA = /<(?:\w+:)?f(?:[\s/][^<>]*)?>([^<]*)/;

function columnOf(letters: string): number {
  let number = 0;
  for (let at = 0; at < letters.length; at++) number = number * 26 + letters.charCodeAt(at) - 64;
  return number - 1;
}

/** A date cell as ISO text. One without a day is a time of day or a duration, counted from the workbook's day zero. */
function dateText(days: number, dayZero: number): string {
  const exact = dayZero + Math.round(days * DAY);
  if (!(Math.abs(exact) < 1e14)) return "#NUM!";
  const second = Math.round(exact / 1000) * 1000;
  const time = Math.abs(second - exact) <= 5 ? second : exact;
  const iso = new Date(time).toISOString().slice(0, -1);
  const hours = Math.floor(((time - dayZero) / DAY) * 24 + 1e-9);
  return hours >= 0 && hours < 24 * 3650 ? `${hours}${iso.slice(13)}` : iso;
}

/** A copy, since a part of a string keeps the whole piece of XML in memory. */
export const ownText = (text: string): string => Buffer.from(cleanCell(text)).toString();

function cellOf(value: string, style: string | undefined, type: string | undefined, book: Book): Cell {
  if (value === "") return "";
  if (type === "s") return book.strings[Number(value)] ?? "#REF!";
  const number =
    type === undefined || type === "n" || type === "b" ? (plainNumber(value)?.value ?? Number(value)) : NaN;
  if (Number.isNaN(number)) return ownText(unescaped(value));
  const shown = type === "b" ? "plain" : book.styles[style === undefined ? 0 : Number(style)];
  if (shown === "date") return dateText(number, book.dayZero);
  // As in a CSV file. So many decimals rule out a thousands mark.
  return shown === "percent" ? `${(100 * number).toFixed(12)}%` : number;
}

export class SheetReader {
  readonly formulas: Formulas = { withResult: 0, nonZero: 0, withoutResult: 0, examples: new Map() };
  private line = 0;

  constructor(private readonly book: Book) {}

  /** `xml` holds whole rows. Empty rows are passed over, and a row ends at its last filled cell. */
  read(xml: string, visit: (row: Row) => void): void {
    let cells: Cell[] = [];
    let column = -1;
    const endRow = (): void => {
      if (cells.length > 0) visit({ cells, line: this.line });
      [cells, column] = [[], -1];
    };
    const pattern = new RegExp(ROW_OR_CELL);
    for (let match = pattern.exec(xml); match; match = pattern.exec(xml)) {
      const found: (string | undefined)[] = match;
      let cell: Cell;
      if (found[1]) {
        column = columnOf(found[1]);
        cell = cellOf(match[4], found[2], found[3], this.book);
      } else if (found[5]) {
        endRow();
        this.line = Number(/\sr\s*=\s*["'](\d+)/.exec(found[6] ?? "")?.[1] ?? this.line + 1);
        continue;
      } else {
        const tag = found[7] ?? "";
        const [letters, style, type] = ATTRIBUTES.map((wanted) => wanted.exec(tag)?.[1]);
        column = letters ? columnOf(letters) : column + 1;
        cell = this.unusualCell(found[8] ?? "", { tag, style, type, column });
      }
      if (cell === "") continue;
      if (column > cells.length) checkSize(0, column + 1);
      while (cells.length < column) cells.push("");
      cells[column] = cell;
    }
    endRow();
  }

  private unusualCell(inner: string, at: { tag: string; style?: string; type?: string; column: number }): Cell {
    if (inner === "") return "";
    const value = VALUE.exec(inner)?.[1];
    if (at.type === "inlineStr" && value === undefined) return ownText(textIn(inner));
    const formula = FORMULA.exec(inner)?.[1];
    const { formulas } = this;
    // A formula may give empty text, but never an empty number.
    if (formula !== undefined && !value && !(at.type === "str" && /<(?:\w+:)?v\b/.test(inner))) {
      formulas.withoutResult++;
      if (!formulas.examples.has(at.column)) {
        const place = attribute(at.tag, "r") ?? `line ${this.line}`;
        formulas.examples.set(at.column, formula ? `${place} (=${unescaped(formula).slice(0, 40)})` : place);
      }
      return NO_RESULT;
    }
    if (formula !== undefined) {
      formulas.withResult++;
      if (value !== "0") formulas.nonZero++;
    }
    return cellOf(value ?? "", at.style, at.type, this.book);
  }
}
