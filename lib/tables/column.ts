import { InputError } from "../base/errors";
import { isMissingWord, numberWithUnit } from "./cells";
import { plainNumber, readNumber, type Mark } from "./number";
import { quoted, type Cell, type Heading, type Notes, warn } from "./table";

/** A column of the file as it stands. Each cell is in `numbers` (else NaN) or in `texts` (else empty). */
export interface RawColumn extends Heading {
  numbers: Float64Array;
  texts?: string[];
  /** Readings that were taken out of `numbers` as bad. */
  rejected?: Float64Array;
}

const MOST_SHARED_TEXTS = 2000;
const BLOCK_BITS = 12;
const BLOCK_ROWS = 1 << BLOCK_BITS;

const startsAsDate = (text: string): boolean => /^\d{1,4}([/-])\w{1,3}\1\d|^\d\d?\.\d\d?\.\d{4}/.test(text);

/** Gathers a column's cells as numbers at once, so that a large file's text need not be kept. */
export class ColumnBuilder {
  /** How many cells prove each decimal mark. */
  readonly proofs = { ".": 0, ",": 0 };
  /** Rows such as "1,234", whose mark may stand for thousands. */
  readonly doubtful: Record<Mark, number[]> = { ".": [], ",": [] };
  hasSmallWholeNumber = false;
  /** Beside "950", "1.250" is as likely to be 1250 as 1.25. */
  hasHundreds = false;
  isEmpty = true;
  /** In blocks, so that growing copies nothing. */
  private blocks: (Float64Array | undefined)[] = [];
  private hasNumber = false;
  private hasThousands = false;
  private texts?: string[];
  private readonly shared = new Map<string, string>();

  constructor(readonly heading: Heading) {}

  /** Rows come in order, and any may be left out. */
  set(row: number, cell: Cell): void {
    if (cell === "") return;
    this.isEmpty = false;
    const value = typeof cell === "number" ? cell : this.numberIn(cell, row);
    if (value === undefined) {
      const texts = (this.texts ??= []);
      while (texts.length < row) texts.push("");
      texts.push(this.share(String(cell)));
    } else (this.blocks[row >> BLOCK_BITS] ??= new Float64Array(BLOCK_ROWS).fill(NaN))[row % BLOCK_ROWS] = value;
  }

  private share(text: string): string {
    const known = this.shared.get(text);
    if (known === undefined && this.shared.size < MOST_SHARED_TEXTS) this.shared.set(text, text);
    return known ?? text;
  }

  private numberIn(text: string, row: number): number | undefined {
    const number =
      plainNumber(text) ??
      (this.shared.has(text) || startsAsDate(text)
        ? undefined
        : (readNumber(text) ?? readNumber(this.withoutUnit(text))));
    if (!number) return undefined;
    this.hasNumber = true;
    if (!number.mark) {
      const size = Math.abs(number.value);
      this.hasSmallWholeNumber ||= size < 1000;
      this.hasHundreds ||= size >= 100 && size < 1000 && !this.hasThousands;
      if (size >= 1000) [this.hasThousands, this.hasHundreds] = [true, false];
    } else if (number.doubtful) this.doubtful[number.mark].push(row);
    else this.proofs[number.mark]++;
    return number.value;
  }

  /** A unit after the number is dropped only if it is the column's own. */
  private withoutUnit(text: string): string {
    const [number, unit] = numberWithUnit(text) ?? [];
    if (number === undefined) return "";
    if (!this.hasNumber) this.heading.unit ??= unit;
    if (unit === "%" && this.heading.unit?.includes("%")) return number;
    return unit?.toLowerCase() === this.heading.unit?.toLowerCase() ? number : "";
  }

  /** The first doubtful cell, as it was written. */
  example(mark: Mark): string {
    const [row] = this.doubtful[mark];
    return (this.blocks[row >> BLOCK_BITS]?.[row % BLOCK_ROWS] ?? NaN).toFixed(3).replace(".", mark);
  }

  finish(rowCount: number, thousands?: Mark): RawColumn {
    const numbers = new Float64Array(rowCount).fill(NaN);
    for (const [index, block] of this.blocks.entries()) {
      if (block) numbers.set(block.subarray(0, rowCount - index * BLOCK_ROWS), index * BLOCK_ROWS);
    }
    for (const row of thousands ? this.doubtful[thousands] : []) numbers[row] = Math.round(numbers[row] * 1000);
    this.blocks = [];
    while (this.texts && this.texts.length < rowCount) this.texts.push("");
    return { ...this.heading, numbers, texts: this.texts };
  }
}

