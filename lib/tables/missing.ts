// What stands in place of readings: words, and the numbers that instruments use as error codes.
import { counted } from "../base/words";
import { isMissingWord } from "./cells";
import { countTexts, type RawColumn, reject } from "./column";
import { type Notes, quoted, warn } from "./table";

/** Full registers, rows of nines, and Campbell loggers' over-range. Unlike -9999, they can be true. */
const SUSPECTS = new Set([9999, 99_999, 999_999, 32_767, -32_767, -32_768, 65_535, 6999, -6999, 7999, -7999]);

function warnOfSuspects({ name, numbers }: RawColumn, notes: Notes): void {
  const suspect = numbers.find((value) => Math.abs(value) > 1000 && SUSPECTS.has(value));
  if (
    suspect === undefined ||
    numbers.some((value) => Math.abs(value) > 1000 && !isErrorCode(value) && !SUSPECTS.has(value))
  )
    return;
  warn(
    notes,
    "possible-error-code",
    `Column ${quoted(name)} holds ${suspect}, far from its other values. If that is an error code, empty those cells.`,
    name,
  );
}

const isErrorCode = (value: number): boolean =>
  Math.abs(value) >= 1e30 || (value <= -999 && /^-9+(?:\.9+)?$/.test(`${value}`));

/** Whether any value could be an error code. Most columns need no closer look. */
function hasExtremes(numbers: Float64Array): boolean {
  for (let row = 0; row < numbers.length; row++) if (numbers[row] <= -999 || numbers[row] >= 6999) return true;
  return false;
}

/** Empties the error codes in columns of readings, and says what stood in place of numbers. */
export function accountForMissing(columns: readonly RawColumn[], lines: readonly number[], notes: Notes): void {
  const known = new Map<string, number>();
  for (const column of columns) {
    const { name, numbers, texts = [] } = column;
    const words = [...countTexts(column)];
    for (const [word, count] of words) if (isMissingWord(word)) known.set(word, (known.get(word) ?? 0) + count);
    const odd = words.filter(([word]) => !isMissingWord(word));
    if (odd.length > 0) {
      const count = odd.reduce((sum, [, times]) => sum + times, 0);
      warn(
        notes,
        "unreadable-cells",
        `Column ${quoted(name)} has ${counted(count, "cell")} with no plain number, such as ${quoted(odd[0][0])} ` +
          `in line ${lines[texts.indexOf(odd[0][0])]}. They count as missing.`,
        name,
      );
    }
    if (!hasExtremes(numbers)) continue;
    warnOfSuspects(column, notes);
    const code = numbers.find(isErrorCode);
    if (code === undefined) continue;
    const rows = numbers.filter(isErrorCode).length;
    for (let row = 0; row < numbers.length; row++) if (isErrorCode(numbers[row])) reject(column, row);
    warn(
      notes,
      "error-codes",
      `Column ${quoted(name)} has ${counted(rows, "error code")} such as ${code}. They count as missing.`,
      name,
    );
  }
  const listed = [...known].slice(0, 10).map(([word, count]) => `${quoted(word)} in ${counted(count, "cell")}`);
  if (listed.length > 0) notes.summary.push(`Read as missing: ${listed.join(", ")}.`);
}
