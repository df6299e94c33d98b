import { isDeepStrictEqual } from "node:util";
import { messageOf, SimulationError } from "../../base/errors";
import { unknownName } from "../../base/names";
import { defineTask } from "../../base/task";
import { figure } from "../../base/words";
import { type ModelReference, resolveModel } from "../../kinetics/library";
import { residualsOf, rootMeanSquare } from "../../numerics/statistics/agreement";
import type { Experiment } from "../../reactor/experiment";
import { predictedPairs } from "../diagnose/study";
import { isFailedTrial } from "../estimate/predictor";

export interface TestedSet {
  model: ModelReference;
  parameters: Record<string, number>;
}

export interface HoldOutJob {
  candidate: TestedSet;
  active: TestedSet;
  /** What the candidate was fitted to. */
  experiments: Experiment[];
  validation: Experiment[];
  /** The percentage by which the candidate's error must be lower. */
  margin: number;
}

/** How far one set lies from the validation data. */
export interface Score {
  /** The root mean square, over the quantities, of `scaled`. */
  error: number;
  /** `scaled` is in units of the readings' sigma or, without one, of their size. */
  quantities: { name: string; unit: string; rmse: number; scaled: number }[];
}

export interface HoldOutTest {
  better: boolean;
  /** The candidate cannot run the validation data. */
  broken?: true;
  /** A sentence. */
  reason: string;
  candidate?: Score;
  active?: Score;
}

function scoreOf({ model, parameters }: TestedSet, validation: Experiment[]): Score {
  const { pairs } = predictedPairs(resolveModel(model), parameters, validation, "validation");
  const quantities = [...new Map(pairs.map(({ name, unit }) => [name, unit]))].map(([name, unit]) => {
    const own = pairs.filter((one) => one.name === name);
    const size = rootMeanSquare(own.flatMap(({ observed }) => observed)) || 1;
    const residuals = own.flatMap(({ observed, simulated }) => residualsOf(observed, simulated));
    const sigmas = own.flatMap(({ observed, sigma }) => sigma ?? observed.map(() => size));
    const scaled = rootMeanSquare(residuals.map((residual, i) => residual / sigmas[i]));
    return { name, unit, rmse: rootMeanSquare(residuals), scaled };
  });
  return { error: rootMeanSquare(quantities.map(({ scaled }) => scaled)), quantities };
}

function tryScore(tested: TestedSet, validation: Experiment[]): Score | Error {
  try {
    return scoreOf(tested, validation);
  } catch (error) {
    if (isFailedTrial(error)) return error;
    throw error;
  }
}

function judge(candidate: Score, active: Score, margin: number): Pick<HoldOutTest, "better" | "reason"> {
  const change = `Its validation error is ${figure(candidate.error)}, against ${figure(active.error)} for the set in use`;
  if (!(candidate.error < active.error)) return { better: false, reason: `${change}.` };
  if (candidate.error > active.error * (1 - margin / 100)) {
    return { better: false, reason: `${change}: not the ${margin} % lower that it takes.` };
  }
  // N2O is what gets reported, so a gain on ammonium must not buy a loss there.
  const worse = candidate.quantities.find(
    ({ name, scaled }, i) => name.includes("N2O") && scaled > active.quantities[i].scaled * (1 + margin / 100),
  );
  return { better: !worse, reason: worse ? `${change}, but it predicts N2O (${worse.name}) worse.` : `${change}.` };
}

/** Runs a new set and the one in use through the same validation data. */
export function holdOutTest({ experiments, validation, margin, ...sets }: HoldOutJob): HoldOutTest {
  const { parameters: known } = resolveModel(sets.candidate.model);
  const stray = Object.keys(sets.candidate.parameters).find((name) => !known.has(name));
  if (stray !== undefined) throw unknownName("parameters", "parameter", stray, known.keys());
  if (validation.length === 0) return { better: false, reason: "The study has no validation data to judge it on." };
  if (validation.some((one) => experiments.some((other) => isDeepStrictEqual(one.observations, other.observations)))) {
    return { better: false, reason: "It was fitted to its own validation data, which therefore prove nothing." };
  }
  const [candidate, active] = [sets.candidate, sets.active].map((set) => tryScore(set, validation));
  if (candidate instanceof Error) {
    return { better: false, broken: true, reason: `It cannot run the validation data: ${messageOf(candidate)}` };
  }
  if (active instanceof Error) {
    // A set that breaks down has lost. One whose model does not suit the data has only not been compared.
    const reason = `The set in use cannot run the validation data: ${messageOf(active)}`;
    return { better: active instanceof SimulationError, reason, candidate };
  }
  return { ...judge(candidate, active, margin), candidate, active };
}

export const holdOutTask = defineTask("parameter-sets/contest", holdOutTest);
