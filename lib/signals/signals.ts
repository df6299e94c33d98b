import { messageOf } from "../base/errors";
import { HOUR, MINUTE } from "../measures/time-zone";
import type { Sample } from "./sample";
import { Aligner, type Frame } from "./aligner";
import { LATE_AFTER } from "./channel";
import { decode, type Entry, type Row, type SensorMessage } from "./decode";
import { healthOf, type Refusals, type SignalHealth } from "./health";
import { findRoutes, reactorsOf, type Route } from "./routes";
import { checkSignalSettings, SIGNAL_LIMITS, type SignalSettings } from "./settings";
import { sparkplugTopic, type Declarations } from "./sparkplug";
import { readNumber, readPhase, readTime } from "./values";

export type { SensorMessage };

export interface SignalOptions {
  /**
   * Holds a message that leaps far ahead of the data's clock until the next one shows whether that was a gap or a
   * wrong date, or until `flush`. For sources that, unlike a sorted file, cannot be trusted.
   */
  doubtLeaps?: boolean;
  /** Called once for each thing that the user should know of. */
  onWarning?(text: string): void;
  declarations?: Declarations;
}

interface Reactor {
  aligner: Aligner;
  /** When a live reading last arrived. */
  heard: number;
  leap?: Frame;
  /** The last stated time, and when it arrived. */
  clock?: { time: number; arrival: number };
}

/** Clocks differ a little. */
const FUTURE_AFTER = 5 * MINUTE;
const CLOCK_MEMORY = 10 * MINUTE;
const MOST_ROUTES = 20_000;
const MOST_WARNINGS = 100;

/** Sensor messages in, time-aligned and checked samples out. */
export class Signals {
  readonly settings: SignalSettings;
  readonly refused: Refusals = { rate: 0, reactors: 0, messages: 0 };
  private readonly reactors = new Map<string, Reactor>();
  private readonly routes = new Map<string, Route[]>();
  private readonly warnings = new Map<string, string>();
  private readonly declarations: Declarations;

  constructor(
    settings: unknown = {},
    private readonly options: SignalOptions = {},
  ) {
    this.settings = checkSignalSettings(settings);
    this.declarations = options.declarations ?? new Map<string, string>();
  }

  /**
   * The samples that this message completes. `now` serves only to find future dates and to stamp readings without a
   * time. Throws an InputError, having changed nothing but the counts, where the payload or its time cannot be read.
   */
  push(message: SensorMessage, now = Date.now()): Sample[] {
    const samples: Sample[] = [];
    for (const [reactor, frame, lab] of this.framesOf(message, now)) {
      const { aligner } = reactor;
      if (message.retain) {
        aligner.refuse(frame.readings, "retained");
        const advice = 'If the sender marks live readings as retained, untick "Keep retain flag" in the mqtt in node.';
        this.warn("retained", `Retained messages are kept out, since they may be old. ${advice}`);
      } else if (frame.time > now + FUTURE_AFTER && !frame.simulated) {
        this.refuseFuture(aligner, frame);
      } else if (lab) {
        for (const reading of frame.readings) aligner.addLab(frame.time, reading);
      } else {
        this.admit(reactor, frame, now, samples);
      }
    }
    return samples;
  }

  /** At the end of the data, or for the reactors that are `only` wanted: the samples that are still being gathered. */
  flush(only: (reactor: Reactor) => boolean = () => true): Sample[] {
    const samples: Sample[] = [];
    for (const reactor of [...this.reactors.values()].filter(only)) {
      if (reactor.leap) reactor.aligner.add(reactor.leap, samples);
      reactor.leap = undefined;
      reactor.aligner.flush(samples);
    }
    return samples;
  }

  /** For a timer: the samples that no further reading can join, since their senders have fallen quiet. */
  overdue(now = Date.now()): Sample[] {
    const interval = this.settings.intervalSeconds * 1000;
    return this.flush(({ heard, clock }) => now - heard > interval + (clock ? LATE_AFTER : 0));
  }

