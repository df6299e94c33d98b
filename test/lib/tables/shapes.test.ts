import { describe, expect, it } from "vitest";
import { readTable } from "../../../lib/tables/read-table";

const read = (lines, options?) => readTable(`${lines.join("\n")}\n`, options);
const at = (minute, hour = 8) => Date.UTC(2024, 2, 14, hour, minute);
const byName = ({ columns }) => Object.fromEntries(columns.map(({ name, values }) => [name, values]));

describe("long tables", () => {
  it("gives each tag a column, with its unit, and without bad readings", async () => {
    const table = await read([
      "Tag,Timestamp,Value,Unit,Quality",
      "NH4,2024-03-14 08:10,11.25,mg/L,Good",
      "NH4,2024-03-14 08:00,12.5,mg/L,Good",
      "DO,2024-03-14 08:00,95,%,Good",
      "DO,2024-03-14 08:05,0,%,Bad",
    ]);
    expect(table.time).toEqual([at(0), at(5), at(10)]);
    expect(table.columns).toMatchObject([
      { name: "NH4", unit: "mg/L", values: [12.5, null, 11.25] },
      { name: "DO", unit: "%", values: [95, null, null] },
    ]);
    expect(table.warnings).toEqual([expect.stringContaining("1 reading of")]);
  });

  it("keeps the same tag apart by reactor", async () => {
    const rows = ["A,NH4,1", "B,NH4,2", "A,DO,3"].map((rest) => `2024-03-14 08:00,${rest}`);
    expect(byName(await read(["Time,Reactor,Parameter,Value", ...rows]))).toEqual({
      "A NH4": [1],
      "B NH4": [2],
      "A DO": [3],
    });
  });

  it("takes each tag through the repeated hour on its own", async () => {
    const rows = ["NH4", "DO"].flatMap((tag) =>
      ["02:00", "02:30", "02:00", "02:30"].map((clock, k) => `${tag},2024-10-27 ${clock},${k}`),
    );
    const table = await read(["Tag,Time,Value", ...rows], { timeZone: "Europe/Zurich" });
    expect(table.time).toEqual([0, 30, 60, 90].map((minute) => Date.UTC(2024, 9, 27, 0, minute)));
    expect(byName(table)).toEqual({ NH4: [0, 1, 2, 3], DO: [0, 1, 2, 3] });
    expect(table.warnings).toEqual([]);
  });

  it("does not take an analyst's name for a tag", async () => {
    const table = await read(["Time,Name,NH4", "2024-03-14 08:00,Ann,12.5", "2024-03-14 08:10,Bo,11"]);
    expect(byName(table)).toEqual({ NH4: [12.5, 11] });
  });
});

describe("sideways tables", () => {
  it("turns a lab sheet upright", async () => {
    const table = await read([
      "Assay 3",
      "Time (min);0;10;20",
      "NH4 (mg/L);12,5;11,25;9,8",
      "NO2 (mg/L);<0,02;0,4;0,9",
    ]);
    expect(table.elapsed).toEqual([0, 600, 1200]);
    expect(byName(table)).toMatchObject({ NH4: [12.5, 11.25, 9.8], NO2: [null, 0.4, 0.9] });
    expect(table.warnings).toEqual([expect.stringContaining('"<0,02"')]);
  });

  it("takes dates across the top", async () => {
    const table = await read(["Parameter,2024-03-14,2024-03-15", "NH4,12.5,11"]);
    expect(table.time).toEqual([at(0, 0), at(0, 24)]);
    expect(byName(table)).toEqual({ NH4: [12.5, 11] });
  });
});

describe("a time column for each sensor", () => {
  it("merges the times, where one sensor has fewer rows", async () => {
    const table = await read([
      "Time,NH4,Time,DO",
      "2024-03-14 08:00,12.5,2024-03-14 08:00,1.5",
      "2024-03-14 08:10,11.25,2024-03-14 08:05,2",
      ",,2024-03-14 08:10,1.9",
    ]);
    expect(table.time).toEqual([at(0), at(5), at(10)]);
    expect(byName(table)).toEqual({ NH4: [12.5, null, 11.25], DO: [1.5, 2, 1.9] });
  });

  it("does the same with elapsed time", async () => {
    const table = await read(["Time (min),NH4,Time (min),NO2", "0,12.5,5,0.1", "10,11,15,0.4"]);
    expect(table.elapsed).toEqual([0, 300, 600, 900]);
    expect(byName(table)).toMatchObject({ NH4: [12.5, null, 11, null], NO2: [null, 0.1, null, 0.4] });
  });

  it("refuses a second table below the first", async () => {
    const lines = ["Time,NH4", "2024-03-14 08:00,1", "2024-03-14 08:10,2", "Time,DO", "2024-03-14 08:00,3"];
    await expect(read(lines)).rejects.toThrow("a second table starts at line 4");
  });
});

