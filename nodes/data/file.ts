// Where the node's file comes from, and how it is to be read.
import { types } from "node:util";
import { InputError } from "../../lib/base/errors";
import type { FileSource } from "../../lib/calibration/data/source";
import { POCQUET_FILE } from "../../lib/calibration/pocquet-batches";
import type { FileContent } from "../../lib/tables/load";
import { checkBytes, type TableOptions } from "../../lib/tables/table";
import type { Message } from "../framework/node";
import type { DataSettings } from "./settings";

const SEPARATORS = { "": undefined, tab: "\t", semicolon: ";", comma: ",", bar: "|", space: " " } as const;

export function optionsOf(settings: DataSettings): TableOptions {
  const { timeZone, dateOrder, decimal, separator, encoding, sheet, headerLine, timeColumn, elapsedUnit } = settings;
  const options = { timeZone, dateOrder, decimal, encoding, sheet, headerLine, timeColumn, timeUnit: elapsedUnit };
  const given = Object.entries({ ...options, separator: SEPARATORS[separator] }).filter(([, value]) => value);
  return Object.fromEntries(given);
}

function contentOf({ payload, parts }: Message): FileContent {
  const refuse = (reason: string): never => {
    throw new InputError("msg.payload", reason);
  };
  const { type, data } = (payload ?? {}) as { type?: unknown; data?: unknown };
  // A buffer that has been through JSON.
  const content = type === "Buffer" && Array.isArray(data) ? Uint8Array.from(data) : payload;
  const isPiece = /^(?:string|buffer)$/.test(String((parts as { type?: unknown } | undefined)?.type));
  if (isPiece) refuse('is only a piece of a file. Set "file in" to output a single buffer.');
  if (typeof content === "string" && /^.+\.(?:csv|tsv|txt|xlsx?|json)$/i.test(content)) {
    refuse('is a file\'s name, and paths are never taken from messages. Set the path in this node, or use "file in".');
  }
  if (typeof content !== "string" && !types.isUint8Array(content) && !types.isArrayBuffer(content)) {
    return refuse(
      'must be a file, as a buffer or text. Wire "file in" or an upload before this node, or set "Data from".',
    );
  }
  checkBytes(typeof content === "string" ? content.length : content.byteLength);
  return content;
}

/** The name is only ever shown. */
function nameOf({ file, filename }: Message): string {
  const name = (file as { name?: unknown } | undefined)?.name ?? filename;
  return (typeof name === "string" && name.split(/[\\/]/).at(-1)?.slice(0, 100)) || "the file";
}

/** `path` is the configured one, made absolute. */
export function fileOf(settings: DataSettings, path: string, msg: Message): FileSource {
  const options = optionsOf(settings);
  if (settings.source === "pocquet") return { path: POCQUET_FILE, options };
  if (settings.source === "path") return { path, options };
  if (settings.source === "pasted") return { content: settings.text, name: "pasted text", options };
  return { content: contentOf(msg), name: nameOf(msg), options };
}
