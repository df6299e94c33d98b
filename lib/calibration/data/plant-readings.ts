// The used columns of a plant's file as each reactor's readings.
import { counted } from "../../base/words";
import { magnitudeOf } from "../../measures/magnitude";
import { QUANTITIES, type Quantity } from "../../measures/quantity";
import { DAY } from "../../measures/time-zone";
import { conversionFor } from "../../measures/units";
import { type Notes, quoted, warn } from "../../tables/table";
import { isLaboratoryQuantity, LABORATORY_QUANTITIES, type LaboratoryQuantity, laboratoryFactor } from "./laboratory";
import type { Assignment } from "./plant-columns";

export interface RawSeries {
  /** As the file has them, in `unit`. NaN is missing. */
  values: Float64Array;
  /** Empty where the file gives none: the values are then in the product's unit. */
  unit: string;
  /** 1 where the file marks the value as bad, or it is an error code. Such a value must not be counted. */
  bad?: Uint8Array;
}

export interface ReactorReadings {
  reactor: string;
  /** Epoch milliseconds, never falling. Each has at least one value. */
  time: Float64Array;
  quantities: Partial<Record<Quantity, RawSeries>>;
}

export interface LaboratoryReadings {
  /** Absent for the whole plant. */
  reactor?: string;
  time: Float64Array;
  /** In the units of LABORATORY_QUANTITIES. NaN is missing or bad. */
  quantities: Partial<Record<LaboratoryQuantity, Float64Array>>;
}

/** The columns of one reactor, and the rows that are its own if not all are. */
export interface Share {
  columns: Assignment[];
  rows?: readonly number[];
}

function filledRows({ columns, rows }: Share, rowCount: number): Int32Array {
  const lists = columns.flatMap(({ column: { values, rejected } }) => (rejected ? [values, rejected] : [values]));
  const filled = new Int32Array(rows?.length ?? rowCount);
  let count = 0;
  for (let at = 0; at < filled.length; at++) {
    const row = rows ? rows[at] : at;
    let list = 0;
    while (list < lists.length && Number.isNaN(lists[list][row])) list++;
    if (list < lists.length) filled[count++] = row;
  }
  return filled.subarray(0, count);
}

function pick(values: Float64Array, rows: Int32Array): Float64Array {
  if (rows.length === values.length) return values;
  const picked = new Float64Array(rows.length);
  for (let at = 0; at < rows.length; at++) picked[at] = values[rows[at]];
  return picked;
}

function seriesOf({ column, unit }: Assignment, rows: Int32Array): RawSeries {
  const values = pick(column.values, rows);
  if (!column.rejected) return { values, unit };
  const rejected = pick(column.rejected, rows);
  const bad = Uint8Array.from(rejected, (value) => Number(!Number.isNaN(value)));
  return { values: values.map((value, row) => (bad[row] ? rejected[row] : value)), unit, bad };
}

/** In the product's unit. `celsius` is for units that depend on the temperature. */
function converted(quantity: Quantity, { values, unit }: RawSeries, celsius?: Float64Array): Float64Array {
  const conversion = conversionFor(quantity, unit);
  return values.map((value, row) => conversion.convert(value, celsius?.[row] || undefined));
}

/** Two columns of one sensor, of which no row has both. Where their units differ, both go to the product's. */
function joined(quantity: Quantity, a: RawSeries, b: RawSeries, celsius?: Float64Array): RawSeries {
  const [first, second] = [a, b].map((one) => (a.unit === b.unit ? one.values : converted(quantity, one, celsius)));
  const isFirst = (row: number): boolean => Number.isNaN(second[row]) || (!Number.isNaN(first[row]) && !a.bad?.[row]);
  return {
    values: first.map((value, row) => (isFirst(row) ? value : second[row])),
    unit: a.unit === b.unit ? a.unit : QUANTITIES[quantity].unit,
    ...((a.bad ?? b.bad) && { bad: Uint8Array.from(first, (_, row) => (isFirst(row) ? a : b).bad?.[row] ?? 0) }),
  };
}

export function reactorReadings(reactor: string, share: Share, times: Float64Array): ReactorReadings {
  const rows = filledRows(share, times.length);
  const quantities: ReactorReadings["quantities"] = {};
  const temperatureFirst = share.columns.toSorted((a, b) => Number(b.quantity === "T") - Number(a.quantity === "T"));
  for (const one of temperatureFirst) {
    const quantity = one.quantity as Quantity;
    const [before, series, { T }] = [quantities[quantity], seriesOf(one, rows), quantities];
    quantities[quantity] = before ? joined(quantity, before, series, T && converted("T", T)) : series;
  }
  return { reactor, time: pick(times, rows), quantities };
}

export function laboratoryReadings(
  share: Share,
  times: Float64Array,
  notes: Notes,
): Omit<LaboratoryReadings, "reactor"> {
  const rows = filledRows(share, times.length);
  const quantities: LaboratoryReadings["quantities"] = {};
  for (const { column, quantity, unit } of share.columns) {
    if (!quantity || !isLaboratoryQuantity(quantity)) continue;
    const [before, factor] = [quantities[quantity], laboratoryFactor(quantity, unit) ?? NaN];
    const values = pick(column.values, rows).map((value, row) =>
      Number.isNaN(value) ? (before?.[row] ?? NaN) : value * factor,
    );
    quantities[quantity] = values;
    const { label, usual } = LABORATORY_QUANTITIES[quantity];
    const mean = magnitudeOf(values)?.mean ?? NaN;
    if (!(mean < usual[0] || mean > usual[1])) continue;
    const side = mean < usual[0] ? "low" : "high";
    warn(
      notes,
      `implausibly-${side}`,
      `Column ${quoted(column.name)}: ${label} is too ${side} for a plant. Check its unit.`,
      column.name,
    );
  }
  return { time: pick(times, rows), quantities };
}

export const daysOf = (time: Float64Array): number => (time[time.length - 1] - time[0]) / DAY;

export function warnOfRepeats({ reactor, time }: ReactorReadings, notes: Notes): void {
  let count = 0;
  for (let row = 1; row < time.length; row++) if (time[row] === time[row - 1]) count++;
  if (count === 0) return;
  const text = `${quoted(reactor)} has ${counted(count, "row")} with the same time as another. If the clocks went back then, set the time zone.`;
  warn(notes, "repeated-times", text);
}
