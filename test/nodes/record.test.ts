// What ordinary events at a plant do to its total. Every reading is generated.
import fc from "fast-check";
import { afterEach, describe, expect, it, vi } from "vitest";
import { startFlow } from "../support/flow";
import { APRIL, csvOf, DAY, HOUR, massesIn, MINUTE, rateAt, rowsOf, STEP, timesOf } from "../support/record";
import { until } from "../support/wait";

const chain = (signals = {}, emission = {}) => [
  { id: "signals", type: "n2o-signals", wires: [["emission"]], ...signals },
  { id: "emission", type: "n2o-emission", ...emission },
  { id: "record", type: "n2o-record", plant: emission.plant },
];
const withSoftSensor = [
  ...chain({ wires: [["sensor"]] }),
  { id: "sensor", type: "n2o-soft-sensor", members: 10, forecastHours: 0, wires: [["emission"]] },
];

const send = (flow, payload, topic = "plant/SBR1") => flow.send("signals", { topic, payload });
const report = async (flow, payload = "all") => (await flow.ask("emission", { payload }, 2)).payload;
const masses = async (flow, payload?) => massesIn(await report(flow, payload));
const command = async (flow, payload) => (await flow.ask("record", { payload })).payload;
const answered = async (flow, time) =>
  (await until(() => flow.messages("emission").find(({ payload }) => payload?.time === time), `the answer for ${time}`))
    .payload;

function setClock(time) {
  vi.useFakeTimers({ toFake: ["Date"], now: time, shouldAdvanceTime: true });
}
afterEach(() => vi.useRealTimers());

describe("late readings", () => {
  it("count, in the report and in the running total, with a reset or without", async () => {
    const flow = await startFlow(chain());
    await send(flow, [...rowsOf(0, 6), ...rowsOf(12, 20)]);
    await send(flow, rowsOf(6, 9));
    await flow.send("signals", { reset: true });
    await send(flow, rowsOf(9, 12));
    expect(await masses(flow)).toEqual({ SBR1: 20 });
    await send(flow, rowsOf(20, 21));
    expect((await answered(flow, APRIL + 21 * HOUR)).month.emitted.value).toBeCloseTo(21, 9);
  });

  it("count where Sparkplug marks them as historical, and are no fault", async () => {
    const flow = await startFlow(chain());
    const metrics = (rows, more) => ({
      metrics: rows.map(({ time, emission }) => ({ name: "emission", timestamp: time, value: emission, ...more })),
    });
    await send(flow, metrics([...rowsOf(0, 6), ...rowsOf(12, 24)]), "spBv1.0/works/DDATA/plc/SBR1");
    await send(flow, metrics(rowsOf(6, 12), { is_historical: true }), "spBv1.0/works/DDATA/plc/SBR1");
    expect(await masses(flow)).toEqual({ SBR1: 24 });
    expect(flow.warnings("signals")).toEqual([expect.stringContaining("No birth message")]);
  });

  it("are taken as a backlog of 12,960, and a parsed payload meets the limit of a text", async () => {
    const flow = await startFlow(chain());
    const rows = timesOf(0, 24, 20_000)
      .slice(1)
      .map((time, i) => ({ time, emission: i % 2 ? 1.25 : 0.75, DO: 1 + (i % 3) / 10, pH: 7 + (i % 2) / 10 }));
    await send(flow, [{ time: APRIL, emission: 1 }, ...rows]);
    expect(await masses(flow)).toEqual({ SBR1: 24 });
    await expect(send(flow, { time: APRIL, note: "x".repeat(5e6) })).rejects.toThrow("limit");
  });

  it("give the same report in any order of arrival, with any repeats, whenever it is asked for", async () => {
    const flow = await startFlow(chain({}, { timeZone: "Europe/Zurich" }));
    const reading = fc.record({
      minutes: fc.oneof({ arbitrary: fc.constantFrom(0, 1, 20), weight: 8 }, fc.integer({ min: 1, max: 900 })),
      name: fc.constantFrom("N2O [ppm]", "airFlow", "level", "row"),
      size: fc.constantFrom(0, 1, 1, 2, 3, 900, -9999),
    });
    const trials = fc.array(reading, { minLength: 20, maxLength: 120, size: "max" }).chain((readings) => {
      let time = APRIL;
      const timed = readings.map(({ minutes, name, size }) => {
        time += minutes * MINUTE;
        return name === "row"
          ? ["", { time, emission: size, inflow: 100 * size }]
          : [`/${name}`, { time, value: 7 * size }];
      });
      const distinct = [...new Map(timed.map((one) => [JSON.stringify([one[0], one[1].time]), one])).values()];
      return fc.subarray(distinct).chain((repeats) => {
        const all = [...distinct, ...repeats];
        return fc.tuple(fc.constant(distinct), fc.shuffledSubarray(all, { minLength: all.length }), fc.nat(all.length));
      });
    });
    let count = 0;
    async function figuresAfter(messages, askAt = -1) {
      const reactor = `R${++count}`;
      const ask = async () => (await report(flow, { period: "2025", reactor })).reactors[0];
      for (const [index, [field, payload]] of messages.entries()) {
        if (index === askAt && index > 0) await flow.send("signals", { payload: "health" }).then(ask);
        flow.post("signals", { topic: `plant/${reactor}${field}`, payload });
      }
      await flow.send("signals", { payload: "health" });
      const { total, periods } = await ask();
      return [total, ...periods].map(({ id: _id, ...period }) => period);
    }
    let emitting = 0;
    const property = fc.asyncProperty(trials, async ([inOrder, shuffled, askAt]) => {
      const expected = await figuresAfter(inOrder);
      if (expected[0].emitted?.value > 0) emitting++;
      expect(await figuresAfter(shuffled, askAt)).toEqual(expected);
    });
    await fc.assert(property, { seed: 10, numRuns: 30, endOnFailure: true });
    expect(emitting).toBeGreaterThan(25);
  });
});

