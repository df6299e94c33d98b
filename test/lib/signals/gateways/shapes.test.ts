// Generated messages, in the shapes that each gateway's documentation or source gives.
import { describe, expect, it } from "vitest";
import { at, entriesOf, iso, messagesIn, read, rowsOf } from "./read";

const BAD_SENSOR = 0x808c0000;
const AIR = expect.closeTo(3600, 6);
const quiet = (rows) => ({ rows, warnings: [] });
const oxygen = (reactor, values) => values.map((S_O2, minute) => [reactor, minute, { S_O2 }]);

describe("Kepware", () => {
  const mapping = [
    { field: "Line.SBR1.DO", quantity: "S_O2" },
    { field: "Line.SBR1.NH4", quantity: "S_NH" },
  ];
  it.each([{}, { mapping }])("reads its list with the settings %j", (settings) => {
    expect(read(messagesIn("kepware-list"), settings)).toEqual(
      quiet([
        ["SBR1", 0, { S_O2: 2, S_NH: 8 }],
        ["SBR1", 1, { S_O2: 2.1, S_NH: 8.1 }],
        ["SBR1", 2, { S_O2: "unreadable", S_NH: 8.2 }],
        ["SBR1", 3, { S_O2: 2.2, S_NH: 8.3 }],
      ]),
    );
    expect(entriesOf(messagesIn("kepware-list")[0]).map(({ onChange }) => onChange)).toEqual([true, true]);
  });

  it.each([
    ["Channel1.Device1.SBR2.DO", "SBR2"],
    ["Channel1.SBR2.Probes1.DO", "SBR2"],
    ["Channel1.Device1.SBR2_DO", "SBR2"],
    ["Channel1.North.DO", "North"],
  ])("finds the reactor of %s", (id, reactor) => {
    const payload = { timestamp: at(1), values: [{ id, v: "2", q: true, t: at(0) }] };
    expect(read({ topic: "iotgateway", payload })).toEqual(quiet(oxygen(reactor, [2])));
  });

  it("reads its REST server's answer, and says why a read failed", () => {
    const readResults = [
      { id: "Line.SBR1.DO", s: true, r: "", v: 2, t: at(0) },
      { id: "Line.SBR1.NH4", s: false, r: "Device is not responding", t: at(0) },
    ];
    expect(read({ payload: JSON.stringify({ readResults }), statusCode: 200, headers: {} })).toEqual({
      rows: [["SBR1", 0, { S_O2: 2, S_NH: "unreadable" }]],
      warnings: ['Kepware could not read "Line.SBR1.NH4": Device is not responding'],
    });
    expect(() => read({ payload: "Unauthorized", statusCode: 401, headers: {} })).toThrow(/HTTP 401/);
  });
});

describe("the OPC UA client", () => {
  const dataValue = (value, minute, code = 0) => ({
    value: { dataType: "Double", arrayType: "Scalar", value },
    statusCode: { value: code },
    sourceTimestamp: iso(minute),
    serverTimestamp: iso(minute + 5),
  });
  const bare = (topic, more) => ({ ...dataValue(0, 0), topic, payload: 2, ...more });

  it("reads the status and time beside the payload", () => {
    expect(read(messagesIn("opcua-msg-status"))).toEqual(quiet(oxygen("SBR1", [2, 2.1, "unreadable", 2.2])));
  });

  it.each([
    bare("ns=2;s=SBR1.DO"),
    bare('ns=3;s="SBR1"."DO";datatype=Double'),
    bare("ns=1;s=[default]Plant/SBR1/DO"),
    bare("ns=2;i=1001", { browseName: "SBR1 DO" }),
    bare("ns=2;s=SBR1.AIT101", { browseName: "DO" }),
    bare("ns=2;s=SBR1", { payload: { DO: 2 } }),
    bare("ns=2;s=SBR1.DO", { sourceTimestamp: null, serverTimestamp: new Date(at(0)) }),
    { topic: "ns=2;s=SBR1.DO", payload: dataValue(2, 0) },
    { topic: "readmultiple", items: [{ nodeId: "ns=2;s=SBR1.DO" }], payload: [dataValue(2, 0)] },
  ])("reads %j", (message) => {
    expect(read([{ topic: "subscriptionId", payload: 7 }, message])).toEqual(quiet(oxygen("SBR1", [2])));
  });

  it.each(["topic", "field"])("takes a node id as a mapping row's %s", (column) => {
    const mapping = [{ [column]: "ns=2;i=7", quantity: "airFlow", unit: "l/s", reactor: "A" }];
    const message = bare("ns=2;i=7", { payload: 1000, browseName: "Air" });
    expect(read(message, { mapping })).toEqual(quiet([["A", 0, { airFlow: AIR }]]));
  });

  it("reads a node's history as such, but not its maxima", () => {
    const dataValues = [dataValue(2, 0), dataValue(0, 1, BAD_SENSOR)];
    const message = { topic: "ns=2;s=SBR1.DO", payload: { statusCode: { value: 0 }, historyData: { dataValues } } };
    expect(entriesOf(message)).toMatchObject([
      { value: 2, time: iso(0), historical: true },
      { bad: true, time: iso(1), historical: true },
    ]);
    expect(read({ ...message, aggregate: "max" })).toEqual({ rows: [], warnings: [expect.stringMatching(/maxima/)] });
  });
});

