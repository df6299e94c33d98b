import { check } from "../../base/check";
import { resolveModel } from "../../kinetics/library";
import type { Experiment } from "../../reactor/experiment";
import { kLaRatio } from "../../reactor/gas-transfer";
import { DEFAULT_TANK } from "../../reactor/tank";
import { tankContents } from "../../reactor/tank-contents";
import { Simulation } from "../../reactor/simulation";
import { conditionsSchema } from "./job";
import { FACTOR_OUTPUTS, factorOutputs, factorsOf, type Mode, type Values } from "./mode";
import { HELD } from "./settings";

/** mgCOD/L of a nitrifying sludge, for a batch without a reactor. Assumed. */
const ENRICHED_SLUDGE = { X_AOB: 200, X_NOB: 7, X_HB: 50, X_S: 5 };
/** The figures are those of this last part of the batch, when the intermediates have built up. */
const LAST_PART = 0.05;

/** A stripped batch with oxygen, nitrite and ammonium held. */
export const conditions: Mode = {
  settings: HELD,
  outputs: FACTOR_OUTPUTS,
  defaultAxes: () => [
    { name: "oxygen", values: [0.1, 0.3, 0.5, 1, 2, 3.5, 5] },
    { name: "nitrite", values: [0, 1, 4, 10, 20, 90, 340] },
  ],
  runsPerPoint: ({ samples }) => 1 + samples,
  solve(job, settings, parameters) {
    const model = resolveModel(job.model);
    const { oxygen, nitrite, ammonium, pH, temperature, kLa, hours } = check(conditionsSchema, {
      ...job.conditions,
      ...settings,
    });
    const own = <Entry>(entries: Record<string, Entry>): Record<string, Entry> =>
      Object.fromEntries(Object.entries(entries).filter(([name]) => model.components.has(name)));
    const experiment: Experiment = {
      timeUnit: "h",
      time: [0, (1 - LAST_PART) * hours, hours],
      initial: tankContents(job.reactor ?? { ...DEFAULT_TANK, sludge: ENRICHED_SLUDGE }, model.definition).sludge,
      inputs: { T: temperature, pH },
      hold: own({ S_O2: oxygen, S_NO2: nitrite, S_NH: ammonium }),
      transfer: own({ S_N2O: { kLa, saturation: 0 }, S_NO: { kLa: kLa * kLaRatio("S_NO"), saturation: 0 } }),
    };
    const outputs = factorOutputs(model, experiment);
    const simulation = new Simulation(model, experiment, { outputs, field: "conditions" });
    function vary(values: Values): Values {
      const { series } = simulation.run(values);
      return factorsOf(Object.fromEntries(outputs.map((name) => [name, series[name][2] - series[name][1]])));
    }
    return { figures: vary(parameters), vary };
  },
};
