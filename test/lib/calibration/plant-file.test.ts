import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { readPlantFile } from "../../../lib/calibration/data/plant-file";
import { describeWith, sharedPath } from "../../support/needs";

const read = (lines, options = {}) => readPlantFile({ content: lines.join("\n"), name: "export.csv", options });
const at = (minute) => `2024-03-04 08:${String(minute).padStart(2, "0")}`;
const codes = ({ codedWarnings }) => codedWarnings.map(({ code }) => code);
/** Each reactor's values by quantity. */
const valuesOf = ({ reactors }) =>
  Object.fromEntries(
    reactors.map(({ reactor, quantities }) => [
      reactor,
      Object.fromEntries(Object.entries(quantities).map(([name, { values }]) => [name, [...values]])),
    ]),
  );

describe("a plant's file", () => {
  const WIDE = [
    "Time,SBR1 N2O (kg/h),sbr1 DO (mg/L),SBR2 N2O (kg/h),Temp (°C),Inflow (m3/h),Pump speed",
    `${at(0)},0.1,2,0.3,15,500,50`,
    `${at(1)},0.2,1,,16,510,50`,
  ];

  it("parts the columns of several reactors, and shares the temperature but not the inflow", async () => {
    const file = await read(WIDE);
    expect(valuesOf(file)).toEqual({
      SBR1: { emission: [0.1, 0.2], S_O2: [2, 1], T: [15, 16] },
      SBR2: { emission: [0.3, NaN], T: [15, 16] },
    });
    expect(file.codedWarnings).toMatchObject([{ code: "no-reactor", column: "Inflow" }]);
    expect(file.columns[0]).toMatchObject({ quantity: "emission", unit: "kg/h", range: { min: 0.1, max: 0.2 } });
  });

  it("takes corrections of single columns, and the plant's own names", async () => {
    const columns = [
      { column: "Inflow", reactor: "SBR2", unit: "L/s" },
      { column: "Temp", ignore: true },
      { column: "Pump speed", quantity: "airFlow", reactor: "SBR1" },
    ];
    const file = await read(WIDE, { columns, reactorNames: { SBR2: "South" } });
    expect(valuesOf(file)).toEqual({
      SBR1: { emission: [0.1, 0.2], S_O2: [2, 1], airFlow: [50, 50] },
      South: { emission: [0.3, NaN], inflow: [500, 510] },
    });
    expect(file.reactors[1].quantities.inflow.unit).toBe("L/s");
    await expect(read(WIDE, { columns: [{ column: "Tmp" }] })).rejects.toThrow('Did you mean "Temp"');
  });

  it("parts rows by a Reactor column, through the hour that the clocks repeat", async () => {
    const rows = ["02:00", "02:30", "02:00", "02:30"].flatMap((clock, k) =>
      ["North", "South"].map((name, n) => `2024-10-27 ${clock},${name},${k + 10 * n}`),
    );
    const file = await read(["Time,Reactor,NH4 (mg/L)", ...rows], { timeZone: "Europe/Zurich" });
    expect(valuesOf(file)).toEqual({ North: { S_NH: [0, 1, 2, 3] }, South: { S_NH: [10, 11, 12, 13] } });
    expect([...file.reactors[1].time]).toEqual([0, 30, 60, 90].map((minute) => Date.UTC(2024, 9, 27, 0, minute)));
    expect(file).toMatchObject({ reactorColumn: "Reactor", warnings: [] });
  });

  it("passes over a Reactor column that is empty", async () => {
    expect(valuesOf(await read(["Time,Reactor,pH", `${at(0)},,7`], { reactor: "A" }))).toEqual({ A: { pH: [7] } });
  });

  it("keeps the values that a row per reading marks as bad, with their mark", async () => {
    const file = await read([
      "Time,Lane,Tag,Value,Unit,Quality",
      `${at(0)},North,N2O,0.2,kg/h,Good`,
      `${at(0)},South,N2O,300,g/h,Good`,
      `${at(1)},North,N2O,0,kg/h,Bad`,
    ]);
    const [north, south] = file.reactors;
    expect([north.reactor, south.reactor]).toEqual(["North", "South"]);
    expect(north.quantities.emission).toEqual({
      values: Float64Array.of(0.2, 0),
      unit: "kg/h",
      bad: Uint8Array.of(0, 1),
    });
    expect([...south.quantities.emission.values]).toEqual([300]);
    expect(file.columns[0]).toMatchObject({ readings: 1, bad: 1, range: { min: 0.2 } });
  });

  it("joins a sensor whose unit changes", async () => {
    const file = await read(["Time,N2O,Unit", `${at(0)},0.2,kg/h`, `${at(1)},300,g/h`], { reactor: "A" });
    expect(file.reactors[0].quantities.emission).toEqual({ values: Float64Array.of(0.2, 0.3), unit: "kgN/h" });
  });

  it("uses no column that it is unsure of, and says why", async () => {
    const lines = ["Time,N2O,DO (mg/L),O2 (mg/L),NH4 (furlongs/h),pH", `${at(0)},1,2,3,4,7`];
    const file = await read(lines.map((line) => line.replace("(furlongs/h)", "[furlongs]")));
    expect(valuesOf(file)).toEqual({ export: { pH: [7] } });
    expect(codes(file)).toEqual([
      "unsure-quantity",
      "unknown-unit",
      "assumed-reactor",
      "rival-columns",
      "rival-columns",
    ]);
    const chosen = await read(lines, { reactor: "A", columns: [{ column: "O2", quantity: "S_O2" }] });
    expect(valuesOf(chosen)).toEqual({ A: { pH: [7], S_O2: [3] } });
  });

  it("reads a laboratory's days in their own units", async () => {
    const file = await read([
      "Datum;Zulauf [l/s];Nges Zulauf [mg/l];Nges Ablauf [mg/l]",
      "13.03.2024;100;41,5;9",
      "14.03.2024;200;;",
    ]);
    const [{ quantities }] = file.laboratory;
    expect([...quantities.influentFlow].map(Math.round)).toEqual([8640, 17_280]);
    expect([quantities.influentNitrogen[0], quantities.effluentNitrogen[0]]).toEqual([41.5, 9]);
    expect(file).toMatchObject({ reactors: [], warnings: [] });
  });
});

