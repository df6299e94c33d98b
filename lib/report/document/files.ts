import { mkdir, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { InputError, messageOf } from "../../base/errors";
import type { Report } from ".";

export interface ReportFile {
  filename: string;
  payload: string | Buffer;
}

/** The HTML file comes first, and any workbook last. */
export const filesOf = ({ name, html, csv, xlsx }: Report): ReportFile[] => [
  { filename: `${name}.html`, payload: html },
  ...csv.map((sheet) => ({ filename: `${name}_${sheet.name}.csv`, payload: sheet.text })),
  ...(xlsx ? [{ filename: `${name}.xlsx`, payload: Buffer.from(xlsx) }] : []),
];

/** Never writes over a file: where the name is taken, the report gets a number. */
export async function saveReport(report: Report, folder: string, number = 1): Promise<ReportFile[]> {
  const files = filesOf(number > 1 ? { ...report, name: `${report.name}-${number}` } : report);
  try {
    await mkdir(folder, { recursive: true });
    for (const { filename, payload } of files) await writeFile(join(folder, filename), payload, { flag: "wx" });
    return files;
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (code === "EEXIST" && syscall === "open") return saveReport(report, folder, number + 1);
    throw new InputError("Folder", `the report cannot be saved in ${folder} (${messageOf(error)}).`);
  }
}