describe("columns beside the date", () => {
  it.each([
    ["Date,Time,NH4", "2024-03-14,13:20,1", "2024-03-14,13:30,2"],
    ["Date,Time,NH4", "2024-03-14,13:20,1", ",13:30,2"],
    ["Date,Time,,NH4", "3/14/2024,1:20,PM,1", "3/14/2024,1:30,PM,2"],
    ["Dato;Tid;NH4", "14-03-2024;13.20.00;1", "14-03-2024;13.30.00;2"],
    ["Date,Time,NH4", "2024-03-14,1320,1", "2024-03-14,1330,2"],
    ["Date,Time,Zone,NH4", "2024-03-14,14:20,CET,1", "2024-03-14,14:30,CET,2"],
    ["Year,Month,Day,Hour,Minute,NH4", "2024,3,14,13,20,1", "2024,3,14,13,30,2"],
    ["Year,DOY,Time,NH4", "2024,74,13:20,1", "2024,74,13:30,2"],
  ])("reads %s as in %s", async (...lines) => {
    const table = await read(lines);
    expect(table.time).toEqual([at(20, 13), at(30, 13)]);
    expect(byName(table)).toEqual({ NH4: [1, 2] });
  });
});

describe("a quality column for each sensor", () => {
  it.each([
    ["min,NH4,Status,DO,Status", "0,12,Good,2,Good", "1,0,Bad,3,Good"],
    ["min,Status,NH4,Status,DO", "0,Good,12,Good,2", "1,Bad,0,Good,3"],
    ["min,NH4,DO,NH4 quality,DO quality", "0,12,2,192,192", "1,0,3,0,192"],
    ["min,DO,,NH4", "0,2,,12", "1,3,<,0.02"],
  ])("empties only that sensor's reading in %s", async (...lines) => {
    expect(byName(await read(lines))).toMatchObject({ NH4: [12, null], DO: [2, 3] });
  });
});

describe("error codes", () => {
  it("empties -9999, and only warns of a full register", async () => {
    const table = await read(["min,NH4,DO", "0,-9999,2", "1,12,32767"]);
    expect(byName(table)).toMatchObject({ NH4: [null, 12], DO: [2, 32_767] });
    expect(table.warnings).toEqual([expect.stringContaining("-9999"), expect.stringContaining("32767")]);
  });
});

describe("what would be misread in silence", () => {
  it("warns of a logger's over-range code", async () => {
    expect((await read(["min,DO", "0,1.5", "1,-7999"])).warnings).toEqual([expect.stringContaining("-7999")]);
  });

  it.each([
    [
      ["2024-03-14,22:00,1", ",23:00,2", ",00:00,3", ",01:00,4"],
      [22, 23, 24, 25],
    ],
    [
      ["2024-03-15,01:00,4", ",00:00,3", ",23:00,2", ",22:00,1"],
      [22, 23, 24, 25],
    ],
    [
      ["2024-03-15,20:00,4", ",06:00,3", "2024-03-14,20:00,2", ",06:00,1"],
      [6, 20, 30, 44],
    ],
  ])("counts on through midnight where the date is not repeated: %j", async (rows, hours) => {
    const table = await read(["Date,Time,DO", ...rows]);
    expect(table.time).toEqual(hours.map((hour) => at(0, hour)));
    expect(byName(table).DO).toEqual([1, 2, 3, 4]);
  });

  it("warns where day and month are swapped up to the 12th, and not of unsorted rows", async () => {
    const warningsOf = async (...days) => (await read(["Date,DO", ...days.map((day) => `${day}/2024,1`)])).warnings;
    expect(await warningsOf("04/11", "04/12", "13/04", "14/04")).toEqual([expect.stringContaining("swapped")]);
    expect(await warningsOf("12/04", "14/04", "11/04", "13/04")).toEqual([]);
  });
});

describe("what a file leaves open", () => {
  it.each([
    [["Time,NH4", "01/04/2024 08:00,1"], "date order", { dateOrder: "mdy" }, { time: [Date.UTC(2024, 0, 4, 8)] }],
    [["min\tQ", "0\t950", "1\t1.250"], "decimal mark", { decimal: "," }, { columns: [{}, { values: [950, 1250] }] }],
  ])("stops at %j, and names the %s", async (lines, setting, options, expected) => {
    await expect(read(lines)).rejects.toThrow(`Set the ${setting}`);
    expect(await read(lines, options)).toMatchObject(expected);
  });

  it("refuses a time that the clock skipped", async () => {
    const lines = ["Time,NH4", "2024-03-31 02:30,1"];
    await expect(read(lines, { timeZone: "Europe/Zurich" })).rejects.toThrow("fixed offset");
    expect((await read(lines, { timeZone: "UTC+1" })).time).toEqual([Date.UTC(2024, 2, 31, 1, 30)]);
  });
});
