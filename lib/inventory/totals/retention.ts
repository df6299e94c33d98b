// Deletes readings that have reached a set age. Their days' and cycles' totals are kept.
import { fromJson } from "../../base/json";
import { DAY } from "../../measures/time-zone";
import { addKept, deleteDay } from "../../record/documents";
import { storedReactor } from "../../record/facts";
import { addWarnings } from "../total";
import type { DayState } from "./compute-days";
import { isKept, type KeptTotals } from "./kept";
import { totalsIn, type PlantTotals } from "./plant-totals";

/** The checks on a reading look back up to three days, so the days after the cut stay as they were. */
const MARGIN_DAYS = 4;

/** Trials are left alone: their dates say nothing of how long they have been stored. */
export async function applyRetention(totals: PlantTotals, days: number, now = Date.now()): Promise<void> {
  const lastDeleted = Math.floor(now / DAY) - days - 1;
  const before = (lastDeleted + 1 + MARGIN_DAYS) * DAY;
  const { snapshot, reactors } = await totals.catchUp((one) => one.reactors.all.filter(({ named }) => !named.trial));
  for (const reactor of reactors) {
    const old = [...(await snapshot.days(reactor)).keys()].filter((day) => day <= lastDeleted).sort((a, b) => a - b);
    if (old.length === 0) continue;
    const { earlier, state } = await totals.daysOf(reactor).replay(snapshot, reactor, { from: before, before });
    const running = state === undefined ? undefined : fromJson<DayState>(state).running;
    if (running) {
      const start = old[0] * DAY;
      const found = totalsIn(earlier, { start, end: before });
      const closed = [...found.days, ...found.cycles].filter(({ closedAt = -Infinity }) => closedAt >= start);
      for (const total of [...closed, ...Object.values(running.open)])
        if (!isKept(total)) addWarnings(total, ["retention"]);
      const kept: KeptTotals = { running, closed };
      const stored = { ...storedReactor(reactor.named), id: reactor.id };
      await addKept(snapshot.connection, [{ reactor: stored, closed: 0, totals: JSON.stringify(kept) }]);
    }
    for (const day of old)
      await deleteDay(
        snapshot.connection,
        reactor.members.map(({ id }) => id),
        day,
        [day * DAY, (day + 1) * DAY],
      );
  }
}
