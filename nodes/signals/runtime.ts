import { setImmediate as breathe } from "node:timers/promises";
import { warningFields } from "../../lib/base/warning";
import { States } from "../../lib/record/state";
import type { Sample } from "../../lib/signals/sample";
import { headlineOf, type SignalHealth } from "../../lib/signals/health";
import { RateLimit } from "../../lib/signals/rate-limit";
import { SIGNAL_LIMITS } from "../../lib/signals/settings";
import { Signals } from "../../lib/signals/signals";
import { ChainNames, Wiring } from "../framework/chains";
import { defineNode, type Job, type Message } from "../framework/node";
import { Recorder } from "./recorder";
import { settings } from "./settings";
import { forgetSeen, seenBy, tagsRoute } from "./tags-route";

const APART =
  "Its readings are not stored, since it leads to no emission node. To have them count, wire it to one or choose a plant.";
const TICK_MS = 1000;
const FRAMES_AT_ONCE = 100;
/** Health goes out when a sensor's state changes, and this often besides. */
const HEALTH_EVERY_MS = 10_000;

const statesIn = ({ reactors, codedWarnings = [] }: SignalHealth): string =>
  JSON.stringify(reactors.map(({ reactor, sensors }) => [reactor, sensors.map(({ state }) => state)])) +
  codedWarnings.map(({ code }) => code).join();

export default defineNode(
  settings,
  async (node) => {
    const { plant: _plant, reactorName, interval, dateOrder, ...same } = node.settings;
    const chosen = {
      ...same,
      timeZone: node.timeZone,
      reactor: reactorName,
      intervalSeconds: interval,
      ...(dateOrder !== "auto" && { dateOrder }),
    };
    const plant = node.plant();
    const { record } = plant;
    const recorder = new Recorder(record, chosen);
    async function readWires(): Promise<void> {
      if (plant.config) return;
      const wiring = new Wiring(node.RED);
      recorder.isApart = wiring.isApart(node.red.id);
      recorder.chainNames = await ChainNames.of(record, wiring, node.red.id);
    }
    // A Sparkplug node names its aliases once, at birth, so they must outlast our restarts.
    const declarations = new Map<string, string>();
    let store: States<[string, string][]> | undefined;
    let declared = "[]";
    let opening: Promise<void> | undefined;
    // Readings are taken in while the database is away, so this node does not wait for it.
    const open = (): Promise<void> =>
      (opening ??= (async () => {
        await plant.open();
        await readWires();
        const states = new States<[string, string][]>(record, await plant.ownerOf("signals"));
        const stored = (await states.load("sparkplug")) ?? [];
        for (const [key, value] of stored) if (!declarations.has(key)) declarations.set(key, value);
        [store, declared] = [states, JSON.stringify(stored)];
      })().catch(() => (opening = undefined)));
    await open();
    // A deploy may change the wires, and leave this node running.
    const onDeploy = (): void => void readWires().catch(() => {});
    node.RED.events.on("flows:started", onDeploy);
    const seen = seenBy(node.red.id);
    const start = (): Signals =>
      new Signals(chosen, {
        ...recorder.options,
        confirmLeaps: true,
        declarations,
        onRow: (row, now) => seen.add(row, now),
        onWarning: (text) => node.warn(text),
      });

    let signals = start();
    const limit = new RateLimit();
    let last = { states: "", at: 0 };

    function report(): void {
      const current = health();
      const { text, isWell } = headlineOf(current, signals.settings);
      node.status(current.reactors.some(({ time }) => time) ? (isWell ? "good" : "warning") : "waiting", text);
      const states = statesIn(current) + String(record.writer.alarm?.text);
      if (states === last.states && Date.now() - last.at < HEALTH_EVERY_MS) return;
      last = { states, at: Date.now() };
      node.send([null, { payload: current }]);
    }

    function keepDeclarations(): void {
      if (!store) return void open();
      const text = JSON.stringify([...declarations]);
      if (text !== declared) store.save("sparkplug", [...declarations]);
      declared = text;
    }

    function health(): SignalHealth {
      const own = signals.health(Date.now());
      const { alarm } = record.writer;
      return alarm ? { ...own, ...warningFields([alarm, ...(own.codedWarnings ?? [])]) } : own;
    }

    /** A backlog goes out in parts, between which the rest of the flow gets its turn. */
    async function take(msg: Message, topic: string, job: Job): Promise<void> {
      if (recorder.isApart) node.warn(APART);
      const now = Date.now();
      const frames = signals.read(
        { ...msg, topic, payload: msg.payload, retain: msg.retain === true },
        now,
        recorder.trialOf(msg),
      );
      for (let start = 0; start < frames.length; start += FRAMES_AT_ONCE) {
        if (start > 0) await breathe();
        const samples: Sample[] = [];
        for (const [named, frame] of frames.slice(start, start + FRAMES_AT_ONCE))
          signals.take(named, frame, now, samples);
        if (samples.length > 0) job.send([recorder.messagesOf(samples, msg)]);
      }
      await record.writer.keepPace();
    }

    function countRefusal(): void {
      signals.refused.rate++;
      node.warn(
        `Messages come faster than ${SIGNAL_LIMITS.messagesPerSecond} a second. The excess is refused and counted.`,
      );
    }

    node.status("waiting", headlineOf(signals.health(), signals.settings).text);
    const timer = setInterval(() => {
      const samples = signals.overdue();
      if (samples.length > 0) node.send([recorder.messagesOf(samples)]);
      keepDeclarations();
      report();
    }, TICK_MS).unref();

    return {
      async input(msg, job) {
        const { payload, reset } = msg;
        const topic = typeof msg.topic === "string" ? msg.topic : "";
        if (reset) {
          if (typeof reset === "string") signals.forget(reset);
          else signals = start();
          const { payload: _payload, ...rest } = msg;
          const revision = await record.snapshot().then(
            (snapshot) => snapshot.revision,
            () => undefined,
          );
          return job.send([{ ...rest, revision }]);
        }
        if (payload === "health") return job.send([null, { ...msg, payload: health() }]);
        if (!limit.admits(performance.now())) return countRefusal();
        return take(msg, topic, job);
      },
      refused: countRefusal,
      close(removed) {
        if (removed) forgetSeen(node.red.id);
        clearInterval(timer);
        node.RED.events.removeListener("flows:started", onDeploy);
        if (store) keepDeclarations();
      },
    };
  },
  { queueLimit: SIGNAL_LIMITS.burst, finishOnClose: true, showsAlarm: true, routes: { tags: tagsRoute } },
);
