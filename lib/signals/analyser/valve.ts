// One reactor's view of a shared analyser: whether the gas that it reads is this reactor's.
import { HOUR, MINUTE } from "../../measures/time-zone";
import type { Reading } from "../frame";

/** Assumed. With no purge time set: this long, or half of the last visit if that is less. */
const PURGE = 5 * MINUTE;
const STUCK = { least: 2 * HOUR, visits: 4 };
/** A channel tag that repeats itself has died after this long a silence. */
const SILENT = { least: 10 * MINUTE, periods: 5 };

export class Valve {
  private isOpen = false;
  private openedAt = 0;
  private last = 0;
  /** The time between repeats, or 0 for a tag that only tells of changes. */
  private period = 0;
  private visit = 0;
  private purge = PURGE;

  /** A reading of 1 says that the analyser is on this reactor. True if it has just left. */
  set(time: number, { route, value, withdrawn, onChange }: Reading): boolean {
    if (time < this.last || (value === null && !withdrawn && !onChange)) return false;
    const [wasOpen, isOpen] = [this.isOpen, value === 1 && !withdrawn];
    if (isOpen && (!wasOpen || this.isSilentAt(time))) {
      const minutes = route.row?.purgeMinutes;
      this.openedAt = time;
      this.purge = minutes === undefined ? Math.min(PURGE, this.visit / 2 || PURGE) : minutes * MINUTE;
    } else if (isOpen && !onChange && time > this.last) this.period = time - this.last;
    if (wasOpen && !isOpen) this.visit = Math.max(time - this.openedAt, this.visit / 2);
    [this.isOpen, this.last] = [isOpen, time];
    return wasOpen && !isOpen;
  }

  stateAt(time: number): "here" | "purge" | "away" {
    if (!this.isOpen || time < this.openedAt || this.isSilentAt(time)) return "away";
    return time - this.openedAt < this.purge ? "purge" : "here";
  }

  isStuckAt(time: number): boolean {
    return this.isOpen && this.visit > 0 && time - this.openedAt > Math.max(STUCK.least, STUCK.visits * this.visit);
  }

  private isSilentAt(time: number): boolean {
    return this.period > 0 && time - this.last > Math.max(SILENT.least, SILENT.periods * this.period);
  }
}
