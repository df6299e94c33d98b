// Sparkplug B payloads, once a Sparkplug node has decoded them from protobuf.
import { refuseIfTooMany, textOf, type Entry } from "./decode";
import { isRecord, readNumber } from "./values";

export interface SparkplugTopic {
  type: string;
  /** group/node or group/node/device: the topic without what changes from one message to the next. */
  sender: string;
}

export function sparkplugTopic(topic: string): SparkplugTopic | undefined {
  if (!topic.startsWith("spBv1.0/")) return undefined;
  const [, group, type = "", ...rest] = topic.split("/");
  return { type, sender: [group, ...rest].join("/") };
}

const GOOD = 192;
const MOST_METRICS = 50_000;
const VALUE_FIELDS = ["value", "doubleValue", "floatValue", "longValue", "intValue", "stringValue"];

function property(metric: Record<string, unknown>, name: string): unknown {
  const entry = isRecord(metric.properties) ? metric.properties[name] : undefined;
  return isRecord(entry) ? entry.value : entry;
}

/** What birth messages declare: each alias's name, and each name's unit. Plain JSON as a list of pairs. */
export type Declarations = Map<string, string>;

export function sparkplugEntries(
  sender: string,
  payload: Record<string, unknown>,
  metrics: unknown[],
  declared: Declarations,
): Entry[] {
  refuseIfTooMany(metrics.length);
  const declare = (key: string, value: string | undefined): string | undefined => {
    if (value !== undefined && (declared.size < MOST_METRICS || declared.has(key))) declared.set(key, value);
    return value ?? declared.get(key);
  };
  return metrics.filter(isRecord).map((metric) => {
    const alias = readNumber(metric.alias).value;
    const name = textOf(metric.name);
    const field = (Number.isNaN(alias) ? name : declare(`${sender} alias ${alias}`, name)) ?? `alias ${alias}`;
    const quality = property(metric, "Quality");
    const isNull = metric.isNull === true || metric.is_null === true;
    const valueField = VALUE_FIELDS.find((key) => Object.hasOwn(metric, key));
    return {
      field,
      value: isNull || valueField === undefined ? null : metric[valueField],
      // Protobuf decoders fill in 0 for a time that was not sent.
      time: [metric.timestamp, payload.timestamp].find((time) => time && readNumber(time).value !== 0),
      unit: declare(`${sender} unit ${field}`, textOf(property(metric, "engUnit"))),
      bad: typeof quality === "number" && quality !== GOOD,
      historical: metric.isHistorical === true || metric.is_historical === true,
    };
  });
}
