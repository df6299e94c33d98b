import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { Signals } from "../../../lib/signals/signals";

const T0 = Date.UTC(2024, 4, 1, 12);
const NOW = T0 + 60_000;

function read(messages, settings = {}) {
  const signals = new Signals(settings);
  const samples = [...messages.flatMap((message) => signals.push(message, NOW)), ...signals.flush()];
  return { samples, health: signals.health(), signals };
}
const one = (topic, payload, settings) => read([{ topic, payload }], settings).samples;
const long = (value) => ({ low: (value % 2 ** 32) | 0, high: Math.floor(value / 2 ** 32), unsigned: true });

describe("payloads", () => {
  it.each([2.5, "2.5", " 2,5 ", "2.5 mg/l", "2500 µg/L", Buffer.from("2.5"), { value: "2.5" }, '{"value":2.5}'])(
    "reads %j",
    (payload) => {
      expect(one("n2o/R1/sensors/DO", payload)).toEqual([
        { kind: "sample", reactor: "R1", time: NOW, values: { S_O2: expect.closeTo(2.5, 9) }, flags: {} },
      ]);
    },
  );

  it.each(["Bad", "1,234", "2.5.1", "0x10", true, NaN, { value: 2, quality: "bad" }, { value: 2, quality: 24 }])(
    "flags %j as unreadable",
    (payload) => expect(one("R1/DO", payload)[0]).toMatchObject({ values: {}, flags: { S_O2: "unreadable" } }),
  );

  it.each([
    T0,
    T0 / 1000,
    `${T0}`,
    T0 * 1000,
    BigInt(T0) * 10n ** 6n,
    long(T0),
    new Date(T0),
    "2024-05-01T14:00+02:00",
  ])("reads the time %s", (time) => expect(one("R1", { time, DO: 1 })[0].time).toBe(T0));

  it("reads local times in the zone and order that are set, and never guesses", () => {
    const row = { Date: "01/05/2024", Time: "14:00", DO: 1 };
    expect(one("R1", row, { timeZone: "Europe/Zurich", dateOrder: "dmy" })[0].time).toBe(T0);
    expect(one("R1", { at: T0, DO: 1 }, { timeField: "at" })[0].time).toBe(T0);
    expect(() => one("R1", row)).toThrow(/day-first or month-first/);
    expect(() => one("R1", { time: 60, DO: 1 })).toThrow(/60 is not a time/);
  });

  it("converts a row's units, with its own temperature wherever that stands", () => {
    const [{ values }] = one("R1", { time: T0, "DO [% sat]": 50, air: { value: 1000, unit: "Nm3/h" }, "T (°F)": 50 });
    expect(values).toEqual({ S_O2: expect.closeTo(5.644, 2), airFlow: expect.closeTo(1049.3, 1), T: 10 });
  });

  it("takes a list of rows in any order, and a list of tags", () => {
    const rows = [2, 0, 1].map((i) => ({ time: T0 + i * 1000, DO: i }));
    expect(one("R1", rows).map(({ values }) => values.S_O2)).toEqual([0, 1, 2]);
    const tags = {
      time: T0,
      values: [
        { tag: "DO", value: 1 },
        { name: "NH4", value: 3 },
      ],
    };
    expect(one("R1", tags)[0].values).toEqual({ S_O2: 1, S_NH: 3 });
  });

  it("reads Sparkplug B: births, aliases, 64-bit times, nulls, quality and deaths", () => {
    const at = (type, seconds, metrics) => ({
      topic: `spBv1.0/works/${type}/edge/SBR2`,
      payload: { timestamp: long(T0 + seconds * 1000), metrics, seq: long(1) },
    });
    const { samples, health } = read([
      at("DBIRTH", 0, [
        {
          name: "Sensors/Temperature",
          alias: long(7),
          value: 68,
          properties: { engUnit: { type: "String", value: "degF" } },
        },
        { name: "DO", alias: 8, value: 2 },
        { name: "Device Control/Rebirth", value: false },
      ]),
      at("DCMD", 1, [{ alias: 8, value: 9 }]),
      at("DDATA", 2, [
        { alias: 7, value: 69.8, timestamp: long(0) },
        { alias: 8, isNull: true },
      ]),
      at("DDATA", 4, [
        { alias: 8, value: 3, properties: { Quality: { value: 0 } } },
        { alias: 9, value: 1 },
      ]),
      { topic: "spBv1.0/works/NDEATH/edge", payload: { metrics: [] } },
    ]);
    expect(samples.map(({ reactor, time, values, flags }) => [reactor, time - T0, values, flags])).toEqual([
      ["SBR2", 0, { T: 20, S_O2: 2 }, {}],
      ["SBR2", 2000, { T: expect.closeTo(21) }, { S_O2: "stale" }],
      ["SBR2", 4000, { T: expect.closeTo(21) }, { S_O2: "unreadable" }],
    ]);
    expect(health.warnings).toEqual([
      "SBR2: Temperature is kept out (stale).",
      "SBR2: Dissolved oxygen is kept out (stale).",
      expect.stringMatching(/alias 9 .* rebirth/),
    ]);
    expect(() => one("spBv1.0/a/NDATA/b", Buffer.from([8, 1]))).toThrow(/not decoded/);
  });

  it("refuses what is too large, and counts it", () => {
    const { signals } = read([]);
    expect(() => signals.push({ payload: "1".repeat(1_000_001) })).toThrow(/limit of 1000000 bytes/);
    expect(() => signals.push({ payload: { DO: Array(10_001).fill(1) } })).toThrow(/limit of 10000 tags/);
    for (let i = 0; i < 203; i++) signals.push({ topic: `R${i}/DO`, payload: 1 });
    expect(signals.health().refused).toEqual({ messages: 2, reactors: 3, rate: 0 });
  });

  it("gives sound samples or a clear error, whatever it is sent", () => {
    const key = fc.constantFrom(
      "DO",
      "time",
      "value",
      "metrics",
      "name",
      "alias",
      "__proto__",
      "reactor",
      "phase",
      "unit",
    );
    const signals = new Signals();
    fc.assert(
      fc.property(fc.constantFrom("", "R1", "a/DO", "spBv1.0/g/NDATA/n"), fc.anything({ key }), (topic, payload) => {
        let samples = [];
        try {
          samples = signals.push({ topic, payload }, NOW);
        } catch (error) {
          expect(error.name).toBe("InputError");
        }
        expect(samples.flatMap(({ time, values }) => [time, ...Object.values(values)]).every(Number.isFinite)).toBe(
          true,
        );
      }),
      { seed: 1, numRuns: 1000 },
    );
  });
});