  /** With `now`, a reactor from which nothing has come for too long shows as stale. */
  health(now?: number): SignalHealth {
    const reactors = [...this.reactors.values()].map(({ aligner, heard }) => ({
      aligner,
      quiet: (now ?? heard) - heard,
    }));
    return healthOf(this.settings, reactors, this.refused, [...this.warnings.values()]);
  }

  forget(reactor: string): void {
    this.reactors.delete(reactor);
  }

  private warn(key: string, text: string): void {
    if (this.warnings.has(key) || this.warnings.size >= MOST_WARNINGS) return;
    this.warnings.set(key, text);
    this.options.onWarning?.(text);
  }

  private refuseFuture(aligner: Aligner, frame: Frame): void {
    aligner.refuse(frame.readings, "future");
    this.warn("future", "Readings dated in the future are kept out. Check the sender's clock, and the time zone.");
  }

  private admit(reactor: Reactor, frame: Frame, now: number, samples: Sample[]): void {
    const { aligner, leap } = reactor;
    reactor.heard = now;
    // A repeat, or a straggler from before, says nothing about the leap.
    if (leap && frame.time > aligner.newest && (frame.time !== leap.time || frame.source !== leap.source)) {
      if (frame.time - aligner.newest > (leap.time - aligner.newest) / 2) aligner.add(leap, samples);
      else this.refuseFuture(aligner, leap);
      reactor.leap = undefined;
      if (aligner.newest >= leap.time) return aligner.add(frame, samples);
    }
    const period = aligner.rhythmOf(frame.source)?.period ?? Infinity;
    const leaps =
      frame.time - aligner.newest > Math.max(HOUR, 10 * period) && Math.abs(frame.time - now) > FUTURE_AFTER;
    if (leaps && this.options.doubtLeaps) return void (reactor.leap = frame);
    if (!frame.stamped && frame.time >= aligner.newest) reactor.clock = { time: frame.time, arrival: now };
    aligner.add(frame, samples);
  }

  /** A Sparkplug death: what that node or device last said no longer holds. */
  private silence(sender: string): void {
    for (const { aligner } of this.reactors.values()) {
      for (const channel of aligner.channels.values()) {
        if ([" ", "/"].some((next) => channel.route.id.startsWith(sender + next))) channel.goStale();
      }
    }
  }

  private framesOf(message: SensorMessage, now: number): [Reactor, Frame, lab: boolean][] {
    const topic = message.topic ?? "";
    try {
      const rows = decode(message, {
        timeField: this.settings.timeField,
        declarations: this.declarations,
        warn: (key, text) => this.warn(key, text),
      });
      for (const row of rows) if (row.offline) this.silence(sparkplugTopic(row.topic)?.sender ?? row.topic);
      const frames = rows.flatMap((row) => this.framesOfRow(row, now));
      return frames.sort((a, b) => a[1].time - b[1].time);
    } catch (error) {
      this.refused.messages++;
      this.warn("unreadable", `A message${topic && ` on ${topic}`} was refused. ${messageOf(error)}`);
      throw error;
    }
  }

