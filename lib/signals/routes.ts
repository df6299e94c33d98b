// Decides which quantity of which reactor an entry is: by the mapping table, or else by its name.
import { matchName, splitUnit, type NameMatch } from "../measures/names";
import { QUANTITIES, type Quantity } from "../measures/quantity";
import { findConversion, type Conversion } from "../measures/units";
import type { MappingRow, SignalSettings } from "./settings";
import { sparkplugTopic } from "./sparkplug";

export interface Route {
  quantity: Quantity | "phase";
  /** The sensor, as shown to the user. */
  name: string;
  /** Tells this sensor from another of the same quantity. */
  id: string;
  unit?: string;
  /** Absent for the phase. */
  conversion?: Conversion;
  row?: MappingRow;
  /** The reactor that the topic names, and the one that the sensor's own name does. */
  place?: string;
  tank?: string;
}

/** Topic levels that name neither a reactor nor a quantity. */
const FILLER = /^(sensors?|data|telemetry|measurements?|readings?|values?|pv|row|json|lab|)$/i;
const MEDIUM = /^(off-?gas|liquid|dissolved)$/i;
const OWN_TOPIC = /^n2o\/([^/]+)\/sensors(?:\/(.+))?$/;
const PHASE_NAME = /^(sbr|cycle)?[ _-]?phase([ _-][a-z]*\d+)?$/i;

/** The levels that stand for the filter's + signs, or undefined where the topic does not match. */
function wildcardsOf(filter: string, topic: string): string[] | undefined {
  if (filter === "") return [];
  const [wanted, levels] = [filter.split("/"), topic.split("/")];
  const open = wanted.at(-1) === "#";
  if (open ? levels.length < wanted.length - 1 : levels.length !== wanted.length) return undefined;
  if (!wanted.every((level, i) => level === "+" || level === "#" || level === levels[i])) return undefined;
  return levels.filter((_, i) => wanted[i] === "+");
}

/** The last level of a topic or path that could be a reactor's name; one with a number goes first. */
function placeIn(levels: string[]): string | undefined {
  const names = levels.filter((level) => !MEDIUM.test(level) && !PHASE_NAME.test(level) && !matchName(level));
  return names.findLast((level) => /\d/.test(level)) ?? names.at(-1);
}

/** Matches a path's last level, heeding the one before it: "offgas/N2O" is off-gas, "effluent/NH4" is not the tank. */
function matchPath(levels: string[], unit: string | undefined): NameMatch | undefined {
  const pair = matchName(levels.slice(-2).join(" "), unit);
  // Some names, such as "emission", match only on their own. Any subject shows whether the level before is in the way.
  if (pair?.sure || (!pair && !matchName(`${levels.at(-2) ?? ""} pH`))) return pair;
  return matchName(levels.at(-1) ?? "", unit) ?? pair;
}

/** The levels of topic and field that name the sensor, and the reactor that they point to. */
function pathOf(topic: string, field: string): { levels: string[]; place?: string } {
  const own = OWN_TOPIC.exec(topic);
  const inTopic = own ? (own[2] ?? "") : (sparkplugTopic(topic)?.sender ?? topic);
  const { name, unit } = splitUnit(field === "" || inTopic === "" ? inTopic + field : `${inTopic}/${field}`);
  const levels = name.split(/\/|\.(?=\w\w)/).filter((level) => !FILLER.test(level));
  const place = own?.[1] ?? placeIn(levels.slice(0, matchName(levels.at(-2) ?? "") ? undefined : -1));
  return { levels: levels.map((level, i) => (unit && i === levels.length - 1 ? `${level} [${unit}]` : level)), place };
}

/** Each route of an entry, or words that say why it has none. */
export function findRoutes(
  settings: SignalSettings,
  topic: string,
  field: string,
  sentUnit?: string,
): Route[] | string {
  const { levels, place } = pathOf(topic, field);
  const name = field || topic;
  const own = OWN_TOPIC.exec(topic);
  const id = own ? levels.join("/") : `${sparkplugTopic(topic)?.sender ?? topic} ${field}`;
  const routes: Route[] = [];
  for (const row of settings.mapping) {
    const isField =
      row.field === field || row.field === splitUnit(field).name || (field === "" && row.field === "value");
    const wildcards =
      isField || (row.field === "" && row.quantity === "ignore") ? wildcardsOf(row.topic, topic) : undefined;
    if (!wildcards) continue;
    if (row.quantity === "ignore") return [];
    const unit = row.unit || sentUnit || splitUnit(name).unit;
    const conversion = row.quantity === "phase" ? undefined : findConversion(row.quantity, unit);
    if (row.quantity !== "phase" && !conversion) {
      return `"${name}" is skipped: "${unit}" is not a known unit for ${QUANTITIES[row.quantity].label}.`;
    }
    const wildcard = sparkplugTopic(topic) ? undefined : wildcards.at(-1);
    routes.push({ quantity: row.quantity, name, id, unit, conversion, row, place: wildcard ?? place });
  }
  if (routes.length > 0 || !settings.recogniseNames) return routes;
  if (PHASE_NAME.test(levels.at(-1) ?? "")) return [{ quantity: "phase", name, id, place }];
  const match = matchPath(levels, sentUnit);
  if (match?.sure) {
    const { quantity, unit } = match;
    const tank = matchName(levels.at(-1) ?? "", sentUnit)?.reactor;
    return [{ quantity, name, id, unit, conversion: findConversion(quantity, unit), place, tank }];
  }
  return whyNot(name, match ?? (sentUnit === undefined ? undefined : matchPath(levels, undefined)), sentUnit);
}

function whyNot(name: string, guess: NameMatch | undefined, unit: string | undefined): string {
  if (name === "") return "A value came with no topic and no field name, so there is no telling what it is.";
  if (/^alias \d+$/.test(name))
    return `Sparkplug ${name} is skipped until a birth message names it. Request a rebirth.`;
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
  if (tanks.length > 0) return route.tank === undefined ? tanks : [route.tank];
  if (given) return [given];
  const { place, tank } = route;
  const isCertain = place !== undefined && (/\d/.test(place) || OWN_TOPIC.test(topic));
  return [(isCertain ? place : (tank ?? place)) ?? "reactor"];
}
