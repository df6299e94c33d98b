import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { readTime } from "../../../../lib/signals/values";
import { at, entriesOf, iso, messagesIn, read, rowsOf } from "./read";

const reading = (more, minute = 0) => ({ topic: "plant/SBR1/DO", payload: { value: 2, ts: at(minute), ...more } });
const row = (fields) => ({ topic: "plant/SBR1", payload: { time: at(0), ...fields } });
const only = (values) => [["SBR1", 0, values]];

describe("quality", () => {
  it("keeps out a bad 0 in each of eight notations", () => {
    const expected = [1, 2, 3, 4, 5, 6, 7, 8].flatMap((n) => [
      [`SBR${n}`, 1, { S_O2: 2.1 }],
      [`SBR${n}`, 2, { S_O2: "unreadable" }],
    ]);
    expect(read(messagesIn("quality-keys"))).toEqual({ rows: expected, warnings: [] });
  });

  it.each([
    { QUALITY: "BAD" },
    { quality_code: "24" },
    { qc: 64 },
    { OPCQuality: "Comm Failure" },
    { quality: "Uncertain_LastKnownValue" },
    { quality: -2147483132 },
    { quality: 516 },
    { quality: { name: "Bad_Stale", isGood: false } },
    { status: "0x808C0000" },
    { status: false },
    { statusCode: { Code: 0x40900000, Symbol: "UncertainLastUsableValue" } },
    { statusCode: "GoodNoData" },
    { valid: 0 },
    { isGood: "false" },
    { error: true },
    { error: "timeout" },
    { Good: true, Questionable: true },
    { probeHealthText: "fault" },
  ])("keeps out %j", (more) => {
    expect(read(reading(more))).toEqual({ rows: only({ S_O2: "unreadable" }), warnings: [] });
  });

  it.each([
    { quality: 192 },
    { quality: "Good_Provisional" },
    { q: "OK" },
    { statusCode: 0 },
    { statusCode: 0x480 },
    { StatusCode: 0x00300000 },
    { valid: true, error: null, fault: false },
    { id: "probe-17", default: 1 },
  ])("takes %j", (more) => expect(read(reading(more))).toEqual({ rows: only({ S_O2: 2 }), warnings: [] }));

  it.each([
    [{ quality: "amber" }, 2, /"quality": amber looks like a quality.* are used/],
    [{ quality: 100 }, "unreadable", /"quality": 100 looks like a quality.* are kept out/],
    [{ status: 3 }, 2, /"status": 3 looks like a quality/],
    [{ qualityBits: 8 }, 2, /"qualityBits": 8 looks like a quality/],
    [{ sensorFlag: true }, 2, /"sensorFlag": true looks like a quality/],
    [{ unitId: 4408652 }, 2, /"unitId": 4408652 looks like a unit/],
    [{ unit: { code: 7 } }, 2, /"unit": … looks like a unit/],
    [{ quality: 216 }, 2, /entered by hand/],
  ])("reports %j", (more, S_O2, text) => {
    expect(read(reading(more))).toEqual({ rows: only({ S_O2 }), warnings: [expect.stringMatching(text)] });
  });

  it("takes a quality of 0 as good, and says so, from a sender that has shown no OPC DA code", () => {
    const { rows, warnings } = read([0, 2, 0].map((value, minute) => reading({ value, quality: 0 }, minute)));
    expect(rows.map(([, , { S_O2 }]) => S_O2)).toEqual(["unreadable", 2, 0]);
    expect(warnings).toEqual([expect.stringMatching(/of 0 with it are kept out/), expect.stringMatching(/as good/)]);
  });

  it("knows a 0 for bad wherever the 192 stands in a backlog, and after a restart", () => {
    const payload = [0, 192].map((quality, minute) => reading({ quality }, minute).payload);
    const declarations = new Map();
    const rows = rowsOf({ topic: "plant/SBR1/DO", payload }, declarations);
    expect(rows.map(({ entries }) => entries[0].bad === true)).toEqual([true, false]);
    const stored = new Map(JSON.parse(JSON.stringify([...declarations])));
    expect(rowsOf(reading({ quality: 0 }), stored)[0].entries[0].bad).toBe(true);
  });

  it("ends a good value with a bad reading that has none", () => {
    const { rows } = read([reading({}), reading({ value: null, q: false }, 1)]);
    expect(rows.at(-1)).toEqual(["SBR1", 1, { S_O2: "unreadable" }]);
    const payloads = [
      { value: 50, unit: "ppm", ts: at(0) },
      { value: null, q: false, ts: at(1) },
    ];
    const offGas = read(payloads.map((payload) => ({ topic: "SBR1/N2O", payload })));
    expect(offGas.rows.at(-1)).toEqual(["SBR1", 1, { offGasN2O: "unreadable" }]);
  });

  it.each([
    [{ Quality: "Bad" }, { S_O2: "unreadable", S_NH: "unreadable" }],
    [{ q: false }, { S_O2: "unreadable", S_NH: "unreadable" }],
    [{ DO_quality: 24 }, { S_O2: "unreadable", S_NH: 8 }],
    [{ "DO.q": false }, { S_O2: "unreadable", S_NH: 8 }],
    [{ NH4Status: "Bad" }, { S_O2: 0, S_NH: "unreadable" }],
    [{ quality: { DO: "bad", NH4: "good" } }, { S_O2: "unreadable", S_NH: 8 }],
  ])("reads %j in a row", (more, values) => {
    expect(read(row({ DO: 0, NH4: 8, ...more }))).toEqual({ rows: only(values), warnings: [] });
  });

  it("gives a suffix to the longest field that it follows", () => {
    const fields = { air: 5, air_flow: 0, air_flow_quality: "bad" };
    expect(entriesOf(row(fields))).toMatchObject([{ bad: false }, { field: "air_flow", bad: true }]);
  });

  it("leaves a row's state and flow Q to the mapping, and reports them otherwise", () => {
    const message = row({ DO: 2, Q: 24, status: 4 });
    const mapping = [
      { field: "Q", quantity: "inflow" },
      { field: "status", quantity: "ignore" },
    ];
    expect(read(message, { mapping })).toEqual({ rows: only({ S_O2: 2, inflow: 24 }), warnings: [] });
    expect(read(message).warnings).toEqual(
      ['"Q"', '"status"'].map((key) => expect.stringContaining(`${key} looks like`)),
    );
  });

  it.each([{ quality: "bad" }, { q: false }, { userProperties: { quality: "Bad" } }])(
    "reads %j beside the payload",
    (more) => {
      expect(read({ topic: "SBR1/DO", payload: 0, time: at(0), ...more }).rows).toEqual(only({ S_O2: "unreadable" }));
    },
  );
});