describe("Telegraf", () => {
  const [batch] = messagesIn("telegraf-batch");
  const metric = (name, tags, fields) => ({ name, tags: { host: "edge01", ...tags }, fields, timestamp: at(0) / 1000 });
  const sent = (...metrics) => ({ topic: "telegraf/edge01/data", payload: { metrics } });

  it.each([
    ["a batch", [batch]],
    ["single metrics", batch.payload.metrics.map((payload) => ({ topic: "telegraf/edge01/tanks", payload }))],
    ["lines", [{ payload: batch.payload.metrics.map((each) => `${JSON.stringify(each)}\n`).join("") }]],
  ])("reads %s", (_, messages) => expect(read(messages)).toEqual(quiet(oxygen("SBR1", [1, 1.1, 1.2]))));

  it.each(["DO", "fields.DO"])("follows a mapping row for %s", (field) => {
    const mapping = [{ field, quantity: "S_O2", unit: "g/m3", reactor: "A" }];
    expect(read(batch, { mapping }).rows).toEqual(oxygen("A", [1, 1.1, 1.2]));
  });

  it("reads the OPC UA input's quality, and the reactor in its node id", () => {
    const node = (tank, DO, Quality) => metric("opcua", { id: `ns=2;s=${tank}.DO` }, { DO, Quality });
    const message = sent(
      node("SBR1", 2, "The operation succeeded. StatusGood (0x0)"),
      node("SBR2", 3, "OK (0x0)"),
      node("SBR3", 4, "There has been a failure in the sensor. StatusBadSensorFailure (0x808C0000)"),
    );
    expect(read(message)).toEqual(
      quiet([oxygen("SBR1", [2]), oxygen("SBR2", [3]), oxygen("SBR3", ["unreadable"])].flat()),
    );
  });

  it.each([
    metric("air_flow", { tank: "SBR1", unit: "l/s" }, { value: 1000 }),
    metric("modbus", { location: "SBR1", slave_id: "3", uom: "l/s" }, { air: 1000 }),
    metric("probes", { reactor: "SBR1", sensor: "air", unit: "l/s" }, { value: 1000 }),
    metric("mqtt_consumer", { topic: "plant/SBR1/air", unit: "l/s" }, { value: 1000 }),
  ])("reads the tags of %j", (each) => expect(read(sent(each))).toEqual(quiet([["SBR1", 0, { airFlow: AIR }]])));

  it("mixes neither two series nor the effluent into one sensor", () => {
    const [north, south, effluent] = ["north", "south", "effluent"].map((site, NH4) =>
      metric("probes", { reactor: "A", site }, { NH4 }),
    );
    expect(read(sent(effluent, north, south))).toEqual({
      rows: [["A", 0, { S_NH: 0 }]],
      warnings: [expect.stringMatching(/effluent.* is skipped/), expect.stringMatching(/north.*south.* are both/)],
    });
  });

  it("names the setting that turns line protocol into JSON", () => {
    expect(() => read({ payload: "tanks,reactor=SBR1 DO=1 1743508800000000000\n" })).toThrow(/data_format = "json"/);
  });
});

