import { QUANTITIES, type Quantity } from "../measures/quantity";
import { DAY, HOUR, MINUTE, formatTime } from "../measures/time-zone";
import { isUnaerated, nameKey } from "../plant/names";
import { DEFAULT_SURFACE_KLA } from "../reactor/gas-transfer";
import { Screening } from "./analyser/screening";
import { Valve } from "./analyser/valve";
import { Channel, isPossible, LATE_AFTER, Rhythm } from "./channel";
import type { Frame, Reading, Sensor } from "./frame";
import { bearsRate, endOfHold, senderOf } from "./hold";
import type { Flag, Phase, ReactorName, Sample } from "./sample";
import { UnitCheck } from "./unit-check";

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
  holds?: boolean;
  holdEnd?: number;
  valve?: object;
  checks?: object;
  units?: object;
}

/**
 * Gathers one reactor's readings into samples, by their own times alone. A sample leaves as soon as every source that
 * is due has reported, or else when a later reading shows that its time has passed.
 */
export class Aligner {
  readonly channels = new Map<Quantity, Channel>();
  readonly screening = new Screening(this.channels);
  readonly units = new UnitCheck();
  /** The time of the last sample, and of the newest reading. */
  sampled = -Infinity;
  newest = -Infinity;
  /** Those of the last sample. */
  warnings?: string[];
  private opened?: number;
  private readonly sources = new Map<string, Rhythm>();
  private phase?: { phase: Phase; time: number };
  /** Water changes its temperature slowly, so an old reading is better than a guess. */
  private lastCelsius?: number;
  /** Some sender reports changes only, and the time at which the last sample's rate ceased to hold. */
  private holds = false;
  private holdEnd?: number;
  private valve?: Valve;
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
    const { sampled, newest, phase, lastCelsius, holds, holdEnd, valve, units } = this;
    // A source that has been silent for a day is not waited for.
    const sources = [...this.sources].filter(([, { last }]) => last > newest - DAY);
    const checks = { holds, holdEnd, valve, units, checks: this.screening.checks };
    return { channels: [...this.channels.values()], sources, sampled, newest, phase, lastCelsius, ...checks };
  }

  /** Carries on from a state that has been through JSON. */
  restore({ channels, sources, valve, checks, units, ...rest }: AlignerState): void {
    Object.assign(this, rest);
    Object.assign(this.units, units);
    if (valve) this.valve = Object.assign(new Valve(), valve);
    if (checks) this.screening.checks.restore(checks);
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
    if (quantity === "phase" || quantity === "valve" || value === null) return;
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
      for (const { route } of frame.readings) {
        const channel = this.channels.get(route.quantity as Quantity);
        if (this.holds && channel?.held && bearsRate(route.quantity)) this.endHold(time);
        channel?.goStale();
      }
      return;
    }
    const rhythm = this.sources.get(frame.source) ?? new Rhythm();
    const enough = this.interval - Math.min((rhythm.period ?? Infinity) / 2, this.interval / 10);
    if (this.opened !== undefined && time > this.newest && time - this.opened >= enough) samples.push(this.close());

    if (this.holds) this.endHold(endOfHold(this.channels, frame, this.newest));
    for (const reading of frame.readings) if (reading.route.quantity === "valve") this.turnValve(time, reading);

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

  private endHold(time: number): void {
    if (time < (this.holdEnd ?? Infinity)) this.holdEnd = time;
  }

  private turnValve(time: number, reading: Reading): void {
    if (!(this.valve ??= new Valve()).set(time, reading)) return;
    for (const channel of this.channels.values()) if (channel.route.shared) channel.leave(time);
    if (this.holds) this.amend();
  }

  /** A change that comes after its sample has gone gets one of its own, or the old value would hold on. */
  private amend(): void {
    if (this.sampled > -Infinity) this.opened ??= this.newest = Math.max(this.newest, this.sampled + 1);
  }

  private addReading(frame: Frame, given: Reading, inWindow: boolean): boolean {
    const { time, stamped, historical } = frame;
    let reading = given;
    if (reading.route.quantity === "valve") return this.holds || this.opened !== undefined;
    if (reading.route.shared) {
      const state = this.valve?.stateAt(time) ?? "away";
      if (state === "away") return this.opened !== undefined;
      if (state === "purge") reading = { ...reading, withdrawn: "purge" };
    }
    // A column that has always been empty is no sensor yet, but its row still marks a moment.
    if (reading.value === null && !this.channels.has(reading.route.quantity as Quantity)) return true;
    const channel = this.channelFor(reading.route, time);
    if (!channel) return false;
    const isBehind = stamped ? time < channel.rhythm.last : time <= channel.rhythm.last;
    if (!isBehind && (inWindow || time >= this.newest - LATE_AFTER || (reading.onChange && !historical))) {
      const before = channel.held?.value;
      channel.add(time, reading, inWindow, stamped);
      if (!reading.onChange) return true;
      this.holds = true;
      channel.sender = senderOf(frame);
      if (!inWindow && bearsRate(channel.quantity) && channel.held?.value !== before) this.amend();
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
    if (quantity === "phase" || quantity === "valve") return undefined;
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
    for (const channel of this.channels.values()) {
      const { quantity } = channel;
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
      this.warn("long-means", `${why} Shorten the interval.`);
    }
    this.check(sample);
    const lab = this.lab.length > 0 ? this.lab.filter((value) => value.time <= time) : this.lab;
    if (lab.length > 0) [sample.lab, this.lab] = [lab, this.lab.filter((value) => value.time > time)];
    if (this.phase && time - this.phase.time <= PHASE_HOLDS) sample.phase = this.phase.phase;
    if (this.named.simulated) sample.simulated = true;
    if (this.named.trial) sample.trial = this.named.trial;
    this.sampled = time;
    this.opened = undefined;
    return sample;
  }

  private check(sample: Sample): void {
    const { time, values } = sample;
    if (values.S_N2O !== undefined && !this.channels.has("airFlow")) {
      const set = this.channels.get("S_N2O")?.route.row?.surfaceKLa;
      if (set !== undefined) sample.surfaceKLa = set * 1.024 ** ((values.T ?? 20) - 20);
      else if (isUnaerated(this.reactor)) sample.surfaceKLa = DEFAULT_SURFACE_KLA;
    }
    this.screening.apply(sample);
    this.units.add(sample, this.channels);
    if (this.units.ofTotal.length > 0) (sample.warnings ??= []).push(...this.units.ofTotal);
    if (this.valve?.isStuckAt(time)) (sample.warnings ??= []).push("valve-stuck");
    this.warnings = sample.warnings;
    if (!this.holds) return;
    if ([...this.channels.values()].some(({ quantity, onChange }) => onChange && bearsRate(quantity)))
      sample.heldUntil = Math.min(time, this.holdEnd ?? time);
    if (this.holdEnd !== undefined && this.holdEnd <= time) this.holdEnd = undefined;
  }
}
