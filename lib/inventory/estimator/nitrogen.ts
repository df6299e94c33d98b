// The total nitrogen that the reactors treat, which an emission factor is relative to.
import type { Warning } from "../../base/warning";
import { figure, percent } from "../../base/words";
import { DAY } from "../../measures/time-zone";
import { mean, sum } from "../../numerics/summary";
import { interpolated } from "../../numerics/time-filters";
import type { Calendar } from "./calendar";
import type { Cells } from "./cells";
import type { NitrogenLoad, PlantData, Span } from "./input";
import type { Sensor, Steps } from "./steps";

export interface Nitrogen {
  /** kgN by cell. Absent where there is no ground for a factor. */
  accounts?: { loads: Float64Array; byReactor: boolean };
  basis?: string;
  warnings: Warning[];
}

/** Days. Further from a laboratory's sample than this, the mean of all samples serves. */
const LABORATORY_REACH = 30;
/** Meters differ, and return liquors add to the reactors' inflow. */
const WHOLE_PLANT = { least: 0.9, most: 1.25 };

function dailyLoads(nitrogen: NitrogenLoad, { starts, days }: Calendar): { loads: Float64Array; isNear: boolean[] } {
  const noons = new Float64Array(days).map((_, day) => starts[day] + DAY / 2);
  if ("daily" in nitrogen) return { loads: noons.map(() => nitrogen.daily), isNear: Array.from(noons, () => true) };
  const isNear = Array.from(noons, (noon) =>
    nitrogen.time.some((time) => Math.abs(time - noon) <= LABORATORY_REACH * DAY),
  );
  const usual = mean(nitrogen.load);
  return {
    loads: interpolated(nitrogen.time, nitrogen.load, noons).map((load, day) => (isNear[day] ? load : usual)),
    isNear,
  };
}

/** The mean of a sensor in each cell, or over the reactor's whole record where a day has too little of it. */
function dailyMeans(reactors: readonly Steps[], name: Sensor, calendar: Calendar): Float64Array | undefined {
  if (!reactors.every(({ sensors }) => sensors[name])) return undefined;
  const [sums, hours] = [0, 1].map(() => new Float64Array(calendar.days * reactors.length));
  const overall = reactors.map(({ time, sensors, hours: lengths }, reactor) => {
    let [all, allHours] = [0, 0];
    sensors[name]?.forEach((value, step) => {
      if (Number.isNaN(value)) return;
      const cell = calendar.dayOf(time[step]) * reactors.length + reactor;
      sums[cell] += value * lengths[step];
      hours[cell] += lengths[step];
      [all, allHours] = [all + value * lengths[step], allHours + lengths[step]];
    });
    return all / allHours;
  });
  return sums.map((total, cell) =>
    Math.max(0, hours[cell] >= 18 ? total / hours[cell] : overall[cell % reactors.length]),
  );
}

export function nitrogenOf(
  { nitrogen, loadShare }: PlantData,
  reactors: readonly Steps[],
  { cells, calendar, period }: { cells: Cells; calendar: Calendar; period: Required<Span> },
): Nitrogen {
  const count = reactors.length;
  const hours = cells.hours.measured.map((_, cell) => sum(Object.values(cells.hours).map((part) => part[cell])));
  const amountsOf = (name: Sensor): Float64Array | undefined =>
    dailyMeans(reactors, name, calendar)?.map((rate, cell) => rate * hours[cell]);
  if (!nitrogen) {
    const loads = amountsOf("nitrogenLoad");
    return {
      warnings: [],
      ...(loads && { accounts: { loads, byReactor: true }, basis: "the reactors' measured total nitrogen load" }),
    };
  }

  const inPeriod = new Float64Array(calendar.days);
  calendar.split(period.from, period.to, (day, length) => (inPeriod[day] = length / DAY));
  const { loads: daily, isNear } = dailyLoads(nitrogen, calendar);
  const [volumes, warnings] = [amountsOf("inflow"), [] as Warning[]];
  const far = sum(inPeriod.filter((_, day) => !isNear[day])) / sum(inPeriod);
  if (far > 0.1) {
    const text = `For ${percent(far)} of the period there is no laboratory value within ${LABORATORY_REACH} days. The emission factor takes the mean load for that time.`;
    warnings.push({ code: "laboratory-gap", text });
  }
  const plantFlow = "daily" in nitrogen ? undefined : nitrogen.meanFlow;
  const byFlow = volumes && plantFlow ? sum(volumes) / sum(inPeriod) / plantFlow : undefined;
  if (loadShare === undefined && byFlow !== undefined && (byFlow > WHOLE_PLANT.most || byFlow < 0.01)) {
    const text = `There is no emission factor: the reactors' inflow is ${figure(byFlow, 2)} times the laboratory's influent flow, so their part of the nitrogen load is not known. Check both units, or set the share of the load.`;
    return { warnings: [...warnings, { code: "load-share", text }] };
  }
  if (loadShare === undefined && byFlow === undefined && !("daily" in nitrogen)) {
    const text =
      "The emission factor takes these reactors to treat all of the laboratory's nitrogen load, since no flows show their part. If the plant has others, set the share of the load.";
    warnings.push({ code: "load-share", text });
  }
  const isPart = loadShare === undefined && byFlow !== undefined && byFlow < WHOLE_PLANT.least;
  const share = loadShare ?? (isPart ? byFlow : 1);
  if (isPart) {
    const text = `These reactors take ${percent(share)} of the plant's influent. The totals are theirs alone, and the emission factor is relative to that part of the load.`;
    warnings.push({ code: "part-of-plant", text });
  }
  const weights = volumes ?? hours;
  const loads = weights.map((weight, cell) => {
    const day = Math.floor(cell / count);
    const [own, all] = [weights, hours].map((values) => sum(values.subarray(day * count, (day + 1) * count)));
    return share * daily[day] * inPeriod[day] * (own > 0 ? weight / own : all > 0 ? hours[cell] / all : 0);
  });
  const source =
    "daily" in nitrogen
      ? "the set total nitrogen load"
      : "the influent's total nitrogen load, interpolated between the laboratory's days";
  return {
    accounts: { loads, byReactor: volumes !== undefined || count === 1 },
    basis: share === 1 ? source : `${percent(share)} of ${source}`,
    warnings,
  };
}
