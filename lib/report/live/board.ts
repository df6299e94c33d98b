// What the live nodes have said lately about each reactor.
import { scale } from "../../inventory/period";
import type { EmissionNow } from "../../inventory/results";
import { labelOf, type Interval, type LiveEstimate, type Sample } from "../../signals/sample";
import type { SignalHealth } from "../../signals/health";
import { SIGNAL_LIMITS } from "../../signals/settings";
import { Trace } from "./trace";

/** Milliseconds, for a simulation or a replay and for a plant. */
const LEAST_SILENCE = { played: 30_000, live: 7_200_000 };

export type LiveMessage = Sample | LiveEstimate | EmissionNow | SignalHealth;

export interface ReactorRecord {
  name: string;
  trace: Trace;
  sample?: Sample;
  estimate?: LiveEstimate;
  emission?: EmissionNow;
  signals?: SignalHealth["reactors"][number];
  /** On the machine's clock: when its last sample came, and the longest pause between two. */
  heard?: { at: number; pause: number };
  /** Nothing has come for so long that its source must be gone, though no signals node says so. */
  isOverdue?: boolean;
}

export function isLiveMessage(value: unknown): value is LiveMessage {
  const { kind } = (value ?? {}) as { kind?: unknown };
  return kind === "sample" || kind === "live-estimate" || kind === "emission" || kind === "signal-health";
}

/** True once every sensor has fallen silent: the last estimate is then no longer the present. */
export function isSilent({ signals, isOverdue }: ReactorRecord): boolean {
  if (isOverdue) return true;
  const states = signals?.sensors.filter(({ source }) => source !== "laboratory").map(({ state }) => state) ?? [];
  return states.includes("stale") && !states.includes("good");
}

const withBounds = (name: string, interval?: Interval | null): Record<string, number | undefined> => ({
  [name]: interval?.value,
  [`${name}.lower`]: interval?.lower,
  [`${name}.upper`]: interval?.upper,
});

export class LiveBoard {
  private readonly records = new Map<string, ReactorRecord>();

  /** `span` is how far back the plots reach, in milliseconds. */
  constructor(readonly span: number) {}

  get names(): string[] {
    return [...this.records.keys()];
  }

  /** The named reactor; with no name, the first that is real, or else the first. */
  reactor(name = ""): ReactorRecord | undefined {
    if (name !== "") return this.records.get(name);
    const all = [...this.records.values()];
    return (
      all.find(({ sample }) => sample && !sample.simulated && !sample.trial) ??
      all.find(({ sample }) => sample && !sample.simulated) ??
      all.find(({ sample, emission }) => sample ?? emission) ??
      all.at(0)
    );
  }

  /** For a timer. True if a reactor has just been found silent. */
  noteSilence(now = Date.now()): boolean {
    const overdue = [...this.records.values()].filter(({ heard, sample, isOverdue }) => {
      const least = sample?.simulated || sample?.trial ? LEAST_SILENCE.played : LEAST_SILENCE.live;
      return !isOverdue && heard && now - heard.at > Math.max(least, 3 * heard.pause);
    });
    for (const record of overdue) record.isOverdue = true;
    return overdue.length > 0;
  }

  /** One reactor, or all. */
  forget(name?: string): void {
    if (name === undefined) this.records.clear();
    else this.records.delete(name);
  }

  add(message: LiveMessage, now = Date.now()): void {
    if (message.kind === "signal-health") {
      for (const signals of message.reactors) this.recordOf(signals.reactor).signals = signals;
    } else if (message.kind === "emission") {
      const owner = [...this.records.values()].find(
        ({ sample }) => sample && labelOf({ ...sample, trial: undefined }) === message.reactor,
      );
      const record = owner ?? this.recordOf(message.reactor);
      record.emission = message;
      record.trace.add(message.time, withBounds("counted", message.rate));
    } else {
      const sample = message.kind === "sample" ? message : message.sample;
      const record = this.recordOf(sample.reactor);
      const pause = record.heard && !record.isOverdue ? Math.max(record.heard.pause, now - record.heard.at) : 0;
      Object.assign(record, { sample, heard: { at: now, pause }, isOverdue: false });
      record.trace.add(sample.time, sample.values);
      if (message.kind === "live-estimate") this.addEstimate(record, message);
    }
  }

  private addEstimate(record: ReactorRecord, estimate: LiveEstimate): void {
    record.estimate = estimate;
    const shares = Object.entries(estimate.shares ?? {}).flatMap(([pathway, share]) =>
      Object.entries(withBounds(pathway, scale(share, 100))),
    );
    record.trace.add(estimate.sample.time, {
      ...withBounds("estimate", estimate.emission),
      ...withBounds("dissolved", estimate.dissolvedN2O),
      ...withBounds("nitrite", estimate.nitrite),
      ...Object.fromEntries(shares),
      measured: estimate.measuredEmission,
    });
  }

  private recordOf(name: string): ReactorRecord {
    const record = this.records.get(name) ?? { name, trace: new Trace(this.span) };
    this.records.set(name, record);
    if (this.records.size > SIGNAL_LIMITS.reactors) this.records.delete(this.names[0]);
    return record;
  }
}
