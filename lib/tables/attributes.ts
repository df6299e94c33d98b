// Columns that describe another column's readings: their unit or their quality.
import { looksLikeUnit } from "./cells";
import { countNumbers, countTexts, holdsReadings, type RawColumn } from "./column";
import { isQuality, maskBadReadings } from "./quality";
import { quoted, type Notes, warn } from "./table";

/** A column of readings, with what tells its rows apart. */
export interface Readings {
  column: RawColumn;
  units?: RawColumn;
  tags?: RawColumn[];
  /** Those of `tags` that name a reactor or a site. */
  places?: RawColumn[];
}

const UNIT = /(?:^|[ _])(?:(?:eng(?:ineering)?[ _]?)?units?|uom|einheit|unité|unidad|eenheid|enhe[dt]) ?\d?$/i;

/** In a long table a plain "Unit" is believed whatever it holds. "Process unit" never is. */
function isUnits(column: RawColumn, isLong: boolean): boolean {
  const at = column.name.search(UNIT);
  if (at < 0 || countNumbers(column) > 0) return false;
  return (isLong && at === 0) || [...countTexts(column, 50).keys()].some(looksLikeUnit);
}

export const isDescriptive = (column: RawColumn): boolean => isUnits(column, true) || isQuality(column);

/** A unit written once stands for the rows below. One that comes and goes may mark two kinds of reading, as pH has none. */
function warnOfBareReadings({ name, numbers }: RawColumn, { texts = [] }: RawColumn, notes: Notes): void {
  const isBare = (row: number): boolean => !texts[row] && !Number.isNaN(numbers[row]);
  if (texts.filter(Boolean).length < 2 || !texts.some((_, row) => isBare(row))) return;
  warn(
    notes,
    "unit-carried-on",
    `Some readings of ${quoted(name)} have no unit beside them, and were given that of the one before. ` +
      "If they are of another quantity, fill in their unit.",
    name,
  );
}

/** Empties readings of bad quality, and gives each unit column to the readings on its left, which uses it up. */
export function attachAttributes(columns: readonly RawColumn[], long: Readings | undefined, notes: Notes): Readings[] {
  maskBadReadings(columns, long?.column, notes);
  const all: Readings[] = [];
  let last = long;
  for (const column of columns) {
    if (last && !last.units && isUnits(column, long !== undefined)) {
      last.units = column;
      if (!long) warnOfBareReadings(last.column, column, notes);
    } else if (!long) {
      all.push({ column });
      if (!isQuality(column) && holdsReadings(column)) last = all.at(-1);
    }
  }
  return long ? [long] : all;
}