  private framesOfRow(row: Row, now: number): [Reactor, Frame, boolean][] {
    const { settings } = this;
    const { topic } = row;
    const sender = sparkplugTopic(topic)?.sender;
    const routed = row.entries.flatMap((entry) => {
      const { value, unit } = readNumber(entry.value);
      return this.routesOf(topic, entry, entry.unit ?? unit).map((route) => ({ entry, route, value }));
    });
    const tanks = severalTanks(routed.map(({ route }) => route));
    const frames: [Reactor, Frame, boolean][] = [];
    const byKey = new Map<string, Frame>();
    let read: { stated?: unknown; time: number } = { time: NaN };
    for (const { entry, route, value } of routed) {
      const source = (sender ?? topic) + (row.whole ? "" : ` ${entry.field}`);
      const stated = entry.time;
      const lab = entry.lab === true || route.row?.lab === true || /(^|\/)lab(\/|$)/.test(topic);
      for (const name of reactorsOf(route, settings.reactor || row.reactor, tanks, topic)) {
        const reactor = this.reactorNamed(name, now);
        if (!reactor) continue;
        if (stated !== undefined && stated !== read.stated) {
          const after = (reactor.aligner.rhythmOf(source)?.last ?? -Infinity) - 1;
          read = { stated, time: readTime(stated, { ...settings, after }) };
        }
        const time = stated === undefined ? arrivalTime(reactor, now) : read.time;
        const key = `${time} ${lab} ${name}`;
        let frame = byKey.get(key);
        if (!frame) {
          const simulated = row.simulated === true;
          frame = { time, stamped: stated === undefined, source, whole: row.whole, simulated, readings: [] };
          byKey.set(key, frame);
          frames.push([reactor, frame, lab]);
        }
        this.enter(frame, entry, route, value, entry.onChange === true);
      }
    }
    return frames;
  }

  private enter(frame: Frame, entry: Entry, route: Route, value: number, onChange: boolean): void {
    const isNone = entry.value === null || entry.value === undefined || entry.value === "";
    if (route.quantity !== "phase") {
      frame.readings.push({ route, value: isNone ? null : entry.bad ? NaN : value, onChange });
    } else if (!isNone && !entry.bad) {
      frame.phase = readPhase(entry.value, this.settings.phaseCodes);
      if (!frame.phase)
        this.warn("phase", `"${route.name}" sent a phase that is not known. List it under phase codes.`);
    }
  }

  private routesOf(topic: string, { field }: Entry, unit: string | undefined): Route[] {
    const key = `${topic}\n${field}\n${unit ?? ""}`;
    let routes = this.routes.get(key);
    if (routes) return routes;
    const found = findRoutes(this.settings, topic.slice(0, 500), field.slice(0, 500), unit);
    const isHousekeeping = /^(bdSeq|(Node|Device) Control\/.*)$/.test(field);
    if (typeof found === "string" && !isHousekeeping) this.warn(found, found);
    routes = typeof found === "string" ? [] : found;
    for (const { name, conversion } of routes) {
      if (conversion?.note) this.warn(conversion.note, `"${name}": ${conversion.note}`);
    }
    if (this.routes.size >= MOST_ROUTES) this.routes.clear();
    if (key.length < 1000) this.routes.set(key, routes);
    return routes;
  }

  private reactorNamed(name: string, now: number): Reactor | undefined {
    let reactor = this.reactors.get(name);
    if (reactor) return reactor;
    if (this.reactors.size >= SIGNAL_LIMITS.reactors) {
      this.refused.reactors++;
      this.warn("reactors", `Readings for "${name}" are refused: one node serves ${SIGNAL_LIMITS.reactors} reactors.`);
      return undefined;
    }
    const warn = (key: string, text: string): void => this.warn(`${name} ${key}`, `${name}: ${text}`);
    reactor = { aligner: new Aligner(name, this.settings.intervalSeconds * 1000, warn), heard: now };
    this.reactors.set(name, reactor);
    return reactor;
  }
}

/** Beside readings that state their time, one that does not is put on their clock, so it cannot derail a replay. */
function arrivalTime({ clock }: Reactor, now: number): number {
  return clock && now - clock.arrival < CLOCK_MEMORY ? clock.time + now - clock.arrival : now;
}

function severalTanks(routes: Route[]): string[] {
  const named = routes.filter(({ tank }) => tank !== undefined);
  const tanks = [...new Set(named.map(({ tank }) => tank ?? ""))];
  const repeats = tanks.length > 1 && new Set(named.map(({ quantity }) => quantity)).size < named.length;
  return repeats ? tanks : [];
}
