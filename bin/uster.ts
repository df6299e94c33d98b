// Runs the signals, soft-sensor and emission code over a file of one of the SBRs at Uster, Switzerland.
import { writeFileSync } from "node:fs";
import { parseArgs } from "node:util";
import { messageOf } from "../lib/base/errors";
import { EMISSION_DEFAULTS } from "../lib/inventory/defaults";
import { finishedPeriod } from "../lib/inventory/results";
import { addSample, startRunning } from "../lib/inventory/running";
import { calendarSums } from "../lib/inventory/sums";
import { ALWAYS } from "../lib/record/rules";
import type { LiveEstimate } from "../lib/signals/sample";
import { fromCaller } from "./soft-sensor/paths";
import { readUster, replay, sharedAnalyser, USTER_REACTOR } from "./soft-sensor/uster-file";

const USAGE = `Usage: npm run uster -- IN.csv OUT.csv [--hide]
Writes estimate,lower,upper (kgN/h, 95 % interval) for each row of IN.csv. Empty N2O cells are hidden readings.
--hide also hides N2O on three days out of four, as an analyser shared between reactors would.`;

function cellsOf(estimate: LiveEstimate | undefined): (number | null)[] {
  const { emission, sample } = estimate ?? {};
  if (emission) return [emission.value, emission.lower, emission.upper].map((value) => Number(value.toFixed(6)));
  // With no air there is no off-gas, even from a tank that stands empty.
  return sample?.values.airFlow === 0 ? [0, 0, 0] : [null, null, null];
}

function printTotals(estimates: (LiveEstimate | undefined)[]): void {
  const known = estimates.flatMap((estimate) => estimate ?? []);
  if (known.length === 0) return;
  const { gwp, measuredUncertainty } = EMISSION_DEFAULTS;
  const settings = { timeZone: "UTC", measuredUncertainty, tank: USTER_REACTOR, service: ALWAYS };
  const running = startRunning(known[0].sample.time, settings);
  const finished = known.flatMap((estimate) => addSample(running, estimate.sample, estimate, settings).finished);
  const days = [...finished.filter(({ unit }) => unit === "day"), running.open.day];
  for (const year of calendarSums("year", days, ALWAYS, "UTC")) {
    const { summary, warnings } = finishedPeriod(known[0].sample.reactor, year, gwp);
    console.log([summary.join(" "), ...warnings].join("\n  "));
  }
}

function main(): void {
  const { values, positionals } = parseArgs({ options: { hide: { type: "boolean" } }, allowPositionals: true });
  if (positionals.length !== 2) throw new Error(USAGE);
  const [input, output] = positionals.map(fromCaller);
  if (input === output) throw new Error("OUT.csv must not be the input file.");
  const rows = readUster(input, undefined, console.warn);
  const estimates = replay(values.hide ? readUster(input, sharedAnalyser(rows)) : rows);
  const cells = estimates.map(cellsOf);
  writeFileSync(output, ["estimate,lower,upper", ...cells.map((row) => row.join(","))].join("\n") + "\n");
  const gaps = cells.filter(([value]) => value === null).length;
  console.log(`Wrote ${cells.length} rows to ${output}${gaps > 0 ? `; ${gaps} have no estimate and are empty` : ""}.`);
  printTotals(estimates);
}

try {
  main();
} catch (error) {
  console.error(messageOf(error));
  process.exitCode = 1;
}
