// Made-up readings in the notations of instruments and historians.
import { describe, expect, it } from "vitest";
import { matchName } from "../../../lib/measures/names";
import { findConversion } from "../../../lib/measures/units";
import { readTable } from "../../../lib/tables/read-table";

const read = (lines, options?) => readTable(`${lines.join("\r\n")}\r\n`, options);
const NOON = Date.UTC(2025, 3, 1, 12);
const at = (second) => `2025-04-01 12:00:0${second}`;
const brief = ({ columns }) => columns.map(({ unit, values }) => [unit, values]);
const codes = ({ codedWarnings }) => codedWarnings.map(({ code }) => code);

describe("units in headings", () => {
  // The last is what 1 in that unit is in the product's.
  // oxfmt-ignore
  it.each([
    ["Oxygen (%air sat.) [Ch.1]", "S_O2", "%air sat.", 0.0909],
    ["Oxygen (%O2) [Ch.1]", "S_O2", "%O2", 9.09 / 20.95],
    ["Sample Temp. (°C) [A Ch.1 CompT]", "T", "°C", 1],
    ["NH4 [µg/L] [Ch 2]", "S_NH", "µg/L", 0.001],
    ["NH4 [Tank 1] (µg/L)", "S_NH", "µg/L", 0.001],
    ["NH4 (µg/L) (avg)", "S_NH", "µg/L", 0.001],
    ["NH4 (µg/L) (A)", "S_NH", "µg/L", 0.001],
    ["NH4 [Tank 1]", "S_NH", undefined, 1],
    ["N2O (g/h, avg)", "emission", "g/h", 0.001],
    ["N2O (in g/h)", "emission", "g/h", 0.001],
    ["N2O (g(N)/h)", "emission", "g(N)/h", 0.001],
    ["N2O {ppb}", "offGasN2O", "ppb", 0.001],
    ["N2O <ppb>", "offGasN2O", "ppb", 0.001],
    ["[N2O]_ppm", "offGasN2O", "ppm", 1],
    ["[N2O]d_ppb", "offGasN2O", "ppb", 0.001],
    ["N2O ppbv", "offGasN2O", "ppbv", 0.001],
    ["N2O_g_per_h", "emission", "g/h", 0.001],
    ["N2O_kgN_d", "emission", "kgN/d", 1 / 24],
    ["NH4_ugL", "S_NH", "ug/L", 0.001],
    ["NH4..ug.L.", "S_NH", "ug/L", 0.001],
    ["NH4: µg/L", "S_NH", "µg/L", 0.001],
    ["NH4 - µg/L", "S_NH", "µg/L", 0.001],
    ["NH4|µg/L", "S_NH", "µg/L", 0.001],
    ["NO3 mg NO3/L", "S_NO3", "mg NO3/L", 0.2259],
    ["NO3 mg/L as NO3", "S_NO3", "mg/L as NO3", 0.2259],
    ["NO3 (mg NO3 L-1)", "S_NO3", "mg NO3 L-1", 0.2259],
    ["Inflow_m3d", "inflow", "m3/d", 1 / 24],
    ["Inflow_l_s", "inflow", "l/s", 3.6],
    ["Inflow MGD", "inflow", "MGD", 157.7],
    ["Level_cm", "level", "cm", 0.01],
    ["Temp_degF", "T", "°F", -17.22],
    ["Temp_F", "T", "F", -17.22],
    ["DO_pct", "S_O2", "%", 0.0909],
    ["oxygen/umol/L", "S_O2", "umol/L", 0.032],
    ["oxygen/% airsatur.", "S_O2", "% airsatur.", 0.0909],
    ["temp/°C", "T", "°C", 1],
  ])("reads %s", async (label, quantity, unit, one) => {
    const [column] = (await read([`Time\t${label}`, `${at(0)}\t1`])).columns;
    expect([matchName(column.name, column.unit)?.quantity, column.unit]).toEqual([quantity, unit]);
    expect(findConversion(quantity, column.unit).convert(1) / one).toBeCloseTo(1, 2);
  });

  it.each(["C/N", "NH4/NO3", "Pump_LS", "NH4 (effluent)", "Line - A"])("finds no unit in %s", async (label) => {
    expect((await read([`Time\t${label}`, `${at(0)}\t1`])).columns).toEqual([{ name: label, values: [1], missing: 0 }]);
  });

  it("reads elapsed time whose unit stands before its channel", async () => {
    const table = await read(["Time (s) [Ch.1]\tOxygen (%air sat.) [Ch.1]", "0\t98.5", "10\t97.9"]);
    expect([table.elapsed, brief(table)[1]]).toEqual([
      [0, 10],
      ["%air sat.", [98.5, 97.9]],
    ]);
  });

  it.each([
    [["Time;NH4;Temp", ";in µg/L;in °C"]],
    [["Time;NH4;Temp", "Unit;[µg/L];(°C)"]],
    [["Time;NH4;Temp", ";{µg/L};{°C}"]],
    [[";µg/L;°C", "Time;NH4;Temp"]],
    [["Time;NH4;Temp", ";µg/L;°C", ";Avg;Avg"]],
  ])("reads the row of units in %j", async (header) => {
    const { columns } = await read([...header, `${at(0)};1;15`, `${at(1)};2;16`]);
    expect(columns.map(({ name, unit }) => `${name} ${unit}`)).toEqual(["NH4 µg/L", "Temp °C"]);
  });
});

