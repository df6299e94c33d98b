// Payloads go through Eclipse Tahu's encoder, and come back as each kind of decoder gives them.
import { describe, expect, it } from "vitest";
import { at, entriesOf, read } from "../lib/signals/gateways/read";
import { install } from "./packages";

const load = install();
const tahu = load("sparkplug-payload").get("spBv1.0");
const { Payload } = load("sparkplug-payload/lib/sparkplugPayloadProto").org.eclipse.tahu.protobuf;

const DECODERS = {
  "the Sparkplug nodes' library": (bytes) => tahu.decodePayload(bytes),
  "that library, then a JSON node": (bytes) => JSON.stringify(tahu.decodePayload(bytes)),
  "protobuf messages": (bytes) => Payload.decode(bytes),
  "protobuf objects with defaults": (bytes) =>
    Payload.toObject(Payload.decode(bytes), { defaults: true, oneofs: true }),
  "protobuf JSON": (bytes) => JSON.stringify(Payload.decode(bytes)),
};
const text = (value) => ({ type: "String", value });
const quality = (value) => ({ Quality: { type: "Int32", value } });
const AIR = expect.closeTo(3600, 6);

describe.each(Object.entries(DECODERS))("Sparkplug B as %s", (_, decoded) => {
  const sent = (type, minute, ...metrics) => ({
    topic: `spBv1.0/works/${type}/edge/SBR1`,
    payload: decoded(tahu.encodePayload({ timestamp: at(minute), seq: minute, metrics })),
  });

  it("keeps aliases, units, qualities and signs", () => {
    const air = (value, properties) => ({ alias: 1, type: "Double", value, properties });
    const messages = [
      sent("DBIRTH", 0, { name: "Air flow", ...air(1000, { engUnit: text("l/s"), ...quality(192) }) }),
      sent("DDATA", 1, air(0, quality(0))),
      sent("DDATA", 2, air(0, quality(-2147483132))),
      sent("DDATA", 3, air(0)),
      sent("DDATA", 4, air(1000, quality(203))),
    ];
    const { rows, warnings } = read(messages);
    expect(rows).toEqual([AIR, "unreadable", "unreadable", 0, AIR].map((airFlow, i) => ["SBR1", i, { airFlow }]));
    expect(warnings).toEqual([]);
    expect(entriesOf(sent("DDATA", 0, { name: "T", type: "Int16", value: -3 }))[0].value).toBe(-3);
  });

  it("reads a template's members and a data set's rows", () => {
    const member = { name: "Air flow", type: "Double", value: 1000, properties: { engUnit: text("l/s") } };
    const template = { name: "SBR2", type: "Template", value: { isDefinition: false, metrics: [member] } };
    const value = { numOfColumns: 2, columns: ["time", "DO"], types: ["Double", "Double"], rows: [[at(1), 2]] };
    expect(read(sent("DBIRTH", 0, template, { name: "Log", type: "DataSet", value })).rows).toEqual([
      ["SBR1", 1, { S_O2: 2 }],
      ["SBR2", 0, { airFlow: AIR }],
    ]);
  });

  it("marks stored readings as historical", () => {
    const metric = { name: "DO", type: "Float", value: 2, timestamp: at(-60), isHistorical: true };
    expect(entriesOf(sent("DDATA", 0, metric))).toMatchObject([{ value: 2, historical: true, onChange: true }]);
  });
});

it("takes a backlog of 12,960 metrics in one message", () => {
  const metrics = Array.from({ length: 12_960 }, (_, i) => ({
    name: "Sensors/Air flow",
    type: "Double",
    value: i,
    timestamp: at(-i),
    isHistorical: true,
  }));
  const payload = tahu.decodePayload(tahu.encodePayload({ timestamp: at(0), metrics }));
  expect(entriesOf({ topic: "spBv1.0/works/DDATA/edge/SBR1", payload })).toHaveLength(12_960);
});

it("reports the value that the library drops where a message states no data type", () => {
  const bytes = Payload.encode({ timestamp: at(0), metrics: [{ name: "DO", doubleValue: 2 }] }).finish();
  const { rows, warnings } = read({ topic: "spBv1.0/works/DBIRTH/edge/SBR1", payload: tahu.decodePayload(bytes) });
  expect(rows).toEqual([["SBR1", 0, { S_O2: "unreadable" }]]);
  expect(warnings).toEqual([expect.stringMatching(/"DO", which has no data type/)]);
});
