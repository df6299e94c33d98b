import { InputError } from "../../base/errors";
import type { Warning } from "../../base/warning";
import { PATHWAYS } from "../../kinetics/definition";
import type { Model } from "../../kinetics/model";
import type { Experiment } from "../../reactor/experiment";
import { availableOutputs } from "../../reactor/simulation";
import type { GridAxis, ScenarioJob } from "./job";
import type { Labelled } from "./settings";

export type Values = Record<string, number>;

/** One point, run at the best-guess parameters. */
export interface Solution {
  figures: Values;
  unsettled?: boolean;
  warnings?: Warning[];
  /** The figures at other parameters. */
  vary(parameters: Values): Values;
}

/** What a kind of scenario can vary, what it reports, and how. */
export interface Mode {
  settings: Readonly<Record<string, Labelled>>;
  outputs: Readonly<Record<string, Labelled>>;
  defaultAxes(job: ScenarioJob): GridAxis[];
  /** About how many batches or cycles one point takes. */
  runsPerPoint(job: ScenarioJob): number;
  /** Throws an InputError where the settings make no sense, and a SimulationError where a run fails. */
  solve(job: ScenarioJob, settings: Values, parameters: Values): Solution;
}

export const FACTOR_OUTPUTS: Mode["outputs"] = {
  EF_N2O: { label: "N2O emission factor", unit: "% of ammonium oxidised" },
  EF_NO: { label: "NO emission factor", unit: "% of ammonium oxidised" },
  ratio: { label: "NO to N2O ratio", unit: "gN/gN" },
  ...Object.fromEntries(PATHWAYS.map((name) => [`share_${name}`, { label: `Share of N2O by ${name}`, unit: "%" }])),
};

export const PLANT_OUTPUTS: Mode["outputs"] = {
  co2e: { label: "CO2e of N2O and aeration", unit: "kg/d" },
  ammonium: { label: "Effluent ammonium", unit: "mgN/L" },
  totalNitrogen: { label: "Effluent total nitrogen", unit: "mgN/L" },
  nitrite: { label: "Effluent nitrite", unit: "mgN/L" },
  nitrate: { label: "Effluent nitrate", unit: "mgN/L" },
  emitted: { label: "N2O to the air", unit: "kgN/d" },
  discharged: { label: "N2O in the effluent", unit: "kgN/d" },
  energy: { label: "Aeration energy", unit: "kWh/d" },
};

/** mgN/L. Below this there is nothing to take a share or a factor of. */
const TRACE = 1e-9;

/** The outputs that `factorsOf` reads. */
export function factorOutputs(model: Model, experiment: Experiment): string[] {
  const available = availableOutputs(model, experiment);
  const wanted = [
    "ammonium_oxidised",
    "emitted_S_N2O",
    "emitted_S_NO",
    ...PATHWAYS.map((name) => `produced_N2O_${name}`),
  ];
  return wanted.filter((name) => available.has(name));
}

/** Factors and shares from the amounts that `factorOutputs` names, over any one period. */
export function factorsOf(amounts: Partial<Values>): Values {
  const { ammonium_oxidised: oxidised = 0, emitted_S_N2O: N2O = 0, emitted_S_NO: NO } = amounts;
  const factors: Values = {};
  if (oxidised > TRACE) factors.EF_N2O = (100 * N2O) / oxidised;
  if (oxidised > TRACE && NO !== undefined) factors.EF_NO = (100 * NO) / oxidised;
  if (N2O > TRACE && NO !== undefined) factors.ratio = NO / N2O;
  const made = PATHWAYS.flatMap((name) => {
    const amount = amounts[`produced_N2O_${name}`];
    return amount === undefined ? [] : [{ name, amount: Math.max(0, amount) }];
  });
  const all = made.reduce((total, { amount }) => total + amount, 0);
  if (all > TRACE) for (const { name, amount } of made) factors[`share_${name}`] = (100 * amount) / all;
  return factors;
}

export function checkModel({ components, definition }: Model): void {
  const lacking = ["S_N2O", "S_NH", "S_O2"].find((name) => !components.has(name));
  if (lacking === undefined) return;
  throw new InputError("model", `${definition.id} has no ${lacking}. A scenario needs N2O, ammonium and oxygen.`);
}
