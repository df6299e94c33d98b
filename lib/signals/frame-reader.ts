// From a decoded row to frames: which reactor each entry is for, at what time, and from which sensor.
import { SharedAnalysers } from "./analyser/shared";
import type { Entry, Row } from "./decode";
import type { Frame } from "./frame";
import { findRoutes, reactorsOf, type Route } from "./routes";
import type { SignalSettings } from "./settings";
import { sparkplugTopic, type Declarations } from "./sparkplug";
import { readNumber, readPhase, readTime } from "./values";

const MOST_ROUTES = 20_000;
const NONE: never[] = [];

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
  /** By topic and field, with the unit that they were found for. */
  private readonly routes = new Map<string, Map<string, { unit: string | undefined; routes: Route[] }[]>>();
  private routeCount = 0;
  private readonly shared: SharedAnalysers;

  constructor(
    private readonly settings: SignalSettings,
    declarations: Declarations,
    private readonly warn: (key: string, text: string, code?: string) => void,
  ) {
    this.shared = new SharedAnalysers(settings.mapping, declarations, warn);
  }

  /** Each frame with its reactor, named as the message names it. */
  framesOf(row: Row, clocks: Clocks): [reactor: string, Frame][] {
    const { settings } = this;
    const { topic, whole } = row;
    const sender = sparkplugTopic(topic)?.sender ?? topic;
    const routed: { entry: Entry; route: Route; value: number; homes: string[] }[] = [];
    for (const entry of row.entries) {
      const { value, unit } = readNumber(entry.value);
      for (const route of this.routesOf(topic, entry, entry.unit ?? unit))
        routed.push({ entry, route, value, homes: NONE });
    }
    const tanks = severalTanks(routed);
    for (const one of routed) {
      one.homes = reactorsOf(one.route, settings.reactor || row.reactor, tanks, topic);
      this.shared.note(one.route, one.homes, one.entry.bad ? undefined : one.entry.value);
    }
    const isLabTopic = /(^|\/)lab(\/|$)/.test(topic);
    const frames = new Map<string, [string, Frame]>();
    let read: { stated?: unknown; time: number } = { time: NaN };
    let last: [string, Frame] | undefined;
    const frameOf = (name: string, entry: Entry, route: Route): Frame => {
      const source = whole ? sender : `${sender} ${entry.field}`;
      const { time: stated, historical } = entry;
      const lab = entry.lab === true || route.row?.lab === true || isLabTopic;
      if (stated !== undefined && stated !== read.stated) {
        const { timeZone, dateOrder } = settings;
        const after = clocks.lastTimeOf(name, source) - 1;
        read = { stated, time: readTime(stated, { timeZone, dateOrder, after, allowBefore2000: clocks.isFile }) };
      }
      const time = stated === undefined ? clocks.arrivalAt(name) : read.time;
      if (last?.[0] === name && last[1].time === time && last[1].lab === lab) return last[1];
      const key = `${time} ${lab} ${name}`;
      last = frames.get(key) ?? [
        name,
        { time, stamped: stated === undefined, source, whole, lab, historical, readings: [] },
      ];
      frames.set(key, last);
      return last[1];
    };
    for (const { entry, route, value, homes } of routed) {
      const onValve = this.shared.routesOf(route, homes);
      if (!onValve) for (const name of homes) this.enter(frameOf(name, entry, route), name, entry, route, value);
      for (const [name, own] of onValve ?? NONE) {
        const frame = frameOf(name, entry, own);
        const news = own.shared ? this.shared.news(route, homes, name) : undefined;
        if (news) frame.readings.push({ ...news, onChange: entry.onChange === true });
        this.enter(frame, name, entry, own, value);
      }
    }
    return [...frames.values()];
  }

  private enter(frame: Frame, reactor: string, entry: Entry, route: Route, number: number): void {
    const value = route.quantity === "valve" ? this.shared.positionOf(route, entry.value, reactor) : number;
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
    const known = this.routes.get(topic)?.get(field) ?? NONE;
    for (const one of known) if (one.unit === unit) return one.routes;
    const found = findRoutes(this.settings, topic.slice(0, 500), field.slice(0, 500), unit);
    const isHousekeeping = /^(bdSeq|(Node|Device) Control\/.*)$/.test(field);
    if (typeof found === "string" && !isHousekeeping) this.warn(found, found, "skipped-tag");
    const routes = typeof found === "string" ? [] : found;
    for (const { name, conversion } of routes) {
      if (conversion?.note) this.warn(conversion.note, `"${name}": ${conversion.note}`, "assumed-unit");
    }
    if (topic.length + field.length + (unit?.length ?? 0) >= 1000) return routes;
    if (++this.routeCount % MOST_ROUTES === 0) this.routes.clear();
    if (!this.routes.has(topic)) this.routes.set(topic, new Map());
    this.routes.get(topic)?.set(field, [...known.slice(-9), { unit, routes }]);
    return routes;
  }
}

function severalTanks(routed: { route: Route }[]): string[] {
  const first = routed.find(({ route }) => route.tank !== undefined)?.route.tank;
  if (routed.every(({ route }) => (route.tank ?? first) === first)) return NONE;
  const named = routed.map(({ route }) => route).filter(({ tank }) => tank !== undefined);
  const repeats = new Set(named.map(({ quantity }) => quantity)).size < named.length;
  return repeats ? [...new Set(named.map(({ tank }) => tank ?? ""))] : NONE;
}
