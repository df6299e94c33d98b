// When a lane's settings change, and what they are in between.
import { InputError } from "../../base/errors";
import type { Lane, LaneTank } from "./lane";
import { pointBefore, type Series, slopeAfter, timesOf, valueAt, weightedMean } from "./series";
import { CONCENTRATIONS, FLOW, type Source } from "./sources";

const MINUTES_PER_DAY = 1440;
const MOST_SWITCHES = 500_000;
/** Days. Times that are closer than this, as by the rounding in a file, count as one. */
export const SAME_TIME = 1e-7;

type Intermittent = NonNullable<LaneTank["intermittent"]>;

/** Times are in the job's unit. `values` is the part of a system's settings from the first signal on. */
export class Schedule {
  private readonly series: { place: number; series: Series }[];
  private readonly switched: ({ place: number } & Intermittent)[];
  private readonly seriesTimes: number[];
  private readonly perMinute: number;
  private readonly means = new Map<number, number>();

  constructor(
    lane: Lane,
    private readonly sources: readonly Source[],
    readonly unitsPerDay: number,
    start: number,
  ) {
    this.series = sources.flatMap(({ signal }, place) =>
      typeof signal === "object" ? [{ place, series: signal }] : [],
    );
    this.seriesTimes = timesOf(sources.map(({ signal }) => signal));
    this.perMinute = unitsPerDay / MINUTES_PER_DAY;
    this.switched = lane.tanks.flatMap(({ intermittent }, index) =>
      intermittent
        ? [{ place: sources.findIndex(({ path }) => path === `lane.tanks[${index}].intermittent`), ...intermittent }]
        : [],
    );
    const flow = sources.find(({ path }) => path === FLOW)?.signal ?? 1;
    for (const { place, series } of this.series) {
      const { path } = sources[place];
      const isInfluent = path === FLOW || path.startsWith(CONCENTRATIONS);
      this.means.set(place, isInfluent ? weightedMean(series, path === FLOW ? 1 : flow) : valueAt(series, start));
    }
  }

  get isConstant(): boolean {
    return this.series.length + this.switched.length === 0;
  }

  /** The mean influent, and the other series as they are at the start. */
  loadMeans(values: Float64Array): void {
    for (const [place, mean] of this.means) values[place] = mean;
    values.fill(0, this.sources.length);
  }

  /** `from`, `to`, and each time between them at which the air is switched or, with `followsSeries`, a series has a point. */
  stops(from: number, to: number, followsSeries: boolean): number[] {
    const times = followsSeries ? this.seriesTimes.slice() : [];
    for (const { on, off, offset = 0 } of this.switched) {
      const [first, last] = [from, to].map((time) => Math.floor((time / this.perMinute - offset) / (on + off)));
      if (times.length + 2 * (last - first) > MOST_SWITCHES)
        throw new InputError("time", `covers more than ${MOST_SWITCHES} switches of the air`);
      for (let cycle = first; cycle <= last; cycle++)
        times.push(...[0, on].map((minute) => (offset + cycle * (on + off) + minute) * this.perMinute));
    }
    const gap = SAME_TIME * this.unitsPerDay;
    const stops = [from];
    for (const time of times.sort((a, b) => a - b))
      if (time > stops[stops.length - 1] + gap && time < to - gap) stops.push(time);
    return to > from ? [...stops, to] : stops;
  }

  /** Sets the air, and with `followsSeries` the series, for the interval that starts at `time`. */
  enter(values: Float64Array, time: number, followsSeries: boolean): void {
    const within = time + SAME_TIME * this.unitsPerDay;
    for (const { place, on, off, offset = 0 } of this.switched) {
      const cycles = (within / this.perMinute - offset) / (on + off);
      values[place] = (cycles - Math.floor(cycles)) * (on + off) < on ? 1 : 0;
    }
    if (!followsSeries) return;
    for (const { place, series } of this.series) {
      const point = pointBefore(series.time, within);
      const slope = slopeAfter(series, point);
      values[place] = point < 0 ? series.values[0] : series.values[point] + slope * (time - series.time[point]);
      values[this.sources.length + place] = slope * this.unitsPerDay;
    }
  }
}
