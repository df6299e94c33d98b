// Totals with no readings behind them: those of format 1, and those whose readings have reached the set age.
import type { RunningTotals } from "../running";
import { coveredTime, type Total } from "../total";

export interface KeptTotals {
  /** As it stood at the last sample. */
  running: RunningTotals;
  /** Days and cycles that had ended. */
  closed: Total[];
}

/** Readings that begin at a day's first moment lack the step before it. */
const NEARLY = 0.98;

/** Whether `fresh` speaks for as much of its period as `kept` does, and so replaces it. */
export const replaces = (fresh: Total, kept: Total): boolean =>
  coveredTime(fresh) + fresh.excluded >= NEARLY * (coveredTime(kept) + kept.excluded);

/** Of sets that hold the same day, the one that covers more of it counts. */
export function joinKept(sets: readonly KeptTotals[]): KeptTotals | undefined {
  const latest = sets.toSorted((a, b) => a.running.time - b.running.time).at(-1);
  if (!latest) return undefined;
  const totals = new Map<string, Total>();
  for (const { running, closed } of sets) {
    for (const total of running === latest.running ? closed : [...closed, running.open.day]) {
      const before = totals.get(`${total.unit} ${total.label}`);
      if (!before || replaces(total, before)) totals.set(`${total.unit} ${total.label}`, total);
    }
  }
  return { running: latest.running, closed: [...totals.values()].sort((a, b) => a.start - b.start) };
}

export const isKept = ({ warnings }: Total): boolean => warnings.includes("format-1") || warnings.includes("retention");
