import { describe, expect, it } from "vitest";
import { readTable } from "../../../lib/tables/read-table";
import { workbook } from "./workbooks";

const TIMES = [0, 10].map((minute) => Date.UTC(2024, 2, 4, 8, minute));
const sheet = (...values) => [["Time", "NH4 (mg/L)"], ...values.map((value, k) => [new Date(TIMES[k]), value])];
const BOOK = workbook({ Cover: [["Plant report"]], A: sheet(1.25, "#DIV/0!"), B: sheet(3, 4) });

describe("workbooks", () => {
  it("reads the first sheet with data, its date cells and its errors, and names the other", async () => {
    const { time, columns, summary, warnings } = await readTable(BOOK, { timeZone: "Europe/Zurich" });
    expect(time).toEqual(TIMES.map((wall) => wall - 3_600_000));
    expect(columns).toEqual([{ name: "NH4", unit: "mg/L", values: [1.25, null], missing: 1 }]);
    expect(summary).toContain('Read as missing: "#DIV/0!" in 1 cell.');
    expect(warnings).toEqual(['Sheet "A" was read. To read "B" instead, set the sheet.']);
  });

  it.each(["b", 3])("reads sheet %j", async (chosen) => {
    expect((await readTable(BOOK, { sheet: chosen })).columns[0].values).toEqual([3, 4]);
  });

  it("keeps rows, columns and line numbers in place in long sheets", async () => {
    // From row 10,001 the first and last columns have no cells at all.
    const rowAt = (k) => (k < 10_000 ? [k, k, 2 * k, 3 * k] : ["", k, k === 20_500 ? "&lt;2" : 2 * k, ""]);
    const counts = Array.from({ length: 21_000 }, (_, k) => k + 1);
    const rows = [["A", "min", "B", "C"], ...counts.map(rowAt)];
    const book = workbook({ One: rows.slice(0, 10_500), Two: rows }, (xml) =>
      xml.replace(/<c r="\w+" t="inlineStr"><is><t><\/t><\/is><\/c>/g, ""),
    );
    const { columns, warnings } = await readTable(book, { sheet: 2 });
    const numberAt = (k, column) => Number(rowAt(k)[column]) || null;
    expect(columns.map(({ values }) => values)).toEqual([0, 1, 2, 3].map((at) => counts.map((k) => numberAt(k, at))));
    expect(warnings).toEqual([expect.stringContaining('"<2" in line 20501')]);
    expect((await readTable(book)).warnings).toEqual(['Sheet "One" was read. To read "Two" instead, set the sheet.']);
  });

  it("passes over a sheet that is only a chart", async () => {
    const book = workbook({ Chart: [], A: sheet(3, 4) });
    expect((await readTable(book)).columns[0].values).toEqual([3, 4]);
  });

  it("refuses an unknown sheet, and a file that is cut short", async () => {
    await expect(readTable(BOOK, { sheet: "Data" })).rejects.toThrow('unknown sheet "Data"');
    await expect(readTable(BOOK.subarray(0, 500))).rejects.toThrow("damaged workbook");
  });
});

it("reads percent cells as they are shown, and leaves a quoted percent sign alone", async () => {
  const rows = [
    ["min", "DO (% sat)", "Valve", "Load"],
    [0, 0.85, 0.01234, 85],
    [1, 0.07, 1, 7],
  ];
  const styled = (xml) =>
    xml
      .replace(/<c r="([BCD])[23]"/g, (tag, column) => `${tag} s="${" ABCD".indexOf(column)}"`)
      .replace("<v>0.07", "<f>7/100</f><v>0.07");
  expect((await readTable(workbook({ Data: rows }, styled))).columns.slice(1)).toMatchObject([
    { name: "DO", unit: "% sat", values: [85, 7] },
    { name: "Valve", unit: "%", values: [1.234, 100] },
    { name: "Load", values: [85, 7] },
  ]);
});