describeWith(["shared"], "real plants' files", () => {
  const open = (path, options) => readPlantFile({ content: readFileSync(sharedPath("data", path)), options });
  const cellsOf = (path, column, skip) =>
    readFileSync(sharedPath("data", path), "utf8")
      .trim()
      .split(/\r?\n/)
      .slice(skip)
      .map((line) => Number.parseFloat(line.split(",")[column]));

  it("reads every column of Uster", async () => {
    const file = await open("uster/uster_2.csv");
    expect(file.columns.map(({ used, reactor }) => used && reactor)).toEqual(Array(13).fill("SB2"));
    const emission = cellsOf("uster/uster_2.csv", 14, 1);
    expect([...file.reactors[0].quantities.emission.values]).toEqual(emission);
    expect(file.columns[12].preview.values).toHaveLength(100);
    expect(file.columns[12].range.max).toBe(Math.max(...emission.filter(Number.isFinite)));
    expect(codes(file)).toEqual(["unit-note"]);
  });

  it("doubts two of Lucerne's units until they are corrected", async () => {
    const file = await open("lucerne/lucerne_1.csv");
    expect(file.reactors.map(({ reactor }) => reactor)).toEqual(["lane1"]);
    const columns = file.columns.flatMap(({ column, warnings }) =>
      warnings.map(({ likelyUnit: unit }) => ({ column, unit })),
    );
    expect(columns).toEqual([
      { column: "F_N2O_lane_1", unit: "kgN/h" },
      { column: "NO2_1", unit: "gN/m³" },
    ]);
    expect((await open("lucerne/lucerne_1.csv", { columns })).warnings).toEqual([]);
  });

  it.each([
    ["uster", 3, [undefined]],
    ["lucerne", 4, [undefined, "lane1"]],
  ])("reads the laboratory of %s", async (plant, column, places) => {
    const path = `${plant}/laboratory.csv`;
    const { laboratory, reactors } = await open(path);
    const known = (values) => [...values].filter(Number.isFinite).map((value) => Number(value.toPrecision(10)));
    expect([reactors, laboratory.map(({ reactor }) => reactor)]).toEqual([[], places]);
    expect(known(laboratory[0].quantities.influentFlow)).toEqual(known(cellsOf(path, 1, 2)));
    expect(known(laboratory[0].quantities.influentNitrogen)).toEqual(known(cellsOf(path, column, 2)));
  });
});