describe("the soft sensor", () => {
  const sensors = (from, to, measured = () => false) =>
    timesOf(from, to).map((time) => {
      const wave = rateAt(time);
      return {
        time,
        DO: 2 * wave,
        NH4: 5 + wave,
        airFlow: 2000 * wave,
        T: 15 + wave / 10,
        emission: measured(time) ? wave / 2 : null,
      };
    });
  const totalOf = async (flow) => (await report(flow, "2025-04-01")).reactors[0].total;

  it("catches up on a backlog that a deploy has cut short, and the day is announced", async () => {
    const flow = await startFlow(withSoftSensor);
    const rows = sensors(0, 25, (time) => time <= APRIL + 12 * HOUR);
    await send(flow, rows.slice(0, 2));
    await answered(flow, APRIL + STEP);
    await send(flow, rows.slice(2));
    await flow.redeploy();
    const total = await totalOf(flow);
    expect(total).toMatchObject({ coverage: 1, shares: { time: { measured: 0.5 } } });
    expect(total.emitted.value * total.shares.mass.measured).toBeCloseTo(6, 9);
    expect(total.emitted.value).toBeCloseTo(12, -0.6);
    expect((await flow.next("emission", 1)).payload).toMatchObject({ label: "2025-04-01", coverage: 1 });
  });

  it("estimates an import anew that takes the place of one that was removed", async () => {
    const headings = { DO: "DO [mg/L]", NH4: "NH4-N [mg/L]", airFlow: "Air flow [m3/h]" };
    async function totalAfter(...factors) {
      const flow = await startFlow(withSoftSensor);
      await send(
        flow,
        sensors(-4, 0, () => true),
      );
      await answered(flow, APRIL);
      let total;
      for (const factor of factors) {
        if (total) await command(flow, { action: "remove", import: "latest" });
        const rows = sensors(0, 12).map((row) => ({ ...row, airFlow: row.airFlow * factor }));
        await flow.ask("record", { payload: csvOf(rows, headings), filename: "SBR1.csv" });
        await command(flow, { action: "accept", import: "latest" });
        total = (await totalOf(flow)).emitted.value;
      }
      await flow.stop();
      return total;
    }
    const right = await totalAfter(1);
    expect(await totalAfter(0.2)).toBeLessThan(0.9 * right);
    expect(await totalAfter(0.2, 1)).toBeCloseTo(right, 9);
  });

  it("estimates a period that came late, and one that is excluded, unmisled by what it read then", async () => {
    const flow = await startFlow(withSoftSensor);
    const rows = sensors(0, 24, (time) => time < APRIL + 12 * HOUR || time > APRIL + 15 * HOUR);
    // The analyser reads six times too much from 18:00 to 22:00.
    for (const row of rows.slice(108, 132)) row.emission *= 6;
    await send(flow, [...rows.slice(0, 72), ...rows.slice(91)]);
    await answered(flow, APRIL + DAY);
    await send(flow, rows.slice(72, 91));
    const before = await totalOf(flow);
    expect([before.coverage, before.emitted.value]).toEqual([1, expect.closeTo(22, -0.3)]);
    const exclusion = {
      action: "exclude",
      reactor: "SBR1",
      quantity: "emission",
      from: "2025-04-01 18:00",
      to: "2025-04-01 22:00",
    };
    const { change } = await command(flow, exclusion);
    expect(await totalOf(flow)).toMatchObject({
      coverage: 1,
      excludedHours: 4,
      emitted: { value: expect.closeTo(12, -0.3) },
    });
    await command(flow, { action: "undo", change });
    expect(await totalOf(flow)).toEqual(before);
  });
});

