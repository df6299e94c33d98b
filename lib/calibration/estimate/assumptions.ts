// What an assay's file does not say, and a fit to it rests on: its sludge and its kLa.
import { z } from "zod";
import { figure, listed } from "../../base/words";
import type { ModelDefinition } from "../../kinetics/definition";
import type { Experiment } from "../../plant/lane/experiment";
import { batchExperiment } from "../../reactor/batch";
import { DEFAULT_TANK } from "../../reactor/tank";
import { valueAtPath } from "../systematic/perturb";
import { type PossibleWarning, warning } from "../warning-codes";

/** g of suspended solids per g of particulate COD, as in the IWA benchmark (Alex et al. 2008). */
const SOLIDS_PER_COD = 0.75;
/** By a model's name, the reactor's. */
const BACTERIA = { X_AOB: "X_AOB", X_NOB: "X_NOB", X_HB: "X_HB", X_H: "X_HB" };

export const assaySchema = z.strictObject({
  /** mg/L of suspended solids. */
  mlss: z.number().positive().max(50_000).optional(),
  /** For oxygen, per day. */
  kLa: z.number().nonnegative().max(100_000).optional(),
});
export type Assay = z.infer<typeof assaySchema>;

/** The bacteria in a sludge of the default reactor's make-up. */
function bacteriaIn(mlss: number, model: ModelDefinition): Record<string, number> {
  const solids = Object.entries(DEFAULT_TANK.sludge).reduce(
    (sum, [name, cod]) => sum + (name.startsWith("X_") ? cod : 0),
    0,
  );
  const present = Object.entries(BACTERIA).filter(([name]) => Object.hasOwn(model.components, name));
  return Object.fromEntries(
    present.map(([name, inTank]) => [name, (DEFAULT_TANK.sludge[inTank] * mlss) / (SOLIDS_PER_COD * solids)]),
  );
}

/** A plant's cycle has its sludge and its aeration from the reactor node, and a lane has its own. */
export const isBatch = ({ volume, lane }: Experiment): boolean => volume === undefined && lane === undefined;

/** The experiment with the sludge and the kLa of `assay`. A sealed vessel stays sealed. */
export function underAssay(experiment: Experiment, { mlss, kLa }: Assay, model: ModelDefinition): Experiment {
  if (!isBatch(experiment)) return experiment;
  const vessel = { duration: 1, temperature: 20, pH: 7, setPoint: 0, initial: [], pulses: [] };
  const aerated =
    kLa === undefined ? {} : batchExperiment({ ...vessel, timeUnit: "d", oxygen: "aerated", kLa }, model).transfer;
  const gases = Object.entries(experiment.transfer ?? {}).map(
    ([gas, own]) => [gas, { ...own, kLa: aerated?.[gas]?.kLa ?? own.kLa }] as const,
  );
  return {
    ...experiment,
    ...(mlss !== undefined && { initial: { ...experiment.initial, ...bacteriaIn(mlss, model) } }),
    ...(gases.length > 0 && { transfer: Object.fromEntries(gases) }),
  };
}

export function mlssWarning({ mlss }: Assay, model: ModelDefinition): PossibleWarning {
  if (mlss === undefined) return false;
  const amounts = Object.entries(bacteriaIn(mlss, model)).map(([name, cod]) => `${name} ${figure(cod)}`);
  if (amounts.length === 0)
    return warning("unused-mlss", "The MLSS is not used: this model has no bacteria by the usual names.");
  return warning(
    "assumed-sludge",
    `The bacteria are assumed shares of the MLSS of ${figure(mlss)} mg/L: ${listed(amounts)} mgCOD/L. ` +
      "Other start values that the file does not give are the data node's, and assumed unless you entered them.",
  );
}

/** Dissolved N2O is what is made over what is stripped, so an emission fitted to it is only as good as the kLa. */
export function kLaWarning(experiments: readonly Experiment[], fitted: readonly string[]): PossibleWarning {
  const settings = experiments.flatMap((experiment) => {
    if (experiment.generated || !experiment.observations?.S_N2O) return [];
    const path = experiment.transfer?.S_N2O ? "transfer.S_N2O.kLa" : "aeration.kLaFactor";
    const value = valueAtPath(experiment, path);
    if (fitted.includes(path) || typeof value !== "number" || value === 0) return [];
    if (!experiment.transfer?.S_N2O && value !== DEFAULT_TANK.kLaFactor) return [];
    return experiment.transfer?.S_N2O
      ? `${figure(value)} per day`
      : "what a general correlation gives for the air flow";
  });
  return (
    settings.length > 0 &&
    warning(
      "assumed-kla",
      `The kLa of N2O is assumed to be ${listed([...new Set(settings)])}. The N2O emitted, and so the emission factor, ` +
        "rises nearly in proportion to it. Measure kLa by a reaeration test, and enter it with the fit: for a plant, in the reactor node.",
    )
  );
}
