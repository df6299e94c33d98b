// Ignition: { tagPath, value, quality, timestamp } from its Node-RED nodes, alone or listed under `values` or `tags`,
// and { name, dataType, value, timestamp, qualityCode } from the UNS Transmitter, whose topic is the tag's path.
import { InputError } from "../../base/errors";
import { isRecord, recordsIn, textOf } from "../values";
import type { Gateway } from "./gateway";
import { readTag } from "./plain-json";

const hasPath = (item: unknown): boolean => isRecord(item) && typeof item.tagPath === "string";

function tagsIn(result: Record<string, unknown>, depth = 0): Record<string, unknown>[] {
  const list = result.values ?? result.tags;
  if (Array.isArray(list) && depth < 2) return recordsIn(list).flatMap((item) => tagsIn(item, depth + 1));
  return /^(Folder|Udt)/.test(textOf(result.tagType) ?? "") ? [] : [result];
}

export const ignition: Gateway = (object, outer, source) => {
  const result = isRecord(object.ignitionResult) ? object.ignitionResult : object;
  const isList = Array.isArray(result.values) && result.values.some(hasPath);
  const isUns =
    ["dataType", "name", "value"].every((key) => key in result) && ("qualityCode" in result || "quality" in result);
  if (result === object && !isList && !isUns && !hasPath(result)) return undefined;
  const error = textOf(object.errorMessage);
  if (error !== undefined) throw new InputError("payload", `is an error from Ignition: ${error}`);
  const tags = tagsIn(result);
  const readings = tags.map((tag) => {
    // The nodes' `statusCode` tells how the request went, with 1 for success. A tag's time is that of its last change.
    const { statusCode: _status, ...own } = tag;
    const field = textOf(tag.tagPath ?? tag.name) ?? "";
    return readTag({ value: null, ...own }, field, { ...outer, onChange: true }, source);
  });
  return { readings, whole: tags[0] !== result };
};
