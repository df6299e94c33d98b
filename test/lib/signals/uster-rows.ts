import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { sharedPath } from "../../support/needs";

/** One object per row, with the file's own headers and text. */
export function usterRows(reactor) {
  const text = readFileSync(sharedPath("data", "uster", `uster_${reactor}.csv`), "utf8");
  return Papa.parse(text, { header: true, skipEmptyLines: true }).data;
}
