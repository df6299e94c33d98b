import { messageOf } from "../base/errors";
import type { Warning } from "../base/warning";
import { DAY, HOUR, MINUTE } from "../measures/time-zone";
import { nameKey } from "../plant/names";
import { Aligner } from "./aligner";
import { LATE_AFTER } from "./channel";
import { decode, type Row, type SensorMessage } from "./decode";
import type { Frame } from "./frame";
import { FrameReader, type Clocks } from "./frame-reader";
import { healthOf, type Refusals, type SignalHealth } from "./health";
import { Repeats } from "./hold";
import { labelOf, type ReactorName, type Sample } from "./sample";
import { checkSignalSettings, SIGNAL_LIMITS, type SignalSettings } from "./settings";
import { sparkplugTopic, type Declarations } from "./sparkplug";
import { isRecord, readNumber } from "./values";

export type { SensorMessage };

export interface SignalOptions {
  /**
   * Holds a message that leaps far ahead of the data's clock until the next one shows whether that was a gap or a
   * wrong date, or until `flush`. For sources that, unlike a sorted file, cannot be trusted.
   */
  confirmLeaps?: boolean;
  /** Called once for each thing that the user should know of. */
  onWarning?(text: string): void;
  declarations?: Declarations;
  /** Gets all that is decoded, whether the mapping takes it or not. */
  onRow?(row: Row, now: number): void;
  /** The name that samples get, for one that a message gives. By default, the first spelling that was seen. */
  nameOf?(named: ReactorName): string;
  /** Gets every frame, late ones too, before it is checked, and gives back the frame as corrected. */
  record?(named: ReactorName, frame: Frame): Frame;
}

interface Reactor {
  named: ReactorName;
  aligner: Aligner;
  /** When a live reading last arrived. */
  heard: number;
  leap?: Frame;
  repeats?: Repeats;
  /** The last stated time, and when it arrived. */
  clock?: { time: number; arrival: number };
}

/** Clocks differ a little. */
const FUTURE_AFTER = 5 * MINUTE;
const CLOCK_MEMORY = 10 * MINUTE;
/** Data this far behind a reactor's newest, where that is not the present, come from a clock that has been set right. */
export const CLOCK_SET_BACK = 30 * DAY;
/** Further back than this, the clock has lost its date. */
const CLOCK_LOST = 11 * 366 * DAY;
const MOST_WARNINGS = 100;

/** Sensor messages in, time-aligned and checked samples out. */
export class Signals {
  readonly settings: SignalSettings;
  readonly refused: Refusals = { rate: 0, reactors: 0, messages: 0 };
  private readonly reactors = new Map<string, Reactor>();
  private readonly spellings = new Map<string, string>();
  private readonly warnings = new Map<string, Warning>();
  private readonly declarations: Declarations;
  private readonly reader: FrameReader;

  constructor(
    settings: unknown = {},
    private readonly options: SignalOptions = {},
  ) {
    this.settings = checkSignalSettings(settings);
    this.declarations = options.declarations ?? new Map<string, string>();
    this.reader = new FrameReader(this.settings, this.declarations, (key, text, code) => this.warn(key, text, code));
  }

  /**
   * The samples that this message completes. `now` serves only to find future dates and to stamp readings without a
   * time. Throws an InputError, having changed nothing but the counts, where the payload or its time cannot be read.
   */
  push(message: SensorMessage, now = Date.now(), trial?: string): Sample[] {
    const samples: Sample[] = [];
    for (const [named, frame] of this.read(message, now, trial)) this.take(named, frame, now, samples);
    return samples;
  }

  /** The first half of `push`: the message's frames, oldest first. A retained message is only counted. */
  read(message: SensorMessage, now = Date.now(), trial?: string): [ReactorName, Frame][] {
    const frames = this.framesOf(message, now, trial);
    if (!message.retain) return frames;
    for (const [named, frame] of frames)
      this.reactorOf(named, now, frame.time)?.aligner.refuse(frame.readings, "retained");
    const advice = 'If the sender marks live readings as retained, untick "Keep retain flag" in the mqtt in node.';
    if (frames.length > 0) this.warn("retained", `Retained messages are kept out, since they may be old. ${advice}`);
    return [];
  }

