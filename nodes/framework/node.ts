// The one wrapper around every node with ports: settings, input, errors, status, progress, cancel and redeploy.
import type { Node, NodeAPI, NodeMessageInFlow } from "node-red";
import { messageOf } from "../../lib/base/errors";
import type { Result } from "../../lib/base/result";
import type { Task } from "../../lib/base/task";
import { type Compute, localCompute } from "../../lib/compute";
import { RecordUnavailable } from "../../lib/record/database";
import type { Tank } from "../../lib/reactor/tank";
import { type ModelConfig, offerOf, type Offers } from "./config-node";
import type { ConfigType, Fields, ValuesOf } from "./fields";
import { JobQueue } from "./job-queue";
import { refusalOf } from "./login";
import { PlantUse, type PlantConfig } from "./plant";
import { registerType, type Registration, type Routes } from "./registration";
import type { NodeSettings, Stored } from "./settings";
import { StatusLine, type Tone } from "./status";

export type Message = Record<string, unknown>;
/** One message for the first port, or an entry per port. */
export type Outgoing = Message | (Message | Message[] | null)[];

export interface NodeContext<Values> {
  settings: Values;
  /** From the settings named `model`, `reactor` and `compute`. */
  model?: ModelConfig;
  reactor?: Tank;
  compute: Compute;
  /** The plant of the setting named `plant`, or the default one. It stays open until the node closes. */
  plant(): PlantUse;
  /** The node's own setting `timeZone`, or else that of the plant that it has chosen. Empty for UTC. */
  timeZone: string;
  /** For any further config field. */
  offer<Type extends ConfigType>(type: Type, id: string): Offers[Type] | undefined;
  status(tone: Tone, text: string): void;
  /** Repeats are counted, not logged. */
  warn(text: string): void;
  /** For messages and errors that answer no input, such as a timer's. */
  send(outgoing: Outgoing): void;
  fail(error: unknown): void;
  /** Node-RED's own objects, for `red.id`, `red.name` and `RED.settings.userDir`. */
  red: Node;
  RED: NodeAPI;
}

/** The handling of one message. */
export interface Job {
  /** Aborts on `msg.cancel` and on redeploy. */
  signal: AbortSignal;
  /** Runs a task off the main thread, with its progress in the status. A live one jumps the queue and shows none. */
  run<Input, Output>(task: Task<Input, Output>, input: Input, options?: { live?: boolean }): Promise<Output>;
  /** Does nothing once the job is cancelled. */
  send(outgoing: Outgoing): void;
  /** Logs the result's warnings, and puts `text` (by default the first line of its summary) in the status. */
  show(result: Result, text?: string): void;
}

export interface Behaviour {
  /** What it throws goes to `done(error)`, and so to Catch nodes. */
  input?(msg: Message, job: Job): void | Promise<void>;
  /** Called for each message that a full queue turns away. */
  refused?(msg: Message): void;
  /** Called on redeploy and shutdown, after the last job has ended. */
  close?(removed: boolean): void | Promise<void>;
}

export interface NodeOptions {
  /** How many messages may wait; 20 by default. One more is refused with an error. */
  queueLimit?: number;
  /** How many messages are handled at once; 1 by default, which keeps their order. */
  concurrency?: number;
  /** On redeploy, handle the messages already taken in instead of cancelling them. For short jobs on live data. */
  finishOnClose?: boolean;
  /** While its plant's record cannot be written, its status says so and nothing else, and Catch nodes are told once. */
  showsAlarm?: boolean;
  routes?: Routes;
}

const RETRY_MS = 3000;

const asError = (error: unknown): Error => (error instanceof Error ? error : new Error(messageOf(error)));

function contextOf<Values extends Stored>(
  RED: NodeAPI,
  red: Node,
  line: StatusLine,
  settings: Values,
  usePlant: (config: PlantConfig | undefined) => PlantUse,
): NodeContext<Values> {
  const plant = offerOf(RED, "n2o-plant", settings.plant);
  const compute = offerOf(RED, "n2o-compute", settings.compute);
  return {
    settings,
    model: offerOf(RED, "n2o-model", settings.model),
    reactor: offerOf(RED, "n2o-reactor", settings.reactor),
    compute: compute ?? localCompute(),
    plant: () => usePlant(plant),
    timeZone: (typeof settings.timeZone === "string" && settings.timeZone) || (plant?.plant.timeZone ?? ""),
    offer: (type, id) => offerOf(RED, type, id),
    status: (tone, text) => line.show(tone, text),
    warn: (text) => line.warn(text),
    send: (outgoing) => red.send(outgoing),
    fail(error) {
      line.show("error", messageOf(error));
      red.error(messageOf(error), {});
    },
    red,
    RED,
  };
}

