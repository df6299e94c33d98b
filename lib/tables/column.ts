import { InputError } from "../base/errors";
import { isMissingWord, numberWithUnit } from "./cells";
import { readNumber, type Mark } from "./number";
import { quoted, type Cell, type Heading, type Notes, warn } from "./table";

/** A column of the file as it stands. Each cell is in `numbers` (else NaN) or in `texts` (else empty). */
export interface RawColumn extends Heading {
  numbers: Float64Array;
  texts?: string[];
  /** Readings that were taken out of `numbers` as bad. */
  rejected?: Float64Array;
}

const MOST_SHARED_TEXTS = 2000;

/** Gathers a column's cells as numbers at once, so that a large file's text need not be kept. */
export class ColumnBuilder {
  /** How many cells prove each decimal mark. */
  readonly proofs = { ".": 0, ",": 0 };
  /** Rows such as "1,234", whose mark may stand for thousands. */
  readonly doubtful: Record<Mark, number[]> = { ".": [], ",": [] };
  hasSmallWholeNumber = false;
  /** Beside "950", "1.250" is as likely to be 1250 as 1.25. */
  hasHundreds = false;
  private readonly numbers: number[] = [];
  private hasNumber = false;
  private hasThousands = false;
  private texts?: string[];
  private readonly shared = new Map<string, string>();

  constructor(readonly heading: Heading) {}

  add(cell: Cell): void {
    const value = typeof cell === "number" ? cell : cell === "" ? NaN : this.numberIn(cell);
    if (value === undefined) this.texts ??= this.numbers.map(() => "");
    this.texts?.push(value === undefined ? this.share(String(cell)) : "");
    this.numbers.push(value ?? NaN);
  }

  private share(text: string): string {
    const known = this.shared.get(text);
    if (known === undefined && this.shared.size < MOST_SHARED_TEXTS) this.shared.set(text, text);
    return known ?? text;
  }

  private numberIn(text: string): number | undefined {
    const number = this.shared.has(text) ? undefined : (readNumber(text) ?? readNumber(this.withoutUnit(text)));
    if (!number) return undefined;
    this.hasNumber = true;
    if (!number.mark) {
      const size = Math.abs(number.value);
      this.hasSmallWholeNumber ||= size < 1000;
      this.hasHundreds ||= size >= 100 && size < 1000 && !this.hasThousands;
      if (size >= 1000) [this.hasThousands, this.hasHundreds] = [true, false];
    } else if (number.doubtful) this.doubtful[number.mark].push(this.numbers.length);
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
    return this.numbers[this.doubtful[mark][0]].toFixed(3).replace(".", mark);
  }

  finish(thousands?: Mark): RawColumn {
    const numbers = Float64Array.from(this.numbers);
    for (const row of thousands ? this.doubtful[thousands] : []) numbers[row] = Math.round(numbers[row] * 1000);
    this.numbers.length = 0;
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
    if (doubts.length === 0) return builder.finish();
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
    return builder.finish(thousands);
  });
}

export const countNumbers = ({ numbers }: RawColumn): number =>
  numbers.reduce((count, value) => (Number.isNaN(value) ? count : count + 1), 0);

/** How often each text occurs. Past `most` different ones, the rest are left out. */
export function countTexts({ texts = [] }: RawColumn, most = 1000): Map<string, number> {
  const counts = new Map<string, number>();
  for (const text of texts) {
    if (text !== "" && (counts.size < most || counts.has(text))) counts.set(text, (counts.get(text) ?? 0) + 1);
  }
  return counts;
}

/** A column of readings may hold words too, but only a few kinds. One with nothing but "Bad" is one of readings. */
export function holdsReadings(column: RawColumn): boolean {
  const words = [...countTexts(column).keys()].filter((text) => !isMissingWord(text));
  const numbers = countNumbers(column);
  return words.length === 0 || (numbers > 0 && words.length <= Math.max(5, numbers));
}

export function reject(column: RawColumn, row: number): void {
  column.rejected ??= new Float64Array(column.numbers.length).fill(NaN);
  column.rejected[row] = column.numbers[row];
  column.numbers[row] = NaN;
}

export function labelAt({ numbers, texts }: RawColumn, row: number): string {
  return texts?.[row] || (Number.isNaN(numbers[row]) ? "" : String(numbers[row]));
}
