import { messageOf } from "../../base/errors";
import { defineTask } from "../../base/task";
import type { Warning } from "../../base/warning";
import { quantiles } from "../../numerics/summary";
import { isFailedTrial } from "../estimate/predictor";
import { conditions } from "./conditions";
import type { ScenarioJob } from "./job";
import { laneOperation } from "./lane-operation";
import type { Mode, Values } from "./mode";
import { operation } from "./operation";
import type { Figure, ScenarioPoint } from "./result";

export const MODES: Record<ScenarioJob["mode"], Mode> = { conditions, operation, lane: laneOperation };

/** A run's other warnings are of the model or the influent, and hold at every point. */
const OF_ONE_SETTING = new Set(["washout", "settler-overloaded", "ran-out"]);

export interface PointJob {
  job: ScenarioJob;
  /** A value for each axis. */
  settings: Values;
  /** The same at every point, so that differences between points are not sampling noise. */
  draws: Values[];
}

export interface PointOutcome {
  point: ScenarioPoint;
  /** For each draw; NaN where it failed. */
  co2e: number[];
  failed: number;
  warnings: Warning[];
}

export function figureOf(value: number, samples: readonly number[]): Figure {
  const finite = samples.filter(Number.isFinite);
  if (finite.length === 0) return { value };
  const [lower, upper] = quantiles(finite, [0.025, 0.975]);
  return { value, lower, upper };
}

function attempt<Value>(run: () => Value): Value | Error {
  try {
    return run();
  } catch (error) {
    if (isFailedTrial(error)) return error;
    throw error;
  }
}

function solvePoint({ job, settings, draws }: PointJob): PointOutcome {
  const mode = MODES[job.mode];
  const part = (isSetting: boolean): Values =>
    Object.fromEntries(Object.entries(settings).filter(([name]) => Object.hasOwn(mode.settings, name) === isSetting));
  const solution = attempt(() => mode.solve(job, part(true), { ...job.parameters, ...part(false) }));
  if (solution instanceof Error)
    return { point: { settings, figures: {}, fault: messageOf(solution) }, co2e: [], failed: 0, warnings: [] };

  const samples = draws.map((draw): Partial<Values> | undefined => {
    const figures = attempt(() => solution.vary({ ...job.parameters, ...draw, ...part(false) }));
    return figures instanceof Error ? undefined : figures;
  });
  const sampled = (name: string): number[] => samples.map((sample) => sample?.[name] ?? NaN);
  const figures = Object.entries(solution.figures).map(
    ([name, value]) => [name, figureOf(value, sampled(name))] as const,
  );
  const { warnings = [] } = solution;
  const own = warnings.filter(({ code }) => OF_ONE_SETTING.has(code));
  const point: ScenarioPoint = {
    settings,
    figures: Object.fromEntries(figures),
    ...(solution.unsettled && { unsettled: true }),
    ...(own.length > 0 && { warnings: own }),
  };
  if (job.mode !== "conditions") {
    const { ammoniumLimit, nitrogenLimit } = job;
    const isPermitted = ({ ammonium = NaN, totalNitrogen = NaN }: Partial<Values> = {}): boolean =>
      ammonium <= ammoniumLimit && (nitrogenLimit === undefined || totalNitrogen <= nitrogenLimit);
    const meeting = samples.filter((sample) => isPermitted(sample)).length;
    if (draws.length > 0) point.chance = meeting / draws.length;
    point.meetsLimit = isPermitted(solution.figures) && 100 * meeting >= job.certainty * draws.length;
  }
  return { point, co2e: sampled("co2e"), failed: samples.filter((sample) => !sample).length, warnings };
}

export const scenarioPointTask = defineTask("scenario/point", solvePoint);