describe("a reactor", () => {
  it("is one reactor however its name is spelt, and a stray name does not swell the filled total", async () => {
    const flow = await startFlow(chain());
    await send(flow, rowsOf(0, 1 / 6), "plant/sbr1");
    await send(flow, rowsOf(1 / 3, 24), "plant/SBR1");
    expect(await masses(flow)).toEqual({ sbr1: 24 });
    await send(flow, rowsOf(3, 3 + 1 / 6), "plant/SRB1");
    const { plant, warnings } = await report(flow, "2025-04-01");
    expect(plant.emittedWithGapsFilled).toBeCloseTo(24 + 1.25 / 6, 9);
    expect(warnings).toContainEqual(expect.stringMatching(/^SRB1: .*misspelt/));
  });

  it("follows a correction with no end in its live samples too, under its new name", async () => {
    const flow = await startFlow(chain());
    await send(flow, rowsOf(0, 6));
    await command(flow, { action: "rescale", reactor: "SBR1", quantity: "emission", factor: 2 });
    await command(flow, { action: "rename", reactor: "SBR1", name: "North" });
    await send(flow, rowsOf(6 + 1 / 6, 12));
    expect(await answered(flow, APRIL + 12 * HOUR)).toMatchObject({ reactor: "North", rate: { value: 1.5 } });
    expect(await masses(flow)).toEqual({ North: 24 });
  });

  it("has the tank of its own emission node, where a flow has one for each, also once that is deleted", async () => {
    const nodes = [100, 300].flatMap((area) => [
      { id: `tank${area}`, type: "n2o-reactor", area, maxLevel: 10.4, minLevel: 8 },
      { id: `in${area}`, type: "n2o-signals", wires: [[area === 100 ? "emission" : "other"]] },
      { id: area === 100 ? "emission" : "other", type: "n2o-emission", reactor: `tank${area}` },
    ]);
    const flow = await startFlow(nodes);
    const payload = timesOf(0, 24, HOUR).map((time, i) => ({
      time,
      "Dissolved N2O": 0.25 + i / 1e12,
      airFlow: 0,
      T: 15 + i / 1e9,
    }));
    for (const area of [100, 300]) await flow.send(`in${area}`, { topic: `plant/R${area}`, payload });
    await until(() => flow.messages("other").length + flow.messages("emission").length === 50);
    await flow.redeploy(nodes.slice(0, 3));
    // Unisense's still tank of 3120 m³ gives 2.338 kg a day.
    expect(await masses(flow)).toEqual({ R100: expect.closeTo(2.338 / 3, 2), R300: expect.closeTo(2.338, 2) });
  });

  it("takes the first of two values for one time and warns, whatever else their rows hold", async () => {
    const flow = await startFlow(chain());
    await send(flow, rowsOf(0, 24));
    await send(
      flow,
      rowsOf(0, 24, 2).map((row) => ({ ...row, pH: 7 + row.emission / 10 })),
    );
    const { reactors, codedWarnings } = await report(flow, "2025-04-01");
    expect([massesIn({ reactors }), codedWarnings.map(({ code }) => code)]).toEqual([{ SBR1: 24 }, ["conflict"]]);
  });

  it("keeps its period, and floods nothing, when a PLC restarts in the year 2000", async () => {
    const flow = await startFlow(chain());
    for (const rows of [rowsOf(0, 12), { time: Date.UTC(2000, 0, 1, 0, 1), emission: 1 }, rowsOf(12, 25)])
      await send(flow, rows);
    await answered(flow, APRIL + 25 * HOUR);
    const result = await report(flow);
    expect([result.label, massesIn(result), result.codedWarnings[0].code]).toEqual([
      "2025-04-01 to 2025-04-02",
      { SBR1: 25 },
      "stray-dates",
    ]);
    expect(flow.messages("emission", 1).map(({ payload }) => payload.label)).toEqual(["2025-04-01"]);
  });
});

