// What Node-RED and the workers agree on in Redis.
import type { Redis } from "ioredis";

export const KEY_PREFIX = "n2o-flow";
const ROSTER = `${KEY_PREFIX}:roster`;
/** Who has been silent for this long has left. It also gives a worker time to restart in the middle of a job. */
const SILENCE_S = 10;
const ID_LENGTH = 36;

/** A queued part. BullMQ carries JSON, so the call is in base64. */
export interface Part {
  call: string;
  client: string;
}

export interface Member {
  role: "worker" | "client";
  version: string;
  id: string;
}

/** Each version has its own queue, so a worker can never take a part from another. */
export const queueName = (version: string): string => `parts-${version}`;

/** The list on which a client receives its outcomes. */
export const inboxOf = (client: string): string => `${KEY_PREFIX}:inbox:${client}`;

export const packReply = (id: string, outcome: Uint8Array): Buffer => Buffer.concat([Buffer.from(id), outcome]);

export function unpackReply(reply: Buffer): { id: string; outcome: Uint8Array } {
  return { id: reply.toString("utf8", 0, ID_LENGTH), outcome: new Uint8Array(reply.subarray(ID_LENGTH)) };
}

const entryOf = ({ role, version, id }: Member): string => `${role} ${version} ${id}`;

/** Says that `member` is here, and lists the versions of the other side. Redis's clock is used, as machines' differ. */
export async function checkIn(redis: Redis, member: Member): Promise<string[]> {
  const now = Number((await redis.time())[0]);
  await redis
    .multi()
    .zadd(ROSTER, now, entryOf(member))
    .zremrangebyscore(ROSTER, "-inf", now - SILENCE_S)
    .expire(ROSTER, SILENCE_S)
    .exec();
  const entries = (await redis.zrangebyscore(ROSTER, "-inf", "+inf")).map((entry) => entry.split(" "));
  return [...new Set(entries.flatMap(([role, version]) => (role === member.role ? [] : [version])))];
}
