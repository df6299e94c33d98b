// Each folder in fixtures/ holds what one release stored of generated data. They are never edited or removed. When a
// format number rises, add one: N2O_NEW_FIXTURE=<release> npx vitest run test/durability/stored-formats
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { sql } from "kysely";
import { describe, expect, it } from "vitest";
import { startFlow, temporaryFolder } from "../support/flow";
import { built } from "../support/record";
import { until } from "../support/wait";
import { CYCLE, emissionAt, readingsAt, START, STEP } from "./readings";
import * as released from "./released/run";

const FIXTURES = join(__dirname, "fixtures");
const LAST = 13 * CYCLE;

const model = {
  format: 1,
  id: "decay",
  components: { S_NH: {} },
  parameters: { k: { value: 2 } },
  processes: [{ id: "decay", rate: "k * S_NH", stoichiometry: { S_NH: -1 } }],
};
function assay(name, start) {
  const observations = { S_NH: { time: [1, 2], values: [start * Math.exp(-1), start * Math.exp(-2)], sigma: 0.01 } };
  return { name, timeUnit: "d", time: [0, 2], initial: { S_NH: start }, observations };
}

const FLOW = [
  { id: "signals", type: "n2o-signals", wires: [["cycle"]] },
  { id: "cycle", type: "n2o-cycle", every: 0, wires: [["sensor"]] },
  { id: "sensor", type: "n2o-soft-sensor", wires: [["emission"]] },
  { id: "emission", type: "n2o-emission" },
  { id: "sparkplug", type: "n2o-signals" },
  { id: "model", type: "n2o-model", model },
  { id: "sets", type: "n2o-parameters", model: "model" },
  { id: "virtual", type: "n2o-virtual-plant", headStart: 0 },
];

const metric = (type, more) => ({
  topic: `spBv1.0/works/${type}/plc/SBR1`,
  payload: { timestamp: START, metrics: [{ alias: 7, value: 68, ...more }] },
});

async function record() {
  const flow = await startFlow(FLOW);
  for (let index = 0; index <= LAST; index++) flow.post("signals", { topic: "A", payload: readingsAt(index) });
  await flow.send("sparkplug", metric("DBIRTH", { name: "Temperature", properties: { engUnit: { value: "°F" } } }));
  const study = {
    format: 1,
    model,
    parameters: { k: 1.1 },
    experiments: [assay("one", 1)],
    validation: [assay("two", 2)],
  };
  await flow.send("sets", { study });
  await until(() => flow.messages("emission").length > LAST && flow.messages("virtual").length > 0);
  await flow.stop();
  return flow.userDir;
}

function copyOf(folder) {
  const userDir = temporaryFolder();
  cpSync(folder, join(userDir, "n2o-flow"), { recursive: true });
  return userDir;
}

async function select(userDir, text) {
  const { connect, fileIn } = built("lib/record/database");
  const { db } = await connect(fileIn(userDir));
  return sql
    .raw(text)
    .execute(db)
    .then(({ rows }) => rows)
    .finally(() => db.destroy());
}

const formatsIn = async (userDir) => [
  ...(await select(userDir, "select distinct owner, format from record_state")),
  ...(await select(userDir, "select version from record_migration")),
];

/** When the virtual plant of a stored folder sent its last readings. */
async function lastSentIn(userDir) {
  const { states } = await built("lib/record/format-1").readFormat1(userDir, "virtual-plant");
  if (states.size > 0) return states.get("virtual-sbr").sent;
  return JSON.parse((await select(userDir, "select state from record_state where owner = 'virtual-plant'"))[0].state)
    .sent;
}

async function expectToCarryOn(userDir, nodes = FLOW) {
  const sent = await lastSentIn(userDir);
  const flow = await startFlow(nodes, { userDir });
  const payloadOf = async (id, msg, port?) => (await flow.ask(id, msg, port)).payload;

  flow.post("signals", { topic: "A", payload: { ...readingsAt(LAST + 1), emission: null } });
  // Off-gas teaches only while air flows, and that stopped before settling and drawing.
  const learnedUpTo = START + (LAST - 7) * STEP;
  expect((await flow.next("sensor")).payload).toMatchObject({ basis: "measured", learnedUpTo });
  await flow.next("emission");
  const [{ total, periods }] = (await payloadOf("emission", { payload: "2025-03-30" }, 2)).reactors;
  // The readings rise evenly over the day's 288 steps.
  expect(total.emitted.value).toBeCloseTo(24 * emissionAt(144.5), 9);
  expect(periods.filter(({ unit }) => unit === "cycle")).toHaveLength(11);
  expect((await flow.ask("cycle", { payload: "recent" }, 1)).study.experiments).toHaveLength(3);
  expect((await payloadOf("sparkplug", metric("DDATA"))).values).toEqual({ T: 20 });
  expect((await flow.next("sets")).payload).toMatchObject({ version: 1, parameters: { k: 1.1 } });
  expect((await flow.ask("sets", { payload: "history" }, 1)).study.validation[0].name).toBe("two");
  expect((await flow.next("virtual")).payload.time).toBe(sent + 300_000);
  expect(flow.errors()).toEqual([]);
  return flow;
}