describe("Ignition", () => {
  const tag = (name, value, isGood = true) => ({
    tagPath: `[default]Plant/SBR1/${name}`,
    value,
    quality: isGood ? { name: "Good", isGood, intValue: 192 } : { name: "Bad_Stale", isGood, intValue: -2147483132 },
    timestamp: "2025-04-01 14:00:00",
  });
  const status = { statusCode: 1, errorMessage: "" };
  const settings = { timeZone: "Europe/Zurich" };

  it.each([
    { payload: { ...status, ...tag("DO", 2) } },
    { payload: { ...status, ignitionResult: tag("DO", 2) } },
    { ...status, ...tag("DO", 2) },
    { payload: { ...status, tagPath: "[default]Plant/SBR1", tags: [tag("DO", 2), { tagType: "Folder" }] } },
    { topic: "uns/SBR1/DO", payload: { name: "DO", dataType: "Float", value: 2, timestamp: at(0), qualityCode: 192 } },
  ])("reads %j", (message) => {
    expect(read(message, settings)).toEqual(quiet(oxygen("SBR1", [2])));
    expect(entriesOf(message)[0].onChange).toBe(true);
  });

  it("reads a list, mapped without the provider", () => {
    const mapping = [{ field: "Plant/SBR1/FIT7", quantity: "airFlow", unit: "l/s" }];
    const payload = { ...status, values: [tag("DO", 0, false), tag("FIT7", 1000)] };
    expect(read({ payload }, { ...settings, mapping })).toEqual(
      quiet([["SBR1", 0, { S_O2: "unreadable", airFlow: AIR }]]),
    );
  });
});

describe("PI Web API", () => {
  const value = (Value, minute = 0, more = {}) => ({
    Timestamp: iso(minute).replace("Z", "0000Z"),
    Value,
    UnitsAbbreviation: "L/s",
    Good: true,
    Questionable: false,
    Substituted: false,
    Annotated: false,
    ...more,
  });
  const attribute = { WebId: "F1", Name: "Air flow", Path: "\\\\AF01\\Works\\Plant\\SBR1|Air flow", Links: {} };
  const point = { WebId: "F2", Name: "SBR1.AirFlow.PV", Path: "\\\\PI01\\SBR1.AirFlow.PV" };

  it.each([
    { topic: "plant/SBR1/air", payload: value(1000) },
    { topic: "plant/SBR1/air", ...value(1000) },
    { topic: "plant/SBR1/air", payload: { Items: [{ Timestamp: iso(0), Value: 1000 }], UnitsAbbreviation: "L/s" } },
    { topic: "plant/SBR1/air", payload: { Items: [{ Type: "Average", Value: value(1000) }] } },
    { payload: { Links: {}, Items: [{ ...attribute, Value: value(1000) }] } },
    { payload: { Items: [{ ...point, Items: [value(1000)], UnitsAbbreviation: "L/s" }] } },
    { payload: { "SBR1/air": { Status: 200, Headers: {}, Content: value(1000) } } },
  ])("reads %j", (message) => expect(read(message)).toEqual(quiet([["SBR1", 0, { airFlow: AIR }]])));

  it("keeps out bad and questionable values, system states and errors", () => {
    const timeout = { Name: "I/O Timeout", Value: 246, IsSystem: true };
    const Items = [
      value(1000),
      value(timeout, 1, { Good: false, UnitsAbbreviation: "" }),
      value(timeout, 2, { Good: undefined }),
      value(5, 3, { Questionable: true }),
      value(null, 4, { Errors: [{ FieldName: "Value", Message: ["PI Point not found"] }] }),
    ];
    const { rows } = read({ payload: { Items: [{ ...attribute, Items }] } });
    expect(rows.map(([, , { airFlow }]) => airFlow)).toEqual([AIR, ...Array(4).fill("unreadable")]);
  });

  it("maps an attribute by its name in each element, and reads a digital state by its word", () => {
    const Items = ["North", "South"].map((tank) => ({
      ...attribute,
      Path: `\\\\AF01\\Works\\${tank}|FIT`,
      Value: value(1000),
    }));
    const { rows } = read({ payload: { Items } }, { mapping: [{ field: "FIT", quantity: "airFlow" }] });
    expect(rows).toEqual(["North", "South"].map((tank) => [tank, 0, { airFlow: AIR }]));
    expect(entriesOf({ payload: value({ Name: "Settle", Value: 3, IsSystem: false }) })[0].value).toBe("Settle");
  });

  it("reports errors, and summaries that are no readings", () => {
    expect(() => read({ payload: { Errors: ["Unknown or invalid WebID format"] } })).toThrow(/invalid WebID/);
    const payload = { Items: [{ Type: "Total", Value: value(1000) }] };
    expect(read({ topic: "SBR1/air", payload })).toEqual({ rows: [], warnings: [expect.stringMatching(/"Total"/)] });
  });
});

