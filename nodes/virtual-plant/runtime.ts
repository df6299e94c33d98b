import { createHash } from "node:crypto";
import { setTimeout as pause } from "node:timers/promises";
import { fileIn } from "../../lib/record/database";
import { readFormat1 } from "../../lib/record/format-1";
import { PlantRecord } from "../../lib/record/record";
import { adoptFormat1, States } from "../../lib/record/state";
import { formatTime } from "../../lib/measures/time-zone";
import {
  firstPosition,
  type Position,
  virtualCycleTask,
  type VirtualPlant,
} from "../../lib/live/virtual-plant/virtual-cycle";
import { LANE_MODEL } from "../../lib/plant/lane/defaults";
import { DEFAULT_TANK, LIVE_MODEL } from "../../lib/reactor/tank";
import type { ValuesOf } from "../framework/fields";
import { defineNode, type NodeContext } from "../framework/node";
import { userDirectoryOf } from "../framework/plant";
import { settings } from "./settings";

type Context = NodeContext<ValuesOf<typeof settings.fields>>;

/** Milliseconds between readings during the head start, and before the first, while MQTT nodes connect. */
const HEAD_START_PERIOD = 40;
const START_DELAY = 1500;

interface Saved {
  position: Position;
  /** Readings up to this time have gone out. */
  sent: number;
  /** Of the reactor and model that `position.contents` belongs to. */
  fingerprint: string;
}

function virtualPlantOf(node: Context): VirtualPlant {
  const { settings: values, model, reactor } = node;
  const plant = node.offer("n2o-lane", values.lane);
  const truths = Object.fromEntries(values.parameters.map(({ name, value }) => [name, value]));
  return {
    reactor: values.reactorName,
    tank: reactor ?? DEFAULT_TANK,
    ...(plant && { lane: { plant, sensorsIn: values.sensorsIn || undefined } }),
    model: model?.reference ?? (plant ? LANE_MODEL : LIVE_MODEL),
    parameters: { ...model?.parameters, ...truths },
    sensors: values.sensors.map(({ sensor }) => sensor),
    phaseTag: values.phaseTag,
    noise: values.noise / 100,
    loadSwing: values.loadSwing / 100,
    interval: values.interval * 1000,
    seed: values.seed,
  };
}

/** Runs until `signal` aborts. Nodes downstream keep the data's clock across restarts, so this one never turns it back. */
async function play(node: Context, record: PlantRecord, signal: AbortSignal): Promise<void> {
  const { headStart, speed } = node.settings;
  const virtual = virtualPlantOf(node);
  const topic = `n2o/${virtual.reactor}/sensors`;
  const fingerprint = createHash("sha256")
    .update(JSON.stringify([virtual.lane?.plant ?? virtual.tank, virtual.model]))
    .digest("hex");
  const store = new States<Saved>(record, "virtual-plant");
  const userDirectory = userDirectoryOf(node.RED);
  for (const warning of await adoptFormat1(store, "virtual-plant", () => readFormat1(userDirectory, "virtual-plant")))
    node.warn(warning);
  const state = await store.load(virtual.reactor);
  let position = state?.position ?? firstPosition(virtual, Date.now(), headStart);
  if (state && state.fingerprint !== fingerprint) position = { ...position, contents: undefined };
  let sent = state?.sent ?? 0;
  let due = performance.now() + START_DELAY;

  try {
    for (;;) {
      const { moments, next, warnings } = await node.compute.run(
        virtualCycleTask,
        { virtual, position },
        { signal, live: true },
      );
      for (const warning of warnings) node.warn(warning);
      // Saved ahead: after a crash the rest of this cycle is a gap, as at a real plant, and nothing goes out twice.
      store.save(virtual.reactor, { position: next, sent: Math.max(sent, next.time - 1), fingerprint });
      await record.writer.flush();
      const period = Math.min(virtual.interval / speed, position.cycle < headStart ? HEAD_START_PERIOD : Infinity);
      for (const { readings, truth } of moments.filter(({ truth }) => truth.time > sent)) {
        await pause(Math.max(0, due - performance.now()), undefined, { signal });
        // A stall is not made up for with a flood.
        due = Math.max(due + period, performance.now());
        node.send([
          { topic, payload: readings },
          { topic: virtual.reactor, payload: truth },
        ]);
        node.status("good", `simulated: ${truth.phase}, ${formatTime(truth.time, "UTC")} UTC`);
        sent = truth.time;
      }
      position = next;
    }
  } finally {
    if (sent > 0) store.save(virtual.reactor, { position, sent, fingerprint });
  }
}

export default defineNode(settings, (node) => {
  const stop = new AbortController();
  // Its place is kept by the reactor's name alone, so that a node that is replaced or rewired carries on too.
  const record = PlantRecord.use(fileIn(userDirectoryOf(node.RED)), "Virtual plants");
  const playing = play(node, record, stop.signal).catch((error: unknown) => {
    if (!stop.signal.aborted) node.fail(error);
  });
  return {
    async close() {
      stop.abort();
      await playing;
      await record.release();
    },
  };
});
