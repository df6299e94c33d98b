// Hides N2O on plants that were measured all year, as a plant with one analyser would miss it, and scores the inventory.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { messageOf } from "../../lib/base/errors";
import { inline, type TaskContext } from "../../lib/base/task";
import { estimateInventoryTask } from "../../lib/inventory/estimator";
import type { WEIGHTS } from "../../lib/inventory/estimator/constants";
import type { PlantData } from "../../lib/inventory/estimator/input";
import { joined } from "../../lib/inventory/estimator/panel";
import { blended, type Predictions, predictTask } from "../../lib/inventory/estimator/predictor";
import { rowHours } from "../../lib/inventory/estimator/rows";
import { checkJob } from "../../lib/inventory/files/job";
import { plantDataOf } from "../../lib/inventory/files/plant-data";
import { DAY } from "../../lib/measures/time-zone";
import { mean, sum, variance } from "../../lib/numerics/summary";
import { fromCaller } from "../soft-sensor/paths";

/** Whether the analyser is on reactor k of n, on a day counted from the plant's first row. */
type Design = (day: number, k: number, n: number, shift: number) => boolean;
const DESIGNS: Record<string, Design> = {
  "fourth-day": (day, _k, _n, shift) => (day + shift) % 4 === 0,
  rotating: (day, k, n, shift) => (Math.floor(day / 7) + shift) % n === k,
  "one-reactor": (_day, k, n, shift) => shift % n === k,
  campaigns: (day, _k, _n, shift) => (day + 91 - ((14 * shift) % 91)) % 91 < 14,
};
/** Lucerne's headings have other units than its values. */
const UNITS = { emission: "kgN/h", S_NO2: "mgN/L" };
const PLANTS = ["uster", "lucerne"];

interface Trial {
  truth: Float64Array;
  /** Each model's estimates of `truth`, to try other blends on. */
  predictions: Predictions;
  covered: boolean;
  widthPercent: number;
  /** The part of the hidden rows that lie within their own bounds. */
  rowCoverage: number;
}

async function runTrial(plant: PlantData, design: Design, shift: number): Promise<Trial> {
  const start = Math.min(...plant.reactors.map(({ time }) => time[0]));
  const reactors = plant.reactors.map((one, k, { length }) => ({
    ...one,
    measured: one.measured.map((value, row) =>
      design(Math.floor((one.time[row] - start) / DAY), k, length, shift) ? value : NaN,
    ),
  }));
  const fits: Predictions[] = [];
  const context: TaskContext = {
    ...inline,
    async *map(task, inputs) {
      for await (const output of inline.map(task, inputs)) {
        if (task.name === predictTask.name) fits.push(output as Predictions);
        yield output;
      }
    },
  };
  const { result, rows } = await estimateInventoryTask.run({ ...plant, reactors }, context);
  const hidden = (columns: Float64Array[]): Float64Array =>
    joined(columns.map((values, k) => values.filter((_, row) => Number.isNaN(reactors[k].measured[row]))));
  const truth = hidden(plant.reactors.map(({ measured }) => measured));
  if (fits[0].direct.length !== truth.length)
    throw new Error("The trials need rows of 15 minutes or more, each with sensors.");
  const [lower, upper] = (["lower", "upper"] as const).map((side) => hidden(rows.map((own) => own[side])));
  const total = sum(
    plant.reactors.map(({ time, measured }) => sum(rowHours(time).map((hours, row) => hours * measured[row]))),
  );
  const bounds = result.plant.whereRecorded;
  return {
    truth,
    predictions: fits[0],
    covered: bounds.lower <= total && total <= bounds.upper,
    widthPercent: (100 * (bounds.upper - bounds.lower)) / total,
    rowCoverage: mean(truth.map((value, row) => Number(lower[row] <= Math.max(0, value) && value <= upper[row]))),
  };
}

function scoresOf(trials: Trial[], weights?: typeof WEIGHTS): { nse: number; error: number } {
  const scores = trials.map(({ truth, predictions }) => {
    const estimates = blended(predictions, weights);
    const nse = 1 - mean(truth.map((value, row) => (value - estimates[row]) ** 2)) / variance(truth, 0);
    return { nse, error: 100 * Math.abs(sum(estimates) / sum(truth) - 1) };
  });
  return { nse: mean(scores.map(({ nse }) => nse)), error: mean(scores.map(({ error }) => error)) };
}

/** In tenths, by the mean NSE over all of a plant's trials. */
function bestWeights(trials: Trial[]): typeof WEIGHTS {
  const tenths = Array.from({ length: 11 }, (_, tenth) => tenth);
  return tenths
    .flatMap((a) =>
      tenths.slice(0, 11 - a).map((b) => ({ direct: a / 10, product: b / 10, stacked: (10 - a - b) / 10 })),
    )
    .map((weights) => ({ weights, ...scoresOf(trials, weights) }))
    .reduce((best, next) => (next.nse > best.nse ? next : best)).weights;
}

const shown = ({ nse, error }: ReturnType<typeof scoresOf>): string =>
  `NSE ${nse.toFixed(3)}, hidden total off by ${error.toFixed(1)} %`;

async function main(): Promise<void> {
  const { values } = parseArgs({
    options: { data: { type: "string" }, design: { type: "string" }, shifts: { type: "string", default: "0,1,2" } },
  });
  const folder = values.data ? fromCaller(values.data) : join(__dirname, "../../../../shared/data");
  const all = new Map<string, Map<string, Trial[]>>();
  for (const name of PLANTS) {
    const files = readdirSync(join(folder, name)).filter((file) => file.startsWith(`${name}_`));
    const { plant } = await plantDataOf(
      checkJob({ files: files.sort().map((file) => join(folder, name, file)), units: UNITS }),
      inline,
    );
    const byDesign = new Map<string, Trial[]>();
    for (const [label, design] of Object.entries(DESIGNS)) {
      if (values.design && values.design !== label) continue;
      const trials: Trial[] = [];
      for (const shift of values.shifts.split(",")) trials.push(await runTrial(plant, design, Number(shift)));
      const widths = trials.map(({ widthPercent }) => widthPercent.toFixed(0)).join(", ");
      const rows = (100 * mean(trials.map(({ rowCoverage }) => rowCoverage))).toFixed(0);
      const held = trials.filter(({ covered }) => covered).length;
      console.log(
        `${name}, ${label}: ${shown(scoresOf(trials))}; widths ${widths} %; held ${held} of ${trials.length}, and ${rows} % of rows`,
      );
      byDesign.set(label, trials);
    }
    all.set(name, byDesign);
  }
  for (const [name, byDesign] of all) {
    const weights = bestWeights(
      [...all].flatMap(([other, trials]) => (other === name ? [] : [...trials.values()].flat())),
    );
    console.log(`${name}, with the blend chosen on the other plant alone, ${JSON.stringify(weights)}:`);
    for (const [label, trials] of byDesign) console.log(`  ${label}: ${shown(scoresOf(trials, weights))}`);
  }
}

main().catch((error: unknown) => {
  console.error(messageOf(error));
  process.exitCode = 1;
});
