import { describe, expect, it } from "vitest";
import { startFlow } from "../../support/flow";

const FILE = "Time (min),NH4 (mg/L),NO2 (mg/L),AI 7,NO3 (mg/L)\n0,20,1000,3,5\n30,15,2000,4,6\n";

async function ask(settings, payload = FILE) {
  const flow = await startFlow([{ id: "data", type: "n2o-data", ...settings }]);
  return flow.ask("data", { payload });
}
async function observed(...given) {
  const { observations } = (await ask(...given)).study.experiments[0];
  return Object.fromEntries(
    Object.entries(observations).map(([name, { values }]) => [name, values.map((value) => Number(value.toFixed(3)))]),
  );
}

describe("correcting a column in the data node", () => {
  const columns = [
    { column: "NO2", unit: "µg/L" },
    { column: "NH4", role: "ignore" },
    { column: "AI 7", quantity: "nitrate" },
  ];

  it("leaves the other columns to their names", async () => {
    expect(await observed({ columns: columns.slice(0, 1), otherColumns: "byName" })).toEqual({
      S_NO2: [1, 2],
      S_NH: [20, 15],
      S_NO3: [5, 6],
    });
  });

  it("ignores a column, and prefers a listed one to another of its quantity", async () => {
    expect(await observed({ columns, otherColumns: "byName" })).toEqual({ S_NO2: [1, 2], S_NO3: [3, 4] });
  });

  it("uses only the listed ones in a flow that was saved without the choice", async () => {
    expect(await observed({ columns: columns.slice(0, 1) })).toEqual({ S_NO2: [1, 2] });
  });

  it("does the same in a replay", async () => {
    const file = "Time,NH4 (mg/L),NO2 (mg/L),AI 7,Valve\n2024-03-04 08:00,20,1000,3,50\n";
    const { payload } = await ask({ use: "replay", columns, otherColumns: "byName" }, file);
    expect(payload).toEqual({ time: "2024-03-04T08:00:00.000Z", "NO2 [µg/L]": 1000, S_NO3: 3, Valve: 50 });
  });

  it("fits to the whole of a sensor whose unit changes", async () => {
    const file = "min;NH4/mg/L\n0;20\n10;18\nmin;NH4/µg/L\n20;16000\n";
    expect(await observed({}, file)).toEqual({ S_NH: [20, 18, 16] });
  });
});

it("doubts oxygen far above saturation, beside its column", async () => {
  const file =
    "Time,Oxygen,Temperature\n2025-04-21 10:00,98.5,15.1\n2025-04-21 10:01,96.9,15.1\n2025-04-21 10:02,95.2,15.2\n";
  const { payload } = await ask({}, file);
  expect(payload.codedWarnings[0]).toMatchObject({
    code: "implausibly-high",
    column: "Oxygen",
    likelyUnit: "% saturation",
  });
  expect(payload.warnings[0]).toContain("about 9.9 mgO2/L");
  expect(payload.columns[0].warning).toBe("Too high: is it in % saturation?");
});

it("reads a file of whole experiments, and names a fault in one", async () => {
  const experiment = { name: "A", timeUnit: "h", time: [0, 1], observations: { S_NH: { time: [1], values: [2] } } };
  const flow = await startFlow([{ id: "data", type: "n2o-data" }]);
  const { study } = await flow.ask("data", { payload: JSON.stringify({ experiments: [experiment] }) });
  expect(study.experiments).toEqual([experiment]);
  await expect(flow.ask("data", { payload: '{"experiments":[{"time":"soon"}]}' })).rejects.toThrow(
    "experiments[0].time",
  );
});
