// Wall times to epoch times, through the hours that daylight saving skips and repeats.
import { InputError } from "../base/errors";
import { skippedByClock } from "../measures/dates";
import { DAY, formatTime, fromWall, momentsAt } from "../measures/time-zone";
import type { WallTimes } from "./date-order";
import { type Notes, warn } from "./table";

export interface Placing {
  zone: string;
  lines: readonly number[];
  /** In a long table, which sensor a row belongs to: each passes through the repeated hour on its own. */
  seriesOf?: (row: number) => string;
}

function runsBackwards(wall: Float64Array): boolean {
  let balance = 0;
  for (let row = 1; row < wall.length; row++) balance += Math.sign(wall[row] - wall[row - 1]) || 0;
  return balance < 0;
}

/** Whether the rows go through the hour exactly twice, in order. If not, the file does not show which pass a row is of. */
function placeRepeatedHour(rows: readonly number[], wall: Float64Array, time: Float64Array, zone: string): boolean {
  const turns = rows.filter((row, index) => index > 0 && wall[row] <= wall[rows[index - 1]]);
  const seen = new Set<number>();
  let isSecond = false;
  for (const row of rows) {
    isSecond = turns.length === 1 ? isSecond || row === turns[0] : seen.has(wall[row]);
    seen.add(wall[row]);
    time[row] = momentsAt(wall[row], zone)[isSecond ? 1 : 0];
  }
  return turns.length === 1;
}

export function toEpoch({ wall, offset }: WallTimes, { zone, lines, seriesOf }: Placing, notes: Notes): Float64Array {
  const repeated = new Map<string, number[]>();
  const time = wall.map((shown, row) => {
    if (Number.isNaN(shown)) return NaN;
    if (offset && !Number.isNaN(offset[row])) return shown - offset[row];
    const moments = momentsAt(shown, zone);
    if (moments.length === 0 && shown % DAY !== 0) {
      throw new InputError("timeZone", `${formatTime(shown, "UTC")} in line ${lines[row]} ${skippedByClock(zone)}`);
    }
    if (moments.length === 2) {
      const key = `${Math.floor(shown / DAY)} ${seriesOf?.(row) ?? ""}`;
      if (!repeated.has(key)) repeated.set(key, []);
      repeated.get(key)?.push(row);
    }
    return moments[0] ?? fromWall(shown, zone);
  });
  const backwards = repeated.size > 0 && runsBackwards(wall);
  const unclear = [...repeated.values()].filter(
    (rows) => !placeRepeatedHour(backwards ? rows.toReversed() : rows, wall, time, zone),
  );
  if (unclear.length > 0) {
    const row = unclear[0][0];
    warn(
      notes,
      "repeated-hour",
      `${formatTime(wall[row], "UTC")} in line ${lines[row]} occurs twice in ${zone}, as the clocks go back, and the ` +
        "file does not show which is meant. Readings of that hour may be an hour out. If the logger keeps one time " +
        'all year, set the time zone to a fixed offset such as "UTC+1".',
    );
  }
  return time;
}