/** The mark that at least nine in ten of the telling cells use. */
function provenMark(builders: readonly ColumnBuilder[]): Mark | "both" | undefined {
  const [points, commas] = ([".", ","] as const).map((mark) =>
    builders.reduce((sum, { proofs }) => sum + proofs[mark], 0),
  );
  if (points + commas === 0) return undefined;
  return points >= 9 * commas ? "." : commas >= 9 * points ? "," : "both";
}

interface Context {
  decimal?: Mark;
  separator?: string;
  lines: readonly number[];
  hasDottedDates: boolean;
}

/** Settles what "1,234" and "1.234" mean: by the setting, else the column's other cells, else the file's, else custom. */
export function finishColumns(
  builders: readonly ColumnBuilder[],
  { decimal, separator, lines, hasDottedDates }: Context,
  notes: Notes,
): RawColumn[] {
  const inFile = provenMark(builders);
  const seen = ([".", ","] as const).filter((mark) => builders.some(({ doubtful }) => doubtful[mark].length > 0));
  // Semicolons go with decimal commas, and other separators with points. Countries that write 14.03.2024 use either.
  const usual = separator === ";" ? "," : hasDottedDates ? undefined : ".";
  const byCustom = seen.length === 1 && seen[0] === usual ? usual : undefined;
  return builders.map((builder) => {
    const doubts = seen.filter((mark) => builder.doubtful[mark].length > 0);
    if (doubts.length === 0) return builder.finish(lines.length);
    const own = decimal ?? provenMark([builder]);
    // Between commas, a point can only be the decimal mark.
    const mark =
      own ??
      (separator === "," && !doubts.includes(",") ? "." : (inFile ?? (builder.hasHundreds ? undefined : byCustom)));
    const where = (doubt: Mark): string =>
      `"${builder.example(doubt)}" in line ${lines[builder.doubtful[doubt][0]]}, column ${quoted(builder.heading.name)},`;
    if (mark === undefined || mark === "both") {
      throw new InputError(
        "decimal",
        `${where(doubts[0])} could have a decimal mark or a thousands mark. Set the decimal mark to "." or ",".`,
      );
    }
    const thousands = mark === "." ? "," : ".";
    if (!own && !inFile && separator !== ",") notes.summary.push(`"${mark}" was taken to be the decimal mark.`);
    if (!own && doubts.includes(thousands) && !builder.hasSmallWholeNumber) {
      warn(
        notes,
        "assumed-thousands-mark",
        `${where(thousands)} was read as having a thousands mark, since other columns use "${mark}" for decimals. ` +
          "If that is wrong, set the decimal mark.",
        builder.heading.name,
      );
    }
    return builder.finish(lines.length, thousands);
  });
}

export function countNumbers({ numbers }: Pick<RawColumn, "numbers">): number {
  let count = 0;
  for (let row = 0; row < numbers.length; row++) if (!Number.isNaN(numbers[row])) count++;
  return count;
}

const MOST_COUNTED = 1000;
/** Each column's texts are asked about many times. */
const countsOf = new WeakMap<readonly string[], Map<string, number>>();

/** How often each text occurs. Past `most` different ones, the rest are left out. */
export function countTexts({ texts = [] }: RawColumn, most = MOST_COUNTED): Map<string, number> {
  let counts = countsOf.get(texts);
  if (!counts) {
    countsOf.set(texts, (counts = new Map<string, number>()));
    for (const text of texts) {
      if (text !== "" && (counts.size < MOST_COUNTED || counts.has(text)))
        counts.set(text, (counts.get(text) ?? 0) + 1);
    }
  }
  return new Map([...counts].slice(0, most));
}

/** A column of readings may hold words too, but only a few kinds. One with nothing but "Bad" is one of readings. */
export function holdsReadings(column: RawColumn): boolean {
  const words = [...countTexts(column).keys()].filter((text) => !isMissingWord(text));
  if (words.length === 0) return true;
  const numbers = countNumbers(column);
  return numbers > 0 && words.length <= Math.max(5, numbers);
}

export function reject(column: RawColumn, row: number): void {
  column.rejected ??= new Float64Array(column.numbers.length).fill(NaN);
  column.rejected[row] = column.numbers[row];
  column.numbers[row] = NaN;
}

export function labelAt({ numbers, texts }: RawColumn, row: number): string {
  return texts?.[row] || (Number.isNaN(numbers[row]) ? "" : String(numbers[row]));
}

/** Whether any row has a value in both. */
export const overlap = (a: Float64Array, b: Float64Array): boolean =>
  a.some((value, row) => !Number.isNaN(value) && !Number.isNaN(b[row]));
