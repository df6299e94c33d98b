// The real Node-RED and Mosquitto, interrupted in mid-run. Two generated reactors stand for two kinds of sender:
// "resending" is a gateway that sends its last hours again after an outage, so its totals must come out exact;
// "queued" leaves that to the broker's session, so readings that were under way are lost and must show as gaps.
import { setTimeout as pause } from "node:timers/promises";
import { sql } from "kysely";
import mqtt from "mqtt";
import { expect, onTestFinished } from "vitest";
import { startMosquitto } from "../support/brokers";
import { temporaryFolder } from "../support/flow";
import { startNodeRed } from "../support/node-red";
import { built } from "../support/record";
import { until } from "../support/wait";
import { CYCLE, emissionAt, readingsAt, START, STEP } from "./readings";

const REACTORS = ["resending", "queued"];
/** Without the dashboard, Node-RED starts sooner. */
const SETTINGS = { mqttReconnectTime: 200, nodesExcludes: ["@flowfuse/node-red-dashboard"] };

/** kgN of the readings within a period that are not in one of its gaps. */
function expectedIn({ start, end, gaps }) {
  let sum = 0;
  for (let time = start + STEP; time <= end; time += STEP) {
    if (!gaps.some((gap) => time > gap.start && time <= gap.end)) sum += emissionAt((time - START) / STEP) / 12;
  }
  return sum;
}

const flowOn = (broker) => [
  { ...broker.node, id: "resending-broker", cleansession: true },
  {
    ...broker.node,
    id: "queued-broker",
    clientid: "n2o",
    cleansession: false,
    autoUnsubscribe: false,
    sessionExpiry: 3600,
  },
  ...REACTORS.map((id) => {
    const subscription = { topic: `n2o/${id}/sensors`, qos: "1", datatype: "utf8", broker: `${id}-broker` };
    return { id, type: "mqtt in", ...subscription, wires: [["signals"]] };
  }),
  { id: "signals", type: "n2o-signals", wires: [["sensor"]] },
  { id: "sensor", type: "n2o-soft-sensor", wires: [["emission"]] },
  { id: "emission", type: "n2o-emission", timeZone: "Europe/Zurich" },
];

