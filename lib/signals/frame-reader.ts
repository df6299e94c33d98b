// From a decoded row to frames: which reactor each entry is for, at what time, and from which sensor.
import type { Entry, Row } from "./decode";
import type { Frame } from "./frame";
import { findRoutes, reactorsOf, type Route } from "./routes";
import type { SignalSettings } from "./settings";
import { sparkplugTopic } from "./sparkplug";
import { readNumber, readPhase, readTime } from "./values";

const MOST_ROUTES = 20_000;

/** What reading a time needs to know of a reactor's past. */
export interface Clocks {
  /** The time of the last frame from `source`, which settles the hour that autumn repeats. */
  lastTimeOf(reactor: string, source: string): number;
  /** For a reading that states no time. */
  arrivalAt(reactor: string): number;
  /** The rows come from a file, which may be older than any gateway. */
  isFile: boolean;
}

export class FrameReader {
  private readonly routes = new Map<string, Route[]>();

  constructor(
    private readonly settings: SignalSettings,
    private readonly warn: (key: string, text: string) => void,
  ) {}

  /** Each frame with its reactor, named as the message names it. */
  framesOf(row: Row, clocks: Clocks): [reactor: string, Frame][] {
    const { settings } = this;
    const { topic, whole } = row;
    const sender = sparkplugTopic(topic)?.sender ?? topic;
    const routed = row.entries.flatMap((entry) => {
      const { value, unit } = readNumber(entry.value);
      return this.routesOf(topic, entry, entry.unit ?? unit).map((route) => ({ entry, route, value }));
    });
    const tanks = severalTanks(routed.map(({ route }) => route));
    const frames = new Map<string, [string, Frame]>();
    let read: { stated?: unknown; time: number } = { time: NaN };
    for (const { entry, route, value } of routed) {
      const source = sender + (whole ? "" : ` ${entry.field}`);
      const stated = entry.time;
      const lab = entry.lab === true || route.row?.lab === true || /(^|\/)lab(\/|$)/.test(topic);
      for (const name of reactorsOf(route, settings.reactor || row.reactor, tanks, topic)) {
        if (stated !== undefined && stated !== read.stated) {
          const after = clocks.lastTimeOf(name, source) - 1;
          read = { stated, time: readTime(stated, { ...settings, after, allowBefore2000: clocks.isFile }) };
        }
        const time = stated === undefined ? clocks.arrivalAt(name) : read.time;
        const key = `${time} ${lab} ${name}`;
        let frame = frames.get(key)?.[1];
        if (!frame) {
          frame = {
            time,
            stamped: stated === undefined,
            source,
            whole,
            lab,
            historical: entry.historical,
            readings: [],
          };
          frames.set(key, [name, frame]);
        }
        this.enter(frame, entry, route, value);
      }
    }
    return [...frames.values()];
  }

  private enter(frame: Frame, entry: Entry, route: Route, value: number): void {
    const isNone = entry.value === null || entry.value === undefined || entry.value === "";
    if (route.quantity !== "phase") {
      frame.readings.push({ route, value: isNone ? null : entry.bad ? NaN : value, onChange: entry.onChange === true });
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
}

function severalTanks(routes: Route[]): string[] {
  const named = routes.filter(({ tank }) => tank !== undefined);
  const tanks = [...new Set(named.map(({ tank }) => tank ?? ""))];
  const repeats = tanks.length > 1 && new Set(named.map(({ quantity }) => quantity)).size < named.length;
  return repeats ? tanks : [];
}
