// Six generated reactor-years at one-minute steps as CSV files, and most of a year as a workbook.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { writeCsv, writeWorkbook } from "./generated-exports.mjs";

const library = fileURLToPath(new URL("../../dist/lib/calibration/data/plant-file.js", import.meta.url));
// A process of its own, so that the peak memory is the reading's.
const PROGRAM = `
  const [library, path, times] = process.argv.slice(1);
  const { readPlantFile } = require(library);
  (async () => {
    const started = performance.now();
    let rows = 0;
    for (let file = 0; file < times; file++) {
      const content = require("node:fs").readFileSync(path);
      const [{ time, quantities }] = (await readPlantFile({ content, options: { timeZone: "UTC+1" } })).reactors;
      if (Object.keys(quantities).length === 14) rows += time.length;
    }
    const { maxRSS, userCPUTime, systemCPUTime } = process.resourceUsage();
    console.log(JSON.stringify([rows, (performance.now() - started) / 1e3, (userCPUTime + systemCPUTime) / 1e6, maxRSS / 1024]));
  })();`;

function rowsFor(name, path, write, days, times) {
  write(path, days);
  const [rows, seconds, cpu, peak] = JSON.parse(execFileSync(process.execPath, ["-e", PROGRAM, library, path, times]));
  if (rows !== 1440 * days * times) throw new Error(`${name}: ${rows} rows`);
  return [
    { name: `${name}: each file`, value: statSync(path).size / 1e6, unit: "MB" },
    { name: `${name}: time`, value: seconds, unit: "s" },
    { name: `${name}: CPU time`, value: cpu, unit: "s" },
    { name: `${name}: speed`, value: rows / seconds, unit: "rows/s" },
    { name: `${name}: peak memory`, value: peak, unit: "MB" },
  ];
}

export default function measure() {
  const folder = mkdtempSync(join(tmpdir(), "n2o-bench-"));
  try {
    return [
      ...rowsFor("six years as CSV", join(folder, "year.csv"), writeCsv, 365, 6),
      ...rowsFor("a workbook", join(folder, "year.xlsx"), writeWorkbook, 345, 1),
    ];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
