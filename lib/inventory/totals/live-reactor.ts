// One reactor's running totals, for the answer to each sample. They start from the record, and start from it again
// whenever its past has changed; in between, each sample is added as the record's own computation adds it.
import { fromJson } from "../../base/json";
import { LONGEST_GAP } from "../../live/cycle/phase-detector";
import { startOf } from "../../measures/time-zone";
import type { Reactor } from "../../record/reactors";
import type { TotalSettings } from "../../record/rules";
import type { Sample } from "../../signals/sample";
import type { RateEstimate } from "../rate";
import { calendarSpan } from "../request";
import { emissionNow, type EmissionNow, type OpenTotals } from "../results";
import { addSample, startRunning, type RunningTotals } from "../running";
import { daysWithin, sumOfDays } from "../sums";
import type { Total } from "../total";
import type { DayState, DaySummary } from "./compute-days";
import { totalsIn, type PlantTotals } from "./plant-totals";

/** Starting again takes at most this share of the time, however often late readings arrive. */
const DUTY = 0.1;

/** `days` are the ones that have ended. */
function withMonthAndYear(running: RunningTotals, days: Total[], { service }: TotalSettings): RunningTotals {
  const { timeZone, open } = running;
  for (const unit of ["month", "year"] as const) {
    const span = calendarSpan(unit, (open.day.start + open.day.end) / 2, timeZone);
    open[unit] = sumOfDays(unit, span, daysWithin([...days, open.day], span, timeZone), service);
  }
  return running;
}

export class LiveReactor {
  /** The record's past has changed since the last start. */
  isOutdated = false;
  private running?: RunningTotals;
  private restUntil = 0;

  constructor(private readonly totals: PlantTotals) {}

  /** Also gives whether a period has ended. */
  async add(
    reactor: Reactor,
    sample: Sample,
    estimate: RateEstimate | undefined,
    settings: TotalSettings,
    gwp: number,
  ): Promise<{ now: EmissionNow; hasEnded: boolean }> {
    if (this.running && sample.time <= this.running.time) this.running = undefined;
    // The record may hold what lies in a pause between samples.
    const isAfterPause = sample.time - (this.running?.time ?? Infinity) > LONGEST_GAP;
    if (!this.running) this.running = await this.start(reactor, sample.time, settings);
    else if (isAfterPause || (this.isOutdated && performance.now() > this.restUntil)) {
      // While the database is away, the totals in hand are the best there are.
      this.running = await this.start(reactor, sample.time, settings).catch(
        () => ((this.isOutdated = true), this.running),
      );
    }
    const running = this.running as RunningTotals;
    const { rate, finished } = addSample(running, sample, estimate, settings);
    if (sample.revises !== undefined) this.isOutdated = true;
    const name = this.totals.record.reactors.nameOf(reactor);
    return { now: emissionNow(name, running.open as OpenTotals, sample, rate, gwp), hasEnded: finished.length > 0 };
  }

  /** As the record has them just before `time`. */
  private async start({ key }: Reactor, time: number, settings: TotalSettings): Promise<RunningTotals> {
    const began = performance.now();
    this.isOutdated = false;
    try {
      const snapshot = await this.totals.record.snapshot();
      const reactor = snapshot.reactors.ofKey(key);
      const { earlier, results, state } = await this.totals
        .daysOf(reactor)
        .replay(snapshot, reactor, { from: time, before: time });
      const stored = state === undefined ? undefined : fromJson<DayState>(state).running;
      const running = stored && stored.time <= time ? stored : startRunning(time, settings);
      const today = results
        .flatMap(({ days }) => days)
        .map(({ day, record_computed: [{ summary, periods }] }) => ({
          ...(JSON.parse(summary) as DaySummary),
          day,
          periods,
        }));
      const { days } = totalsIn([...earlier, ...today], {
        start: startOf("year", running.time, running.timeZone),
        end: time,
      });
      return withMonthAndYear(
        running,
        days.filter(({ closedAt = Infinity }) => closedAt <= running.time),
        settings,
      );
    } finally {
      this.restUntil = performance.now() + (performance.now() - began) / DUTY;
    }
  }
}
