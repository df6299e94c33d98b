// The time of each data row in the file's own order, which a table no longer knows once it is sorted.
import { withDottedClocks } from "../../tables/beside-dates";
import { readBody } from "../../tables/body";
import { delimitedGrid } from "../../tables/delimited";
import { readHeader } from "../../tables/header";
import { findLayout } from "../../tables/layout";
import type { FileContent } from "../../tables/load";
import { upright } from "../../tables/sideways";
import type { Notes, TableOptions } from "../../tables/table";
import { decodeText } from "../../tables/text";
import { findTimeAxis } from "../../tables/time-axis";
import { isZip, workbookGrid } from "../../tables/xlsx/workbook";

/** NaN for a row with no time. The file has been read once already, so nothing here has anything new to report. */
export async function rowTimes(content: FileContent, options: TableOptions): Promise<Float64Array | undefined> {
  const notes: Notes = { summary: [], warnings: [] };
  const bytes = typeof content === "string" ? Buffer.from(content) : new Uint8Array(content as ArrayBuffer);
  const grid = upright(
    isZip(bytes) ? await workbookGrid(bytes, undefined, notes) : delimitedGrid(decodeText(bytes)),
    notes,
  );
  const layout = findLayout(grid.head);
  const { columns, lines } = await readBody(grid, layout, readHeader(layout, grid.separator), undefined, notes);
  return findTimeAxis(withDottedClocks(columns), options, { zone: options.timeZone ?? "UTC", lines }, notes).time;
}
