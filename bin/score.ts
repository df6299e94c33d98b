// Prints the tables of docs/soft-sensor.md: for the Uster files that are named, or else for virtual plants.
import { basename } from "node:path";
import { messageOf } from "../lib/base/errors";
import { median } from "../lib/numerics/summary";
import { fromCaller } from "./soft-sensor/paths";
import type { Score } from "./soft-sensor/score";
import { ANALYSER_COLUMNS } from "./soft-sensor/uster-file";
import { scoreUster, type UsterTrial } from "./soft-sensor/uster-trial";
import { scoreVirtualPlant } from "./soft-sensor/virtual-trial";

const VIRTUAL_PLANTS = 20;
const COMBINED = { combine: ["two-pathway", "oho-a", "nob", "aerobic-heterotrophs", "decay"] };
const UNCORRECTED = { learnedCorrection: false };

const TRIALS: Record<string, UsterTrial> = {
  Default: {},
  "Analyser from day 2 on": { firstDay: 2 },
  "No nitrite sensor": { withheld: /^NO2_SB/ },
  "No learned correction": { config: { settings: UNCORRECTED } },
  "N2O never shown": { withheld: ANALYSER_COLUMNS },
  "Forecast, 2 h ahead": { forecast: true },
  "Combined model": { config: { model: COMBINED } },
  "Combined model, no learned correction": { config: { model: COMBINED, settings: UNCORRECTED } },
};

const percent = (share: number): string => `${Math.round(100 * share)} %`;
const signed = (share: number): string => (Math.round(100 * share) > 0 ? "+" : "") + percent(share);
const printRow = (...cells: string[]): void => console.log(`| ${cells.join(" | ")} |`);

function printHeader(...cells: string[]): void {
  printRow(...cells);
  printRow(...cells.map(() => "---"));
}

function printUster(paths: string[]): void {
  printHeader("Soft sensor", "File", "NSE", "Daily NSE", "Total", "Coverage", "Width");
  for (const [name, trial] of Object.entries(TRIALS)) {
    for (const path of paths) {
      const { nse, dailyNse, total, coverage, width } = scoreUster(path, trial);
      printRow(
        name,
        basename(path),
        nse.toFixed(2),
        dailyNse.toFixed(2),
        signed(total),
        percent(coverage),
        width.toFixed(1),
      );
    }
  }
}

function printVirtual(): void {
  const plants = Array.from({ length: VIRTUAL_PLANTS }, (_, i) => scoreVirtualPlant(i + 1));
  printHeader("Median (lowest to highest)", "NSE", "Error of the mean", "Coverage", "Width");
  for (const name of ["emission", "nitrite"] as const) {
    const spread = (figure: keyof Score, show: (value: number) => string): string => {
      const values = plants.map((tank) => tank[name][figure]);
      return `${show(median(values))} (${show(Math.min(...values))} to ${show(Math.max(...values))})`;
    };
    const nse = spread("nse", (value) => value.toFixed(2));
    const width = spread("width", (value) => value.toFixed(1));
    printRow(name, nse, spread("total", signed), spread("coverage", percent), width);
  }
}

try {
  const paths = process.argv.slice(2).map(fromCaller);
  if (paths.length > 0) printUster(paths);
  else printVirtual();
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
