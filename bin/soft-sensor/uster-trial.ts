import type { SoftSensorConfig } from "../../lib/live/soft-sensor";
import { score, type Score } from "./score";
import { daysOf, isShown, readUster, replay, sharedAnalyser } from "./uster-file";

export interface UsterTrial {
  config?: SoftSensorConfig;
  /** Columns that the soft sensor never sees. */
  withheld?: RegExp;
  /** The first day with the analyser, from 0 to 3. */
  firstDay?: number;
  /** Scores the far end of each forecast in place of the estimate. */
  forecast?: boolean;
}

/** kgN/h. Any interval covers the zeros between aerations, so only higher readings judge it. */
export const EMITTING = 0.05;

/** Scores the emission on the days when the shared analyser was away. */
export function scoreUster(path: string, { config, withheld, firstDay, forecast }: UsterTrial = {}): Score {
  const rows = readUster(path);
  const isAway = sharedAnalyser(rows, firstDay);
  const shown = readUster(path, (column, row) => withheld?.test(column) || isAway(column, row));
  const estimates = replay(shown, config);
  const foreseen = new Map(
    estimates.flatMap((estimate) => estimate?.forecast?.at(-1) ?? []).map((last) => [last.time, last]),
  );
  const pairs = daysOf(rows).flatMap((day, row) => {
    const sample = rows[row];
    if (sample?.values.emission === undefined || isShown(day, firstDay)) return [];
    const estimate = forecast ? foreseen.get(sample.time) : estimates[row]?.emission;
    return { truth: sample.values.emission, estimate, day };
  });
  return score(pairs, EMITTING);
}