describe("a flow with no plant node", () => {
  const edited = [...chain({ wires: [["edit"]] }), { id: "edit", type: "edit", wires: [["emission"]] }];
  const editing = (change) => (RED) =>
    RED.nodes.registerType("edit", function (config) {
      RED.nodes.createNode(this, config);
      this.on("input", (msg) => {
        change(msg.payload);
        this.send(msg);
      });
    });
  async function feed(flow, from, to) {
    await send(flow, rowsOf(from, to));
    await answered(flow, APRIL + to * HOUR);
  }

  it("counts samples as it has changed them, corrects them once, and warns of late ones that it never saw", async () => {
    const flow = await startFlow(edited, { extra: [editing(({ values }) => (values.emission *= 0.1))] });
    await feed(flow, 0, 12);
    const { change } = await command(flow, { action: "rescale", reactor: "SBR1", quantity: "emission", factor: 2 });
    await feed(flow, 12, 24);
    expect(await masses(flow)).toEqual({ SBR1: 4.8 });
    await command(flow, { action: "undo", change });
    expect(await masses(flow)).toEqual({ SBR1: 2.4 });
    await feed(flow, 30, 36);
    await send(flow, rowsOf(24, 30));
    expect((await report(flow)).codedWarnings.map(({ code }) => code)).toContain("bypassed");
  });

  it("takes what it has left unchanged from the readings, so that a unit can be corrected", async () => {
    const flow = await startFlow(edited, { extra: [editing(({ values }) => (values.T = 15))] });
    await feed(flow, 0, 24);
    await command(flow, { action: "unit", reactor: "SBR1", quantity: "emission", unit: "kgN/d" });
    expect(await masses(flow)).toEqual({ SBR1: 1 });
  });

  it("counts a reactor that it renames once, and under its own name again afterwards", async () => {
    const flow = await startFlow(edited, { extra: [editing((sample) => (sample.reactor = "West"))] });
    await feed(flow, 0, 12);
    expect(await masses(flow)).toEqual({ West: 12 });
    await flow.redeploy(chain());
    await feed(flow, 12 + 1 / 6, 24);
    expect(await masses(flow)).toEqual({ West: 12, SBR1: 12 });
  });

  it("keeps the reactors of separate chains apart, and leaves out a signals node that leads to no total", async () => {
    const others = [
      { id: "south", type: "n2o-signals", wires: [["other"]] },
      { id: "other", type: "n2o-emission" },
      { id: "pilot", type: "n2o-signals" },
    ];
    const flow = await startFlow([...chain(), ...others]);
    for (const [from, ids] of [
      [0, ["signals", "south", "pilot"]],
      [12, ["pilot", "south", "signals"]],
    ]) {
      for (const id of ids)
        await flow.send(id, { topic: `${id}/SBR1`, payload: rowsOf(from, from + 12, id === "south" ? 5 : 1) });
      await flow.redeploy();
    }
    expect(await masses(flow)).toEqual({ SBR1: 24, "SBR1 (2)": 120 });
  });
});

describe("a replayed file", () => {
  const replay = (text) => ({
    id: "data",
    type: "n2o-data",
    source: "pasted",
    text,
    use: "replay",
    topic: "plant/SBR1",
    rate: 1000,
    wires: [["signals"]],
  });

  it("is a trial beside the plant's own day, and adds only what the plant lacks once it is accepted", async () => {
    const flow = await startFlow([...chain(), replay(csvOf(rowsOf(0, 30, 0.5)))]);
    await send(flow, rowsOf(0, 24, 0.5));
    await flow.send("data", {});
    expect(await answered(flow, APRIL + 30 * HOUR)).toMatchObject({
      reactor: "SBR1 (trial)",
      month: { emitted: { value: expect.closeTo(15, 9) } },
    });
    const result = await report(flow);
    expect([massesIn(result), result.plant]).toEqual([{ SBR1: 12, "SBR1 (trial)": 15 }, null]);
    await command(flow, { action: "accept", import: result.reactors[1].trial });
    expect(await masses(flow)).toEqual({ SBR1: 15 });
  });

  it("is a trial also where its rows come back through a broker", async () => {
    const flow = await startFlow([...chain(), { ...replay(csvOf(rowsOf(0, 2))), wires: [] }]);
    await flow.send("data", {});
    for (const { topic, payload } of flow.messages("data"))
      await flow.send("signals", { topic, qos: 1, payload: JSON.stringify(payload) });
    expect((await report(flow)).reactors).toMatchObject([
      { trial: expect.any(String), total: { emitted: { value: expect.closeTo(2, 9) } } },
    ]);
  });
});