describe("stored state", () => {
  it("has a fixture for each format that is written today", async () => {
    const userDir = await record();
    const release = process.env.N2O_NEW_FIXTURE;
    if (release) cpSync(join(userDir, "n2o-flow/record.db"), join(FIXTURES, release, "record.db"));
    const records = readdirSync(FIXTURES).filter((name) => existsSync(join(FIXTURES, name, "record.db")));
    const stored = await Promise.all(records.map((name) => formatsIn(copyOf(join(FIXTURES, name)))));
    expect(stored.flat()).toEqual(expect.arrayContaining(await formatsIn(userDir)));
  });

  it.each(readdirSync(FIXTURES))("of release %s still opens", async (release) => {
    const flow = await expectToCarryOn(copyOf(join(FIXTURES, release)));
    expect(flow.warnings().filter((text) => text.includes("damaged"))).toEqual([]);
  });

  it("is found by nodes that are imported again under new ids", async () => {
    const userDir = copyOf(join(FIXTURES, "0.1.0"));
    const ids = ["signals", "cycle", "sensor", "emission", "sparkplug", "sets"];
    const others = FLOW.filter(({ id }) => id !== "virtual").map((node) => ({ ...node, name: `My ${node.id}` }));
    const renamed = JSON.parse(
      JSON.stringify(others).replace(new RegExp(`(?<="id":|\\[\\[)"(${ids.join("|")})"`, "g"), '"new-$1"'),
    );
    for (const nodes of [others, renamed]) {
      const flow = await startFlow(nodes, { userDir });
      await flow.send(nodes[3].id, { payload: "all" });
      await flow.stop();
    }
    // Format 1's files belong to the first ids, so only the record can serve these.
    for (const name of readdirSync(join(userDir, "n2o-flow")).filter((one) => !/^(record|virtual)/.test(one))) {
      rmSync(join(userDir, "n2o-flow", name), { recursive: true });
    }
    await expectToCarryOn(userDir, [...others, FLOW.at(-1)]);
  });

  it("of format 1 is taken from the second copy where the first is damaged, and reported where both are", async () => {
    const userDir = copyOf(join(FIXTURES, "0.1.0"));
    const folder = join(userDir, "n2o-flow");
    const files = readdirSync(folder, { recursive: true })
      .filter((name) => name.endsWith(".json"))
      .map((name) => join(folder, name));
    for (const path of files) {
      if (!path.includes("cycle_index")) cpSync(path, path.replace(/json$/, "copy.json"));
      // One changed digit leaves the JSON valid.
      writeFileSync(path, readFileSync(path, "utf8").replace('"format":', '"format":1'));
    }
    writeFileSync(
      join(
        folder,
        readdirSync(folder).find((name) => name.startsWith("emission")),
        "lost.json",
      ),
      "",
    );
    const flow = await expectToCarryOn(userDir);
    expect(flow.warnings().filter((text) => text.includes("damaged"))).toEqual([expect.stringContaining("lost.json")]);
  });
});

describe("a flow of format 1", () => {
  const expected = JSON.parse(readFileSync(join(__dirname, "released/fixtures/totals.json"), "utf8")).map((row) =>
    row.map((cell) => (typeof cell === "number" ? expect.closeTo(cell, 8) : cell)),
  );
  const report = async (flow, payload = "2025-03 to 2025-04") => (await flow.ask("emission", { payload }, 2)).payload;
  async function feed(flow, from, to) {
    const messages = released.stepsOf(from, to);
    for (const message of messages) flow.post("signals", message);
    await flow.send("signals", messages.at(-1));
  }
  const marked = ({ reactors }) =>
    reactors[0].periods.filter(({ unit, warnings }) => unit === "day" && /earlier release/.test(warnings.join()));

  it("gives the totals that it gave then", async () => {
    const flow = await startFlow(released.FLOW);
    await feed(flow, 0, released.END);
    expect(released.figuresOf(await report(flow))).toEqual(expected);
  });

  it("carries on from its stored sums, which are marked until readings replace them", async () => {
    const flow = await startFlow(released.FLOW, { userDir: copyOf(join(__dirname, "released/fixtures/n2o-flow")) });
    await feed(flow, released.UPGRADE - 20, released.END);
    const upgraded = await report(flow);
    expect(released.figuresOf(upgraded)).toEqual(expected);
    expect(marked(upgraded).map(({ label }) => label)).toEqual([
      "2025-03-29",
      "2025-03-30",
      "2025-03-31",
      "2025-04-01",
    ]);
    // Five hours at 3 kg, which a replay had closed.
    expect((await report(flow, { period: "all", closed: 1 })).reactors[0].total.emitted.value).toBe(15);

    await feed(flow, 0, released.UPGRADE);
    const replaced = await report(flow);
    expect([released.figuresOf(replaced), marked(replaced)]).toEqual([expected, []]);
  });
});
