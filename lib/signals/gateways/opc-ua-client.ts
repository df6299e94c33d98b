// The client node of node-red-contrib-opcua. Its topic is the node id, and its payload is one of: a bare value, with
// status and times on the message; a DataValue; a list of DataValues beside a list of nodes; a node's history.
import { matchName } from "../../measures/names";
import type { SensorMessage } from "../decode";
import { isRecord, recordsIn, textOf } from "../values";
import { annotate, annotationsOnMessage, tagReading } from "./annotations";
import { report, type Annotations, type Decoded, type Reading, type Source } from "./gateway";
import { collect, readTag } from "./plain-json";
import { isBadStatusCode } from "./quality-codes";
import { NODE_ID } from "./tag-path";

const isDataValue = (item: unknown): item is Record<string, unknown> =>
  isRecord(item) && isRecord(item.statusCode) && isRecord(item.value);

/** The Item node's name stands in for a node id, which may be a mere number. */
function fieldOf(topic: string, browseName: unknown): string {
  return NODE_ID.test(topic) && typeof browseName === "string" && matchName(browseName) ? browseName : "";
}

/** Reading a list turns its node ids from text into node-opcua's objects. */
function nodeIdOf(raw: unknown): string | undefined {
  return textOf(isRecord(raw) && "toJSON" in raw ? JSON.parse(JSON.stringify(raw)) : raw);
}

function history(result: Record<string, unknown>, field: string, about: Annotations, source: Source): Reading[] {
  if (isBadStatusCode(result.statusCode)) report(source, "history", "The server returned no history of this node.");
  if (result.continuationPoint) {
    report(source, "more history", "The server has more history than it sent. Read shorter periods.");
  }
  const values = recordsIn(isRecord(result.historyData) && result.historyData.dataValues);
  return values.map((value) => readTag(value, field, { ...about, historical: true }, source));
}

/** Undefined where the message is not from that node. */
export function opcUaClient(message: SensorMessage, content: unknown, source: Source): Decoded | undefined {
  const { topic } = source;
  if (topic === "subscriptionId") return { readings: [], whole: false };
  const { statusCode, sourceTimestamp, serverTimestamp } = message;
  const isHistory = isRecord(content) && "historyData" in content;
  const isList = Array.isArray(content) && content.length > 0 && content.every(isDataValue);
  const isBare = isRecord(statusCode) || (sourceTimestamp ?? serverTimestamp) !== undefined;
  if (!isHistory && !isList && !isBare && !isDataValue(content)) return undefined;

  // A source time is that of the last change, whether the value was read or subscribed to.
  const outer = { time: message.time ?? message.timestamp, onChange: true };
  const field = fieldOf(topic, message.browseName);
  if (isList) {
    const nodes = recordsIn(message.items);
    if (nodes.length !== content.length && topic === "") {
      report(source, "no nodes", "A list of OPC UA values came without its nodes. Wire the client's first output.");
      return { readings: [], whole: true };
    }
    const readings = content.map((value, index) => {
      const node = nodes.at(index);
      const id = nodeIdOf(node?.nodeId) ?? topic;
      return readTag(value, node ? fieldOf(id, node.browseName) : field, { ...outer, topic: id }, source);
    });
    return { readings, whole: false };
  }
  const onMessage = annotationsOnMessage(message);
  if (isHistory || isDataValue(content)) {
    const about = annotate(onMessage, outer, source);
    if (
      isHistory &&
      message.aggregate !== undefined &&
      !["raw", "ave", "interpolative"].includes(textOf(message.aggregate) ?? "")
    ) {
      report(source, "aggregate", "A history's minima and maxima are skipped. Read it raw.");
      return { readings: [], whole: false };
    }
    const readings = isHistory ? history(content, field, about, source) : [readTag(content, field, about, source)];
    return { readings, whole: false };
  }
  const about = annotate({ ...onMessage, statusCode, sourceTimestamp, serverTimestamp }, outer, source);
  if (!isRecord(content)) return { readings: [tagReading(field, content, about, source)], whole: false };
  const readings: Reading[] = [];
  collect(readings, content, "", about, source);
  return { readings, whole: true };
}
