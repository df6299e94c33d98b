// Prints the tables of docs/soft-sensor.md: for the Uster files that are named, for one plant's files under
// a --design, or else for virtual plants.
import { basename } from "node:path";
import { parseArgs } from "node:util";
import { InputError, messageOf } from "../lib/base/errors";
import { median } from "../lib/numerics/summary";
import { fromCaller } from "./soft-sensor/paths";
import { DESIGNS, scorePlant } from "./soft-sensor/plant-trial";
import type { Score } from "./soft-sensor/score";
import { ANALYSER_COLUMNS, readRows } from "./soft-sensor/uster-file";
import { scoreUster, type UsterTrial } from "./soft-sensor/uster-trial";
import { scoreVirtualPlant } from "./soft-sensor/virtual-trial";

const VIRTUAL_PLANTS = 20;
const SHIFTS = 3;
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

const FIGURES = ["NSE", "Daily NSE", "Total", "Coverage", "Width"];
const cellsOf = ({ nse, dailyNse, total, coverage, width }: Score): string[] => [
  nse.toFixed(3),
  dailyNse.toFixed(2),
  signed(total),
  percent(coverage),
  width.toFixed(1),
];

function printUster(paths: string[]): void {
  printHeader("Soft sensor", "File", ...FIGURES);
  for (const [name, trial] of Object.entries(TRIALS)) {
    for (const path of paths) printRow(name, basename(path), ...cellsOf(scoreUster(path, trial)));
  }
}

function printPlant(paths: string[], design: string, alone: boolean): void {
  if (!Object.hasOwn(DESIGNS, design))
    throw new InputError("--design", `must be one of ${Object.keys(DESIGNS).join(", ")}`);
  const reactors = paths.map((path) => readRows(path).filter((sample) => sample !== undefined));
  const empty = reactors.findIndex((samples) => !samples.some(({ values }) => values.emission !== undefined));
  if (empty >= 0) throw new InputError(paths[empty], "has no N2O emission to score against");
  if (reactors.length === 0) throw new InputError("--design", "needs a file for each reactor");
  printHeader("Shift", "File", ...FIGURES);
  for (let shift = 0; shift < (design === "fourth-day" ? SHIFTS : Math.min(SHIFTS, paths.length)); shift++) {
    const scores = scorePlant(reactors, design, shift, { alone });
    printRow(String(shift), "All", ...cellsOf(scores.plant));
    scores.reactors.forEach((own, k) => {
      if (!Number.isNaN(own.nse)) printRow(String(shift), basename(paths[k]), ...cellsOf(own));
    });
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
  const options = { design: { type: "string" }, alone: { type: "boolean", default: false } } as const;
  const { values, positionals } = parseArgs({ options, allowPositionals: true });
  const paths = positionals.map(fromCaller);
  if (values.design !== undefined) printPlant(paths, values.design, values.alone);
  else if (paths.length > 0) printUster(paths);
  else printVirtual();
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
