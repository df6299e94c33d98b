import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../lib/base/errors";
import { readTable } from "../../../lib/tables/read-table";
import { workbook } from "./workbooks";

const RUNS = { seed: 1, numRuns: 300 };

const NAMES =
  "Time|Date|Time (min)|t|Year|Month|Day|Hour|DOY|Tag|Value|Unit|Quality|Zone|Reactor|NH4 (mg/L)|__proto__|";
const ODD = `|Bad|<|"|mg/L|PM|CET|192|-9999|1e308|1e999|1,250|1.250|12,5|45365.5|1710403200|20240314|08:10|36:00:00|01/02/24|31.02.2024|2024-03-31 02:30|2024-10-27 02:30|9999-12-31|Total|sep=;|\0|\n`;
const oneOf = (texts) => fc.constantFrom(...texts.split("|"));
/** Columns that are mostly of one kind get further into the reader than noise does. */
const column = fc.tuple(oneOf(NAMES), oneOf(ODD), fc.constantFrom("same", "count", "date", "date"));
const grid = fc
  .tuple(
    fc.array(column, { minLength: 1, maxLength: 6 }),
    fc.nat(6),
    fc.array(fc.tuple(fc.nat(6), fc.nat(6), oneOf(ODD)), { maxLength: 4 }),
  )
  .map(([columns, count, faults]) => {
    const cellOf = (row, [, same, kind]) => ({ same, count: `${row}`, date: `2024-03-14 08:0${row}` })[kind];
    const body = Array.from({ length: count }, (_, row) => columns.map((one) => cellOf(row, one)));
    const rows = [columns.map(([name]) => name), ...body];
    for (const [row, at, cell] of faults) rows[row]?.splice(at, 1, cell);
    return rows;
  });
const text = fc.tuple(grid, oneOf(",|;|\t| ")).map(([rows, mark]) => rows.map((cells) => cells.join(mark)).join("\n"));
const options = fc.record(
  { timeZone: fc.constant("Europe/Zurich"), dateOrder: oneOf("dmy|mdy|ymd"), timeUnit: oneOf("s|d") },
  { requiredKeys: [] },
);
const withBytesChanged = (files) =>
  fc
    .tuple(files, fc.array(fc.tuple(fc.nat(), fc.nat(255)), { maxLength: 4 }))
    .map(([bytes, changes]) => changes.reduce((all, [at, byte]) => all.with(at % all.length, byte), bytes));

/** Whether a table came of it. Anything but a sound table or an InputError fails. */
async function isRead(content, settings) {
  const table = await readTable(content, settings).catch((error) => {
    if (!(error instanceof InputError)) throw error;
    expect(error.message).not.toMatch(/undefined|\[object|is not a function/);
  });
  if (!table) return false;
  const { time = [], columns, textColumns, summary, warnings } = table;
  const all = [...columns, ...textColumns];
  expect(new Set([...all.map(({ values }) => values.length), time.length || all[0].values.length]).size).toBe(1);
  expect(new Set(all.map(({ name }) => name)).size).toBe(all.length);
  expect(time).toEqual(time.filter(Number.isFinite).toSorted((a, b) => a - b));
  const numbers = [...columns.flatMap(({ values }) => values), ...(table.elapsed ?? [])];
  expect(numbers.filter((value) => value !== null && !Number.isFinite(value))).toEqual([]);
  expect([...summary, ...warnings].join()).not.toMatch(/undefined|NaN/);
  return true;
}

describe("any file gives a table or a clear error", () => {
  it.each([
    ["muddled tables", text],
    ["damaged text", withBytesChanged(text.map((table) => Buffer.from(`${table}\n`)))],
    [
      "muddled workbooks",
      grid.map((rows) => workbook({ A: rows.map((cells) => cells.map((cell) => Number(cell) || cell)) })),
    ],
    [
      "damaged workbooks",
      withBytesChanged(
        fc.constant(
          workbook({
            A: [
              ["min", "NH4"],
              [0, 1],
              [1, 2],
            ],
          }),
        ),
      ),
    ],
  ])("%s", async (_, files) => {
    const outcomes = new Set();
    await fc.assert(
      fc.asyncProperty(files, options, async (content, settings) => void outcomes.add(await isRead(content, settings))),
      RUNS,
    );
    expect(outcomes).toEqual(new Set([true, false]));
  });
});

describe("past the limits", () => {
  it.each([
    ["the limit is 250 MB", () => new Uint8Array(250_000_001)],
    ["2000 columns", () => `${"a,".repeat(2001)}\n${"1,".repeat(2001)}\n`],
    ["a line of more than 200000 characters", () => "1,".repeat(100_001)],
    ["2000 columns", () => workbook({ A: [[1, 2]] }, (xml) => xml.replace('"B1"', '"XFD1"'))],
  ])("refuses: %s", async (reason, content) => {
    await expect(readTable(content())).rejects.toThrow(reason);
  });
});
