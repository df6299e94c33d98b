// Whether the measurements can carry an annual figure, and what else a reader has to know before trusting it.
import type { Warning } from "../../base/warning";
import { counted, figure, listed, percent } from "../../base/words";
import { DAY, formatTime } from "../../measures/time-zone";
import { quantiles, sum } from "../../numerics/summary";
import { overlapOf } from "./calendar";
import { ANNUAL } from "./constants";
import { runsOf } from "./folds";
import type { Prepared } from "./prepare";
import type { InventoryResult } from "./result";
import type { Steps } from "./steps";
import { type Accounts, daysIn } from "./totals";

type Findings = Pick<InventoryResult, "plant" | "reactors" | "backTest">;

/** Less than this on a day is a grab sample, and does not make it a measured day. */
const LEAST_HOURS = 1;

/** The plant's mean °C on each day of the calendar, or NaN. */
function dailyTemperatures(reactors: readonly Steps[], { calendar }: Accounts): Float64Array {
  const [sums, counts] = [new Float64Array(calendar.days), new Float64Array(calendar.days)];
  for (const { time, sensors } of reactors) {
    sensors.T?.forEach((celsius, step) => {
      if (Number.isNaN(celsius)) return;
      sums[calendar.dayOf(time[step])] += celsius;
      counts[calendar.dayOf(time[step])]++;
    });
  }
  return sums.map((total, day) => total / counts[day]);
}

function temperatureCover(celsius: Float64Array, days: number[], measuredDays: number[]) {
  const [all, measured] = [days, measuredDays].map((own) => own.map((day) => celsius[day]).filter(Number.isFinite));
  if (all.length === 0 || measured.length === 0) return undefined;
  const rangeOf = (values: number[]): [number, number] => quantiles(values, [0, 1]) as [number, number];
  const [lowest, highest] = rangeOf(measured);
  const { degrees } = ANNUAL.temperature;
  const outside = all.filter((value) => value < lowest - degrees || value > highest + degrees).length / all.length;
  return { ranges: { period: rangeOf(all), measured: rangeOf(measured) }, outside };
}

/** `shown` are the hours measured in each cell, also outside the period. */
export function supportOf(
  { plant, reactors, backTest }: Findings,
  accounts: Accounts,
  steps: readonly Steps[],
  shown: Float64Array,
): { reasons: Warning[]; temperature?: InventoryResult["temperature"] } {
  const { period, calendar, cells } = accounts;
  const days = daysIn(accounts);
  const isMeasured = (day: number): boolean =>
    sum(shown.subarray(day * cells.reactors, (day + 1) * cells.reactors)) >= LEAST_HOURS;
  const reasons: Warning[] = [];
  const add = (code: string, text: string): number => reasons.push({ code, text });

  const length = (period.to - period.from) / DAY;
  if (length < ANNUAL.leastDays) {
    add(
      "short-period",
      `The period has ${counted(Math.ceil(length), "day")}. N2O changes with the season, so its total cannot be scaled up to a year.`,
    );
  }
  const gaps = runsOf(days.length, (index) => !isMeasured(days[index])).filter(
    ([from, to]) => to - from > ANNUAL.longestGap,
  );
  if (gaps.length > 0) {
    const dateOf = (index: number): string => formatTime(calendar.starts[days[index]], calendar.zone, "day");
    const spans = gaps.map(([from, to]) => `from ${dateOf(from)} to ${dateOf(to - 1)}`);
    add(
      "unmeasured-season",
      `No reactor was measured ${listed(spans)}. A season of high emission may have been missed.`,
    );
  }
  const celsius = dailyTemperatures(steps, accounts);
  const cover = temperatureCover(celsius, days, [...celsius.keys()].filter(isMeasured));
  if (cover && cover.outside > ANNUAL.temperature.share) {
    const [all, measured] = Object.values(cover.ranges).map(
      ([low, high]) => `${low.toFixed(1)} to ${high.toFixed(1)} °C`,
    );
    add(
      "temperature-range",
      `N2O was measured at ${measured}, but the water was at ${all}, and ${percent(cover.outside)} of the days lie outside what was measured. An annual figure needs the whole range (Daelman et al. 2013).`,
    );
  }
  const never = Object.entries(reactors).flatMap(([name, { hours }]) =>
    hours.measured === 0 && hours.estimated + hours.filled > 0 ? [name] : [],
  );
  if (never.length > 0) {
    const [was, its] = never.length > 1 ? ["were", "Their"] : ["was", "Its"];
    add(
      "unmeasured-reactor",
      `${listed(never)} ${was} not measured in this period. ${its} emission is inferred from other readings, and reactors of one plant can differ severalfold.`,
    );
  }
  const { value, lower, upper } = plant.wholePeriod;
  const filled = Math.max(value > 0 ? plant.filled / value : 0, plant.hours.filled / sum(Object.values(plant.hours)));
  if (filled > ANNUAL.filled) {
    add(
      "much-filled",
      `${percent(filled)} of the total or of the time is filled, with no reading of any sensor. If a reactor was out of service, give its dates.`,
    );
  }
  if (!backTest)
    add("no-back-test", "Too little was measured for a back-test, so the interval rests on assumed errors.");
  if (value > 0 && upper - lower > ANNUAL.width * value) {
    add(
      "wide-interval",
      `The 95 % interval reaches from ${figure(lower)} to ${figure(upper)} kg N2O-N, which is ${percent((upper - lower) / value)} of the total.`,
    );
  }
  return { reasons, ...(cover && { temperature: cover.ranges }) };
}

export function scopeWarnings({ period, hasSensors, reactors, sizes, idleness }: Prepared): (Warning | false)[] {
  const days = Math.round((period.to - period.from) / DAY);
  const ofReactors = reactors.flatMap(({ data: { name, inService = {} }, steps }, at) => {
    const { from, to } = overlapOf(period, inService);
    const isIdle = (step: number): boolean =>
      idleness[at].idle[step] === 1 &&
      Number.isNaN(steps.measured[step]) &&
      steps.time[step] >= from &&
      steps.time[step] < to;
    const idleDays = Math.round(sum(steps.hours.filter((_, step) => isIdle(step))) / 24);
    return [
      idleDays > 0 && {
        code: "idle",
        text: `${name} has no air flow on ${counted(idleDays, "unmeasured day")}, and is taken to be out of use then. If its air meter failed, empty those cells.`,
      },
      sizes[at] !== 1 && {
        code: "other-size",
        text: `By its flows or its tank, ${name} is ${figure(sizes[at], 2)} times the size of the best measured reactor, and its estimates are scaled so. If it is not, check those units.`,
      },
    ];
  });
  return [
    ...ofReactors,
    days > 366 && {
      code: "long-period",
      text: `The total is for ${days} days, which is more than a year. For an annual figure, take a whole calendar year from the table, or set the period.`,
    },
    !hasSensors && {
      code: "no-sensors",
      text: "No sensor of the process was read beside the N2O, so the estimates rest on the date and the time of day alone.",
    },
  ];
}
