// Takes a message of any supported shape apart into named, still unchecked, entries.
import { InputError } from "../base/errors";
import { annotate, annotationsOnMessage } from "./gateways/annotations";
import type { Decoded, Gateway, Source } from "./gateways/gateway";
import { ignition } from "./gateways/ignition";
import { kepware } from "./gateways/kepware";
import { opcUaClient } from "./gateways/opc-ua-client";
import { opcUaPubSub } from "./gateways/opc-ua-pubsub";
import { contentOf } from "./gateways/payload";
import { piWebApi } from "./gateways/pi-web-api";
import { plainJson } from "./gateways/plain-json";
import { isCurrentDeath, sparkplugB } from "./gateways/sparkplug-b";
import { telegraf } from "./gateways/telegraf";
import { sparkplugTopic, type Declarations } from "./sparkplug";
import { isRecord, textOf } from "./values";

export { TIME_FIELD } from "./gateways/annotations";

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

/** Telegraf goes before Sparkplug, since both send a list called `metrics`. */
const GATEWAYS: Gateway[] = [telegraf, sparkplugB, kepware, opcUaPubSub, piWebApi, ignition];
/** Each new name has to be recognised, which takes far longer than a reading does. */
const MOST_NAMES = 10_000;

export function decode(message: SensorMessage, context: DecodeContext): Row[] {
  const { topic = "" } = message;
  const type = sparkplugTopic(topic)?.type;
  if (type?.endsWith("DEATH")) {
    const isCurrent = isCurrentDeath(topic, message.payload, context.declarations);
    return isCurrent ? [{ topic, entries: [], whole: true, offline: true }] : [];
  }
  if (type !== undefined && !/^[ND](BIRTH|DATA)$/.test(type)) return [];
  const content = contentOf(message);
  const pass = (): { rows: Row[]; source: Source } => {
    const { timeField, declarations } = context;
    const source: Source = { topic, timeField, declarations, warnings: new Map(), hasLearned: false };
    return { rows: rowsOf(message, content, source), source };
  };
  // What a later reading shows of its sender's quality codes holds for the earlier ones too.
  const first = pass();
  const { rows, source } = first.source.hasLearned ? pass() : first;
  refuseTooManyNames(rows);
  for (const [key, text] of source.warnings) context.warn(key, text);
  return rows;
}

function rowsOf(message: SensorMessage, content: unknown, source: Source): Row[] {
  const fromClient = opcUaClient(message, content, source);
  if (fromClient) return split(fromClient, source.topic);
  const outer = annotate(annotationsOnMessage(message), { time: message.time ?? message.timestamp }, source);
  const isList = Array.isArray(content);
  return (isList ? content : [content]).flatMap((item: unknown) => {
    if (!isRecord(item)) return split(plainJson(item, outer, source, isList), source.topic);
    let decoded: Decoded | undefined;
    for (const gateway of GATEWAYS) decoded ??= gateway(item, outer, source);
    const about = { reactor: textOf(item.reactor), simulated: item.simulated === true };
    return split(decoded ?? plainJson(item, outer, source, isList), source.topic, about);
  });
}

/** One row for each topic and reactor that the readings name. */
function split({ readings, whole }: Decoded, ownTopic: string, about: Pick<Row, "reactor" | "simulated"> = {}): Row[] {
  const rows = new Map<string, Row>();
  let row: Row | undefined;
  for (const reading of readings) {
    const { topic = ownTopic, reactor = about.reactor } = reading;
    if (row?.topic !== topic || row.reactor !== reactor) {
      const key = `${topic}\n${reactor ?? ""}`;
      row = rows.get(key) ?? { topic, entries: [], whole, reactor, simulated: about.simulated };
      rows.set(key, row);
    }
    row.entries.push(reading);
  }
  return [...rows.values()];
}

function refuseTooManyNames(rows: Row[]): void {
  if (rows.reduce((count, { entries }) => count + entries.length, 0) <= MOST_NAMES) return;
  const names = new Set(rows.flatMap(({ topic, entries }) => entries.map(({ field }) => `${topic}\n${field}`)));
  if (names.size <= MOST_NAMES) return;
  throw new InputError("payload", `names more than the limit of ${MOST_NAMES} tags. Send only those that are needed.`);
}
