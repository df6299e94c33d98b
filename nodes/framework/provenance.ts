// Where a message's content came from: `msg.import` on a file's rows, and `msg.recorded` on samples.
import { z } from "zod";
import type { Sample } from "../../lib/signals/sample";
import type { Message } from "./node";

const importSchema = z.object({
  name: z.string().max(500),
  bytes: z.int().nonnegative(),
  sha256: z.string().max(64),
  reading: z.string().max(64),
  by: z.string().max(200).optional(),
});
/** A file, and a digest of how it was read. */
export type ImportMark = z.infer<typeof importSchema>;

/** Rows may still be on their way through a broker for this long after a replay has ended. */
const LINGER_MS = 60_000;
const replays = new Set<{ topic: string; mark: ImportMark; times: Float64Array }>();

/** A broker passes on only topic and payload, so rows that come back through one are known by those. Gives the end. */
export function beginReplay(topic: string, mark: ImportMark, times: Float64Array): () => void {
  const replay = { topic, mark, times };
  replays.add(replay);
  return () => void setTimeout(() => replays.delete(replay), LINGER_MS).unref();
}

export function importOf({ import: mark, topic, payload, qos }: Message): ImportMark | undefined {
  if (mark !== undefined) return importSchema.safeParse(mark).data;
  if (replays.size === 0 || qos === undefined) return undefined;
  const text = typeof payload === "string" || Buffer.isBuffer(payload) ? String(payload) : JSON.stringify(payload);
  const time = Date.parse(
    /"time":"([^"]+Z)"\}$|"time":"([^"]+Z)","simulated"/
      .exec(text ?? "")
      ?.slice(1)
      .join("") ?? "",
  );
  return [...replays].findLast(
    ({ topic: own, times }) => own === topic && time >= times[0] && time <= times[times.length - 1],
  )?.mark;
}

/** Says that the readings behind a sample are in a plant's record, and lets a later node see whether it is unchanged. */
export interface Recorded {
  plant: string;
  /** The reactor's key. */
  reactor: string;
  /** The sample's own label, time and values. */
  name: string;
  time: number;
  values: Sample["values"];
  /** The time of the reactor's sample before. */
  previous?: number;
}

export function recordedOf({ recorded }: Message): Recorded | undefined {
  const { plant, reactor, values } = (recorded ?? {}) as Partial<Recorded>;
  return typeof plant === "string" && typeof reactor === "string" && values ? (recorded as Recorded) : undefined;
}