describe("OPC UA PubSub", () => {
  const dataSet = (Payload, more) => ({
    DataSetWriterId: 1,
    DataSetWriterName: "SBR1",
    Timestamp: iso(0),
    Payload,
    ...more,
  });
  const network = (...Messages) => ({
    topic: "opcua/json/data/plc7/group1",
    payload: { MessageId: "1", MessageType: "ua-data", PublisherId: "plc7", Messages },
  });

  it.each([
    network(dataSet({ DO: 2 }, { Status: 0 })),
    network(dataSet({ DO: { Type: 11, Body: 2 } })),
    network(dataSet({ DO: { UaType: 11, Value: 2, Status: { Code: 0 } } })),
    network(dataSet({ DO: { Value: { Type: 11, Body: 2 }, SourceTimestamp: iso(0) } }, { Timestamp: iso(3) })),
    network(dataSet({ "ns=2;s=SBR1.DO": 2 }, { DataSetWriterName: "Writer4" }), {
      MessageType: "ua-keepalive",
      SequenceNumber: 2,
    }),
    { payload: dataSet({ DO: 2 }) },
    { payload: [dataSet({ DO: 2 })] },
    { payload: { messageType: "ua-deltaframe", dataSetWriterName: "SBR1", timestamp: iso(0), payload: { DO: 2 } } },
    { topic: "plant/SBR1", payload: dataSet({ DO: 2 }, { DataSetWriterName: undefined }) },
    { topic: "plant/SBR1", payload: { DO: { Value: 2, SourceTimestamp: iso(0) } } },
    { payload: { NodeId: "nsu=urn:plc;s=SBR1.DO", Value: { Value: 2, SourceTimestamp: iso(0) }, Timestamp: iso(3) } },
  ])("reads %j", (message) => expect(read(message)).toEqual(quiet(oxygen("SBR1", [2]))));

  it.each([
    dataSet({ DO: 0 }, { Status: BAD_SENSOR }),
    dataSet({ DO: 0 }, { Status: { Code: 0x40000000, Symbol: "Uncertain" } }),
    dataSet({ DO: { Value: 0, Status: BAD_SENSOR } }),
    dataSet({ DO: { StatusCode: { Code: BAD_SENSOR, Symbol: "BadSensorFailure" }, SourceTimestamp: iso(0) } }),
    dataSet({ DO: { Type: 19, Body: BAD_SENSOR } }),
    dataSet({ DO: { Code: BAD_SENSOR, Symbol: "BadSensorFailure" } }),
  ])("keeps out %j", (message) => expect(read(network(message))).toEqual(quiet(oxygen("SBR1", ["unreadable"]))));

  it("takes units and the writer's name from retained metadata", () => {
    const units = { Type: 22, Body: { TypeId: { Id: 887 }, Body: { UnitId: -1, DisplayName: { Text: "l/s" } } } };
    const Fields = [{ Name: "Air", Properties: [{ Key: { Name: "EngineeringUnits" }, Value: units }] }];
    const metadata = {
      topic: "opcua/json/metadata/plc7/group1",
      retain: true,
      payload: {
        MessageType: "ua-metadata",
        PublisherId: "plc7",
        DataSetWriterId: 1,
        MetaData: { Name: "SBR1", Fields },
      },
    };
    const data = network(dataSet({ Air: 1000 }, { DataSetWriterName: undefined }));
    expect(read([metadata, data])).toEqual(quiet([["SBR1", 0, { airFlow: AIR }]]));
  });

  it("knows that a writer with delta frames reports changes", () => {
    const declarations = new Map();
    const holds = ["ua-keyframe", "ua-deltaframe", "ua-keyframe"].map(
      (MessageType) => rowsOf(network(dataSet({ DO: 2 }, { MessageType })), declarations)[0].entries[0].onChange,
    );
    expect(holds).toEqual([false, true, true]);
  });
});