describe("units", () => {
  it("reads Unit and uom", () => {
    expect(read(messagesIn("unit-keys")).rows).toEqual([
      ...[0, 1, 2].map((minute) => ["SBR1", minute, { S_NO3: expect.closeTo(4.99, 2) }]),
      ...[0, 1, 2].map((minute) => ["SBR2", minute, { airFlow: expect.closeTo(3600, 6) }]),
    ]);
  });

  it.each([
    { air: { value: 1000, engUnit: "l/s" } },
    { air: { value: 1000, EU: "l/s" } },
    { air: { value: 1000, unit_of_measurement: "l/s" } },
    { air: { Value: 1000, EngineeringUnits: { UnitId: 1, DisplayName: { Text: "l/s" } } } },
    { air: 1000, air_unit: "l/s" },
    { air: 1000, units: { air: "l/s" } },
    { air: 1000, Unit: "l/s" },
    { name: "air", unit: "l/s", values: [{ v: 1000 }] },
  ])("converts %j", (fields) => {
    expect(read(row(fields))).toEqual({ rows: only({ airFlow: expect.closeTo(3600, 6) }), warnings: [] });
  });

  it("reports a row's unit that does not fit all its fields", () => {
    expect(read(row({ air: 1000, DO: 2, unit: "l/s" })).warnings).toEqual([
      expect.stringMatching(/"l\/s" does not fit/),
    ]);
  });
});