  /** The second half: adds to `samples` those that the frame completes. */
  take(named: ReactorName, received: Frame, now: number, samples: Sample[]): void {
    const reactor = this.reactorOf(named, now, received.time);
    if (!reactor) return;
    if (received.time > now + FUTURE_AFTER && !named.simulated) return this.refuseFuture(reactor.aligner, received);
    const frame = this.options.record?.(named, received) ?? received;
    if (frame.lab) return frame.readings.forEach((reading) => reactor.aligner.addLab(frame.time, reading));
    const count = samples.length;
    this.admit(reactor, frame, now, samples);
    const restated = received.readings[0]?.onChange && (reactor.repeats ??= new Repeats()).restated(received, now);
    if (restated) this.take(named, restated, now, samples);
    // The span gas is known only from earlier checks, so that must outlast a restart.
    const { correction } = reactor.aligner.screening.checks;
    if (
      correction.checkedAt > 0 &&
      samples.length > count &&
      samples[samples.length - 1].time - correction.checkedAt < HOUR
    )
      this.declarations.set(`span ${labelOf(reactor.named)}`, JSON.stringify(correction));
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

  forget(name: string): void {
    for (const [key, { named }] of this.reactors)
      if (nameKey(named.reactor) === nameKey(name)) this.reactors.delete(key);
  }

  /** The code is the key's first word, unless it is given. */
  private warn(key: string, text: string, code = key.split(" ")[0]): void {
    if (this.warnings.has(key) || this.warnings.size >= MOST_WARNINGS) return;
    this.warnings.set(key, { code, text });
    this.options.onWarning?.(text);
  }

  private refuseFuture(aligner: Aligner, frame: Frame): void {
    aligner.refuse(frame.readings, "future");
    this.warn("future", "Readings dated in the future give no samples. Check the sender's clock, and the time zone.");
  }

  private admit(reactor: Reactor, frame: Frame, now: number, samples: Sample[]): void {
    if (!frame.historical && isSetBack(reactor, frame, now)) {
      this.warn(
        "set back",
        `${reactor.named.reactor}: the clock of the data went back. Samples follow it from there.`,
        "clock-set-back",
      );
      Object.assign(reactor, {
        aligner: this.alignerOf(reactor.named, frame.time),
        leap: undefined,
        repeats: undefined,
        clock: undefined,
      });
    }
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
    if (leaps && this.options.confirmLeaps) return void (reactor.leap = frame);
    if (!frame.stamped && frame.time >= aligner.newest) reactor.clock = { time: frame.time, arrival: now };
    aligner.add(frame, samples);
  }

  /** A Sparkplug death: what that node or device last said no longer holds. */
  private silence(sender: string, now: number, stated: number): void {
    for (const reactor of this.reactors.values()) {
      const { aligner, named } = reactor;
      const readings = [...aligner.channels.values()]
        .filter(({ route }) => [" ", "/"].some((next) => route.id.startsWith(sender + next)))
        .map(({ route }) => ({ route, value: null, onChange: true, withdrawn: "stale" as const }));
      if (readings.length === 0) continue;
      // A node's will is written when it connects, so only a later time is that of the death.
      const time =
        stated > aligner.newest && stated <= now ? stated : Math.max(aligner.newest + 1, arrivalTime(reactor, now));
      const frame = { time, stamped: true, source: sender, whole: false, readings };
      aligner.add(this.options.record?.(named, frame) ?? frame, []);
    }
  }

  private framesOf(message: SensorMessage, now: number, trial: string | undefined): [ReactorName, Frame][] {
    try {
      const rows = decode(message, {
        timeField: this.settings.timeField,
        declarations: this.declarations,
        warn: (key, text) => this.warn(key, text, "gateway"),
      });
      for (const row of rows) this.options.onRow?.(row, now);
      for (const { offline, topic } of rows) {
        if (!offline) continue;
        const stated = readNumber(isRecord(message.payload) ? message.payload.timestamp : undefined).value;
        this.silence(sparkplugTopic(topic)?.sender ?? topic, now, stated);
      }
      // Within one message, each frame's time goes by those before it.
      const lastTimes = new Map<string, number>();
      const frames = rows.flatMap((row) => {
        const named = (reactor: string): ReactorName => ({ reactor, simulated: row.simulated === true, trial });
        const known = (reactor: string): Reactor | undefined =>
          this.reactors.get(labelOf(this.resolved(named(reactor))));
        const clocks: Clocks = {
          lastTimeOf: (reactor, source) =>
            lastTimes.get(`${reactor}\n${source}`) ?? known(reactor)?.aligner.rhythmOf(source)?.last ?? -Infinity,
          arrivalAt: (reactor) => arrivalTime(known(reactor), now),
          isFile: trial !== undefined,
        };
        return this.reader.framesOf(row, clocks).map(([reactor, frame]): [ReactorName, Frame] => {
          lastTimes.set(`${reactor}\n${frame.source}`, frame.time);
          return [named(reactor), frame];
        });
      });
      return frames.sort((a, b) => a[1].time - b[1].time);
    } catch (error) {
      this.refused.messages++;
      this.warn(
        "unreadable",
        `A message${message.topic ? ` on ${message.topic}` : ""} was refused. ${messageOf(error)}`,
      );
      throw error;
    }
  }

  private resolved(named: ReactorName): ReactorName {
    if (this.options.nameOf) return { ...named, reactor: this.options.nameOf(named) };
    const key = nameKey(named.reactor);
    if (!this.spellings.has(key) && this.spellings.size < SIGNAL_LIMITS.reactors)
      this.spellings.set(key, named.reactor);
    return { ...named, reactor: this.spellings.get(key) ?? named.reactor };
  }

  private alignerOf(named: ReactorName, time: number): Aligner {
    const warn = (key: string, text: string): void => this.warn(`${key} ${named.reactor}`, `${named.reactor}: ${text}`);
    const aligner = new Aligner(named, this.settings.intervalSeconds * 1000, warn);
    const kept = JSON.parse(this.declarations.get(`span ${labelOf(named)}`) ?? "{}") as { checkedAt?: number };
    if ((kept.checkedAt ?? Infinity) < time) Object.assign(aligner.screening.checks.correction, kept);
    return aligner;
  }

  private reactorOf(given: ReactorName, now: number, time: number): Reactor | undefined {
    const named = this.resolved(given);
    let reactor = this.reactors.get(labelOf(named));
    if (reactor) return reactor;
    if (this.reactors.size >= SIGNAL_LIMITS.reactors) {
      this.refused.reactors++;
      const limit = `one node serves ${SIGNAL_LIMITS.reactors} reactors`;
      this.warn("reactors", `Readings for "${named.reactor}" are refused: ${limit}.`);
      return undefined;
    }
    this.reactors.set(labelOf(named), (reactor = { named, aligner: this.alignerOf(named, time), heard: now }));
    return reactor;
  }
}

/** Beside readings that state their time, one that does not is put on their clock, so it cannot derail a replay. */
function arrivalTime(reactor: Reactor | undefined, now: number): number {
  const clock = reactor?.clock;
  return clock && now >= clock.arrival && now - clock.arrival < CLOCK_MEMORY ? clock.time + now - clock.arrival : now;
}

/** Whether the machine's clock, or the sender's, has gone back since the reactor's newest reading. */
function isSetBack({ aligner: { newest }, named }: Reactor, { time }: Frame, now: number): boolean {
  if (time >= newest) return false;
  if (newest > now + FUTURE_AFTER && !named.simulated) return true;
  return newest - time > CLOCK_SET_BACK && newest - time < CLOCK_LOST && Math.abs(now - newest) > DAY;
}
