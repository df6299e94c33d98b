import { codeVersion } from "../../base/built";
import { randomUUID } from "node:crypto";
import type { Queue } from "bullmq";
import type { Redis } from "ioredis";
import { messageOf } from "../../base/errors";
import { CancelledError, type Workers } from "../threads";
import { connect, loadLibrary, patiently, placeOf, type RedisAccess } from "./connection";
import { checkIn, inboxOf, KEY_PREFIX, queueName, unpackReply, type Member, type Part } from "./protocol";

/** Parts of one job that are queued at once, which is also the most threads that one job can keep busy. */
const WIDTH = 64;
const CHECK_INTERVAL_MS = 1000;
const KEEP_FAILURES_S = 600;

interface Waiter {
  resolve(outcome: Uint8Array): void;
  reject(error: Error): void;
  isQueued: boolean;
}

/** One spell of being connected. Any fault ends it and fails the parts in hand; the next part starts another. */
class Session {
  private hasEnded = false;
  private readonly waiters = new Map<string, Waiter>();
  private readonly queue: Queue<Part>;
  private checkedAt = 0;

  constructor(
    private readonly place: string,
    private readonly member: Member,
    private readonly redis: Redis,
    private readonly listener: Redis,
    private readonly onEnd: () => void,
  ) {
    this.queue = new (loadLibrary("bullmq").Queue)<Part>(queueName(member.version), {
      connection: redis,
      prefix: KEY_PREFIX,
      defaultJobOptions: { removeOnComplete: true, removeOnFail: { age: KEEP_FAILURES_S } },
    });
    // The command that met the error reports it.
    this.queue.on("error", () => {});
    this.listen().catch((error: unknown) => this.lose(error));
  }

  run(call: Uint8Array, signal: AbortSignal): Promise<Uint8Array> {
    if (signal.aborted || this.hasEnded) return Promise.reject(new CancelledError());
    const id = randomUUID();
    const cancel = (): void => this.withdraw(id, new CancelledError());
    signal.addEventListener("abort", cancel);
    return new Promise<Uint8Array>((resolve, reject) => {
      const waiter = { resolve, reject, isQueued: false };
      this.waiters.set(id, waiter);
      this.queue
        .add("part", { call: Buffer.from(call).toString("base64"), client: this.member.id }, { jobId: id })
        .then(
          () => (waiter.isQueued = true),
          (error: unknown) => this.lose(error),
        );
    }).finally(() => signal.removeEventListener("abort", cancel));
  }

  end(reason: Error): void {
    if (this.hasEnded) return;
    this.hasEnded = true;
    this.onEnd();
    for (const waiter of this.waiters.values()) waiter.reject(reason);
    this.waiters.clear();
    this.queue.close().catch(() => {});
    this.redis.disconnect();
    this.listener.disconnect();
  }

  private lose(error: unknown): void {
    this.end(new Error(`${this.place} went away (${messageOf(error)}). Run the job again once it is back.`));
  }

  /** A part that a worker has begun runs to its end, and its outcome is dropped. */
  private withdraw(id: string, reason: Error): void {
    this.waiters.get(id)?.reject(reason);
    if (this.waiters.delete(id)) this.queue.remove(id).catch(() => {});
  }

  private async listen(): Promise<void> {
    const inbox = inboxOf(this.member.id);
    while (!this.hasEnded) {
      const [, reply] = (await patiently(this.listener.blpopBuffer(inbox, CHECK_INTERVAL_MS / 1000))) ?? [];
      if (reply) this.deliver(reply);
      if (this.waiters.size === 0 || Date.now() - this.checkedAt < CHECK_INTERVAL_MS) continue;
      this.checkedAt = Date.now();
      await patiently(this.checkWorkers());
      if (!reply) await patiently(this.checkParts());
    }
  }

  private deliver(reply: Buffer): void {
    const { id, outcome } = unpackReply(reply);
    this.waiters.get(id)?.resolve(outcome);
    this.waiters.delete(id);
  }

  private async checkWorkers(): Promise<void> {
    const { version } = this.member;
    const versions = await checkIn(this.redis, this.member);
    if (versions.includes(version)) return;
    const reason =
      versions.length === 0
        ? `No worker is connected to ${this.place}. Start one with n2o-flow-worker.`
        : `The workers on ${this.place} are refused: they run N2O Flow ${versions.join(" and ")}, not ${version}.`;
    for (const id of this.waiters.keys()) this.withdraw(id, new Error(reason));
  }

  /** Finds parts that will never be answered. A worker replies before it finishes a part, hence the look at the inbox. */
  private async checkParts(): Promise<void> {
    const ids = [...this.waiters].flatMap(([id, { isQueued }]) => (isQueued ? [id] : []));
    const jobs = await Promise.all(ids.map((id) => this.queue.getJob(id)));
    if ((await this.redis.llen(inboxOf(this.member.id))) > 0) return;
    jobs.forEach((job, k) => {
      if (!job) this.withdraw(ids[k], new Error(`${this.place} lost a part of the job. Run the job again.`));
      else if (job.finishedOn) this.withdraw(ids[k], new Error(`A queue worker failed: ${job.failedReason}`));
    });
  }
}

async function openSession(access: RedisAccess, onEnd: () => void): Promise<Session> {
  loadLibrary("bullmq");
  const member: Member = { role: "client", version: await codeVersion(), id: randomUUID() };
  const redis = await connect(access, "end");
  try {
    return new Session(placeOf(access), member, redis, await connect(access, "end"), onEnd);
  } catch (error) {
    redis.disconnect();
    throw error;
  }
}

/** Hands parts to the workers on a Redis queue. It connects on first use, and again after a fault. */
export function queueWorkers(access: RedisAccess): Workers {
  let session: Promise<Session> | undefined;
  const forget = (): void => {
    session = undefined;
  };
  return {
    width: WIDTH,
    async run(call, signal) {
      if (!session) (session = openSession(access, forget)).catch(forget);
      return (await session).run(call, signal);
    },
    async close() {
      (await session?.catch(() => undefined))?.end(new CancelledError());
    },
  };
}
