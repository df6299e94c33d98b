// Real exports, against a plain reading that is told each file's layout.
import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { readTable } from "../../../lib/tables/read-table";
import { describeWith, sharedPath } from "../../support/needs";

const range = (from, to, step = 1) => Array.from({ length: (to - from) / step + 1 }, (_, k) => from + k * step);
const numberOf = (cell = "") => (/\d/.test(cell) ? Number(cell) : null);

function plainly(name, separator, firstLine) {
  const bytes = readFileSync(sharedPath("data/exports", name));
  const lines = bytes.toString("latin1").split(/\r?\n/);
  const rows = lines.slice(firstLine - 1).flatMap((line) => (line.trim() ? [line.split(separator)] : []));
  const at = (column) => rows.map((cells) => numberOf(cells[column]));
  return { bytes, rows, at, names: lines[firstLine - 2].split(separator) };
}

const valuesOf = (table) => table.columns.map(({ values }) => values);
const named = (table, name) => table.columns.find((column) => column.name === name);

describeWith(["shared"], "files as instruments and historians wrote them", () => {
  it("reads a historian's tabs, short dates and Bad cells", async () => {
    const { bytes, rows, at, names } = plainly("historian-bad-cells.txt", "\t", 2);
    const table = await readTable(bytes);
    expect(table.time).toEqual(rows.map((_, row) => Date.UTC(2013, 0, 1, 0, 5 + 5 * row)));
    expect(table.columns.map(({ name }) => name)).toEqual(names.slice(1));
    expect(valuesOf(table)).toEqual(range(1, 48).map(at));
    expect(table.summary.join()).toContain(`"Bad" in ${rows.flat().filter((cell) => cell === "Bad").length} cells`);
  });

  it("reads serial dates, and keeps an empty column", async () => {
    const { bytes, at, names } = plainly("lab-sbr-serial-dates.csv", "\t", 2);
    const table = await readTable(bytes);
    // Serial 25569 is 1 January 1970.
    expect(table.time).toEqual(at(0).map((days) => expect.closeTo((days - 25_569) * 86_400_000, -1)));
    expect(table.columns.map(({ name }) => name)).toEqual(names.slice(1));
    expect(valuesOf(table)).toEqual(range(1, 19).map(at));
  });

  it("reads month names and units in brackets, and drops the row numbers", async () => {
    const { bytes, rows, at } = plainly("scada-month-names.csv", ",", 2);
    const table = await readTable(bytes, { timeZone: "Europe/Zurich" });
    expect(table.time).toEqual(rows.map((cells) => Date.parse(`${cells[1]} GMT+0100`)));
    expect(valuesOf(table)).toEqual(range(2, 7).map(at));
    expect(named(table, "Qin_1").unit).toBe("l/s");
  });

  it("reads a Fibox's unit columns, and sets apart the one reading in another unit", async () => {
    const { bytes, rows, at } = plainly("presens-fibox4.csv", ";", 2);
    const table = await readTable(bytes);
    const inUnit = (unit) => rows.map((cells) => (cells[8] === unit ? Number(cells[7]) : null));
    expect(table.time).toEqual(rows.map(([day, clock]) => Date.parse(`${day} ${clock} GMT`)));
    expect(named(table, "Value")).toMatchObject({ unit: "%a.s.", values: inUnit("%a.s.") });
    expect(named(table, "Value %O2")).toMatchObject({ unit: "%O2", values: inUnit("%O2") });
    expect(named(table, "Temp")).toMatchObject({ unit: "°C", values: at(14) });
    expect(named(table, "patm")).toMatchObject({ unit: "mbar", values: at(16) });
  });

  it("reads a PyroScience log under its preamble and two-row header", async () => {
    const { bytes, rows, at } = plainly("pyroscience-logger.txt", "\t", 21);
    const table = await readTable(bytes);
    expect(table.time).toEqual(rows.map(([day, clock]) => Date.parse(`${day} ${clock} GMT`)));
    expect(valuesOf(table)).toEqual(range(2, 29).map(at));
    expect(named(table, "Oxygen Ch3")).toMatchObject({ unit: "% air sat", values: at(6) });
  });

  it("reads fractions of a day as elapsed seconds", async () => {
    const { bytes, at } = plainly("reaeration.txt", "\t", 2);
    const table = await readTable(bytes);
    expect(table.elapsed).toEqual(at(0).map((day, _, [first]) => expect.closeTo((day - first) * 86_400, 2)));
    expect(valuesOf(table)).toEqual(range(0, 4).map(at));
    expect(named(table, "DO probe").unit).toBe("mg/L");
  });
});
