import { codeVersion } from "../../base/built";
import { randomUUID } from "node:crypto";
import { messageOf } from "../../base/errors";
import { Threads } from "../threads";
import { connect, loadLibrary, placeOf, type RedisAccess } from "./connection";
import { checkIn, inboxOf, KEY_PREFIX, packReply, queueName, type Member, type Part } from "./protocol";

const CHECK_IN_MS = 1000;
/** A dead worker's parts go to another after about this long. Threads do the computing, so locks are renewed on time. */
const LOCK_MS = 4000;
/** A part that has outlived this many workers is what kills them. */
const MOST_HANDOVERS = 3;
/** Outcomes for a Node-RED that has gone do not stay in Redis. */
const INBOX_LIFE_S = 600;

export interface QueueWorker {
  version: string;
  /** Finishes the parts in hand first. */
  stop(): Promise<void>;
}

/** Takes parts from the queue and runs them on `threadCount` threads. It outlasts a restart of Redis. */
export async function startWorker(
  access: RedisAccess,
  threadCount: number,
  report: (line: string) => void,
): Promise<QueueWorker> {
  const { Worker } = loadLibrary("bullmq");
  const member: Member = { role: "worker", version: await codeVersion(), id: randomUUID() };
  const redis = await connect(access, "reconnect");
  const threads = new Threads(threadCount, "background");
  let lastLine = "";
  const reportOnce = (line: string): void => {
    if (line !== lastLine) report((lastLine = line));
  };

  const worker = new Worker<Part>(
    queueName(member.version),
    async ({ id = "", data }) => {
      const outcome = await threads.run({ call: Buffer.from(data.call, "base64") });
      const inbox = inboxOf(data.client);
      await redis.multi().rpush(inbox, packReply(id, outcome)).expire(inbox, INBOX_LIFE_S).exec();
    },
    {
      connection: redis,
      prefix: KEY_PREFIX,
      concurrency: threadCount,
      lockDuration: LOCK_MS,
      stalledInterval: LOCK_MS / 4,
      maxStalledCount: MOST_HANDOVERS,
      runRetryDelay: CHECK_IN_MS,
    },
  );
  worker.on("error", (error) => reportOnce(`${placeOf(access)}: ${messageOf(error)}`));
  worker.on("stalled", () => reportOnce("Took over the parts of a worker that stopped."));
  redis.on("ready", () => reportOnce(`${placeOf(access)} is back.`));

  async function announce(): Promise<void> {
    if (redis.status !== "ready") return;
    const others = (await checkIn(redis, member)).filter((version) => version !== member.version);
    if (others.length > 0)
      reportOnce(`Refused by a Node-RED that runs N2O Flow ${others[0]}. Install that version here.`);
  }
  await announce();
  const timer = setInterval(() => void announce().catch(() => {}), CHECK_IN_MS);

  return {
    version: member.version,
    async stop() {
      await worker.close(redis.status !== "ready");
      clearInterval(timer);
      await threads.close();
      redis.disconnect();
    },
  };
}
