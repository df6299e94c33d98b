// Fits the AOB models that have no published values to the six batches of Pocquet et al. 2016.
import { estimate, type EstimateResult } from "../../lib";
import { POCQUET_BATCHES } from "../../lib/calibration/pocquet-batches";
import { resolveModel } from "../../lib/kinetics/library";
import { LIBRARY } from "../../lib/kinetics/library/library";

export interface FitPlan {
  fit: string[];
  held: Record<string, number>;
}

// N2O rises in proportion to nitrite in these batches, all at one DO. They settle a rate over its nitrite constant, but
// not the two apart, and nothing about oxygen. So those constants are held at the paper's own, for the same sludge.
const K_AOB_HNO2 = 0.004;
const K_AOB_O2_i = 0.8;
const K_AOB_NOH_HAO = 0.0003;
/** That sludge's constant as nitrite, as Domingo-Félez et al. (2017, 4.3.1) quote it. */
const K_AOB_NO2 = 282;

export const FIT_PLANS = new Map<string, FitPlan>([
  ["aob-a", { fit: ["eta_ND", "K_AOB_NO"], held: { K_AOB_NO2, K_AOB_O2_i } }],
  ["aob-a1", { fit: ["eta_ND", "K_AOB_NO"], held: { K_AOB_HNO2 } }],
  ["aob-b", { fit: ["eta_ND", "K_AOB_NO"], held: { K_AOB_HNO2 } }],
  ["aob-c", { fit: ["k_NOH"], held: {} }],
  ["aob-d", { fit: ["eta_NN", "K_AOB_NO"], held: {} }],
  ["aob-e", { fit: ["r_AOB_ND", "K_AOB_NO_HAO"], held: { K_AOB_NO2 } }],
  ["aob-f", { fit: ["r_AOB_ND"], held: { K_AOB_NO2, K_AOB_NOH_HAO } }],
]);

const SEARCH_FACTOR = 1000;

export const makesNitricOxide = (id: string): boolean =>
  resolveModel(id).processes.some(({ stoichiometry }) => stoichiometry.has("S_NO"));

/** Starts from the matrix as it is written, so an earlier fit has no part in the result. */
export function fitAobModel(id: string, { fit, held }: FitPlan): Promise<EstimateResult> {
  const model = LIBRARY.get(id)?.definition ?? id;
  const bounds = [...resolveModel(model).parameters]
    .filter(([name]) => fit.includes(name))
    .map(
      ([name, { value, unit }]) =>
        [name, { min: value / SEARCH_FACTOR, max: unit === "-" ? 1 : value * SEARCH_FACTOR }] as const,
    );
  const experiments = POCQUET_BATCHES.map(({ observations = {}, ...batch }) => ({
    ...batch,
    observations: makesNitricOxide(id) ? observations : { EF_N2O: observations.EF_N2O },
  }));
  return estimate({ model, parameters: held, experiments, fit: Object.fromEntries(bounds), starts: 8, seed: 1 });
}