describe("topics and names", () => {
  it.each([
    ["n2o/test/sensors/NH4 [mg/L]", "test", "S_NH"],
    ["plant/reactor-1/nh4", "reactor-1", "S_NH"],
    ["works/north/sensors/DO/value", "north", "S_O2"],
    ["plant/R1/offgas/N2O", "R1", "offGasN2O"],
    ["plant/DO/R2", "R2", "S_O2"],
    ["plant/NH4_SB3", "SB3", "S_NH"],
    ["plant/SBR1/S_N2O", "SBR1", "S_N2O"],
    ["DO", "reactor", "S_O2"],
  ])("reads %s", (topic, reactor, quantity) => {
    expect(one(topic, 2)).toMatchObject([{ reactor, values: { [quantity]: 2 } }]);
  });

  it.each(["R1/effluent/NH4", "R1/DO/setpoint", "R1/setpoint/DO", "R1/N2O", "R1/FIT-101", ""])(
    "skips %j and says so",
    (topic) => {
      const { samples, health } = read([{ topic, payload: 2 }]);
      expect([samples, health.warnings.length]).toEqual([[], 1]);
    },
  );

  it("splits a row that holds several tanks", () => {
    expect(one("plant", { time: T0, DO_SB1: 1, DO_SB2: 2, temp: 12 })).toMatchObject([
      { reactor: "SB1", values: { S_O2: 1, T: 12 } },
      { reactor: "SB2", values: { S_O2: 2, T: 12 } },
    ]);
  });

  it("does not mix two sensors of one quantity", () => {
    const { samples, health } = read([{ topic: "R1", payload: { time: T0, DO: 1, oxygen: 5 } }]);
    expect(samples[0].values).toEqual({ S_O2: 1 });
    expect(health.warnings).toEqual([expect.stringMatching(/"DO" and "oxygen" are both Dissolved oxygen/)]);
  });

  it("follows the mapping table, and names what it still waits for", () => {
    const mapping = [
      { topic: "plc/+/io", field: "ai.AIT101", quantity: "S_NH", unit: "mg/L as NH4", max: 50 },
      { topic: "plc/+/io", field: "step", quantity: "phase" },
      { field: "DO", quantity: "ignore" },
      { topic: "plc/+/FIT7", quantity: "airFlow" },
    ];
    const row = (seconds, AIT101) => ({
      topic: "plc/east/io",
      payload: { time: T0 + seconds * 1000, ai: { AIT101 }, step: 3, DO: 1 },
    });
    const { samples, health } = read([row(0, 12.88), row(5, 51)], {
      mapping,
      phaseCodes: [{ code: "3", phase: "settle" }],
    });
    expect(samples.map(({ reactor, values, flags, phase }) => [reactor, values, flags, phase])).toEqual([
      ["east", { S_NH: expect.closeTo(10, 2) }, {}, "settle"],
      ["east", {}, { S_NH: "out-of-range" }, "settle"],
    ]);
    expect(health.summary[0]).toMatch(/Waiting for: Air flow\.$/);
  });

  it.each([
    [{ mapping: [{ topic: "a", quantity: "S_NH", unit: "m3/h" }] }, /mapping\[0\]\.unit: "m3\/h"/],
    [{ mapping: [{ quantity: "S_NH" }] }, /needs a topic, a field/],
    [{ mapping: [{ topic: "a/#/b", quantity: "T" }] }, /# for the last/],
    [{ timeZone: "Europe/Zurik" }, /Europe\/Zurich/],
    [{ maping: [] }, /unknown field/],
  ])("refuses the settings %j", (settings, message) => expect(() => new Signals(settings)).toThrow(message));
});