describe("names and times", () => {
  it("reads tags under any usual key, each with its own reactor", () => {
    const payload = [
      { tagname: "Plant.SBR1.DO", timestamp: at(0), value: 1 },
      { Name: "DO", Reactor: "north", Timestamp: iso(0), Value: 2 },
    ];
    expect(read({ topic: "kepserver", payload }).rows).toEqual([
      ["north", 0, { S_O2: 2 }],
      ["SBR1", 0, { S_O2: 1 }],
    ]);
  });

  it("keeps lists of tags with the tank that they stand under", () => {
    const payload = { time: at(0), SBR1: [{ name: "DO", value: 1 }], SBR2: [{ id: "DO", value: 2 }] };
    expect(read({ topic: "plant", payload }).rows).toEqual([1, 2].map((n) => [`SBR${n}`, 0, { S_O2: n }]));
  });

  it.each([
    { Good: true, Timestamp: iso(0) },
    { Items: [] },
    { Errors: ["door open"] },
    { name: "x", dataType: "y", quality: "good" },
    { id: "a.b.c", q: true },
    { error: 0.3 },
  ])("takes a row with %j for a row, and no gateway's shape", (more) => {
    expect(read(row({ DO: 2, ...more })).rows).toEqual(only({ S_O2: 2 }));
  });

  it("does not take the effluent for the tank where the topic repeats the name", () => {
    expect(read({ topic: "plant/effluent/NH4", payload: { name: "NH4", value: 2 } }).rows).toEqual([]);
  });

  it("reports a time under a key that it does not know", () => {
    const { warnings } = read({ topic: "SBR1/DO", payload: { value: 2, observedAt: iso(0) } });
    expect(warnings).toEqual([expect.stringMatching(/"observedAt" looks like a time/)]);
  });

  it("reads a time before 2000 only where that is allowed", () => {
    expect(() => readTime("1998-05-01T00:00Z", {})).toThrow(/before the year 2000/);
    expect(readTime("1998-05-01T00:00Z", { allowBefore2000: true })).toBe(Date.UTC(1998, 4, 1));
  });
});

const backlog = (length) => Array.from({ length }, (_, i) => ({ time: at(i), DO: 2, NH4: 8, air: 1800 }));

describe("size", () => {
  it("takes a backlog of 12,960 readings", () => {
    expect(entriesOf({ payload: backlog(4320) })).toHaveLength(12_960);
    const metrics = Array.from({ length: 12_960 }, (_, i) => ({
      name: "Sensors/Air flow",
      timestamp: { low: at(i) | 0, high: Math.floor(at(i) / 2 ** 32), unsigned: true },
      type: "Double",
      value: 1800.123456789,
      isHistorical: true,
    }));
    expect(entriesOf({ topic: "spBv1.0/g/DDATA/n/SBR1", payload: { metrics } })).toHaveLength(12_960);
  });

  it("holds text, bytes and parsed payloads to the same limit, and says how to split them", () => {
    for (const [bytes, isRefused] of [
      [1_000_000, false],
      [1_000_001, true],
    ]) {
      const parsed = { note: "é".repeat(400_000) + "x".repeat(bytes - 800_011) };
      for (const payload of [parsed, JSON.stringify(parsed), Buffer.from(JSON.stringify(parsed))]) {
        if (isRefused) expect(() => rowsOf({ payload })).toThrow(/has 1000001 bytes.* 2 or more messages.* Split node/);
        else expect(rowsOf({ payload })).toHaveLength(1);
      }
    }
    expect(() => rowsOf({ payload: backlog(100_000) })).toThrow(/6 or more messages/);
    expect(() => rowsOf({ topic: "spBv1.0/g/NDATA/n", payload: { metrics: backlog(100_000) } })).toThrow(/limit/);
  });

  it("names a payload that holds itself", () => {
    const payload = { DO: 1 };
    payload.self = payload;
    expect(() => rowsOf({ payload })).toThrow(/holds itself/);
  });
});

it("gives sound samples or a clear error for any mix of the gateways' keys", () => {
  const keys = `DO value Value v q t id values readResults metrics fields tags name Items Timestamp Good WebId Errors Content
    Status Messages Payload MessageType MetaData Fields DataSetWriterId tagPath ignitionResult historyData dataValues
    statusCode properties keys columns rows unit quality Body __proto__`;
  const key = fc.constantFrom(...keys.split(/\s+/));
  const values = [fc.constantFrom("DO", "ua-metadata", "ua-data", "a.b.DO", 0, 192, at(0), true, null, undefined, 1n)];
  const topic = fc.constantFrom("", "SBR1/DO", "ns=2;s=SBR1.DO", "spBv1.0/g/NBIRTH/n", "spBv1.0/g/NDEATH/n");
  const anything = fc.anything({ key, values, maxKeys: 6, maxDepth: 4 });
  const problemsOf = (message) => {
    try {
      return read(message).rows.filter(([, minute]) => !Number.isFinite(minute));
    } catch (error) {
      return error.name === "InputError" ? [] : [error];
    }
  };
  const property = fc.property(
    topic,
    anything,
    fc.dictionary(key, anything, { maxKeys: 2 }),
    (topic, payload, more) => {
      expect(problemsOf({ ...more, topic, payload })).toEqual([]);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 3000 });
});
