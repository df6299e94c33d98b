import type { CsvCell } from "./csv";

const WIDEST = 90;

/** A sheet per table, whose first row holds the headings. Text is stored as text, never as a formula. */
export async function toXlsx(
  tables: readonly { name: string; rows: readonly (readonly CsvCell[])[] }[],
): Promise<Buffer> {
  // Loaded late, since few programs write a workbook.
  const { default: write } = await import("write-excel-file/node");
  const cellOf = (value: CsvCell, isHeading: boolean) => {
    if (typeof value === "number") return Number.isFinite(value) ? { value, type: Number } : null;
    return value ? { value, type: String, ...(isHeading && { fontWeight: "bold" as const }) } : null;
  };
  const sheets = tables.map(({ name, rows }) => ({
    sheet: name.slice(0, 31),
    data: rows.map((row, index) => row.map((value) => cellOf(value, index === 0))),
    columns: rows[0].map((_, column) => ({
      width: rows.reduce(
        (width, { [column]: cell }) =>
          Math.min(WIDEST, Math.max(width, typeof cell === "string" ? cell.length + 2 : 12)),
        0,
      ),
    })),
    stickyRowsCount: 1,
  }));
  return write(sheets).toBuffer();
}
