// Sends each period once it has ended. They are read from the record, so what is announced has been stored.
import { startOf } from "../../measures/time-zone";
import type { Reactor } from "../../record/reactors";
import type { PlantRecord } from "../../record/record";
import { serviceSpanOf } from "../../record/rules";
import { States } from "../../record/state";
import { finishedPeriod, type FinishedPeriod } from "../results";
import { LONGEST_LISTED_PAUSE } from "../running";
import { calendarSums } from "../sums";
import type { PeriodUnit, Total } from "../total";
import { horizonOf, totalsIn, type PlantTotals } from "./plant-totals";

export interface Progress {
  /** Periods that had ended by this sample's time have been sent. */
  announced: number;
  /** The time of the last sample that got an answer. */
  entered: number;
}

/** By the reactor's key. */
export const announcedOf = (record: PlantRecord): States<Progress> => new States(record, "announced");

const ORDER: PeriodUnit[] = ["cycle", "day", "month", "year"];

/** The periods that ended after `announced` and by `until`, in order, and the time up to which that is all of them. */
export async function periodsEnded(
  totals: PlantTotals,
  { key }: Reactor,
  { announced, until, gwp }: { announced: number; until: number; gwp: number },
): Promise<{ periods: [FinishedPeriod, closedAt: number][]; reached: number }> {
  const snapshot = await totals.record.snapshot();
  if (totals.record.writer.alarm) return { periods: [], reached: announced };
  const reactor = snapshot.reactors.ofKey(key);
  const limit = Math.min(until, horizonOf(reactor, Date.now()));
  const computed = await totals.daysOf(reactor).upTo(snapshot, reactor, limit);
  const reached = Math.max(announced, Math.min(limit, computed.at(-1)?.last ?? -Infinity));
  if (reached === announced) return { periods: [], reached };
  const zone = snapshot.reactors.settingsOf(reactor).timeZone;
  const isNew = ({ closedAt = -Infinity, end }: Total): boolean =>
    closedAt > announced && closedAt <= reached && end > announced - LONGEST_LISTED_PAUSE;
  let { days, cycles } = totalsIn(computed, { start: announced, end: reached });
  const longer: Total[] = [];
  if (startOf("month", announced, zone) !== startOf("month", reached, zone)) {
    days = totalsIn(computed, { start: startOf("year", announced, zone), end: reached }).days;
    for (const unit of ["month", "year"] as const)
      longer.push(...calendarSums(unit, days, serviceSpanOf(snapshot.reactors, reactor), zone));
  }
  cycles = cycles.filter(isNew);
  const ended = [...cycles, ...[...days, ...longer].filter(isNew)].sort(
    (a, b) => a.end - b.end || ORDER.indexOf(a.unit) - ORDER.indexOf(b.unit),
  );
  const name = snapshot.reactors.nameOf(reactor);
  return {
    periods: ended.map((total) => [finishedPeriod(name, total, gwp, reactor.named), total.closedAt ?? total.end]),
    reached,
  };
}
