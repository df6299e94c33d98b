import { cited, constant, factor, N, O2 } from "../kit/parameters";
import {
  ammoniaOxidation,
  AOB_BIOMASS,
  aobModel,
  aobRate,
  growthOnHydroxylamine,
  HYDROXYLAMINE,
  noOxidation,
  noReduction,
  OXYGEN_PEAK,
} from "./common";

const TABLE = "Pocquet et al. 2016, Table 5";

export const twoPathway = aobModel({
  id: "two-pathway",
  name: "Two-pathway AOB model (G)",
  description: "AOB only. N2O from NO (NN pathway) and straight from nitrous acid (ND pathway).",
  source: "Pocquet et al. 2016",
  parameters: {
    ...cited("published", `${TABLE}, from the literature`, {
      mu_AOB: aobRate(0.78, "Maximum growth rate of AOB"),
      ...AOB_BIOMASS,
    }),
    ...cited("published", `${TABLE}, estimated`, {
      eta_ND: factor(0.25, "Reduction factor for the ND pathway"),
      eta_NN: factor(0.0015, "Reduction factor for the NN pathway"),
      K_AOB_NH3: constant(0.2, N, "Half-saturation of AOB for free ammonia"),
      K_AOB_NH2OH: constant(0.9, N, "Half-saturation of AOB for hydroxylamine"),
      K_AOB_HNO2: constant(0.004, N, "Half-saturation of AOB for free nitrous acid"),
      K_AOB_NO_HAO: constant(0.0003, N, "Half-saturation for NO in its oxidation"),
      K_AOB_NO_NN: constant(0.008, N, "Half-saturation for NO in its reduction"),
      K_AOB_O2_i: constant(0.8, O2, "Oxygen inhibition of the ND pathway"),
      K_AOB_O2_ND: constant(0.5, O2, "Oxygen constant of the ND pathway"),
      K_AOB_O2_AMO: constant(1, O2, "Half-saturation of AMO for oxygen"),
      K_AOB_O2_HAO: constant(0.6, O2, "Half-saturation of HAO for oxygen"),
    }),
  },
  processes: [
    ammoniaOxidation("mu_AOB / Y_AOB * monod(S_O2, K_AOB_O2_AMO) * monod(NH3, K_AOB_NH3) * X_AOB"),
    {
      id: "HAO_NO",
      description: "Hydroxylamine to NO",
      rate: `mu_AOB * monod(S_O2, K_AOB_O2_HAO) * ${HYDROXYLAMINE} * monod(S_NH, 1e-12) * X_AOB`,
      stoichiometry: growthOnHydroxylamine("S_NO", "12/7"),
      pathway: "NN",
    },
    noOxidation("mu_AOB / Y_AOB * monod(S_O2, K_AOB_O2_HAO) * monod(S_NO, K_AOB_NO_HAO) * X_AOB"),
    noReduction("NN", `mu_AOB / Y_AOB * eta_NN * ${HYDROXYLAMINE} * monod(S_NO, K_AOB_NO_NN) * X_AOB`),
    {
      id: "ND",
      description: "Nitrous acid to N2O by AOB",
      rate: `mu_AOB / Y_AOB * eta_ND * ${HYDROXYLAMINE} * monod(HNO2, K_AOB_HNO2) * ${OXYGEN_PEAK} * X_AOB`,
      stoichiometry: { S_NH2OH: -1, S_NO2: -1, S_N2O: 2 },
      pathway: "ND",
    },
  ],
});
