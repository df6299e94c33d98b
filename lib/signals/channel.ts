import type { Quantity } from "../measures/quantity";
import { DAY, HOUR, MINUTE } from "../measures/time-zone";
import { median } from "../numerics/summary";
import type { Flag } from "./sample";
import { ERROR_CODES, isInRange, QualityCheck } from "./quality";
import { descriptionOf, sensorOf, type Reading, type Sensor } from "./frame";

/** A reading that was sent a little later than the others of its time still goes into the next sample. */
export const LATE_AFTER = 2 * MINUTE;
const HOLD = { unknownRate: 30 * MINUTE, least: 2 * MINUTE, periods: 3, onChange: 6 * HOUR, untilDeath: DAY } as const;
/** Assumed: a Clark-type probe's signal rises by this factor for each °C. */
const PROBE_THETA = 1.033;
/** Blowers and pumps hold one speed for weeks, and a sender of changes is alive if it says so again. */
const FLOWS: readonly Quantity[] = ["airFlow", "inflow"];
/** An analyser that is shared between tanks says "none" while it is away, and its last value does not hold. */
const SHARED: readonly Quantity[] = ["emission", "offGasN2O", "offGasO2", "S_N2O"];

/** When something last came, and how often it comes. */
export class Rhythm {
  last = -Infinity;
  period?: number;
  private readonly gaps: number[] = [];

  beat(time: number): void {
    if (time <= this.last) return;
    if (this.last > -Infinity) {
      const { gaps } = this;
      const gap = time - this.last;
      if (gaps.length < 5) gaps.push(gap);
      else {
        for (let index = 0; index < 4; index++) gaps[index] = gaps[index + 1];
        gaps[4] = gap;
      }
      if (gap !== this.period) this.period = median(gaps);
    }
    this.last = time;
  }
}

/** Whether a reading lies within what its sensor and its quantity can show. */
export function isPossible(quantity: Quantity, sensor: Sensor, value: number): boolean {
  return fitsSensor(sensor, value) && isInRange(quantity, sensor.conversion?.convert(value) ?? value);
}

const fitsSensor = ({ row }: Sensor, value: number): boolean =>
  value >= (row?.min ?? -Infinity) &&
  value <= (row?.max ?? Infinity) &&
  !(Math.abs(value) >= 999 && ERROR_CODES.has(value));

/** One quantity of one reactor: its sensor's readings since the last sample, and its record. */
export class Channel {
  readonly rhythm = new Rhythm();
  readonly counts: Partial<Record<Flag | "good", number>> = {};
  /** The last good reading, in the sensor's unit, while it may still be carried. */
  held?: { time: number; value: number; sent: boolean };
  /** Why there is none. */
  fault?: Flag;
  /** The sender reports changes only. Who that is, and when it last showed that it is alive. */
  onChange = false;
  sender = "";
  alive = 0;
  private sum = 0;
  private count = 0;
  /** The times of the last readings, as a ring. */
  private readonly recent = new Float64Array(32);
  private added = 0;
  readonly check: QualityCheck;

  constructor(
    readonly quantity: Quantity,
    public route: Sensor,
  ) {
    this.check = new QualityCheck(quantity);
  }

  /** The counts are left out: they change no sample. */
  toJSON(): object {
    const { quantity, rhythm, held, fault, sum, count, onChange, sender, alive, check } = this;
    const route = descriptionOf(this.route);
    return { quantity, route, rhythm, held, fault, sum, count, onChange, sender, alive, check };
  }

  static restore({ quantity, route, rhythm, check, ...rest }: Channel): Channel {
    const channel = Object.assign(new Channel(quantity, sensorOf(route)), rest);
    Object.assign(channel.rhythm, rhythm);
    Object.assign(channel.check, check);
    return channel;
  }

  tally(outcome: Flag | "good"): void {
    this.counts[outcome] = (this.counts[outcome] ?? 0) + 1;
  }

  /** For a reading that was counted as good before the other sensors were heard. */
  recount(flag: Flag): void {
    this.tally(flag);
    if (this.counts.good) this.counts.good--;
  }

  /** The analyser has gone to another reactor at `time`. */
  leave(time: number): void {
    if (this.held && this.held.time >= time) this.sum = this.count = 0;
    this.held = this.fault = undefined;
  }

