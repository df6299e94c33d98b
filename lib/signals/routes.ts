// Decides which quantity of which reactor an entry is: by the mapping table, or else by its name.
import { matchName, splitUnit, type NameMatch } from "../measures/names";
import { QUANTITIES, type Quantity } from "../measures/quantity";
import { findConversion, type Conversion } from "../measures/units";
import { roleOf } from "./gateways/keys";
import { isOnlyValueOf, OWN_TOPIC, pathOf, PHASE_NAME, shortNamesOf, TANK } from "./gateways/tag-path";
import type { MappingRow, SignalSettings } from "./settings";
import { sparkplugTopic } from "./sparkplug";

export interface Route {
  /** "valve": the channel tag of a shared analyser. */
  quantity: Quantity | "phase" | "valve";
  /** The sensor, as shown to the user. */
  name: string;
  /** Tells this sensor from another of the same quantity. */
  id: string;
  unit?: string;
  /** Absent for the phase and the valve. */
  conversion?: Conversion;
  row?: MappingRow;
  /** The reactor that the topic names, and the one that the sensor's own name does. */
  place?: string;
  tank?: string;
  /** It is behind a valve, so its readings are this reactor's only at times. */
  shared?: boolean;
  /** Its sender's death is announced, as Sparkplug's is. */
  hasDeath?: boolean;
}

const VALVE_NAME =
  /^((n2o|off[ _-]?gas|gas|analy[sz]er|mux|multiplexer|sampl(e|ing)|measuring|active|selected|current)[ _-]?)*(channel|kanal|messstelle|mux|(?<=\w.?)(valve|stream|point|line|tank|reactor))([ _-]?(no|nr|number|id|position|pos))?$|^valve([ _-]?(no|nr|number|position|pos))?$/i;

/** A row may give a field by its whole path through Telegraf's or a publisher's JSON. */
const ENVELOPE = /^(metrics\.)?fields\.|^(Messages\.)?[Pp]ayload\./;

/** The levels that stand for the filter's + signs, or undefined where the topic does not match. */
function wildcardsOf(filter: string, topic: string): string[] | undefined {
  if (filter === "") return [];
  const [wanted, levels] = [filter.split("/"), topic.split("/")];
  const open = wanted.at(-1) === "#";
  if (open ? levels.length < wanted.length - 1 : levels.length !== wanted.length) return undefined;
  if (!wanted.every((level, i) => level === "+" || level === "#" || level === levels[i])) return undefined;
  return levels.filter((_, i) => wanted[i] === "+");
}

/** Matches a path's last level, heeding the one before it: "offgas/N2O" is off-gas, "effluent/NH4" is not the tank. */
function matchPath(levels: string[], unit: string | undefined): NameMatch | undefined {
  const pair = matchName(levels.slice(-2).join(" "), unit);
  // Some names, such as "emission", match only on their own. Any subject shows whether the level before is in the way.
  if (pair?.sure || (!pair && !matchName(`${levels.at(-2) ?? ""} pH`))) return pair;
  return matchName(levels.at(-1) ?? "", unit) ?? pair;
}

/** Whether a mapping row's Field means this entry. */
function isFieldOf(row: MappingRow, topic: string, field: string): boolean {
  if (row.field === field || row.field === splitUnit(field).name) return true;
  if (row.field === "") return row.quantity === "ignore" || isOnlyValueOf(topic, field);
  if (field === "" && row.field === "value") return true;
  return shortNamesOf(topic, field).includes(field.includes("|") ? row.field.replace(ENVELOPE, "") : row.field);
}

/** Each route of an entry, or words that say why it has none. */
export function findRoutes(settings: SignalSettings, topic: string, field: string, unit?: string): Route[] | string {
  const found = routesByName(settings, topic, field, unit);
  return typeof found === "string" || !sparkplugTopic(topic) ? found : found.map((one) => ({ ...one, hasDeath: true }));
}

