import type { Result } from "../base/result";
import { defineTask } from "../base/task";
import { loadTable, type FileContent } from "./load";
import type { Heading, TableOptions } from "./table";

export interface TableResult extends Result<"table"> {
  /** Epoch milliseconds, ascending, where the file has dates. */
  time?: number[];
  /** Seconds, where the file has elapsed time or only times of day. */
  elapsed?: (number | null)[];
  columns: (Heading & { values: (number | null)[]; missing: number })[];
  /** Comments, phases and other labels. */
  textColumns: { name: string; values: (string | null)[] }[];
}

const withNulls = (values: ArrayLike<number>): (number | null)[] =>
  Array.from(values, (value) => (Number.isNaN(value) ? null : value));

/** A CSV, TSV, text or .xlsx file as plain JSON. */
export async function readTable(content: FileContent, options?: TableOptions): Promise<TableResult> {
  const { time, elapsed, columns, textColumns, summary, warnings, codedWarnings } = await loadTable(content, options);
  return {
    kind: "table",
    ...(time && { time: Array.from(time) }),
    ...(elapsed && { elapsed: withNulls(elapsed) }),
    columns: columns.map(({ name, unit, values, missing }) => ({
      name,
      ...(unit && { unit }),
      values: withNulls(values),
      missing,
    })),
    textColumns: textColumns.map(({ name, values }) => ({ name, values: values.map((text) => text || null) })),
    summary,
    warnings,
    codedWarnings,
  };
}

export const readTableTask = defineTask("read-table", (job: { content: FileContent; options?: TableOptions }) =>
  readTable(job.content, job.options),
);
