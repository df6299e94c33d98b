// JSON that also keeps Float64Arrays, infinities and NaN, for state that is stored.
import { createHash } from "node:crypto";

const ARRAY_TAG = "$float64";
const NUMBER_TAG = "$number";

function encode(_key: string, value: unknown): unknown {
  if (typeof value === "number") return Number.isFinite(value) ? value : { [NUMBER_TAG]: String(value) };
  if (!(value instanceof Float64Array)) return value;
  return { [ARRAY_TAG]: Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString("base64") };
}

function decode(_key: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (NUMBER_TAG in value) return Number(value[NUMBER_TAG]);
  if (!(ARRAY_TAG in value)) return value;
  return new Float64Array(Uint8Array.from(Buffer.from(String(value[ARRAY_TAG]), "base64")).buffer);
}

export const toJson = (value: unknown): string => JSON.stringify(value, encode);

export const fromJson = <Value>(text: string): Value =>
  JSON.parse(text, text.includes(ARRAY_TAG) || text.includes(NUMBER_TAG) ? decode : undefined) as Value;

export const sha256 = (content: string | Uint8Array): string => createHash("sha256").update(content).digest("hex");

/** Short, and different for different values. */
export const digestOf = (value: unknown): string => sha256(JSON.stringify(value)).slice(0, 16);
