// Parses a payload, and holds it to the size limit in whatever form it comes.
import { InputError } from "../../base/errors";
import type { SensorMessage } from "../decode";
import { SIGNAL_LIMITS } from "../settings";
import { sparkplugTopic } from "../sparkplug";
import { isLong, isRecord } from "../values";

const LINE_PROTOCOL = /^[^\s=]+(,\S+)? [^\s=]+=\S.* \d{10,19}\s*$/;

function refuseIfLarge(bytes: number): void {
  const limit = SIGNAL_LIMITS.bytesPerMessage;
  if (bytes <= limit) return;
  const parts = Math.ceil((1.1 * bytes) / limit);
  const advice =
    `Send it as ${parts} or more messages, oldest first. ` +
    "For a list, a Split node with a fixed length does that. At a gateway, lower the number of values per message.";
  throw new InputError("payload", `has ${bytes} bytes, more than the limit of ${limit} bytes. ${advice}`);
}

/** About what protobuf takes for a decoded payload: a byte for each key, and no quotes or digits. */
function protobufBytes(value: unknown): number {
  if (typeof value === "string") return 1 + Buffer.byteLength(value);
  if (typeof value === "number" || typeof value === "bigint" || isLong(value)) return 8;
  if (value instanceof Uint8Array) return value.length;
  if (typeof value !== "object" || value === null) return 1;
  return Object.values(value).reduce((sum: number, inner) => sum + 1 + protobufBytes(inner), 1);
}

function jsonBytes(value: object): number {
  try {
    return Buffer.byteLength(JSON.stringify(value));
  } catch {
    const withDigits = (_: string, inner: unknown): unknown => (typeof inner === "bigint" ? Number(inner) : inner);
    return Buffer.byteLength(JSON.stringify(value, withDigits));
  }
}

function sizeOf(value: object, isSparkplug: boolean): number {
  try {
    return isSparkplug ? protobufBytes(value) : jsonBytes(value);
  } catch {
    throw new InputError("payload", "holds itself, or is nested too deeply");
  }
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    try {
      // Telegraf writes one object to a line.
      return text
        .trim()
        .split(/(?<=\})\r?\n(?=\{)/)
        .map((line): unknown => JSON.parse(line));
    } catch {
      throw new InputError("payload", "starts as JSON but is not valid JSON");
    }
  }
}

/** The nodes for PI and Ignition can send their answer as the message itself. */
const isOwnContent = (message: SensorMessage): boolean =>
  message.payload === undefined && ["Items", "Good", "tagPath"].some((key) => key in message);

export function contentOf(message: SensorMessage): unknown {
  const { topic = "", payload, statusCode, headers } = message;
  if (typeof statusCode === "number" && isRecord(headers) && statusCode >= 300) {
    throw new InputError("statusCode", `the server answered with HTTP ${statusCode}, and no readings`);
  }
  const isSparkplug = sparkplugTopic(topic) !== undefined;
  if (typeof payload !== "string" && !(payload instanceof Uint8Array)) {
    const content = isOwnContent(message) ? message : payload;
    if (typeof content === "object" && content !== null) refuseIfLarge(sizeOf(content, isSparkplug));
    return content;
  }
  refuseIfLarge(Buffer.byteLength(payload));
  const text = typeof payload === "string" ? payload : new TextDecoder().decode(payload);
  if (isSparkplug && !/^\s*\{/.test(text)) {
    throw new InputError("payload", "is Sparkplug B that is not decoded. Use a Sparkplug node to receive it.");
  }
  if (/^\s*[[{"]/.test(text)) return parse(text);
  if (LINE_PROTOCOL.test(text.slice(0, 1000).split("\n")[0])) {
    throw new InputError("payload", 'is InfluxDB line protocol. In Telegraf\'s output, set data_format = "json".');
  }
  return text;
}