describe("Sparkplug B", () => {
  const sent = (type, minute, ...metrics) => ({
    topic: `spBv1.0/works/${type}/edge${type.startsWith("D") ? "/SBR1" : ""}`,
    payload: { timestamp: at(minute), metrics },
  });

  it.each([
    ["stringValue", "intValue", "doubleValue"],
    ["string_value", "int_value", "double_value"],
  ])("reads properties as keys and values, with %s", (text, int, double) => {
    const air = (value, keys, values) => ({ alias: 1, datatype: 10, [double]: value, properties: { keys, values } });
    const { rows } = read([
      sent("DBIRTH", 0, { name: "Air", ...air(1000, ["engUnit", "Quality"], [{ [text]: "l/s" }, { [int]: 192 }]) }),
      sent("DDATA", 1, air(0, ["Quality"], [{ type: 3, [int]: 0 }])),
      sent("DDATA", 2, air(0, ["Quality"], [{ type: 3, [int]: 2147484164 }])),
      sent("DDATA", 3, air(1000, [], [])),
    ]);
    expect(rows.map(([, , { airFlow }]) => airFlow)).toEqual([AIR, "unreadable", "unreadable", AIR]);
  });

  it.each(["isHistorical", "is_historical"])("reads %s, and a signed integer", (key) => {
    const metrics = [
      { name: "DO", datatype: 3, intValue: 2 ** 32 - 1, [key]: true },
      { name: "DO", value: 2 },
    ];
    const entries = entriesOf(sent("DDATA", 0, ...metrics));
    expect(entries.map(({ value, historical, onChange }) => [value, historical, onChange])).toEqual([
      [-1, true, true],
      [2, undefined, true],
    ]);
  });

  it("lets a new birth replace the aliases and units of the last", () => {
    const { rows, warnings } = read([
      sent("DBIRTH", 0, { name: "Air", alias: 1, value: 1000, properties: { engUnit: { value: "l/s" } } }),
      sent("DBIRTH", 1, { name: "Air", alias: 2, value: 1000 }),
      sent("DDATA", 2, { alias: 1, value: 7 }),
    ]);
    expect(rows.map(([, , { airFlow }]) => airFlow)).toEqual([AIR, 1000]);
    expect(warnings).toEqual([expect.stringMatching(/alias 1 .* rebirth/)]);
  });

  it("says when units are assumed for want of a birth", () => {
    expect(read(sent("DDATA", 0, { name: "Air", value: 1 })).warnings).toEqual([expect.stringMatching(/No birth/)]);
  });

  it("keeps each tank's tag with its tank when it comes alone", () => {
    const [one, two] = [1, 2].map((n) => ({ name: `DO_SB${n}`, value: n }));
    const messages = [sent("NBIRTH", 0, one, two), sent("NDATA", 1, two)];
    const { rows } = read(messages.map((message) => ({ ...message, topic: `${message.topic}1` })));
    expect(rows).toEqual([...oxygen("SB1", [1]), ...oxygen("SB2", [2, 2])]);
  });

  it("ignores the will of an earlier session", () => {
    const declarations = new Map();
    const session = (type, value) => rowsOf(sent(type, 0, { name: "bdSeq", value }), declarations);
    session("NBIRTH", 5);
    expect(session("NDEATH", 4)).toEqual([]);
    expect(session("NDEATH", 5)).toMatchObject([{ offline: true }]);
  });
});
