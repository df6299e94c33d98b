// Keeps the views up to date, estimates what the soft sensor has missed, and applies the retention.
import { DAY, HOUR, MINUTE } from "../../measures/time-zone";
import type { PlantTotals } from "./plant-totals";
import { applyRetention } from "./retention";

/** It takes at most this share of the time, and so runs less often at a plant with very many readings. */
const DUTY = 0.05;
/** Newer samples may still be on their way through the soft sensor. */
const UNDER_WAY = 10 * MINUTE;

export class Upkeep {
  /** With none, readings are kept for ever. */
  retentionDays?: number;
  readonly listeners = new Set<() => Promise<void>>();
  private timer?: NodeJS.Timeout;
  private clock = { since: 0, offset: NaN };
  private prunedAt = -Infinity;

  constructor(
    private readonly totals: PlantTotals,
    private readonly failed: (error: unknown) => void,
  ) {
    this.schedule(MINUTE);
  }

  stop(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private schedule(delay: number): void {
    this.timer = setTimeout(() => {
      const began = performance.now();
      void this.run()
        .catch((error: unknown) => this.timer && this.failed(error))
        .then(() => this.timer && this.schedule(Math.max(MINUTE, (performance.now() - began) / DUTY)));
    }, delay).unref();
  }

  /** Nothing is deleted by a clock that has just jumped, or that may not have been set yet. */
  private isClockSteady(): boolean {
    const [since, offset] = [performance.now(), Date.now() - performance.now()];
    if (!(Math.abs(offset - this.clock.offset) < UNDER_WAY)) this.clock = { since, offset };
    return since - this.clock.since > HOUR;
  }

  private async run(): Promise<void> {
    const { totals, retentionDays } = this;
    if (totals.record.writer.alarm) return;
    await totals.catchUp(
      ({ reactors }) => reactors.all,
      ({ named }) => (named.trial || named.simulated ? -Infinity : Date.now() - UNDER_WAY),
    );
    for (const listener of this.listeners) await listener();
    if (!retentionDays || !this.isClockSteady() || performance.now() < this.prunedAt + DAY) return;
    this.prunedAt = performance.now();
    await applyRetention(totals, retentionDays);
  }
}
