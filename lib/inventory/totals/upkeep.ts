// Keeps the views up to date, estimates what the soft sensor has missed, and applies the retention.
import { DAY, MINUTE } from "../../measures/time-zone";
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

  private async run(): Promise<void> {
    const { totals, retentionDays } = this;
    if (totals.record.writer.alarm) return;
    await totals.catchUp(
      ({ reactors }) => reactors.all,
      ({ named }) => (named.trial || named.simulated ? -Infinity : Date.now() - UNDER_WAY),
    );
    for (const listener of this.listeners) await listener();
    // A clock that is wrong at the start has an hour to be set before anything is deleted by it.
    if (!retentionDays || performance.now() < Math.max(60 * MINUTE, this.prunedAt + DAY)) return;
    this.prunedAt = performance.now();
    await applyRetention(totals, retentionDays);
  }
}
