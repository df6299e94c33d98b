// Takes a payload of any supported shape apart into named, still unchecked, entries.
import { InputError } from "../base/errors";
import { SIGNAL_LIMITS } from "./settings";
import { sparkplugEntries, sparkplugTopic, type Declarations } from "./sparkplug";
import { isLong, isRecord } from "./values";

/** A whole Node-RED message: some gateways put the quality, the time and the tag's name beside the payload. */
export interface SensorMessage {
  topic?: string;
  payload: unknown;
  /** The broker sent a stored copy. */
  retain?: boolean;
  /** For a payload that states no time. */
  time?: unknown;
  [key: string]: unknown;
}

export interface DecodeContext {
  timeField: string;
  /** What senders said once and will not repeat. Any message may add to it, and it must outlast a restart. */
  declarations: Declarations;
  /** `key` tells one warning from another, so that each is given once. */
  warn(key: string, text: string): void;
}

export interface Entry {
  /** The field's path or the metric's name. Empty where the payload is the value. */
  field: string;
  value: unknown;
  time?: unknown;
  unit?: string;
  lab?: boolean;
  /** The sender marked it as bad. */
  bad?: boolean;
  /** The sender reports changes only, so the value holds until the next one. */
  onChange?: boolean;
  /** The sender kept it during an outage, or read it from an archive. */
  historical?: boolean;
}

/** What one JSON object, or one bare value, holds. */
export interface Row {
  /** The topic to route by. It is the message's own, unless the gateway names its source elsewhere. */
  topic: string;
  /** The Sparkplug node or device of `topic` has died: what it last said no longer holds. */
  offline?: boolean;
  entries: Entry[];
  /** It has a place for several sensors, so there is no reason to wait for more. */
  whole: boolean;
  reactor?: string;
  simulated?: boolean;
}

const DEEPEST = 4;
export const TIME_FIELD =
  /^(t|ts|_time)$|^([Tt]ime|TIME|[Dd]ate|DATE)[ _]?([Ss]tamp|STAMP|[Tt]ime|TIME)?( ?[[(].*)?$|^[sS]ourceTimestamp$/;
const ABOUT_THE_ROW = new Set(["reactor", "simulated", "lab", "quality"]);

function parsed(payload: unknown): unknown {
  const isBytes = payload instanceof Uint8Array;
  if (!isBytes && typeof payload !== "string") return payload;
  if (payload.length > SIGNAL_LIMITS.bytesPerMessage) {
    throw new InputError("payload", `is longer than the limit of ${SIGNAL_LIMITS.bytesPerMessage} bytes`);
  }
  const text = isBytes ? new TextDecoder().decode(payload) : payload;
  if (!/^\s*[[{"]/.test(text)) return text;
  try {
    return JSON.parse(text);
  } catch {
    throw new InputError("payload", "starts as JSON but is not valid JSON");
  }
}

/** OPC counts qualities from 192 to 255 as good, and OPC UA counts 0. */
function isBadQuality(quality: unknown): boolean {
  if (typeof quality === "number") return quality !== 0 && (quality < 192 || quality > 255);
  return (
    quality === false || (typeof quality === "string" && /^(bad|uncertain|invalid|fail|error|stale)/i.test(quality))
  );
}

export const textOf = (value: unknown): string | undefined =>
  (typeof value === "string" && value !== "") || typeof value === "number" ? String(value).slice(0, 300) : undefined;

/** The time that an object states, and the fields that hold it. */
function timeIn(object: Record<string, unknown>, timeField: string): { time?: unknown; fields: string[] } {
  if (timeField !== "" && Object.hasOwn(object, timeField)) return { time: object[timeField], fields: [timeField] };
  const fields = Object.keys(object).filter((key) => TIME_FIELD.test(key));
  const times = fields.map((key) => object[key]);
  const clock = times.find((time) => typeof time === "string" && /^\d\d?:\d\d/.test(time));
  const date = times.find((time) => time !== clock);
  const isSplit = typeof clock === "string" && typeof date === "string" && !date.includes(":");
  return { time: isSplit ? `${date} ${clock}` : (date ?? clock), fields };
}

const valueKeyOf = (object: Record<string, unknown>): string | undefined =>
  ["value", "Value", "val", "v"].find((key) => Object.hasOwn(object, key));

type Inherited = Pick<Entry, "time" | "lab" | "bad">;

function collect(
  entries: Entry[],
  value: unknown,
  field: string,
  above: Inherited,
  timeField: string,
  depth = 0,
): void {
  if (entries.length > SIGNAL_LIMITS.readingsPerMessage) return;
  if (Array.isArray(value) && depth < DEEPEST) {
    for (const [index, item] of value.entries()) {
      collect(entries, item, isRecord(item) ? field : `${field}.${index}`, above, timeField, depth + 1);
    }
    return;
  }
  if (!isRecord(value) || isLong(value) || depth >= DEEPEST) return void entries.push({ field, value, ...above });
  const { time, fields } = timeIn(value, timeField);
  const here: Inherited = {
    time: time === undefined ? above.time : time,
    lab: value.lab === true || above.lab,
    bad: isBadQuality(value.quality) || above.bad,
  };
  const valueKey = valueKeyOf(value);
  if (valueKey !== undefined) {
    const name = textOf(value.name ?? value.tag) ?? field;
    return void entries.push({ field: name, value: value[valueKey], unit: textOf(value.unit ?? value.units), ...here });
  }
  for (const [key, inner] of Object.entries(value)) {
    if (fields.includes(key) || (ABOUT_THE_ROW.has(key) && !isRecord(inner))) continue;
    collect(entries, inner, field === "" ? key : `${field}.${key}`, here, timeField, depth + 1);
  }
}

export function refuseIfTooMany(count: number): void {
  if (count > SIGNAL_LIMITS.readingsPerMessage) {
    throw new InputError("payload", `holds more than the limit of ${SIGNAL_LIMITS.readingsPerMessage} readings`);
  }
}

export function decode(message: SensorMessage, { timeField, declarations }: DecodeContext): Row[] {
  const { topic = "", payload } = message;
  const sparkplug = sparkplugTopic(topic);
  if (sparkplug?.type.endsWith("DEATH")) return [{ topic, entries: [], whole: true, offline: true }];
  if (sparkplug && !/^[ND](BIRTH|DATA)$/.test(sparkplug.type)) return [];
  if (sparkplug && (payload instanceof Uint8Array || typeof payload === "string")) {
    if (!/^\s*\{/.test(payload.slice(0, 20).toString())) {
      throw new InputError("payload", "is Sparkplug B that is not decoded. Use a Sparkplug node to receive it.");
    }
  }
  const content = parsed(payload);
  const items: unknown[] = Array.isArray(content) ? content : [content];
  refuseIfTooMany(items.length);
  let count = 0;
  return items.map((item) => {
    const about = isRecord(item) ? item : undefined;
    const entries = Array.isArray(about?.metrics)
      ? sparkplugEntries(sparkplug?.sender ?? topic, about, about.metrics, declarations)
      : [];
    if (!Array.isArray(about?.metrics)) collect(entries, item, "", {}, timeField);
    refuseIfTooMany((count += entries.length));
    for (const entry of entries) {
      if (entry.time === undefined) entry.time = message.time ?? message.timestamp;
      if (sparkplug) entry.onChange = true;
    }
    return {
      topic,
      entries,
      whole: about !== undefined && valueKeyOf(about) === undefined,
      reactor: textOf(about?.reactor),
      simulated: about?.simulated === true,
    };
  });
}
