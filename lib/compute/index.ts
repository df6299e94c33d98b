import { setMaxListeners } from "node:events";
import { availableParallelism } from "node:os";
import { MessageChannel } from "node:worker_threads";
import type { Task } from "../base/task";
import { CancelledError, Threads, type Workers } from "./threads";
import { decodeOutcome, encodeCall, type Reply, type Request } from "./wire";

export interface RunOptions {
  /** Aborting rejects the run with an error named "AbortError". */
  signal?: AbortSignal;
  onProgress?: (fraction: number, label?: string) => void;
  /** Uses the thread that is reserved for short, live work. No progress, and no fanning out. */
  live?: boolean;
}

export interface Compute {
  run<Input, Output>(task: Task<Input, Output>, input: Input, options?: RunOptions): Promise<Output>;
  close(): Promise<void>;
}

/** Jobs past this many wait their turn. */
const JOBS_AT_ONCE = 4;

export function localWorkers(count = availableParallelism()): Workers {
  const threads = new Threads(count, "background");
  return {
    // Outputs are taken in order, so some slack keeps threads busy behind a slow part.
    width: 4 * count,
    run: (call, signal) => threads.run({ call }, signal),
    close: () => threads.close(),
  };
}

/** Each job runs on a thread of its own and hands its parts to `workers`. The event loop only passes bytes on. */
export function createCompute(workers: Workers): Compute {
  const jobs = new Threads(JOBS_AT_ONCE, "background");
  const live = new Threads(1, "live");

  async function runJob(call: Uint8Array, { signal, onProgress }: RunOptions): Promise<Uint8Array> {
    const { port1: ours, port2: theirs } = new MessageChannel();
    const stop = new AbortController();
    setMaxListeners(0, stop.signal);
    const cancel = (): void => stop.abort(new CancelledError());
    signal?.addEventListener("abort", cancel);
    ours.on("message", (request: Request) => {
      if (stop.signal.aborted) return;
      if (request.type === "progress") return onProgress?.(request.fraction, request.label);
      workers.run(request.call, stop.signal).then(
        (outcome) => ours.postMessage({ id: request.id, outcome } satisfies Reply),
        // A lost worker ends the job here, where the job cannot mistake it for a failed trial.
        (error: unknown) => stop.abort(error),
      );
    });
    try {
      return await jobs.run({ call, job: { port: theirs, width: workers.width } }, stop.signal);
    } catch (error) {
      throw stop.signal.aborted ? stop.signal.reason : error;
    } finally {
      signal?.removeEventListener("abort", cancel);
      cancel();
      ours.close();
    }
  }

  return {
    async run<Input, Output>(task: Task<Input, Output>, input: Input, options: RunOptions = {}) {
      if (options.signal?.aborted) throw new CancelledError();
      const call = encodeCall(task.name, input);
      const outcome = await (options.live ? live.run({ call }) : runJob(call, options));
      if (options.signal?.aborted) throw new CancelledError();
      return decodeOutcome(outcome) as Output;
    },
    async close() {
      await Promise.all([jobs.close(), live.close(), workers.close()]);
    },
  };
}

const shared = new Map<number, Compute>();

/** The threads that all callers share unless a compute node says otherwise. They start again after `close`. */
export function localCompute(count = availableParallelism()): Compute {
  const compute = shared.get(count) ?? createCompute(localWorkers(count));
  shared.set(count, compute);
  return compute;
}

/** More would only wait for the database. */
const recordThreads = new Threads(Math.min(availableParallelism(), 4), "background", 96);

/** The record has threads of its own, so that a report never waits for a calibration. */
export async function runForRecord<Input, Output>(task: Task<Input, Output>, input: Input): Promise<Output> {
  return decodeOutcome(await recordThreads.run({ call: encodeCall(task.name, input) })) as Output;
}
