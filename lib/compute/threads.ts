import { join } from "node:path";
import { Piscina } from "piscina";
import { BUILT_LIBRARY } from "../base/built";
import { messageOf } from "../base/errors";
import type { Work } from "./thread";

/** Long enough that a flow's next job finds compiled code. */
const IDLE_MS = 10 * 60_000;
/** A job that outgrows this fails alone, without taking Node-RED with it. */
const HEAP_MB = 2048;

/** Where the parts of a job run: on local threads or on a queue. */
export interface Workers {
  /** How many parts one job keeps under way. */
  readonly width: number;
  run(call: Uint8Array, signal: AbortSignal): Promise<Uint8Array>;
  close(): Promise<void>;
}

export class CancelledError extends Error {
  override readonly name = "AbortError";

  constructor() {
    super("The job was cancelled");
  }
}

/** Worker threads that start on first use and never keep the process alive while idle. */
export class Threads {
  private pool?: Piscina<Work, Uint8Array>;

  constructor(
    private readonly count: number,
    private readonly priority: "background" | "live",
    /** More room for short-lived objects, for work that makes very many. */
    private readonly youngMb = 48,
  ) {}

  /** Aborting ends the thread that has the work, however busy it is. */
  async run(work: Work, signal?: AbortSignal): Promise<Uint8Array> {
    this.pool ??= this.start();
    try {
      return await this.pool.run(work, { signal, transferList: work.job ? [work.job.port] : [] });
    } catch (error) {
      throw signal?.aborted ? new CancelledError() : new Error(`A worker thread stopped: ${messageOf(error)}`);
    }
  }

  async close(): Promise<void> {
    const pool = this.pool;
    this.pool = undefined;
    await pool?.destroy();
  }

  private start(): Piscina<Work, Uint8Array> {
    const pool = new Piscina<Work, Uint8Array>({
      filename: join(BUILT_LIBRARY, "compute/thread.js"),
      name: "work",
      minThreads: 0,
      maxThreads: this.count,
      idleTimeout: IDLE_MS,
      recordTiming: false,
      workerData: { background: this.priority === "background" },
      resourceLimits: { maxOldGenerationSizeMb: HEAP_MB, maxYoungGenerationSizeMb: this.youngMb },
    });
    // Work in hand is rejected by itself. An idle thread that dies is replaced, and must not crash the process.
    pool.on("error", () => {});
    return pool;
  }
}
