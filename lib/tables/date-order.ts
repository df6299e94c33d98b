// Settles whether a column's dates are day-first or month-first.
import { InputError } from "../base/errors";
import { DATE_ORDERS, readDateText, type DateOrder } from "../measures/dates";
import { DAY, HOUR } from "../measures/time-zone";
import { fileError, quoted, type Notes, warn } from "./table";

/** NaN where a row has no date, or no offset of its own. */
export interface WallTimes {
  wall: Float64Array;
  offset?: Float64Array;
}

const ORDER_WORDS = { dmy: "day-first", mdy: "month-first", ymd: "year-first" } as const;

/** How often the readings run on through midnight at their usual pace. In a wrong order they leap a month there. */
function smoothMidnights(wall: Float64Array): number {
  const sorted = wall.filter((time) => !Number.isNaN(time)).sort();
  const crosses = (index: number): boolean => Math.floor(sorted[index] / DAY) !== Math.floor(sorted[index - 1] / DAY);
  let [pace, count] = [0, 0];
  for (let index = 1; index < sorted.length; index++) {
    if (!crosses(index)) pace = Math.max(pace, sorted[index] - sorted[index - 1]);
  }
  for (let index = 1; index < sorted.length; index++) {
    if (crosses(index) && sorted[index] - sorted[index - 1] <= Math.min(2 * pace, 12 * HOUR)) count++;
  }
  return count;
}

/** From the earliest time to the latest, passing over missing ones. */
export const spanOf = (times: Float64Array): number =>
  times.reduce((a, b) => (b > a ? b : a), -Infinity) - times.reduce((a, b) => (b < a ? b : a), Infinity);

const areSame = (a: Float64Array, b: Float64Array): boolean => a.every((time, row) => Object.is(time, b[row]));

/** How many steps from row to row go against the direction of most. */
function reversals(wall: Float64Array): number {
  const known = wall.filter((time) => !Number.isNaN(time));
  const steps = known.subarray(1).map((time, index) => time - known[index]);
  return Math.min(steps.filter((step) => step > 0).length, steps.filter((step) => step < 0).length);
}

/** A spreadsheet of another country swaps day and month where it can, and leaves the days above 12 as they are. */
function seemsPartlySwapped(wall: Float64Array, other: Float64Array): boolean {
  const mended = wall.map((time, row) => (Number.isNaN(other[row]) ? time : other[row]));
  return reversals(mended) < reversals(wall) && spanOf(mended) < spanOf(wall) / 2;
}

/** Rows without a date go by the last one given, so their clocks must count on past midnight. */
function pastMidnights(clocks: Float64Array, texts: readonly string[]): Float64Array {
  let [last, passed] = [NaN, 0];
  const steps = clocks.map((clock, row) => {
    const step = texts[row] === "" ? clock - last : NaN;
    if (!Number.isNaN(clock) || texts[row] !== "") last = clock;
    return step;
  });
  const direction = Math.sign(steps.reduce((sum, step) => sum + (Math.sign(step) || 0), 0));
  return clocks.map((clock, row) => {
    if (texts[row] !== "") passed = 0;
    if (direction * steps[row] < -DAY / 2) passed += direction * DAY;
    return clock + passed;
  });
}

/** Reads every date in each order. `clocks` are times of day from a column of their own. */
function readAll(texts: readonly string[], lines: readonly number[], clocks?: Float64Array) {
  const readings = DATE_ORDERS.map((order) => ({ order, wall: new Float64Array(texts.length).fill(NaN), failsAt: -1 }));
  const seen = { dotted: true, numeric: false, iso: false };
  let offset: Float64Array | undefined;
  let date: ReturnType<typeof readDateText>;
  for (const [row, text] of texts.entries()) {
    // Beside a time column, the date is often written only once a day.
    if (text !== "" || !clocks) date = readDateText(text);
    if (!date) {
      if (!/\d[./-]\w+[./-]\d/.test(text.slice(0, 80))) continue;
      throw fileError(`${quoted(text)} in line ${lines[row]} is not a date. Correct it, as in 2018-04-01 13:20.`);
    }
    for (const reading of readings) {
      const day = date.days[reading.order];
      if (day !== undefined) reading.wall[row] = day + (clocks ? clocks[row] : (date.clock ?? 0));
      else if (reading.failsAt < 0) reading.failsAt = row;
    }
    if (date.offset !== undefined) (offset ??= new Float64Array(texts.length).fill(NaN))[row] = date.offset;
    seen.iso ||= /^\d{4}/.test(text);
    if (date.days.dmy === date.days.mdy) continue;
    seen.numeric = true;
    seen.dotted &&= date.dotted;
  }
  return { readings, offset, ...seen };
}

