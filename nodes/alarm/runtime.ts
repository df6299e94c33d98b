import { z } from "zod";
import { check } from "../../lib/base/check";
import { counted } from "../../lib/base/words";
import { acknowledge, clearUnwatched, observe, type AlarmEvent, type Observation } from "../../lib/live/alarms/alarms";
import { prefixOf } from "../../lib/live/alarms/limits";
import { SENSOR_PREFIX, sensorObservations } from "../../lib/live/alarms/sensors";
import { AlarmStore } from "../../lib/live/alarms/store";
import { MINUTE } from "../../lib/measures/time-zone";
import { serviceSpanOf } from "../../lib/record/rules";
import { isLiveMessage } from "../../lib/report/live/board";
import type { SensorHealth, SignalHealth } from "../../lib/signals/health";
import { SIGNAL_LIMITS } from "../../lib/signals/settings";
import { loginOf } from "../framework/login";
import { defineNode } from "../framework/node";
import { messagesOf } from "./messages";
import { panels, type AlarmPanel } from "./panels";
import { settings } from "./settings";
import { LimitWatch } from "./watch";

const TICK_MS = 1000;
/** A signals node reports every ten seconds. One that does not has stopped. */
const HEALTH_LASTS = MINUTE;
const STORAGE = "storage";

const commandSchema = z.strictObject({
  action: z.literal("acknowledge"),
  alarm: z.int().positive(),
  by: z.string().trim().max(200).optional(),
  note: z.string().trim().max(2000).default(""),
});

export default defineNode(
  settings,
  async (node) => {
    const { limits, sensors: watchesSensors, sensorDelay } = node.settings;
    const plant = node.plant();
    const { record } = plant;
    await plant.open();
    const store = await AlarmStore.open(record, await plant.ownerOf("alarm"));
    const { state } = store;
    const watch = new LimitWatch(record, limits);
    const health = new Map<string, { sensors: SensorHealth[]; arrived: number }>();
    const prefixes = [STORAGE, ...limits.map(prefixOf), ...(watchesSensors ? [SENSOR_PREFIX] : [])];

    function showStatus(): void {
      const active = state.open.filter(({ cleared }) => cleared === undefined).length;
      const waiting = state.open.filter(({ acknowledged }) => !acknowledged).length;
      if (state.open.length === 0) node.status("good", "no alarm");
      else node.status("warning", `${counted(active, "alarm")}, ${waiting} to acknowledge`);
    }

    function announce(events: AlarmEvent[]): void {
      if (events.length === 0) return;
      store.save(events);
      for (const event of events) node.send(messagesOf(event, record.name, record.reactors.plant.timeZone));
      showStatus();
    }
    const take = (seen: Observation[]): void => announce(seen.flatMap((one) => observe(state, one) ?? []));

    /** Simulations and replays stop, and that is no fault. */
    function isInService(name: string, now: number): boolean {
      const { reactors } = record;
      const reactor = reactors.real.find((one) => reactors.sampleNameOf(one) === name && !one.ignored);
      const [entered, left] = reactor ? serviceSpanOf(reactors, reactor) : [0, 0];
      return entered <= now && now < left;
    }

    function hear({ reactors }: SignalHealth): void {
      const arrived = Date.now();
      for (const { reactor, sensors } of reactors.filter((one) => isInService(one.reactor, arrived))) {
        health.set(reactor, { sensors, arrived });
        if (!state.heard.includes(reactor) && state.heard.push(reactor)) store.save();
      }
    }

    function tick(): void {
      const time = Date.now();
      state.heard = state.heard.filter((reactor) => isInService(reactor, time));
      const seen = (watchesSensors ? state.heard : []).flatMap((reactor) => {
        const { sensors = [], arrived = 0 } = health.get(reactor) ?? {};
        return sensorObservations(reactor, time - arrived < HEALTH_LASTS ? sensors : [], time, sensorDelay * MINUTE);
      });
      const { alarm } = record.writer;
      const verdict = alarm ? "bad" : "good";
      const title = "Readings cannot be stored";
      take([...seen, { key: STORAGE, title, reactor: "Record", verdict, text: alarm?.text ?? "", time, delay: 0 }]);
      // The alarm of a sensor that is no longer reported lasts until someone has seen it.
      const isGone = (key: string): boolean =>
        key.startsWith(SENSOR_PREFIX) &&
        !seen.some((one) => one.key === key) &&
        state.open.some(
          ({ key: own, reactor, acknowledged }) =>
            own === key && acknowledged && (health.has(reactor) || !state.heard.includes(reactor)),
        );
      announce(
        clearUnwatched(
          state,
          (key) => prefixes.some((one) => key.startsWith(one)) && !isGone(key) && !watch.isSetAside(key),
          time,
        ),
      );
    }

    const panel: AlarmPanel = {
      id: node.red.id,
      record,
      store,
      warnings: () =>
        watch.strangers().map((name) => `An alarm's limit is set for "${name}", but no reactor has that name.`),
      acknowledge: (alarm, by, note) => announce([acknowledge(state, alarm, { at: Date.now(), by, note })]),
    };
    panels.add(panel);
    const timer = setInterval(tick, TICK_MS).unref();
    showStatus();

    return {
      input(msg) {
        const { payload } = msg;
        if (msg.reset) return;
        if (!isLiveMessage(payload)) {
          const { alarm, by, note } = check(commandSchema, payload, "msg.payload");
          return panel.acknowledge(alarm, loginOf(msg) ?? (by || "the flow"), note);
        }
        if (payload.kind === "signal-health") hear(payload);
        else if (payload.kind === "emission") take(watch.ofEmission(payload));
        else take(watch.ofSample(payload.kind === "sample" ? payload : payload.sample));
      },
      close() {
        clearInterval(timer);
        panels.delete(panel);
        store.save();
      },
    };
  },
  { queueLimit: SIGNAL_LIMITS.burst, finishOnClose: true },
);
