// Where live readings and imports overlap, each sensor's time is counted once.
import { LONGEST_GAP } from "../../live/cycle/phase-detector";
import { DAY } from "../../measures/time-zone";
import type { Frame } from "../../signals/frame";
import { BRIDGED } from "../running";

/** Tells whether a series, given by its times in order, already speaks for a moment. Ask in order of time. */
class Coverage {
  private next = 0;
  private readonly longest: number;

  constructor(
    private readonly times: number[],
    private readonly day: number,
  ) {
    const steps = times
      .slice(1)
      .map((time, index) => time - times[index])
      .sort((a, b) => a - b);
    this.longest = Math.min(Math.max(BRIDGED, 1.5 * (steps[steps.length >> 1] ?? 0)), LONGEST_GAP);
  }

  covers(time: number): boolean {
    const { times, longest } = this;
    while (times[this.next] < time) this.next++;
    // Midnight stands in for the neighbour that lies in another day.
    const after = times[this.next] ?? (this.day + 1) * DAY;
    const before = times[this.next - 1] ?? this.day * DAY;
    return after === time || after - before <= longest;
  }
}

/** Takes out each reading for which a better-ranked member has readings of the same quantity on both sides. */
export function dropOverlap(frames: Frame[], ranks: number[], day: number): void {
  const times = new Map<string, number[][]>();
  frames.forEach(({ time, readings }, index) => {
    for (const { route, value, withdrawn } of readings) {
      if (value === null || Number.isNaN(value) || withdrawn) continue;
      const byRank = times.get(route.quantity) ?? [];
      times.set(route.quantity, byRank);
      (byRank[ranks[index]] ??= []).push(time);
    }
  });
  const coverages = new Map(
    [...times].map(([quantity, byRank]) => [quantity, byRank.map((own) => new Coverage(own, day))]),
  );
  frames.forEach((frame, index) => {
    frame.readings = frame.readings.filter(({ route, value, withdrawn }) => {
      // What has no value gives way to any member that has one.
      const isVoid = value === null || Number.isNaN(value) || withdrawn !== undefined;
      const rivals = (rank: number): boolean => (isVoid ? rank !== ranks[index] : rank < ranks[index]);
      return !coverages.get(route.quantity)?.some((coverage, rank) => rivals(rank) && coverage.covers(frame.time));
    });
  });
}