  /** Counts a reading whose time is at fault. What the sensor said before still holds. */
  refuse(flag: Flag): void {
    this.tally(flag);
    if (!this.held && flag !== "duplicate") this.fault ??= flag;
  }

  isRepeat(time: number): boolean {
    return time <= this.rhythm.last && this.recent.includes(time);
  }

  /** `inWindow` is false for a reading whose sample has already gone. */
  add(time: number, { route, value, onChange, withdrawn }: Reading, inWindow: boolean, stamped = false): void {
    if (withdrawn) {
      this.rhythm.beat(time);
      this.tally((this.fault = withdrawn));
      this.held = undefined;
      return;
    }
    if (value === null) {
      if (onChange) this.sum = this.count = 0;
      if (SHARED.includes(this.quantity)) this.held = this.fault = undefined;
      else if (onChange) this.goStale();
      return;
    }
    const isRestated = onChange && value === this.held?.value && (stamped || FLOWS.includes(this.quantity));
    // Of changes, the last one holds: their mean was never true.
    if (onChange || route.unit !== this.route.unit) this.sum = this.count = 0;
    this.route = route;
    this.onChange = onChange;
    this.rhythm.beat(time);
    this.recent[this.added++ % this.recent.length] = time;
    this.fault = isRestated ? undefined : this.faultOf(time, value);
    if (this.fault) {
      this.tally(this.fault);
      this.held = undefined;
      return;
    }
    this.counts.good = (this.counts.good ?? 0) + 1;
    // Used again: a year of readings would otherwise make millions.
    const held = (this.held ??= { time, value, sent: false });
    held.time = time;
    held.value = value;
    held.sent = false;
    if (!inWindow) return;
    this.sum += value;
    this.count++;
  }

  private faultOf(time: number, value: number): Flag | undefined {
    if (!Number.isFinite(value)) return "unreadable";
    const { route } = this;
    if (!fitsSensor(route, value)) return "out-of-range";
    return this.check.judge(time, route.conversion?.convert(value) ?? value, route.row?.stuckHours);
  }

  isSilentAt(time: number): boolean {
    const { last, period } = this.rhythm;
    const usual = period === undefined ? HOLD.unknownRate : Math.max(HOLD.least, HOLD.periods * period);
    const minutes = this.route.row?.holdMinutes;
    if (minutes !== undefined) return time - last > minutes * MINUTE;
    if (!this.onChange) return time - last > usual;
    return time - Math.max(last, this.alive) > (this.route.hasDeath ? HOLD.untilDeath : HOLD.onChange);
  }

  /** For a sensor that has fallen silent: until when its last reading can be believed. */
  get knownUntil(): number {
    const { last, period = 0 } = this.rhythm;
    const minutes = this.route.row?.holdMinutes;
    if (minutes !== undefined) return last + minutes * MINUTE;
    return this.onChange ? Math.max(last, this.alive) : last + period;
  }

  goStale(): void {
    if (this.held) this.tally("stale");
    if (this.held || this.fault) this.fault = "stale";
    this.held = undefined;
  }

  /** The value for the sample at `time`: the mean since the last sample, or else the reading that still holds. */
  take(time: number, celsius: number | undefined): { value: number; carried: boolean } | undefined {
    const { sum, count } = this;
    this.sum = this.count = 0;
    if (count === 0 && this.isSilentAt(time)) this.goStale();
    const { held } = this;
    const raw = count > 0 ? sum / count : held?.value;
    if (raw === undefined) return undefined;
    const carried = count === 0 && held !== undefined && (held.sent || time - held.time > LATE_AFTER);
    if (held) held.sent = true;
    return { value: this.inOwnUnit(raw, celsius), carried };
  }

  inOwnUnit(raw: number, celsius: number | undefined): number {
    return Math.max(0, this.converted(raw, celsius));
  }

  converted(raw: number, celsius: number | undefined): number {
    const { conversion, row } = this.route;
    const value = conversion?.convert(raw, celsius) ?? raw;
    if (row?.calibratedAt === undefined || celsius === undefined) return value;
    return value * PROBE_THETA ** (row.calibratedAt - celsius);
  }
}
