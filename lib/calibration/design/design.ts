import { check } from "../../base/check";
import { InputError, SimulationError } from "../../base/errors";
import { unknownName } from "../../base/names";
import { defineTask, inline, mapAll, type TaskContext } from "../../base/task";
import { warningFields } from "../../base/warning";
import { resolveModel } from "../../kinetics/library";
import { availableOutputs, Simulation } from "../../reactor/simulation";
import { addFailures, NO_FAILURES } from "../ensemble/failures";
import { inBatches } from "../ensemble/rows";
import { Runner } from "../ensemble/runner";
import { bare } from "../ensemble/survey";
import { experimentLabel } from "../estimate/observations";
import { warning, withCode } from "../warning-codes";
import { type Aim, type Prior, priorOf, knowledgeOf } from "./prior";
import { type DesignJob, designJobSchema, type DesignResult, type RankedAssay } from "./job";
import { scheduleOf, scoreTask } from "./score";
import { warningsOn, summaryOf } from "./summary";

const ASSAYS_PER_TASK = 2;
const USUAL_NAMES = 4;

/** Lower is better. */
const RANK_BY: Record<DesignResult["criterion"], (assay: RankedAssay) => number> = {
  prediction: ({ prediction = 0 }) => prediction,
  D: ({ D }) => -D,
  E: ({ E }) => -E,
  modE: ({ modE }) => modE,
};

/** Refuses now what would otherwise count as a failed assay. */
function checkAssays({ model: reference, parameters, assays, sensors }: DesignJob): void {
  const model = resolveModel(reference);
  assays.forEach((assay, index) => {
    const field = `assays[${index}]`;
    const available = availableOutputs(model, assay, field);
    const schedule = scheduleOf(assay, sensors);
    for (const { set, name } of schedule) {
      if (!available.has(name)) throw unknownName(`sensors.${set}`, "output", name, available.keys());
    }
    const simulation = new Simulation(model, assay, { outputs: [...new Set(schedule.map(({ name }) => name))], field });
    for (const name of Object.keys(parameters ?? {})) simulation.valueOf(name, parameters);
  });
}

function predictionOf({ model, parameters = {}, predict }: DesignJob, prior: Prior) {
  if (!predict) return undefined;
  const { experiment, output } = predict;
  const available = availableOutputs(resolveModel(model), experiment, "predict.experiment");
  const unit = available.get(output);
  if (unit === undefined) throw unknownName("predict.output", "output", output, available.keys());
  const readings = [{ experiment: 0, name: output, time: experiment.time.slice(-1) }];
  const { row, slopes } = new Runner({ model, parameters, experiments: [experiment], readings }, prior.names).slopes(
    prior.values,
  );
  if (slopes.every(([slope]) => slope === 0))
    throw new InputError("predict", `${output} does not change with any parameter`);
  return {
    slopes: slopes.map(([slope]) => slope),
    predicted: { experiment: experiment.name ?? "the predicted experiment", output, unit, value: row[0] },
  };
}

/** The job's own names; else those that add most to the prediction's spread; else all that are uncertain. */
function aimOf(job: DesignJob, { names, covariance }: Prior, slopes?: number[]): Aim {
  if (job.names?.length) return { names: [...new Set(job.names)], slopes };
  const spreads = names
    .map((name, i) => ({ name, spread: Math.abs(slopes?.[i] ?? 1) * Math.sqrt(covariance[i][i]) }))
    .filter(({ spread }) => spread > 0);
  if (spreads.length === 0) throw new InputError("names", "nothing is uncertain, so nothing is left to learn");
  const leading = slopes ? spreads.sort((a, b) => b.spread - a.spread).slice(0, USUAL_NAMES) : spreads;
  return { names: leading.map(({ name }) => name), slopes };
}

/** Ranks candidate assays by what they would add to what is known. */
export async function design(given: DesignJob, context: TaskContext = inline): Promise<DesignResult> {
  const job = check(designJobSchema, given);
  const { model, parameters = {}, sensors, criterion = job.predict ? "prediction" : "D" } = job;
  if (criterion === "prediction" && !job.predict)
    throw new InputError("predict", "is missing, and this criterion needs it");
  checkAssays(job);
  const { warnings: ofClasses, ...prior } = priorOf(job);
  const warnings = withCode("assumed-class", ofClasses);
  const prediction = predictionOf(job, prior);
  const aim = aimOf(job, prior, prediction?.slopes);
  if (criterion === "modE" && aim.names.length < 2)
    throw new InputError("names", "modE compares parameters, so it needs two");

  const named = job.assays.map((assay, index) => ({ ...bare(assay), name: experimentLabel(job.assays, index) }));
  const jobs = inBatches(named, ASSAYS_PER_TASK).map((assays) => ({ model, parameters, sensors, prior, aim, assays }));
  const parts = await mapAll(context, scoreTask, jobs, "assays");
  const failures = parts.reduce((all, part) => addFailures(all, part.failures), NO_FAILURES);
  const scored = parts.flatMap(({ outcomes }) => outcomes.flatMap((sets) => sets ?? []));
  if (scored.length === 0) throw new SimulationError(`No assay could be simulated: ${failures.first}`);
  if (failures.count > 0)
    warnings.push(
      warning(
        "failed-runs",
        `${failures.count} of ${named.length} assays could not be simulated, and are not ranked: ${failures.first}`,
      ),
    );

  const result: DesignResult = {
    kind: "design",
    summary: [],
    warnings: [],
    criterion,
    ranking: scored.sort((a, b) => RANK_BY[criterion](a) - RANK_BY[criterion](b)),
    now: knowledgeOf(prior, prior.covariance, aim),
    ...(prediction && { predicted: prediction.predicted }),
    failedAssays: failures.count,
  };
  return { ...result, summary: summaryOf(result), ...warningFields([...warnings, ...warningsOn(result)]) };
}

export const designTask = defineTask("design", design);
