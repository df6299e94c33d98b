import { QUANTITIES, type Quantity } from "../measures/quantity";
import { DAY, HOUR, MINUTE, formatTime } from "../measures/time-zone";
import { nameKey } from "../plant/names";
import { Channel, isPossible, LATE_AFTER, Rhythm } from "./channel";
import type { Frame, Reading, Sensor } from "./frame";
import type { Flag, Phase, ReactorName, Sample } from "./sample";

const MOST_LAB_VALUES = 200;
const MOST_SOURCES = 100;
/** A PLC may send its phase only when that changes. */
const PHASE_HOLDS = 12 * HOUR;
/** Over longer than this, N2O and air flow vary together, and the product of their means is not the mean emission. */
const LONGEST_MEAN = 5 * MINUTE;

const isOneSeries = (a: Sensor, b: Sensor): boolean =>
  a.id === b.id || a.continues || b.continues || nameKey(a.id) === nameKey(b.id);

export interface AlignerState {
  channels: Channel[];
  sources: [string, Rhythm][];
  sampled: number;
  newest: number;
  phase?: { phase: Phase; time: number };
  lastCelsius?: number;
}

/**
 * Gathers one reactor's readings into samples, by their own times alone. A sample leaves as soon as every source that
 * is due has reported, or else when a later reading shows that its time has passed.
 */
export class Aligner {
  readonly channels = new Map<Quantity, Channel>();
  /** The time of the last sample, and of the newest reading. */
  sampled = -Infinity;
  newest = -Infinity;
  private opened?: number;
  private readonly sources = new Map<string, Rhythm>();
  private phase?: { phase: Phase; time: number };
  /** Water changes its temperature slowly, so an old reading is better than a guess. */
  private lastCelsius?: number;
  private lab: NonNullable<Sample["lab"]> = [];
  private readonly labSeen: string[] = [];
  readonly labCounts = new Map<Quantity, Partial<Record<Flag | "good", number>>>();

  constructor(
    private readonly named: ReactorName,
    /** The least time between samples. */
    public interval: number,
    private readonly warn: (key: string, text: string) => void = () => {},
  ) {}

  get reactor(): string {
    return this.named.reactor;
  }

  /** All that later samples depend on, once the aligner is flushed. Laboratory values are left out. */
  toJSON(): AlignerState {
    const { sampled, newest, phase, lastCelsius } = this;
    // A source that has been silent for a day is not waited for.
    const sources = [...this.sources].filter(([, { last }]) => last > newest - DAY);
    return { channels: [...this.channels.values()], sources, sampled, newest, phase, lastCelsius };
  }

  /** Carries on from a state that has been through JSON. */
  restore({ channels, sources, ...rest }: AlignerState): void {
    Object.assign(this, rest);
    for (const channel of channels) this.channels.set(channel.quantity, Channel.restore(channel));
    for (const [source, rhythm] of sources) this.sources.set(source, Object.assign(new Rhythm(), rhythm));
  }

  rhythmOf(source: string): Rhythm | undefined {
    return this.sources.get(source);
  }

  /** Counts readings that are kept out before their values are looked at. */
  refuse(readings: Reading[], flag: Flag): void {
    for (const { route, value } of readings) if (value !== null) this.channelFor(route, this.newest)?.refuse(flag);
  }

  addLab(time: number, { route, value }: Reading): void {
    const { quantity } = route;
    if (quantity === "phase" || value === null) return;
    const key = `${quantity} ${time} ${value}`;
    const fault = Number.isFinite(value) ? !isPossible(quantity, route, value) && "out-of-range" : "unreadable";
    const outcome =
      fault || (this.labSeen.includes(key) ? "duplicate" : this.lab.length < MOST_LAB_VALUES ? "good" : "late");
    const counts = this.labCounts.get(quantity) ?? {};
    this.labCounts.set(quantity, { ...counts, [outcome]: (counts[outcome] ?? 0) + 1 });
    if (outcome !== "good") return;
    if (this.labSeen.push(key) > MOST_LAB_VALUES) this.labSeen.shift();
    this.lab.push({ quantity, time, value: Math.max(0, route.conversion?.convert(value, this.celsius()) ?? value) });
  }

  /** `isLast` is false where another frame of the same time is known to follow. */
  add(frame: Frame, samples: Sample[], isLast = true): void {
    const { time } = frame;
    if (frame.readings[0]?.withdrawn === "stale") {
      for (const { route } of frame.readings) this.channels.get(route.quantity as Quantity)?.goStale();
      return;
    }
    const rhythm = this.sources.get(frame.source) ?? new Rhythm();
    const enough = this.interval - Math.min((rhythm.period ?? Infinity) / 2, this.interval / 10);
    if (this.opened !== undefined && time > this.newest && time - this.opened >= enough) samples.push(this.close());

    const inWindow = time > this.sampled && time >= (this.opened ?? time) - LATE_AFTER;
    let isNews = false;
    for (const reading of frame.readings) isNews = this.addReading(frame, reading, inWindow) || isNews;
    if (frame.phase && time >= (this.phase?.time ?? time)) this.phase = { phase: frame.phase, time };
    if (this.sources.size < MOST_SOURCES) this.sources.set(frame.source, rhythm);
    rhythm.beat(time);
    if (!inWindow || !(isNews || frame.phase)) return;

    this.opened ??= time;
    this.newest = Math.max(this.newest, time);
    const isComplete = this.sampled === -Infinity ? frame.whole : !this.isAnyoneDue(frame.whole);
    if (isLast && isComplete && this.newest - this.sampled >= enough) samples.push(this.close());
  }

