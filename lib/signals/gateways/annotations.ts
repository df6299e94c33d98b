// Reads the time, unit, quality and reactor that stand beside a value, and reports what it cannot read.
import type { SensorMessage } from "../decode";
import { isRecord, readNumber, textOf } from "../values";
import { declare, report, type Annotations, type Reading, type Source } from "./gateway";
import { member, roleOf, type Role } from "./keys";
import { codeOf, isBadStatusCode, isClassicGood, judge, type Verdict } from "./quality-codes";

export const TIME_FIELD =
  /^(t|ts|_time)$|^([Tt]ime|TIME|[Dd]ate|DATE)[ _]?([Ss]tamp|STAMP|[Tt]ime|TIME)?( ?[[(].*)?$|^[sS]ourceTimestamp$/;
const LIKE_TIME = /[Tt]ime_?[Ss]tamp|^[Tt]ime[_A-Z](?!one)|ed(_a|A)t$/;

/** The time that an object states, and the keys that hold it. */
export function timeIn(object: Record<string, unknown>, timeField: string): { time?: unknown; keys: string[] } {
  if (timeField !== "" && Object.hasOwn(object, timeField)) return { time: object[timeField], keys: [timeField] };
  const keys = Object.keys(object).filter((key) => TIME_FIELD.test(key));
  const times = keys.filter((key) => !/^source/i.test(key)).map((key) => object[key]);
  const clock = times.find((time) => typeof time === "string" && /^\d\d?:\d\d/.test(time));
  const date = times.find((time) => time !== clock);
  const isSplit = typeof clock === "string" && typeof date === "string" && !date.includes(":");
  const stated = isSplit ? `${date} ${clock}` : (date ?? clock);
  const time = object.sourceTimestamp ?? object.SourceTimestamp ?? stated;
  return { time: time ?? object.serverTimestamp ?? object.ServerTimestamp ?? undefined, keys };
}

/** A unit as text, also from OPC UA's EUInformation. One that is only a number stays one, so that it is refused. */
export function unitOf(raw: unknown, depth = 0): string | undefined {
  if (!isRecord(raw) || depth > 4) return textOf(raw);
  const inner = ["displayname", "text", "symbol", "abbreviation", "body", "value", "name", "unitid"];
  return inner.reduce<string | undefined>((unit, key) => unit ?? unitOf(member(raw, key), depth + 1), undefined);
}

const isEmpty = (raw: unknown): boolean => raw === undefined || raw === null || raw === "";
const shown = (raw: unknown): string => (typeof raw === "boolean" ? String(raw) : (textOf(raw)?.slice(0, 40) ?? "…"));

const zeroKey = ({ topic }: Source, key: string): string => `quality 0 ${topic.slice(0, 200)} ${key}`;

function learnZero(source: Source, key: string, meaning: "good" | "bad"): void {
  const name = zeroKey(source, key);
  if (source.declarations.get(name) === meaning) return;
  declare(source, name, meaning);
  source.hasLearned = true;
}

function verdictOf(key: string, role: Role, raw: unknown, source: Source): Verdict {
  const code = codeOf(raw);
  if (role === "good" || role === "bad") {
    const isYes = raw === true || code === 1 || /^(true|yes)$/i.test(shown(raw));
    const isNo = raw === false || code === 0 || /^(false|no|none)$/i.test(shown(raw));
    if (isYes || isNo) return isYes === (role === "good") ? "good" : "bad";
    return role === "bad" && !Number.isNaN(code) ? "bad" : typeof raw === "string" ? judge(raw) : "unknown";
  }
  // Under a key that we do not know, only words are plain: true may as well mean a fault.
  if (role === "like-quality") return typeof raw === "string" && Number.isNaN(code) ? judge(raw) : "unknown";
  const verdict = judge(raw);
  if (role === "status-code" && !isBadStatusCode(raw) && verdict !== "overridden") return "good";
  if (isClassicGood(code)) learnZero(source, key, "bad");
  return verdict === "zero" && declare(source, zeroKey(source, key)) === "bad" ? "bad" : verdict;
}

/** Adds one key's word on quality to `about`. False where it is not understood. */
export function addQuality(about: Annotations, key: string, role: Role, raw: unknown, source: Source): boolean {
  const verdict = isEmpty(raw) ? "good" : verdictOf(key, role, raw, source);
  if (verdict === "bad") about.bad = true;
  if (verdict === "zero") about.zeroQuality = key;
  if (verdict === "overridden") reportOverride(source);
  return verdict !== "unknown";
}

export function reportOverride(source: Source): void {
  report(source, "override", "A value is marked as entered by hand. It is used as if it were measured.");
}

/** Adds one key's word on quality or unit to `about`, or else reports it. */
export function addAnnotation(about: Annotations, key: string, role: Role, raw: unknown, source: Source): void {
  if (isEmpty(raw)) return;
  const unit = role === "unit" ? unitOf(raw) : undefined;
  if (unit !== undefined) return void (about.unit = unit);
  if (role.endsWith("unit")) {
    const advice = "Readings are used without it, so state their unit in the mapping table.";
    return report(source, key, `"${key}": ${shown(raw)} looks like a unit, but is not understood. ${advice}`);
  }
  if (addQuality(about, key, role, raw, source)) return;
  const isCode = !Number.isNaN(codeOf(raw));
  const isFault =
    isCode && (key === "quality" || role === "status-code" || declare(source, zeroKey(source, key)) === "good");
  if (isFault) about.bad = true;
  const outcome = `Such readings are ${isFault ? "kept out" : "used"}. Send true and false, or "good" and "bad".`;
  report(
    source,
    `${key} ${isFault}`,
    `"${key}": ${shown(raw)} looks like a quality, but is not understood. ${outcome}`,
  );
}

/** What an object that holds one value says about it, on top of what the objects around it have said. */
export function annotate(object: Record<string, unknown>, outer: Annotations, source: Source): Annotations {
  const about = { ...outer };
  const keys = Object.keys(object);
  if (keys.length === 0) return about;
  const { time, keys: timeKeys } = timeIn(object, source.timeField);
  if (time !== undefined) about.time = time;
  if (object.lab === true) about.lab = true;
  about.reactor = textOf(member(object, "reactor")) ?? outer.reactor;
  for (const key of keys) {
    const role = roleOf(key);
    if (role) addAnnotation(about, key, role, object[key], source);
    else if (about.time === undefined && !timeKeys.includes(key) && LIKE_TIME.test(key) && !isEmpty(object[key])) {
      report(source, key, `"${key}" looks like a time, but is not read. If it is the reading's, set it as Time field.`);
    }
  }
  return about;
}

/** The qualities and units that stand beside the payload, or among MQTT 5's user properties. */
export function annotationsOnMessage(message: SensorMessage): Record<string, unknown> {
  const found: Record<string, unknown> = isRecord(message.userProperties) ? { ...message.userProperties } : {};
  // The payload may be the message itself. Other nodes leave a status or an error of their own on a message.
  if (message.payload === undefined) return found;
  for (const key in message) {
    const role = roleOf(key);
    const isOwn = (role === "status" || role === "status-code") && !isRecord(message[key]);
    if (role === "quality" || role === "unit" || role === "good" || isOwn) found[key] = message[key];
  }
  return found;
}

/**
 * A quality of 0 counts as good, with a warning, until its sender shows OPC DA's codes. A value of 0 with it is what a
 * failed OPC DA tag sends, so that is kept out until the sender has put a 0 on some other value.
 */
function isBadAtZero(key: string, value: unknown, source: Source): boolean {
  const name = zeroKey(source, key);
  if (!source.declarations.has(name) && Math.abs(readNumber(value).value) > 0) learnZero(source, key, "good");
  const isBad = source.declarations.get(name) !== "good";
  const outcome = isBad ? "Readings of 0 with it are kept out" : "It is taken as good";
  const advice = 'Send "good" and "bad", or call an OPC UA code "statusCode".';
  report(source, `${key} zero ${isBad}`, `"${key}": 0 is good in OPC UA, but bad in OPC DA. ${outcome}. ${advice}`);
  return isBad;
}

export function readingOf(field: string, value: unknown, annotations: Annotations, source: Source): Reading {
  const { time, unit, lab, onChange, historical, topic, reactor, zeroQuality } = annotations;
  const bad = annotations.bad === true || (zeroQuality !== undefined && isBadAtZero(zeroQuality, value, source));
  return { field, value, time, unit, lab, bad, onChange, historical, topic, reactor };
}

/** As `readingOf`, for a tag of its own: a failed one often has no value, and that must still end the last good one. */
export function tagReading(field: string, value: unknown, about: Annotations, source: Source): Reading {
  const reading = readingOf(field, value ?? null, about, source);
  if (reading.unit === undefined && !reading.bad) return reading;
  // It may lack its unit too, without which a name such as "N2O" is no known sensor.
  const unit = declare(
    source,
    `unit of ${(about.topic ?? source.topic).slice(0, 200)} ${field.slice(0, 300)}`,
    reading.unit,
  );
  return reading.bad ? { ...reading, unit, value: isEmpty(value) ? NaN : value } : reading;
}