export async function startPlant() {
  const userDir = temporaryFolder();
  const runs = [];
  let broker = await startMosquitto();
  const client = await mqtt.connectAsync(broker.url, { protocolVersion: 5, reconnectPeriod: 100 });
  client.on("error", () => {});
  const red = () => runs.at(-1);
  const watch = ["emission", ...REACTORS];
  const launch = async (flow?) => runs.push(await startNodeRed({ flow, userDir, watch, settings: SETTINGS }));
  onTestFinished(async () => {
    await client.endAsync(true);
    await red()?.stop("SIGKILL");
    await broker.stop();
  });
  await launch(flowOn(broker));

  let next = 0;
  let seed = 1;
  const random = () => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
  const publish = (reactor, payload) =>
    client.publishAsync(`n2o/${reactor}/sensors`, JSON.stringify(payload), { qos: 1 });
  const announced = () => runs.flatMap((run) => run.messages("emission", 1));
  const hasEntered = (index, name) =>
    red()
      .messages("emission")
      .some(({ payload }) => payload.reactor === name && payload.time === START + index * STEP);

  async function publishNext(reactors = REACTORS) {
    const readings = readingsAt(next++);
    await Promise.all(reactors.map((reactor) => publish(reactor, readings)));
  }
  async function catchUp() {
    await publishNext();
    await until(
      () => REACTORS.every((name) => hasEntered(next - 1, name)),
      () => red().log(),
    );
  }
  async function resume() {
    for (const reactor of REACTORS) {
      const seen = red().messages(reactor).length;
      await until(() => publish(reactor, {}).then(() => red().messages(reactor).length > seen), "a subscription");
    }
    for (let index = Math.max(0, next - 3 * CYCLE); index < next; index++)
      await publish("resending", readingsAt(index));
    await catchUp();
  }
  await resume();

  /** By reactor: the times that another process has seen in the record. */
  const stored = new Map(REACTORS.map((name) => [name, new Set()]));
  async function readStored() {
    const { connect, fileIn } = built("lib/record/database");
    const { db } = await connect(fileIn(userDir));
    const query = sql`select r.name, f.time from record_reading f join record_reactor r using (plant, reactor)`;
    const { rows } = await query.execute(db).finally(() => db.destroy());
    for (const [name, before] of stored) {
      const times = rows.filter((row) => row.name === name).map(({ time }) => time);
      stored.set(name, new Set(times));
      expect(
        [...before].filter((time) => !stored.get(name).has(time)),
        `lost of ${name}`,
      ).toEqual([]);
      expect(times.length, `doubled of ${name}`).toBe(stored.get(name).size);
    }
  }

  const interruptions = {
    async kill() {
      await readStored();
      // It falls anywhere among readings, their writing, and a report that computes and stores totals.
      const killed = pause(300 * random()).then(() => red().stop("SIGKILL"));
      if (random() < 0.5) red().post("emission", { payload: "2025" });
      for (let count = 0; count < 12; count++) await Promise.all([pause(25), publishNext()]);
      await killed;
      for (let count = 0; count < 3; count++) await publishNext(["queued"]);
      await launch();
    },
    redeploy: () => red().deploy(flowOn(broker)),
    async restartBroker() {
      await broker.stop();
      broker = await startMosquitto(broker.port);
    },
  };

  return {
    /** Every other interruption falls on the end of a cycle, while that is being written. */
    async interrupt(how, round) {
      const stopAt = (Math.floor(next / CYCLE) + 1) * CYCLE + 1 + (round % 2 === 0 ? 0 : (7 * round) % CYCLE);
      while (next < stopAt) await Promise.all([pause(8), publishNext()]);
      await pause(60 * random());
      await interruptions[how]();
      await resume();
    },
    /** Gives the number of whole cycles that it has checked. */
    async check() {
      do await catchUp();
      while (next % CYCLE !== 1);
      await readStored();
      const { reactors } = (await red().ask("emission", { payload: "2025" }, 2)).payload;
      const finished = reactors.flatMap(({ periods }) => periods.filter((period) => period.finished));
      for (const period of finished.filter(({ start }) => start >= START)) {
        expect(period.emitted?.value ?? 0, period.id).toBeCloseTo(expectedIn(period), 9);
      }

      const [exact, queued] = REACTORS.map((name) =>
        finished.filter(({ id, unit }) => unit === "cycle" && id.startsWith(name)),
      );
      // The first cycle has no draw before it to show that it has begun.
      const starts = Array.from({ length: (next - 1) / CYCLE - 1 }, (_, cycle) => START + (cycle + 1) * CYCLE * STEP);
      expect(exact.map(({ start, end, coverage }) => [start, end, coverage])).toEqual(
        starts.map((start) => [start, start + CYCLE * STEP, 1]),
      );
      expect(queued.length).toBeGreaterThan(0.75 * starts.length);
      expect(queued.filter(({ start }, index) => start < queued[index - 1]?.end)).toEqual([]);

      const byId = new Map(finished.map((period) => [period.id, period]));
      // What a gateway sends again can only add to a period that was announced without it.
      for (const { payload } of announced().filter(
        (msg) => msg.payload.coverage === 1 && !/stopped/.test(msg.payload.warnings.join()),
      )) {
        expect(payload).toMatchObject(byId.get(payload.id));
      }
      const firsts = announced().flatMap(({ payload, resent }) => (resent ? [] : [payload.id]));
      expect(firsts).toEqual([...new Set(firsts)]);
      expect(announced().map(({ payload }) => payload.id)).toEqual(expect.arrayContaining([...byId.keys()]));
      expect(runs.flatMap((run) => run.errors())).toEqual([]);
      return exact.length;
    },
  };
}