  /** Ends the sample that is being gathered, if there is one. */
  flush(samples: Sample[]): void {
    if (this.opened !== undefined) samples.push(this.close());
  }

  private addReading({ time, stamped, historical }: Frame, reading: Reading, inWindow: boolean): boolean {
    // A column that has always been empty is no sensor yet, but its row still marks a moment.
    if (reading.value === null && !this.channels.has(reading.route.quantity as Quantity)) return true;
    const channel = this.channelFor(reading.route, time);
    if (!channel) return false;
    const isBehind = stamped ? time < channel.rhythm.last : time <= channel.rhythm.last;
    if (!isBehind && (inWindow || time >= this.newest - LATE_AFTER)) {
      channel.add(time, reading, inWindow);
      return true;
    }
    if (reading.value === null) return false;
    const flag = channel.isRepeat(time) ? "duplicate" : "late";
    channel.refuse(flag);
    if (flag === "late" && !historical) {
      const [then, now] = [time, this.newest].map((moment) => formatTime(moment, "UTC", "second"));
      const outcome = "Late readings give no live sample, but they are stored and count in the totals.";
      this.warn("late", `A reading of ${then} UTC came after one of ${now}. ${outcome}`);
    }
    return false;
  }

  /** One sensor serves each quantity: a mapped one before a recognised one, else the first, until it falls silent. */
  private channelFor(route: Sensor, time: number): Channel | undefined {
    const { quantity } = route;
    if (quantity === "phase") return undefined;
    const channel = this.channels.get(quantity);
    if (channel && isOneSeries(channel.route, route)) return channel;
    const outranks = channel && route.row && !channel.route.row;
    const mayTakeOver = channel && (route.row || !channel.route.row) && channel.isSilentAt(time);
    if (channel && !outranks && !mayTakeOver) {
      const key = channel.route.name === route.name ? "id" : "name";
      const both = `"${channel.route[key]}" and "${route[key]}" are both ${QUANTITIES[quantity].label}`;
      this.warn(`twice ${quantity}`, `${both}. The first is used; the mapping table can settle it.`);
      return undefined;
    }
    const fresh = new Channel(quantity, route);
    Object.assign(fresh.counts, channel?.counts);
    this.channels.set(quantity, fresh);
    return fresh;
  }

  /** Whether a source's next report falls within the open sample. One that missed its last turn is not waited for. */
  private isAnyoneDue(afterWholeRow: boolean): boolean {
    for (const { last, period } of this.sources.values()) {
      if (last > this.sampled || (afterWholeRow && period === undefined)) continue;
      if (period === undefined ? last > this.sampled - this.interval : this.isTurnOf(last + period, period))
        return true;
    }
    return false;
  }

  private isTurnOf(next: number, period: number): boolean {
    return next > this.sampled + period / 10 && next <= this.newest + period / 10;
  }

  celsius(): number | undefined {
    const channel = this.channels.get("T");
    return channel?.held && channel.inOwnUnit(channel.held.value, undefined);
  }

  private close(): Sample {
    const time = this.newest;
    const sample: Sample = { kind: "sample", reactor: this.reactor, time, values: {}, flags: {} };
    this.lastCelsius = this.celsius() ?? this.lastCelsius;
    for (const [quantity, channel] of this.channels) {
      const taken = channel.take(time, this.lastCelsius);
      if (taken) sample.values[quantity] = taken.value;
      else if (channel.fault) sample.flags[quantity] = channel.fault;
      if (taken?.carried) (sample.carried ??= []).push(quantity);
      if (taken && this.lastCelsius === undefined && channel.route.conversion?.needsTemperature) {
        this.warn(`temperature ${quantity}`, `"${channel.route.name}" is converted at 20 °C: no temperature has come.`);
      }
    }
    const { airFlow, offGasN2O, S_N2O } = sample.values;
    if (time - (this.opened ?? time) > LONGEST_MEAN && airFlow !== undefined && (offGasN2O ?? S_N2O) !== undefined) {
      const why = "N2O and air flow are averaged over more than 5 min. If the air varies, the emission may be far off.";
      this.warn("long means", `${why} Shorten the interval.`);
    }
    const lab = this.lab.filter((value) => value.time <= time);
    if (lab.length > 0) [sample.lab, this.lab] = [lab, this.lab.filter((value) => value.time > time)];
    if (this.phase && time - this.phase.time <= PHASE_HOLDS) sample.phase = this.phase.phase;
    if (this.named.simulated) sample.simulated = true;
    if (this.named.trial) sample.trial = this.named.trial;
    this.sampled = time;
    this.opened = undefined;
    return sample;
  }
}
