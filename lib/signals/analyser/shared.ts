// An analyser behind a valve: its readings and its channel tag go to every reactor on it, and each takes its own.
import { nameKey } from "../../plant/names";
import type { Route } from "../routes";
import type { MappingRow } from "../settings";
import type { Declarations } from "../sparkplug";

const OF_ANALYSER = new Set(["offGasN2O", "offGasO2", "emission"]);
const OF_TANK = new Set(["airFlow", "S_O2", "S_NH", "S_NO2", "S_NO3", "S_N2O", "level"]);
const ANALYSER_NAME = /analy[sz]|mux|multiplex|valve|gas/i;
const MOST_NAMES = 200;
/** The first messages may come before any of a tank. After these, the tag is no valve's. */
const PATIENCE = 3;

export const isOfAnalyser = ({ quantity }: Pick<Route, "quantity">): boolean => OF_ANALYSER.has(quantity);

/** 2 for "SBR2", "2.0" and "Channel 02"; "b" for "Lane B". */
function ordinalOf(name: string): string | undefined {
  const [, number, letter] = /(\d+)(?:\.0+)?$|(?:^|[\s_-]|(?<=[a-z])(?=[A-Z]$))([A-Za-z])$/.exec(name.trim()) ?? [];
  return number === undefined ? letter?.toLowerCase() : String(Number(number));
}

interface Group {
  route: Route;
  channel?: string;
  /** Reactors that have been told the channel. */
  told: Set<string>;
  unmatched: number;
}

export class SharedAnalysers {
  private readonly tanks: Set<string>;
  /** Tanks with an analyser of their own. */
  private readonly equipped = new Set<string>();
  /** By the place that the channel tag's topic names. */
  private readonly groups = new Map<string, Group>();
  private readonly marked = new WeakMap<Route, Route>();
  private readonly rows: MappingRow[];

  constructor(
    mapping: MappingRow[],
    private readonly declarations: Declarations,
    private readonly warn: (key: string, text: string) => void,
  ) {
    this.rows = mapping.filter(({ quantity, reactor }) => quantity === "valve" && reactor !== "");
    this.tanks = new Set(JSON.parse(declarations.get("valve tanks") ?? "[]") as string[]);
  }

  /** First, for every entry of a row. `homes` are the reactors that it would be for if there were no valve. */
  note(route: Route, homes: string[], value: unknown): void {
    if (OF_TANK.has(route.quantity)) {
      for (const home of homes) if (this.tanks.size < MOST_NAMES) this.tanks.add(home);
    } else if (route.quantity === "valve" && (this.groups.size < MOST_NAMES || this.groups.has(route.place ?? ""))) {
      const group = this.groups.get(route.place ?? "") ?? { route, told: new Set(), unmatched: 0 };
      this.groups.set(route.place ?? "", Object.assign(group, { channel: textOf(value) ?? group.channel }));
    }
  }

  /** Each reactor that a reading is for, with the route that it takes there. Undefined where no valve is involved. */
  routesOf(route: Route, homes: string[]): [reactor: string, Route][] | undefined {
    const isValve = route.quantity === "valve";
    if (isValve ? route.row?.reactor : !isOfAnalyser(route)) return undefined;
    if (this.groups.size === 0 && this.rows.length === 0) return undefined;
    const [home] = homes;
    if (route.row?.reactor) {
      const isOnValve = this.rows.some(({ reactor }) => reactor === home);
      return isOnValve ? [[home, this.mark(route)]] : undefined;
    }
    const isOwn = homes.length === 1 && (this.tanks.has(home) || (!isValve && route.tank !== undefined));
    const group = isOwn ? undefined : this.groupOf(route, homes);
    const mapped = isOwn || (this.groups.size > 1 && !group) ? [] : this.rowsOf(group).map(({ reactor }) => reactor);
    if (mapped.length > 0) return mapped.map((reactor) => [reactor, this.mark(route)]);
    const members = group ? [...this.tanks].filter((tank) => !this.equipped.has(tank)) : [];
    if (group && members.length > 0) {
      this.declarations.set("valve tanks", JSON.stringify([...this.tanks]));
      if (isValve) this.tell(group, members);
      return members.map((tank) => [tank, isValve ? route : this.mark(route)]);
    }
    if (isOwn && !isValve && this.equipped.size < MOST_NAMES) this.equipped.add(home);
    if (isValve && group) group.unmatched++;
    if (group && group.unmatched <= PATIENCE && ANALYSER_NAME.test(home)) return [];
    if (!isValve) return undefined;
    const advice = 'If it is a shared analyser\'s, map it as "Analyser channel" once for each reactor.';
    if (!group || group.unmatched > PATIENCE) this.warn(`valve ${route.name}`, `"${route.name}" is skipped. ${advice}`);
    return [];
  }

  /** 1 if the channel is this reactor's, and otherwise 0. */
  positionOf({ row }: Route, channel: unknown, reactor: string): number {
    const text = textOf(channel) ?? "";
    if (row?.channel) return Number(nameKey(row.channel) === nameKey(text) || Number(row.channel) === Number(text));
    const rivals = row?.reactor ? this.rows.map((one) => one.reactor) : [...this.tanks];
    return Number(reactorOn(text, rivals) === reactor);
  }

  /** The channel as last stated, for a reactor that has appeared since. */
  news(route: Route, homes: string[], reactor: string): { route: Route; value: number } | undefined {
    const group = this.groupOf(route, homes);
    if (group?.channel === undefined || group.route.row?.reactor || group.told.has(reactor)) return undefined;
    group.told.add(reactor);
    return { route: group.route, value: this.positionOf(group.route, group.channel, reactor) };
  }

  private rowsOf(group: Group | undefined): MappingRow[] {
    const own = group?.route.row;
    return this.rows.filter(({ topic, field }) => !group || (own?.topic === topic && own.field === field));
  }

  private groupOf({ place = "" }: Route, [home, another]: string[]): Group | undefined {
    const isNoTank = another !== undefined || !/\d/.test(home) || ANALYSER_NAME.test(home);
    return this.groups.get(place) ?? (this.groups.size === 1 && isNoTank ? [...this.groups.values()][0] : undefined);
  }

  private tell(group: Group, members: string[]): void {
    const { route, channel = "" } = group;
    for (const member of members) group.told.add(member);
    const reactor = reactorOn(channel, members);
    if (reactor !== undefined || ++group.unmatched <= PATIENCE) return;
    const advice = 'If it is one, map the tag as "Analyser channel" once for each reactor.';
    const text = `"${route.name}": channel ${channel.slice(0, 40)} matches no reactor's name or number, so N2O read on it counts for none. ${advice}`;
    this.warn(`channel ${route.name} ${channel.slice(0, 40)}`, text);
  }

  private mark(route: Route): Route {
    if (!this.marked.has(route)) this.marked.set(route, { ...route, shared: true });
    return this.marked.get(route) ?? route;
  }
}

const textOf = (value: unknown): string | undefined =>
  typeof value === "number" || typeof value === "boolean" || (typeof value === "string" && value !== "")
    ? String(value).trim()
    : undefined;

function reactorOn(channel: string, reactors: string[]): string | undefined {
  const named = reactors.find((reactor) => nameKey(reactor) === nameKey(channel));
  const ordinal = channel.startsWith("-") ? undefined : ordinalOf(channel);
  const alike = [...new Set(reactors)].filter((reactor) => ordinal !== undefined && ordinalOf(reactor) === ordinal);
  return named ?? (alike.length === 1 ? alike[0] : undefined);
}