function routesByName(settings: SignalSettings, topic: string, field: string, sentUnit?: string): Route[] | string {
  const { levels, place, isTag } = pathOf(topic, field);
  const name = field || topic;
  const own = OWN_TOPIC.exec(topic);
  const id = own ? levels.join("/") : `${sparkplugTopic(topic)?.sender ?? topic} ${field}`;
  const routes: Route[] = [];
  for (const row of settings.mapping) {
    const wildcards = isFieldOf(row, topic, field) ? wildcardsOf(row.topic, topic) : undefined;
    if (!wildcards) continue;
    if (row.quantity === "ignore") return [];
    const unit = row.unit || sentUnit || splitUnit(name).unit;
    const measured = row.quantity === "phase" || row.quantity === "valve" ? undefined : row.quantity;
    const conversion = measured && findConversion(measured, unit);
    if (measured && !conversion) {
      return `"${name}" is skipped: "${unit}" is not a known unit for ${QUANTITIES[measured].label}.`;
    }
    const wildcard = sparkplugTopic(topic) ? undefined : wildcards.at(-1);
    routes.push({ quantity: row.quantity, name, id, unit, conversion, row, place: wildcard ?? place });
  }
  if (routes.length > 0 || !settings.recogniseNames) return routes;
  if (PHASE_NAME.test(levels.at(-1) ?? "")) return [{ quantity: "phase", name, id, place }];
  if (VALVE_NAME.test(levels.at(-1) ?? "")) return [{ quantity: "valve", name, id, place }];
  const match = matchPath(levels, sentUnit);
  if (match?.sure) {
    const { quantity, unit } = match;
    const tank = matchName(levels.at(-1) ?? "", sentUnit)?.reactor;
    // A gateway may send one tank's tag alone, so its reactor cannot depend on what else the message holds.
    const isOwnTank = isTag && TANK.test(tank ?? "") && !TANK.test(place ?? "");
    return [
      { quantity, name, id, unit, conversion: findConversion(quantity, unit), place: isOwnTank ? tank : place, tank },
    ];
  }
  return whyNot(name, match ?? (sentUnit === undefined ? undefined : matchPath(levels, undefined)), sentUnit);
}

function whyNot(name: string, guess: NameMatch | undefined, unit: string | undefined): string {
  if (name === "") return "A value came with no topic and no field name, so there is no telling what it is.";
  if (/^alias \d+$/.test(name))
    return `Sparkplug ${name} is skipped until a birth message names it. Request a rebirth.`;
  const role = guess ? undefined : roleOf(name.split(/[/.|]/).at(-1) ?? "");
  if (role) {
    const kind = role.endsWith("unit") ? "unit" : "quality";
    return `"${name}" looks like a ${kind}, but is not understood. Readings are used without it.`;
  }
  if (!guess) return `"${name}" is skipped: it is not in the mapping table, and no name and unit that N2O Flow knows.`;
  const { label } = QUANTITIES[guess.quantity];
  if (!findConversion(guess.quantity, unit)) return `"${name}" is skipped: "${unit}" is not a known unit for ${label}.`;
  return `"${name}" is skipped: it may be ${label}, but that is not certain. Add it to the mapping table with its unit.`;
}

/**
 * The reactors that a reading is for. `tanks` is not empty where one row holds the same quantity for several tanks;
 * a field that names none, such as a common temperature, then goes to them all.
 */
export function reactorsOf(route: Route, given: string | undefined, tanks: string[], topic: string): string[] {
  if (route.row?.reactor) return [route.row.reactor];
  const ownTank = route.tank ?? tanks.find((tank) => tank === route.place);
  if (tanks.length > 0) return ownTank === undefined ? tanks : [ownTank];
  if (given) return [given];
  const { place, tank } = route;
  const isCertain = place !== undefined && (/\d/.test(place) || OWN_TOPIC.test(topic));
  return [(isCertain ? place : (tank ?? place)) ?? "reactor"];
}