function jobOf(compute: Compute, line: StatusLine, send: (outgoing: Outgoing) => void, signal: AbortSignal): Job {
  const onProgress = (fraction: number, label?: string): void => {
    if (!signal.aborted) line.show("busy", `${label ?? "working"} ${Math.round(100 * fraction)} %`);
  };
  return {
    signal,
    run(task, input, { live = false } = {}) {
      signal.throwIfAborted();
      if (live) return compute.run(task, input, { signal, live });
      line.show("busy", "working");
      return compute.run(task, input, { signal, onProgress });
    },
    send(outgoing) {
      if (!signal.aborted) send(outgoing);
    },
    show({ summary, warnings }, text = summary[0] ?? "done") {
      if (signal.aborted) return;
      for (const warning of warnings) line.warn(warning);
      if (warnings.length === 0) line.show("good", text);
      else line.show("warning", `${warnings.length} warning${warnings.length > 1 ? "s" : ""}. ${text}`);
    },
  };
}

/**
 * `setUp` runs at each deploy. If it throws, the node shows why and answers each message with that error.
 * Where the cause is a record that cannot be opened, it is tried again until that can.
 */
export function defineNode<Declared extends Fields>(
  settings: NodeSettings<Declared>,
  setUp: (node: NodeContext<ValuesOf<Declared>>) => Behaviour | Promise<Behaviour>,
  options: NodeOptions = {},
): Registration {
  return (RED) =>
    registerType(RED, settings, options.routes ?? {}, (red, read, stored) => {
      const line = new StatusLine(red);
      const queue = new JobQueue(options.queueLimit ?? 20, options.concurrency ?? 1);
      let behaviour: Behaviour = {};
      let failure: Error | undefined;

      let plant: PlantUse | undefined;
      let [isClosing, retry]: [boolean, NodeJS.Timeout?] = [false];
      let ready: Promise<NodeContext<ValuesOf<Declared>>>;
      let settled: Promise<unknown>;

      function showAlarm(): void {
        const alarm = plant?.record.writer.alarm;
        if (alarm && options.showsAlarm) red.error(alarm.text, {});
        if (options.showsAlarm) line.hold(alarm?.text);
      }

      function usePlant(config: PlantConfig | undefined): PlantUse {
        if (plant) return plant;
        plant = new PlantUse(RED, red, config);
        plant.record.writer.on("alarm", showAlarm);
        if (plant.record.writer.alarm) showAlarm();
        return plant;
      }

      function start(earlier?: string): void {
        ready = (async () => {
          const context = contextOf(RED, red, line, read(), usePlant);
          behaviour = await setUp(context);
          if (earlier !== undefined && line.tone === "error") line.clear();
          return context;
        })();
        settled = ready.catch((error: unknown) => {
          line.show("error", messageOf(error));
          if (messageOf(error) !== earlier) red.error(messageOf(error));
          if (error instanceof RecordUnavailable && !isClosing)
            retry = setTimeout(start, RETRY_MS, error.message).unref();
        });
      }
      start();

      async function handle(msg: Message, send: Job["send"], signal: AbortSignal): Promise<Error | undefined> {
        try {
          const { compute } = await ready;
          signal.throwIfAborted();
          await behaviour.input?.(msg, jobOf(compute, line, send, signal));
          if (failure && line.tone === "error") line.clear();
          return (failure = undefined);
        } catch (error) {
          if (signal.aborted) return undefined;
          line.show("error", messageOf(error));
          return (failure = asError(error));
        }
      }

      red.on("input", (received: NodeMessageInFlow, send, done) => {
        const msg = received as unknown as Message;
        const refusal = refusalOf(RED, red, msg, stored);
        if (refusal) done(refusal);
        else if (msg.cancel) {
          if (queue.size > 0) line.show("waiting", "cancelled");
          void queue.cancel().then(() => done());
        } else if (!queue.add({ start: (signal) => handle(msg, send, signal).then(done), drop: done })) {
          behaviour.refused?.(msg);
          done(new Error(`Busy: ${queue.limit} messages are waiting already, so this one was refused.`));
        }
      });

      red.on("close", (removed: boolean, done: () => void) => {
        isClosing = true;
        clearTimeout(retry);
        void Promise.all([options.finishOnClose ? queue.drain() : queue.cancel(), settled])
          .then(() => behaviour.close?.(removed))
          .catch((error: unknown) => red.error(messageOf(error)))
          .then(() => plant?.close())
          .catch((error: unknown) => red.error(messageOf(error)))
          .then(() => {
            plant?.record.writer.off("alarm", showAlarm);
            line.hold();
            line.clear();
            done();
          });
      });
    });
}
