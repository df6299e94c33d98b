// OPC UA PubSub in JSON (OPC 10000-14): network messages, data set messages with no network header, and the metadata
// that holds the units. A field is a bare value, a Variant or a DataValue.
import { isRecord, recordsIn, textOf } from "../values";
import { readingOf, tagReading, unitOf } from "./annotations";
import { declare, forget, type Annotations, type Gateway, type Reading, type Source } from "./gateway";
import { member, valueKeyOf } from "./keys";
import { collect, readTag } from "./plain-json";
import { isBadStatusCode } from "./quality-codes";

type Json = Record<string, unknown>;

const HEADER = ["datasetwriterid", "datasetwritername", "sequencenumber", "metadataversion"];
const STATUS_CODE_TYPE = 19;
const WRAPPER = ["body", "statuscode", "status", "sourcetimestamp", "uatype"];

const textIn = (object: Json, name: string): string | undefined => textOf(member(object, name));
const hasAny = (object: Json, names: string[]): boolean => names.some((name) => member(object, name) !== undefined);

/** Metadata comes on a topic of its own, so a writer is known by its publisher where that is named. */
function writerOf(message: Json, network: Json, { topic }: Source): string {
  const inTopic = /\/json\/(?:meta)?data\/([^/]+)/.exec(topic)?.[1];
  const publisher = textIn(message, "publisherid") ?? textIn(network, "publisherid") ?? inTopic ?? "";
  return `ua ${publisher} ${textIn(message, "datasetwriterid") ?? textIn(message, "datasetwritername") ?? ""} `;
}

function declareMetadata(message: Json, source: Source): void {
  const [metadata] = recordsIn(member(message, "metadata"));
  const fields = recordsIn(metadata && member(metadata, "fields"));
  if (fields.length === 0) return;
  const writers = [message, { ...message, DataSetWriterId: undefined }].map((each) => writerOf(each, each, source));
  for (const writer of writers.filter((key) => !key.endsWith("  "))) {
    forget(source, `${writer}unit `);
    declare(source, `${writer}name`, textIn(message, "datasetwritername") ?? textIn(metadata, "name"));
    for (const field of fields) {
      const properties = recordsIn(member(field, "properties"));
      const units = properties.find((property) => unitOf(member(property, "key"))?.endsWith("EngineeringUnits"));
      declare(source, `${writer}unit ${textIn(field, "name")}`, units && unitOf(member(units, "value")));
    }
  }
}

function readingsOf(message: Json, network: Json, outer: Annotations, source: Source): Reading[] {
  const type = textIn(message, "messagetype") ?? "ua-keyframe";
  if (!/^ua-(keyframe|deltaframe|data)$/.test(type)) return [];
  const writer = writerOf(message, network, source);
  const name = textIn(message, "datasetwritername") ?? declare(source, `${writer}name`);
  const prefix = name ?? `#${textIn(message, "datasetwriterid") ?? ""}`;
  const sendsChanges = declare(source, `${writer}deltas`, type === "ua-deltaframe" ? "yes" : undefined) !== undefined;
  // With no header of its own, a data set message is its fields.
  const payload = member(message, "payload");
  const about = isRecord(payload)
    ? { time: member(message, "timestamp") ?? outer.time, bad: outer.bad || isBadStatusCode(member(message, "status")) }
    : {};
  const fields = isRecord(payload) ? payload : hasAny(message, HEADER) ? {} : message;
  return Object.entries(fields).flatMap(([key, value]) => {
    const unit = declare(source, `${writer}unit ${key}`);
    const onChange = sendsChanges || (isRecord(value) && hasAny(value, ["sourcetimestamp"]));
    const inner = { ...outer, ...about, unit, onChange };
    const field = `${prefix}|${key}`;
    if (!isRecord(value)) return [readingOf(field, value, inner, source)];
    // Outside a DataValue, a bad field's status code stands in place of its value.
    const isStatusCode = hasAny(value, ["code"]) || (value.UaType ?? value.Type) === STATUS_CODE_TYPE;
    if (isStatusCode) return [tagReading(field, null, { ...inner, bad: true }, source)];
    const readings: Reading[] = [];
    if (valueKeyOf(value) === undefined && !hasAny(value, WRAPPER)) collect(readings, value, field, inner, source);
    else {
      const { Status, ...rest } = value;
      readings.push(readTag({ ...rest, statusCode: Status ?? rest.statusCode }, field, inner, source));
    }
    return readings;
  });
}

export const opcUaPubSub: Gateway = (object, outer, source) => {
  const type = textIn(object, "messagetype");
  const messages = member(object, "messages");
  const isDataSet = (item: Json): boolean => isRecord(member(item, "payload")) && hasAny(item, HEADER);
  if (!type?.startsWith("ua-") && !recordsIn(messages ?? object).some(isDataSet)) return undefined;
  if (type === "ua-metadata") declareMetadata(object, source);
  const readings = recordsIn(messages ?? object).flatMap((message) => readingsOf(message, object, outer, source));
  return { readings, whole: true };
};