describe("the clock", () => {
  it.each(["machine's", "sender's"])(
    "blocks nothing once the %s has been a year ahead, nor after a restart",
    async (whose) => {
      const flow = await startFlow(withSoftSensor);
      const live = async (rows, ahead = 0) => {
        if (whose === "machine's") setClock(rows.at(-1).time + ahead);
        await send(
          flow,
          rows.map((row) => ({ ...row, time: row.time + ahead })),
        );
        await answered(flow, rows.at(-1).time + ahead);
      };
      await live(rowsOf(0, 6));
      await live(rowsOf(6, 6.5), 365 * DAY);
      await live(rowsOf(6 + 1 / 6, 12));
      await live(rowsOf(12, 12.5), 365 * DAY + HOUR);
      await flow.redeploy();
      await live(rowsOf(12 + 1 / 6, 24));
      expect((await answered(flow, APRIL + DAY)).month.emitted.value).toBeCloseTo(24, 9);
      expect(await masses(flow, whose === "machine's" ? "all" : "2025")).toEqual({ SBR1: 24 });
    },
  );

  it("gives March for last month, half a minute into April and after days of silence", async () => {
    const flow = await startFlow(chain());
    setClock(APRIL - STEP);
    await send(flow, rowsOf(-24, -1 / 6));
    for (const time of [APRIL + 30_000, APRIL + 9 * DAY]) {
      setClock(time);
      expect((await report(flow, "last month")).label).toBe("2025-03");
    }
  });
});

describe("the plant node", () => {
  const plant = {
    id: "works",
    type: "n2o-plant",
    plantName: "Works",
    timeZone: "Asia/Tokyo",
    gwp: 265,
    reactors: [{ name: "North", aliases: "SBR1, R1" }],
  };
  const flowOf = (more = {}) => [{ ...plant, ...more }, ...chain({ plant: "works" }, { plant: "works" })];

  it("leaves the default plant's record alone if it is an example's", async () => {
    const flow = await startFlow(chain());
    await send(flow, rowsOf(0, 6));
    await flow.redeploy(flowOf({ takeOver: false }));
    await send(flow, rowsOf(12, 14));
    expect(await masses(flow)).toEqual({ North: 2 });
    await flow.redeploy(chain());
    expect(await masses(flow)).toEqual({ SBR1: 6 });
  });

  it("gives its zone, GWP and names to every node, and takes over the default plant's record", async () => {
    const flow = await startFlow(chain());
    await send(flow, rowsOf(0, 6));
    await flow.redeploy(flowOf());
    const local = rowsOf(6 + 1 / 6, 24).map(({ time, emission }) => ({
      emission,
      time: new Date(time + 9 * HOUR).toISOString().slice(0, 16),
    }));
    await send(flow, local, "plant/R1");
    const [{ reactor, total, periods }] = (await report(flow)).reactors;
    expect([reactor, total.co2e.value]).toEqual(["North", expect.closeTo((24 * 44 * 265) / 28, 6)]);
    expect(periods.map(({ emitted }) => emitted.value)).toEqual([expect.closeTo(15, 9), expect.closeTo(9, 9)]);

    await flow.redeploy(flowOf({ plantName: "New works" }));
    expect(await masses(flow)).toEqual({ North: 24 });
  });

  it.each([
    [{ reactors: [{ name: "A1" }, { name: "a 1" }] }, "listed twice"],
    [{ reactors: [{ name: "A", from: "2025-05-01", to: "2025-04-01" }] }, "leaves service before"],
    [{ reactors: [{ name: "A", area: 400 }] }, "both area and depth"],
    [{ reactors: [], plantNitrogenLoad: 900 }, "so list them"],
  ])("refuses %j", async (settings, reason) => {
    const flow = await startFlow(flowOf(settings));
    await expect(send(flow, rowsOf(0, 1))).rejects.toThrow(reason);
  });
});