export function readWallTimes(
  texts: readonly string[],
  {
    lines,
    clocks,
    dateOrder,
    stated,
  }: { lines: readonly number[]; clocks?: Float64Array; dateOrder?: DateOrder; stated?: DateOrder },
  notes: Notes,
): WallTimes {
  const { readings, offset, dotted, numeric, iso } = readAll(texts, lines, clocks && pastMidnights(clocks, texts));
  const at = (row: number): string => `${quoted(texts[row])} in line ${lines[row]}`;
  const [dmy, mdy, ymd] = readings;
  if (numeric && iso) {
    warn(
      notes,
      "mixed-date-forms",
      "The dates are written in two ways. A spreadsheet may have swapped day and month in some.",
    );
  }
  const [whole, partial] = dmy.failsAt < 0 ? [dmy, mdy] : [mdy, dmy];
  if (numeric && whole.failsAt < 0 && partial.failsAt >= 0 && seemsPartlySwapped(whole.wall, partial.wall)) {
    warn(
      notes,
      "swapped-dates",
      "The dates leap back and forth by months. A spreadsheet may have swapped day and month up to the 12th: export the file again.",
    );
  }
  const chosen = readings.find(({ order }) => order === dateOrder);
  if (chosen && chosen.failsAt >= 0) {
    throw new InputError("dateOrder", `${at(chosen.failsAt)} is not a ${ORDER_WORDS[chosen.order]} date.`);
  }
  if (chosen) return { wall: chosen.wall, offset };

  const valid = readings.filter(({ failsAt }) => failsAt < 0);
  const open = valid.filter((reading, index) => !valid.slice(0, index).some(({ wall }) => areSame(wall, reading.wall)));
  if (open.length === 0) {
    throw fileError(
      `mixes date orders: ${at(dmy.failsAt)} is not day-first, and ${at(mdy.failsAt)} is not month-first.`,
    );
  }
  const settle = ({ order, wall }: typeof dmy, why = ""): WallTimes => {
    if (numeric || order === "ymd") notes.summary.push(`Dates are ${ORDER_WORDS[order]}${why}.`);
    return { wall, offset };
  };
  if (open.length === 1) return settle(open[0]);

  // A spreadsheet may have rewritten the dates under a header, so the readings' own evidence comes first.
  const smooth = open.map(({ wall }) => smoothMidnights(wall));
  const smoothest = open.find((_, index) =>
    smooth.every((count, other) => other === index || smooth[index] > 2 * count),
  );
  if (smoothest) return settle(smoothest, ": only so do the readings run on through midnight");

  const asStated = open.find(({ order }) => order === stated);
  if (asStated) return settle(asStated, ", as the header says");

  const row = open[0].wall.findIndex((time, index) => !Object.is(time, open[1].wall[index]));
  const rivals = open.filter((reading) => reading !== ymd || spanOf(ymd.wall) < spanOf(open[0].wall) / 10);
  const byCustom = numeric && dotted && rivals[0] === dmy && !rivals.includes(ymd);
  if (byCustom) return settle(dmy, ", as is usual with dots");
  if (rivals.length > 1) {
    const choices = rivals.map(({ order }) => `"${order}" (${ORDER_WORDS[order]})`).join(" or ");
    throw new InputError("dateOrder", `${at(row)} is ambiguous. Set the date order to ${choices}.`);
  }
  if (numeric)
    warn(
      notes,
      "assumed-date-order",
      `In ${at(row)} the year was taken to come last. If it comes first, set the date order.`,
    );
  return settle(rivals[0]);
}
