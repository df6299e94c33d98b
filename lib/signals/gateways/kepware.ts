// Kepware's IoT Gateway: { timestamp, values: [{ id, v, q, t }] } from its MQTT and REST clients, and
// { readResults: [{ id, s, r, v, t }] } from its REST server.
import { isRecord, recordsIn, textOf } from "../values";
import { annotate, tagReading } from "./annotations";
import { report, type Gateway } from "./gateway";

const isTag = (item: unknown): boolean =>
  isRecord(item) &&
  typeof item.id === "string" &&
  (("v" in item && "t" in item) || typeof (item.q ?? item.s) === "boolean");

export const kepware: Gateway = (object, outer, source) => {
  const list = object.readResults ?? object.values;
  const isList = Array.isArray(list) && list.some(isTag);
  // A tag's id always holds its channel and device.
  if (!isList && !(isTag(object) && "v" in object && /\..+\./.test(String(object.id)))) return undefined;
  // `t` is the time of the last change, also where every tag is sent with each message.
  const envelope = { ...(isList ? annotate(object, outer, source) : outer), onChange: true };
  const readings = recordsIn(isList ? list : object).map((tag) => {
    const id = textOf(tag.id) ?? "";
    const about = annotate(tag, envelope, source);
    // A tag that was never read has the time 0. Kepware's codes are OPC DA's.
    if (about.time === 0) about.time = envelope.time;
    if (tag.s === false || about.zeroQuality !== undefined) about.bad = true;
    if (tag.s === false) report(source, id, `Kepware could not read "${id}": ${textOf(tag.r) ?? "no reason given"}`);
    return tagReading(id, tag.v, about, source);
  });
  return { readings, whole: isList };
};