describe("time codes", () => {
  // Each count is noon on 1 April 2025, worked out with Python's datetime.
  it.each([
    ["Timestampcode", "3826353600", ["assumed-time-code"]],
    ["LabVIEW time", "3826353600", []],
    ["NTP time", "3952497600", []],
    ["GPS time (s)", "1427544018", []],
    ["Time (seconds since 2000-01-01)", "796824000", []],
    ["Seconds since 1990", "1112356800", []],
    ["Time [days since 1970-01-01]", "20179.5", []],
    ["Timestamp", "638791056000000000", []],
    ["Timestamp", "133879824000000000", []],
    ["Timestamp", "1743508800000000000", []],
    ["JD", "2460767.0", []],
    ["MJD", "60766.5", []],
  ])("reads %s as %s", async (label, count, warnings) => {
    const table = await read([`${label},O2[mg/L]`, `${count},8.1`]);
    expect([table.time, codes(table)]).toEqual([[NOON], warnings]);
  });

  it("reads a code beside a time of day", async () => {
    const table = await read([
      "Date&Time,Timestampcode,O2[mg/L]",
      "12:00:00,3826353600,8.1",
      "12:00:01,3826353601,8.0",
    ]);
    expect(table.time).toEqual([NOON, NOON + 1000]);
  });

  it("warns that Unix time of the 1990s may count from 2000", async () => {
    expect(codes(await read(["Time,O2", "796824000,8.1"]))).toEqual(["assumed-time-code"]);
  });

  it.each(["1978-06-25", "25.06.78", "28666"])("reads %s, long before 2000", async (date) => {
    expect((await read(["Date,O2", `${date},8.1`])).time).toEqual([Date.UTC(1978, 5, 25)]);
  });

  it.each([
    ["Time,ms,O2", `${at(0)},250`, `${at(0)},750`],
    ["Time,Time (ms),O2", `${at(0)},250`, `${at(0)},750`],
    ["Time,Microseconds,O2", `${at(0)},250000`, `${at(0)},750000`],
    ["Date,Time,Millitm,O2", "2025-04-01,12:00:00,250", "2025-04-01,12:00:00,750"],
    ["Year,Month,Day,Hour,Minute,Second,Millisecond,O2", "2025,4,1,12,0,0,250", "2025,4,1,12,0,0,750"],
  ])("adds the part of a second in %s", async (header, first, second) => {
    const table = await read([header, `${first},8.1`, `${second},8.2`]);
    expect([table.time, table.columns.length, table.warnings]).toEqual([[NOON + 250, NOON + 750], 1, []]);
  });

  it("leaves a sensor's response time alone", async () => {
    const table = await read(["Time,Response time (ms),O2", `${at(0)},250,8.1`, `${at(1)},750,8.2`]);
    expect([table.time, table.columns.length]).toEqual([[NOON, NOON + 1000], 2]);
  });
});

