// Sums over reactors and days, each with the interval that the draws give it.
import { co2ePerNitrogen } from "../../measures/co2e";
import { formatTime, startOf } from "../../measures/time-zone";
import { quantiles, sum } from "../../numerics/summary";
import type { Interval } from "../../signals/sample";
import { IPCC_FACTOR } from "../period";
import type { Calendar } from "./calendar";
import type { Cells } from "./cells";
import type { PlantData, Span } from "./input";
import type { InventoryPeriod, InventoryTotal, InventoryTotals } from "./result";

export interface Accounts extends Pick<PlantData, "gwp" | "instrumentUncertainty"> {
  cells: Cells;
  calendar: Calendar;
  period: Required<Span>;
  /** kgN of influent by cell, and whether its split between the reactors is known. */
  nitrogen?: { loads: Float64Array; byReactor: boolean };
}

const times = ({ value, lower, upper }: Interval, factor: number): Interval => ({
  value: value * factor,
  lower: lower * factor,
  upper: upper * factor,
});

function sumOver(values: ArrayLike<number>, cells: readonly number[]): number {
  let total = 0;
  for (const cell of cells) total += values[cell];
  return total;
}

function intervalOf(value: number, cells: Cells, side: "recorded" | "whole", own: readonly number[]): Interval {
  const departures = cells.draws.map((draw) => sumOver(draw[side], own));
  const [lower, middle, upper] = quantiles(departures, [0.025, 0.5, 0.975]);
  const sources = side === "whole" ? (["estimated", "silent", "absent"] as const) : (["estimated", "silent"] as const);
  const [unmeasured, hours] = [cells.masses, cells.hours].map((parts) =>
    sum(sources.map((source) => sumOver(parts[source], own))),
  );
  // A sum of log-normal errors leans upward, which the estimate allows for already. So their median is scaled back to it.
  const size = unmeasured + cells.floor * hours;
  const boundAt = (departure: number): number =>
    value + (middle > 0 ? Math.max(-unmeasured, ((departure - middle) * size) / (size + middle)) : departure);
  return { value, lower: Math.min(value, boundAt(lower)), upper: Math.max(value, boundAt(upper)) };
}

function totalOf(
  { cells, gwp, instrumentUncertainty, nitrogen }: Accounts,
  own: number[],
  isPlant: boolean,
): InventoryTotal {
  const split = ({ measured, estimated, silent, absent }: Cells["hours"]) => ({
    measured: sumOver(measured, own),
    estimated: sumOver(estimated, own),
    filled: sumOver(silent, own) + sumOver(absent, own),
  });
  const masses = split(cells.masses);
  const whole = sum(Object.values(masses));
  const wholePeriod = intervalOf(whole, cells, "whole", own);
  const load = nitrogen && (isPlant || nitrogen.byReactor) ? sumOver(nitrogen.loads, own) : 0;
  const emitted = (IPCC_FACTOR / 100) * load;
  return {
    whereRecorded: intervalOf(
      masses.measured + masses.estimated + sumOver(cells.masses.silent, own),
      cells,
      "recorded",
      own,
    ),
    wholePeriod,
    ...masses,
    instrumentError: (Math.abs(whole) * instrumentUncertainty) / 100,
    co2e: times(wholePeriod, co2ePerNitrogen(gwp)),
    hours: split(cells.hours),
    ...(load > 0 && {
      nitrogenLoad: load,
      emissionFactor: times(wholePeriod, 100 / load),
      ipcc: { factor: IPCC_FACTOR, emitted, co2e: emitted * co2ePerNitrogen(gwp) },
    }),
  };
}

/** The days of the calendar that the period touches. */
export function daysIn({ calendar, period }: Pick<Accounts, "calendar" | "period">): number[] {
  const days: number[] = [];
  calendar.split(period.from, period.to, (day) => days.push(day));
  return days;
}

/** Of one reactor, or with none of the plant. */
export function totalsOf(accounts: Accounts, reactor?: number): InventoryTotals {
  const { cells, calendar, period } = accounts;
  const { starts, zone } = calendar;
  const reactors = reactor === undefined ? Array.from({ length: cells.reactors }, (_, index) => index) : [reactor];
  const cellsOn = (days: number[]): number[] =>
    days.flatMap((day) => reactors.map((own) => day * cells.reactors + own));
  const over = (days: number[]): InventoryTotal => totalOf(accounts, cellsOn(days), reactor === undefined);
  const days = daysIn(accounts);

  function periodsOf(unit: "month" | "year"): InventoryPeriod[] {
    return [...new Set(days.map((day) => startOf(unit, starts[day], zone)))].map((start) => {
      const end = startOf(unit, start, zone, 1);
      return {
        label: formatTime(start, zone, unit),
        from: Math.max(start, period.from),
        to: Math.min(end, period.to),
        complete: period.from <= start && period.to >= end,
        ...over(days.filter((day) => starts[day] >= start && starts[day] < end)),
      };
    });
  }
  const daily = days.map((day) => {
    const own = cellsOn([day]);
    const [mass, hours] = [cells.masses, cells.hours].map((parts) =>
      sum(Object.values(parts).map((part) => sumOver(part, own))),
    );
    return {
      ...intervalOf(mass, cells, "whole", own),
      measuredShare: hours > 0 ? sumOver(cells.hours.measured, own) / hours : 0,
    };
  });
  const column = (key: keyof (typeof daily)[number]): number[] => daily.map((day) => Number(day[key].toPrecision(6)));
  return {
    ...over(days),
    months: periodsOf("month"),
    years: periodsOf("year"),
    daily: {
      value: column("value"),
      lower: column("lower"),
      upper: column("upper"),
      measuredShare: column("measuredShare"),
    },
  };
}
