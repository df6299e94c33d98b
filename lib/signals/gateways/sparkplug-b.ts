// Sparkplug B once it is decoded from protobuf: by the sparkplug-payload library that Node-RED's Sparkplug nodes use,
// or by a plain protobuf decoder, which leaves typed value fields and properties as { keys, values }.
import { InputError } from "../../base/errors";
import { sparkplugTopic, type Declarations } from "../sparkplug";
import { isLong, isRecord, readNumber, recordsIn, textOf } from "../values";
import { annotate, tagReading } from "./annotations";
import { declare, forget, report, type Annotations, type Gateway, type Reading, type Source } from "./gateway";
import { collect } from "./plain-json";

type Json = Record<string, unknown>;

const KINDS = ["double", "float", "long", "int", "string", "boolean", "template", "dataset"];
const VALUE_KEYS = ["value", ...KINDS.flatMap((kind) => [`${kind}Value`, `${kind}_value`])];
/** Protobuf carries Int8, Int16 and Int32, which are types 1 to 3, without their sign. */
const SIGNED_BITS = [undefined, 8, 16, 32];
const DEEPEST = 6;

function valueOf(holder: unknown): unknown {
  if (!isRecord(holder) || isLong(holder)) return holder;
  if (holder.isNull === true || holder.is_null === true) return null;
  const value = holder[VALUE_KEYS.find((key) => holder[key] !== undefined && holder[key] !== null) ?? "value"];
  // A decoder that keeps protobuf's "oneof" puts the name of the field that is set into `value`.
  const held = typeof value === "string" && VALUE_KEYS.includes(value) ? holder[value] : value;
  const bits = typeof holder.datatype === "number" ? SIGNED_BITS[holder.datatype] : undefined;
  return bits && typeof held === "number" ? (held << (32 - bits)) >> (32 - bits) : held;
}

function propertiesOf({ properties }: Json): Json {
  if (!isRecord(properties)) return {};
  const { keys, values } = properties;
  const isPaired = Array.isArray(keys) && Array.isArray(values);
  const pairs = isPaired ? keys.map((key, i) => [textOf(key) ?? "", values[i]] as const) : Object.entries(properties);
  return Object.fromEntries(pairs.map(([key, holder]) => [key, valueOf(holder)]));
}

/** Protobuf decoders fill in 0 for a time that was not sent. */
const timeOf = ({ timestamp }: Json): unknown =>
  timestamp && readNumber(timestamp).value !== 0 ? timestamp : undefined;

function dataSetRows({ columns, rows }: Json): Json[] {
  if (!Array.isArray(columns) || !Array.isArray(rows)) return [];
  return rows.map((row: unknown) => {
    const cells = [isRecord(row) ? row.elements : row].flat();
    return Object.fromEntries(columns.map((column, i) => [textOf(column) ?? "", valueOf(cells[i])]));
  });
}

function readingsOf(metric: Json, path: string[], sender: string, outer: Annotations, source: Source): Reading[] {
  const alias = path.length > 0 ? NaN : readNumber(metric.alias).value;
  const name = textOf(metric.name);
  const own = (Number.isNaN(alias) ? name : declare(source, `${sender} alias ${alias}`, name)) ?? `alias ${alias}`;
  const field = [...path, own].join("/");
  const { timestamp: _time, ...rest } = metric;
  const about = annotate(propertiesOf(metric), annotate(rest, outer, source), source);
  about.time = timeOf(metric) ?? about.time;
  about.unit = declare(source, `${sender} unit ${field}`, about.unit);
  if (about.zeroQuality !== undefined) about.bad = true;
  if (metric.isHistorical === true || metric.is_historical === true) about.historical = true;
  const value = valueOf(metric);
  if (value === null && "type" in metric && metric.type === undefined) {
    const advice = "Make the sender state the data type in every message.";
    report(source, "no type", `The Sparkplug node dropped the value of "${field}", which has no data type. ${advice}`);
    about.bad = true;
  }
  if (isRecord(value) && Array.isArray(value.metrics) && path.length < DEEPEST) {
    const members = value.isDefinition === true || value.is_definition === true ? [] : recordsIn(value.metrics);
    const inner = { ...about, unit: undefined };
    return members.flatMap((member) => readingsOf(member, [...path, own], sender, inner, source));
  }
  if (!isRecord(value) || !("columns" in value)) return [tagReading(field, value, about, source)];
  const readings: Reading[] = [];
  collect(readings, dataSetRows(value), "", about, source);
  return readings;
}

function sessionOf(payload: unknown): string | undefined {
  const metric = recordsIn(isRecord(payload) && payload.metrics).find(({ name }) => name === "bdSeq");
  return metric && String(readNumber(valueOf(metric)).value);
}

/** A broker may deliver a node's will after that node has come back. Its `bdSeq` is then that of an earlier birth. */
export function isCurrentDeath(topic: string, payload: unknown, declarations: Declarations): boolean {
  const [born, died] = [declarations.get(`${sparkplugTopic(topic)?.sender} session`), sessionOf(payload)];
  return born === undefined || died === undefined || born === died;
}

export const sparkplugB: Gateway = (object, outer, source) => {
  if (object.uuid === "SPBV1.0_COMPRESSED") {
    throw new InputError("payload", "is compressed Sparkplug B. Use a Sparkplug node that unpacks it.");
  }
  if (!Array.isArray(object.metrics)) return undefined;
  const { type, sender = source.topic } = sparkplugTopic(source.topic) ?? {};
  const isBirth = type?.endsWith("BIRTH") === true;
  if (isBirth) {
    for (const kind of ["alias", "unit", "session"]) forget(source, `${sender} ${kind}`);
    declare(source, `${sender} born`, "yes");
    declare(source, `${sender} session`, sessionOf(object));
  }
  const about = { ...outer, time: timeOf(object) ?? outer.time, onChange: type !== undefined || "seq" in object };
  const metrics = recordsIn(object.metrics);
  const readings = metrics.flatMap((metric) => readingsOf(metric, [], sender, about, source));
  const isUnborn = type !== undefined && declare(source, `${sender} born`) === undefined;
  if (isUnborn && metrics.some(({ name }) => name) && readings.some(({ unit }) => unit === undefined)) {
    const text = "No birth message has stated this sender's units, so the usual ones are assumed. Request a rebirth.";
    report(source, `unborn ${sender}`, text);
  }
  return { readings, whole: true };
};