it("reads each minute of a 12-hour clock, and quoted cells that hide a comma far down", async () => {
  const clocks = ["11:58:10 AM", "11:59:20 AM", "12:00:30 PM", "12:01:40 PM", "1:00:00 PM", "1:01:00 PM"];
  const rows = clocks.map((clock, k) => `"04/21/2025 ${clock}","${k}","${k === 3 ? "on, then\noff" : "on"}"`);
  const { time, textColumns } = await read(['"Time","NH4","Note"', ...rows]);
  expect(time.map((one) => (one - Date.UTC(2025, 3, 21, 12)) / 1000)).toEqual([-110, -40, 30, 100, 3600, 3660]);
  expect(textColumns[0].values).toEqual(["on", "on", "on", "on, then\noff", "on", "on"]);
});

describe("trailers", () => {
  const ROWS = ["100, 1.21e+1", "100, 1.24e+1", "100, 1.29e+1"].map(
    (rest, k) => `21/04/2025 10:00:0${k}.${rest}, 9.0e+3`,
  );
  const filler = (count) => Array.from({ length: count }, (_, k) => `${k % 10}Q7/2ab4Cd5/6ef7Made8Up+9Filler${k}`);
  const armoured = (count) => [
    "-----BEGIN PGP MESSAGE-----",
    "Version: made up",
    "",
    ...filler(count),
    "-----END PGP MESSAGE-----",
  ];

  it.each([
    ["a short signature", armoured(12), []],
    ["a long signature", armoured(2000), []],
    ["a signature that is cut short", armoured(50).slice(0, -9), []],
    ["a bare block", filler(300), ["lines-left-out"]],
    [
      "a count and a checksum",
      ["3 rows exported", "9f86d081884c7d65", "21/04/2025 export complete"],
      ["lines-left-out"],
    ],
    ["statistics", ["Statistics, [N2O]_ppm, [H2O]_ppm", "Min, 12.1, 9000", "Max, 12.9, 9000"], ["lines-left-out"]],
    ["settings", Array.from({ length: 60 }, (_, k) => `Setting ${k}=\t${k}.5`), ["lines-left-out"]],
  ])("passes over %s", async (_name, trailer, warnings) => {
    const table = await read(["SN:0000 BD:Jan 01 2020", "Time, [N2O]_ppm, [H2O]_ppm", ...ROWS, "", ...trailer]);
    expect(table.time).toEqual([0, 1, 2].map((second) => Date.UTC(2025, 3, 21, 10, 0, second, 100)));
    expect([brief(table)[0], codes(table)]).toEqual([["ppm", [12.1, 12.4, 12.9]], warnings]);
  });
});

describe("a header that repeats", () => {
  const rows = (from, ...values) => values.map((value, k) => `${at(from + k)};${value}`);
  const CHANGED = [
    ["% airsatur.", [95.1, 94.8, null, null]],
    ["°C", [19.5, 19.5, 19.6, 19.6]],
    ["umol/L", [null, null, 270.2, 269.8]],
  ];

  it.each([
    [["time; oxygen/% airsatur.; temp/°C"], ["time; oxygen/umol/L; temp/°C"]],
    [
      ["time;oxygen;temp", ";% airsatur.;°C"],
      ["Logger restarted", "time;oxygen;temp", ";umol/L;°C"],
    ],
    [["time;oxygen;temp", ";% airsatur.;°C"], [";umol/L;°C"]],
  ])("starts a column where %j becomes %j", async (first, second) => {
    const table = await read([
      ...first,
      ...rows(0, "95.1;19.5", "94.8;19.5"),
      ...second,
      ...rows(2, "270.2;19.6", "269.8;19.6"),
    ]);
    expect(brief(table)).toEqual(CHANGED);
  });

  it("follows columns that change places, come and return", async () => {
    const [a, b] = ["Time;NH4 (mg/L);DO (mg/L)", "Time;DO (mg/L);pH;NH4 (mg/L)"];
    const table = await read([a, ...rows(0, "1;10", "2;20"), b, ...rows(2, "30;7;3", "40;7;4"), a, ...rows(4, "5;50")]);
    expect(Object.fromEntries(table.columns.map(({ name, values }) => [name, values]))).toEqual({
      NH4: [1, 2, 3, 4, 5],
      DO: [10, 20, 30, 40, 50],
      pH: [null, null, 7, 7, null],
    });
    expect(table.warnings).toEqual([]);
  });
});
