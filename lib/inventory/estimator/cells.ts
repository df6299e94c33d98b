// What each reactor emitted on each day of the period, by what that rests on, and equally likely alternatives to it.
import { HOUR } from "../../measures/time-zone";
import { Random } from "../../numerics/random";
import { type Calendar, overlapOf } from "./calendar";
import { ERROR } from "./constants";
import type { ErrorModel, MeasuredCells } from "./error-model";
import { fillingOf } from "./filling";
import type { ReactorData, Span } from "./input";
import { levelProcess } from "./level";
import { seasonalErrors } from "./season";

const DRAWS = 600;

export interface ReactorRows extends Pick<ReactorData, "time" | "measured" | "inService"> {
  hours: Float64Array;
  /** kgN/h. NaN where neither N2O nor any sensor was read. */
  estimate: Float64Array;
}

/** Time with a row that holds nothing is `silent`; time with no row is `absent`. Both are filled. */
const SOURCES = ["measured", "estimated", "silent", "absent"] as const;
type BySource = Record<(typeof SOURCES)[number], Float64Array>;

export interface Cells {
  reactors: number;
  /** Within the period and the dates in service. */
  hours: BySource;
  masses: BySource;
  /** The error model's. */
  floor: number;
  /** kgN/h for a silent row. */
  fillRates: Float64Array;
  /** Each draw's departure from the masses: over the time with rows, and over all time. */
  draws: { recorded: Float32Array; whole: Float32Array }[];
}

export function cellsOf(
  rows: readonly ReactorRows[],
  calendar: Calendar,
  period: Required<Span>,
  { kernel, floor }: ErrorModel,
  shown: MeasuredCells,
): Cells {
  const reactors = rows.length;
  const empty = (): Float64Array => new Float64Array(calendar.days * reactors);
  const bySource = (): BySource => ({ measured: empty(), estimated: empty(), silent: empty(), absent: empty() });
  const [hours, masses, knownHours, knownMasses] = [bySource(), bySource(), empty(), empty()];
  for (const [reactor, own] of rows.entries()) {
    const { from, to } = overlapOf(period, own.inService);
    const addAbsent = (start: number, end: number): void =>
      calendar.split(Math.max(from, start), Math.min(to, end), (day, length) => {
        hours.absent[day * reactors + reactor] += length / HOUR;
      });
    let coveredUpTo = from;
    for (let row = 0; row < own.time.length; row++) {
      const [time, length, rate] = [own.time[row], own.hours[row], own.estimate[row]];
      if (time > coveredUpTo + 1 && time !== own.time[row - 1]) addAbsent(coveredUpTo, time);
      coveredUpTo = time === own.time[row - 1] ? coveredUpTo + length * HOUR : time + length * HOUR;
      const source = Number.isFinite(own.measured[row]) ? "measured" : Number.isNaN(rate) ? "silent" : "estimated";
      const cell = calendar.dayOf(time) * reactors + reactor;
      if (source !== "silent")
        [knownHours[cell], knownMasses[cell]] = [knownHours[cell] + length, knownMasses[cell] + rate * length];
      // A row counts from its time on, and only as far as the period reaches.
      const counted = Math.min(to, coveredUpTo) - Math.max(from, coveredUpTo - length * HOUR);
      if (counted <= 0) continue;
      const target = time < from ? calendar.dayOf(from) * reactors + reactor : cell;
      hours[source][target] += counted / HOUR;
      if (source !== "silent") masses[source][target] += (rate * counted) / HOUR;
    }
    addAbsent(coveredUpTo, to);
  }

  const filling = fillingOf(reactors, knownMasses, knownHours, DRAWS);
  for (const source of ["silent", "absent"] as const) {
    masses[source] = hours[source].map((length, cell) => length * filling.rates[cell]);
  }
  const [process, random] = [levelProcess(kernel, shown), new Random(4)];
  const scatter = Math.sqrt(kernel.noise);
  const seasonal = seasonalErrors(reactors, shown.hours);
  let errors = empty();
  const draws = filling.draws.map((rates, draw) => {
    const [bias, season] = [ERROR.bias * random.normal(), random.normal()];
    errors =
      draw % 2 === 1
        ? errors.map((error) => -error)
        : process
            .drawError(random)
            .map((error, cell) => error + bias + season * seasonal[cell] + scatter * random.normal());
    const [recorded, whole] = [new Float32Array(rates.length), new Float32Array(rates.length)];
    for (let cell = 0; cell < rates.length; cell++) {
      const factor = Math.exp(errors[cell]);
      const [estimated, lift] = [masses.estimated[cell], floor * hours.estimated[cell]];
      // A filled day rests on estimated ones, and shares their error.
      const fillError = rates[cell] * factor - filling.rates[cell];
      recorded[cell] = Math.max(0, (estimated + lift) * factor - lift) - estimated + fillError * hours.silent[cell];
      whole[cell] = recorded[cell] + fillError * hours.absent[cell];
    }
    return { recorded, whole };
  });
  return { reactors, hours, masses, floor, fillRates: filling.rates, draws };
}
