import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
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

describe("formulas", () => {
  const withCell = (at, cell) =>
    workbook({ A: sheet(3, 4) }, (xml) => xml.replace(new RegExp(`<c r="${at}".*?</c>`), cell));

  it.each(["<f>B2*2</f>", "<f>B2*2</f><v></v>", "<f>B2*2</f><v />"])("names %s, which has no result", async (inner) => {
    const { columns, codedWarnings } = await readTable(withCell("B3", `<c r="B3">${inner}</c>`));
    expect(columns[0].values).toEqual([3, null]);
    expect(codedWarnings).toEqual([{ code: "formula-without-result", text: expect.stringContaining("B3 (=B2*2)") }]);
  });

  it("names them where they leave nothing to read", async () => {
    const book = workbook({ A: sheet(3, 4) }, (xml) => xml.replace(/<v>[^<]*<\/v>/g, "<f>Raw!A1</f>"));
    await expect(readTable(book)).rejects.toThrow("No result is stored for 4 formulas, as in A2 (=Raw!A1)");
  });

  it("takes empty text as a result", async () => {
    const { columns, warnings } = await readTable(withCell("B3", '<c r="B3" t="str"><f>""</f><v></v></c>'));
    expect([columns[0].values, warnings]).toEqual([[3, null], []]);
  });

  it("doubts the zeros of a workbook that was never calculated", async () => {
    const parts = unzipSync(withCell("B3", '<c r="B3"><f>B2*2</f><v>0</v></c>'));
    const book = strFromU8(parts["xl/workbook.xml"]).replace("</sheets>", '$&<calcPr fullCalcOnLoad="1"/>');
    const { warnings } = await readTable(zipSync({ ...parts, "xl/workbook.xml": strToU8(book) }));
    expect(warnings).toEqual([expect.stringContaining("never to have been calculated")]);
  });
});

it("reads shared and rich text, prefixes, the 1904 calendar and cells with no address", async () => {
  const row = (...cells) =>
    `<x:row>${cells.map(([more, value]) => `<x:c ${more}><x:v>${value}</x:v></x:c>`).join("\n")}</x:row>`;
  const parts = unzipSync(workbook({ A: [[1]] }));
  const changed = {
    "xl/workbook.xml": strFromU8(parts["xl/workbook.xml"]).replace("<sheets>", '<workbookPr date1904="1"/>$&'),
    "xl/sharedStrings.xml":
      '<sst><si><t>Time</t></si><si/><si><r><t>NH</t></r><r><rPr><b/></rPr><t xml:space="preserve">4 &amp; co (&#181;g/L)</t></r><rPh><t>x</t></rPh></si></sst>',
    "xl/worksheets/sheet1.xml": `<x:worksheet><x:sheetData>${row(['t="s"', 0], ['t="s"', 2])}${row(['t="n" s="1"', 43_892.5], ["", 1.5])}</x:sheetData></x:worksheet>`,
  };
  const edited = Object.entries(changed).map(([name, xml]) => [name, strToU8(xml)]);
  const { time, columns } = await readTable(zipSync({ ...parts, ...Object.fromEntries(edited) }));
  expect([time, columns]).toEqual([
    [Date.UTC(2024, 2, 3, 12)],
    [{ name: "NH4 & co", unit: "µg/L", values: [1.5], missing: 0 }],
  ]);
});

it("reads a remark far down beside the table", async () => {
  const rows = Array.from({ length: 1500 }, (_, k) => (k === 1400 ? [k, 1, "probe cleaned"] : [k, 1]));
  const { textColumns } = await readTable(workbook({ A: [["min", "NH4"], ...rows] }));
  expect(textColumns[0].values.indexOf("probe cleaned")).toBe(1400);
});
