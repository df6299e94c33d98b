// JSON of no gateway's own shape: a bare value, a value with its annotations, a row of fields, or lists of these.
import { matchName, splitUnit } from "../../measures/names";
import { QUANTITIES, type Quantity } from "../../measures/quantity";
import { findConversion } from "../../measures/units";
import { isLong, isRecord, readNumber, textOf } from "../values";
import { addAnnotation, addQuality, annotate, readingOf, tagReading, timeIn } from "./annotations";
import { report, type Annotations, type Decoded, type Reading, type Source } from "./gateway";
import { member, roleOf, splitsOf, valueKeyOf, type Role } from "./keys";
import { codeOf } from "./quality-codes";
import { namesQuantity } from "./tag-path";

type Json = Record<string, unknown>;

const DEEPEST = 4;
const ABOUT_THE_ROW = /^([Rr]eactor|simulated|lab)$/;
const LIST = /^(values|data|readings|samples|tags|items|measurements)$/i;
const TAG_KEYS = ["tagname", "tagpath", "variablename", "name", "tag", "displayname", "nodeid", "id"];

const tagIn = (object: Json): string | undefined =>
  TAG_KEYS.map((key) => member(object, key)).find((tag): tag is string => typeof tag === "string" && tag !== "");

/** `isInList` tells that only the object's own tag can set it apart from its neighbours. */
export function plainJson(item: unknown, outer: Annotations, source: Source, isInList: boolean): Decoded {
  const readings: Reading[] = [];
  const isTag = isRecord(item) && valueKeyOf(item) !== undefined;
  // An id beside the value of a topic that already names it is a serial number or the like.
  const tag = isTag && !namesQuantity(source.topic) ? tagIn(item) : undefined;
  const isNeeded =
    tag !== undefined && (source.topic === "" || namesQuantity(tag) || (isInList && /\..+\.|\//.test(tag)));
  collect(readings, item, isNeeded ? tag : "", outer, source);
  return { readings, whole: isRecord(item) && !isTag };
}

/** Adds the readings within `value`, each named by its path from `field` on. */
export function collect(
  into: Reading[],
  value: unknown,
  field: string,
  outer: Annotations,
  source: Source,
  depth = 0,
): void {
  if (Array.isArray(value) && depth < DEEPEST) {
    for (const [index, item] of value.entries()) {
      if (isRecord(item) && valueKeyOf(item)) into.push(readTag(item, nameInList(item, field), outer, source));
      else collect(into, item, isRecord(item) ? field : `${field}.${index}`, outer, source, depth + 1);
    }
  } else if (!isRecord(value) || isLong(value) || depth >= DEEPEST) {
    into.push(readingOf(field, value, outer, source));
  } else if (valueKeyOf(value) === undefined) {
    collectRow(into, value, field, outer, source, depth);
  } else {
    into.push(readTag(value, textOf(value.name ?? value.tag) ?? field, outer, source));
  }
}

/** A list's own name may be the sensor's, with mere serial numbers inside, or may be the tank's. */
function nameInList(item: Json, list: string): string {
  const isPlainList = list === "" || LIST.test(list);
  const own = namesQuantity(list) ? undefined : tagIn(item);
  const tag = textOf(item.name ?? item.tag) ?? (own && (isPlainList || namesQuantity(own)) ? own : undefined);
  return tag === undefined ? list : isPlainList ? tag : `#${list}|${tag}`;
}

/** A value with its annotations, through any wrappers such as OPC UA's DataValue and Variant. */
export function readTag(object: Json, field: string, outer: Annotations, source: Source): Reading {
  let value: unknown = object;
  let about = outer;
  for (let depth = 0; depth < DEEPEST && isRecord(value) && !isLong(value); depth++) {
    const key = valueKeyOf(value) ?? "Body";
    about = annotate(value, about, source);
    // What is neither a wrapper nor an empty one is a structure, and no number.
    if (!(key in value) && !["statuscode", "status", "datatype", "uatype", "sourcetimestamp"].some(isIn(value))) break;
    value = value[key];
  }
  return tagReading(field, value, about, source);
}

const isIn = (object: Json) => (name: string) => member(object, name) !== undefined;

function collectRow(into: Reading[], row: Json, path: string, outer: Annotations, source: Source, depth: number): void {
  const { time, keys: timeKeys } = timeIn(row, source.timeField);
  const about = { ...outer };
  if (time !== undefined) about.time = time;
  if (row.lab === true) about.lab = true;
  about.reactor = textOf(row.reactor ?? row.Reactor) ?? outer.reactor;
  const own = new Map<string, Annotations>();
  const fields = Object.keys(row).filter((key) => {
    if (timeKeys.includes(key) || (ABOUT_THE_ROW.test(key) && !isRecord(row[key]))) return false;
    const role = roleOf(key);
    return !addToFields(own, row, key, source) && !(role && addToRow(about, key, role, row[key], source));
  });
  const series = seriesIn(row, fields);
  if (series) return collect(into, row[series.key], series.tag, about, source, depth + 1);
  if (about.unit !== undefined && !fitsAll(about.unit, row, fields)) {
    const advice = "Readings are used without it. Give each its own, or use the mapping table.";
    report(source, "unit of a row", `The unit "${about.unit}" does not fit all the fields of its row. ${advice}`);
    about.unit = undefined;
  }
  for (const key of fields) {
    const inner = own.has(key) ? { ...about, ...own.get(key) } : about;
    collect(into, row[key], path === "" ? key : `${path}.${key}`, inner, source, depth + 1);
  }
}

/** Reads a key that annotates single fields: "DO_quality", or "units": { "DO": … }. False for any other. */
function addToFields(own: Map<string, Annotations>, row: Json, key: string, source: Source): boolean {
  const add = (field: string, role: Role, raw: unknown): void => {
    const about = own.get(field) ?? {};
    addAnnotation(about, key, role, raw, source);
    own.set(field, about);
  };
  const raw = row[key];
  const role = roleOf(key);
  if (role && isRecord(raw) && Object.keys(raw).some((field) => field !== key && Object.hasOwn(row, field))) {
    for (const [field, inner] of Object.entries(raw)) add(field, role, inner);
    return true;
  }
  const suffixed = splitsOf(key).find(({ field }) => Object.hasOwn(row, field));
  if (suffixed) add(suffixed.field, suffixed.role, raw);
  return suffixed !== undefined;
}

/** Reads a key that annotates the whole row. False where it may be a field, such as a PLC's state or a flow Q. */
function addToRow(about: Annotations, key: string, role: Role, raw: unknown, source: Source): boolean {
  // An error with decimals is a controller's.
  const isMeasure = typeof raw === "number" && !Number.isInteger(raw);
  if (role.startsWith("like") || Array.isArray(raw) || isMeasure) return false;
  if (role === "unit") {
    const isUnit = (quantity: string): boolean => findConversion(quantity as Quantity, String(raw)) !== undefined;
    if (typeof raw !== "string" || !Object.keys(QUANTITIES).some(isUnit)) return false;
  } else if (isRecord(raw)) {
    return addQuality(about, key, role, raw, source);
  } else if (role === "status") {
    const isQ = key.toLowerCase() === "q";
    const code = codeOf(raw);
    const isPlain = Number.isNaN(code) ? isQ || typeof raw === "string" : !isQ && Math.abs(code) >= 2 ** 30;
    return isPlain && addQuality(about, key, role, raw, source);
  }
  addAnnotation(about, key, role, raw, source);
  return true;
}

function fitsAll(unit: string, row: Json, fields: string[]): boolean {
  const numbers = fields.filter((key) => !Number.isNaN(readNumber(row[key]).value));
  if (numbers.some((key) => splitUnit(key).unit !== undefined)) return false;
  return numbers.length <= 1 || numbers.every((key) => matchName(key, unit));
}

/** One tag's name above a list of its values. */
function seriesIn(row: Json, fields: string[]): { key: string; tag: string } | undefined {
  const key = fields.find((field) => Array.isArray(row[field]) && LIST.test(field));
  if (key === undefined) return undefined;
  const [first] = row[key] as unknown[];
  const tag = isRecord(first) && valueKeyOf(first) && tagIn(first) === undefined ? tagIn(row) : undefined;
  return tag === undefined ? undefined : { key, tag };
}
