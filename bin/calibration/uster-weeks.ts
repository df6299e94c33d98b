// Fits a week of a real plant's cycles, and predicts the following week.
import { predictedPairs } from "../../lib/calibration/diagnose/study";
import { resolveModel } from "../../lib/kinetics/library";
import { addSample, emptyHistory, type HistoryOptions, recentCycles } from "../../lib/live/cycle/history";
import { CYCLE_LIMITS } from "../../lib/live/cycle/limits";
import { DAY } from "../../lib/measures/time-zone";
import { residualsOf, rootMeanSquare } from "../../lib/numerics/statistics/agreement";
import { mean } from "../../lib/numerics/summary";
import type { Experiment } from "../../lib/reactor/experiment";
import { DEFAULT_TANK, LIVE_MODEL } from "../../lib/reactor/tank";
import { readUster } from "../soft-sensor/uster-file";

export const JUDGED = ["S_NH", "emission_S_N2O"] as const;
const WEEK = 7 * DAY;
/** A week with fewer usable cycles is passed over. */
const FEWEST_CYCLES = 20;

export interface Cycle {
  start: number;
  experiment: Experiment;
}

export interface Fortnight {
  fit: Experiment[];
  following: Experiment[];
}

/** For each of JUDGED: the RMSE over a week, and the predicted mean over the measured one. */
export type Score = { rmse: number; ratio: number }[];

export function cyclesOf(path: string): Cycle[] {
  const model = resolveModel(LIVE_MODEL).definition;
  const options: HistoryOptions = {
    tank: DEFAULT_TANK,
    model,
    oxygen: "follow",
    errorPercent: 3,
    fitCycles: 1,
    validationCycles: 0,
  };
  const history = emptyHistory();
  return readUster(path).flatMap((sample) => {
    const found = sample && addSample(history, sample, options).finished && recentCycles("", history, options)?.result;
    return found && JUDGED.every((name) => found.experiment.observations?.[name]) ? found : [];
  });
}

/** One in every `every` weeks. */
export function fortnightsOf(cycles: Cycle[], every: number): Fortnight[] {
  const weekOf = ({ start }: Cycle): number => Math.floor((start - cycles[0].start) / WEEK);
  const week = (number: number): Experiment[] =>
    cycles.flatMap((cycle) => (weekOf(cycle) === number ? cycle.experiment : []));
  return [...new Set(cycles.map(weekOf))]
    .filter((number) => number % every === 0)
    .map((number) => ({ fit: week(number).slice(-CYCLE_LIMITS.fit), following: week(number + 1) }))
    .filter(({ fit, following }) => Math.min(fit.length, following.length) >= FEWEST_CYCLES);
}

function scoreOf(pairs: { name: string; observed: number[]; simulated: number[] }[]): Score {
  return JUDGED.map((quantity) => {
    const own = pairs.filter(({ name }) => name === quantity);
    const [observed, simulated] = [own.flatMap((one) => one.observed), own.flatMap((one) => one.simulated)];
    return { rmse: rootMeanSquare(residualsOf(observed, simulated)), ratio: mean(simulated) / mean(observed) };
  });
}

export function scoreModel(parameters: Record<string, number>, following: Experiment[]): Score {
  return scoreOf(predictedPairs(resolveModel(LIVE_MODEL), parameters, following, "validation").pairs);
}

function readingsOf({ observations }: Experiment, name: string): number[] {
  return observations?.[name].values.map((value) => value ?? NaN) ?? [];
}

/** Each cycle is predicted by the one that `source` gives for it, reading for reading from the first. */
export function scoreRepeat(following: Experiment[], source: (index: number) => Experiment): Score {
  const pairs = following.flatMap((experiment, index) =>
    JUDGED.map((name) => {
      const [observed, earlier] = [experiment, source(index)].map((one) => readingsOf(one, name));
      return { name, observed, simulated: observed.map((_, i) => earlier[Math.min(i, earlier.length - 1)]) };
    }),
  );
  return scoreOf(pairs);
}
