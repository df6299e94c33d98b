// Telegraf's JSON: { name, tags, fields, timestamp }, alone or as a batch in { metrics: [] }.
import { isRecord, recordsIn, textOf } from "../values";
import { annotate } from "./annotations";
import type { Annotations, Gateway, Reading, Source } from "./gateway";
import { member, roleOf, valueKeyOf } from "./keys";
import { collect, readTag } from "./plain-json";
import { namesQuantity } from "./tag-path";

const REACTOR_TAGS = ["reactor", "tank", "lane", "basin"];
/** These say nothing of which sensor it is. */
const OTHER_TAGS = new Set([...REACTOR_TAGS, "host", "topic"]);

const isMetric = (item: unknown): boolean =>
  isRecord(item) && isRecord(item.fields) && ("tags" in item || "name" in item);

function reactorIn(tags: Record<string, unknown>): string | undefined {
  for (const key of REACTOR_TAGS) {
    const name = textOf(member(tags, key));
    if (name !== undefined) return key !== "reactor" && /^\d+$/.test(name) ? `${key} ${name}` : name;
  }
  return undefined;
}

function readingsOf(metric: Record<string, unknown>, outer: Annotations, source: Source): Reading[] {
  const [tags, fields] = [metric.tags, metric.fields].map((part) => (isRecord(part) ? part : {}));
  const name = textOf(metric.name) ?? "";
  const about = annotate(tags, annotate(metric, outer, source), source);
  about.reactor = reactorIn(tags) ?? about.reactor;
  // The MQTT input keeps the topic that it read from.
  about.topic = textOf(tags.topic);
  if (name.includes("opcua_listener")) about.onChange = true;
  const keys = Object.keys(tags).filter((key) => !OTHER_TAGS.has(key.toLowerCase()) && !roleOf(key));
  const series = [name, ...keys.toSorted().map((key) => `${key}=${textOf(tags[key]) ?? ""}`)].join(",");
  const readings: Reading[] = [];
  if (valueKeyOf(fields)) {
    const sensor = [...keys.map((key) => textOf(tags[key]) ?? ""), name].find(namesQuantity);
    if (sensor === undefined && (about.topic !== undefined || namesQuantity(source.topic))) {
      return [readTag(fields, "", about, source)];
    }
    readings.push(readTag(fields, sensor ?? name, about, source));
  } else {
    const { DataType: _type, ...values } = fields;
    collect(readings, values, "", about, source);
  }
  for (const reading of readings) reading.field = `#${series.replaceAll("|", " ")}|${reading.field}`;
  return readings;
}

export const telegraf: Gateway = (object, outer, source) => {
  const isBatch = Array.isArray(object.metrics) && object.metrics.some(isMetric);
  if (!isBatch && !isMetric(object)) return undefined;
  const readings = recordsIn(isBatch ? object.metrics : object).flatMap((metric) => readingsOf(metric, outer, source));
  // The OPC UA inputs make a metric of each node.
  const isOneOfMany =
    isRecord(object.fields) && ("Quality" in object.fields || valueKeyOf(object.fields) !== undefined);
  return { readings, whole: !isOneOfMany };
};
