// The models that oxidise ammonia in one step and denitrify on its electrons: B and B1.
import type { ProcessDefinition } from "../../definition";
import { cited, constant, factor, guessed, N, O2, type Parameters, rate } from "../kit/parameters";
import { AOB_BIOMASS, AOB_THETA, aobModel, OXYGEN_PEAK } from "./common";

const growth = (oxygen: string): ProcessDefinition["stoichiometry"] => ({
  S_O2: `-(${oxygen} - Y_AOB)/Y_AOB`,
  S_NH: "-1/Y_AOB - i_NXB",
  X_AOB: 1,
});

const processes = (nitritation: string, denitrification: string): ProcessDefinition[] => [
  {
    id: "AOB",
    description: "Ammonia to nitrite",
    rate: `mu_AOB * monod(S_O2, K_AOB_O2) * ${nitritation} * X_AOB`,
    stoichiometry: { ...growth("24/7"), S_NO2: "1/Y_AOB" },
  },
  {
    id: "AOB_NIR",
    description: "Nitrite to NO by AOB",
    rate: `eta_ND * mu_AOB * ${denitrification} * monod(HNO2, K_AOB_HNO2) * X_AOB`,
    stoichiometry: { ...growth("16/7"), S_NO2: "-1/Y_AOB", S_NO: "2/Y_AOB" },
    pathway: "ND",
  },
  {
    id: "AOB_NOR",
    description: "NO to N2O by AOB",
    rate: `eta_ND * mu_AOB * ${denitrification} * monod(S_NO, K_AOB_NO) * X_AOB`,
    stoichiometry: { ...growth("16/7"), S_NO2: "1/Y_AOB", S_NO: "-2/Y_AOB", S_N2O: "2/Y_AOB" },
  },
];

const kinetics = (value: Record<"mu" | "theta" | "eta" | "O2" | "NH3" | "HNO2", number>): Parameters => ({
  mu_AOB: rate(value.mu, "Maximum growth rate of AOB", value.theta),
  eta_ND: factor(value.eta, "Reduction factor for the ND pathway"),
  K_AOB_O2: constant(value.O2, O2, "Half-saturation of AOB for oxygen"),
  K_AOB_NH3: constant(value.NH3, N, "Half-saturation of AOB for free ammonia"),
  K_AOB_HNO2: constant(value.HNO2, N, "Half-saturation of AOB for free nitrous acid"),
  K_AOB_NO: { ...constant(1, N, "Half-saturation of AOB for NO"), min: 0.0001 },
});

export const aobB = aobModel({
  id: "aob-b",
  name: "AOB model B",
  description: "AOB only. N2O by nitrifier denitrification on the electrons of ammonia, with no hydroxylamine.",
  source: "Mampaey et al. 2013",
  parameters: {
    ...guessed(kinetics({ mu: 0.78, theta: AOB_THETA, eta: 0.03, O2: 0.5, NH3: 1, HNO2: 0.002 })),
    ...AOB_BIOMASS,
  },
  processes: processes("monod(NH3, K_AOB_NH3)", "monod(S_O2, K_AOB_O2) * monod(NH3, K_AOB_NH3)"),
});

/** From the source's growth rates of 0.579 at 15 °C and 0.779 at 20 °C. */
const B1_THETA = 0.0593;

export const aobB1 = aobModel({
  id: "aob-b1",
  name: "AOB model B1",
  description: "AOB only. Model B with inhibition, and with denitrification that peaks at low oxygen.",
  source: "Guo and Vanrolleghem 2014",
  parameters: {
    ...cited("second-hand", "DTU's variant of the BSM2 benchmark plant", {
      ...kinetics({ mu: 0.779, theta: B1_THETA, eta: 0.5, O2: 0.6, NH3: 0.004, HNO2: 0.0006 }),
      Y_AOB: { ...AOB_BIOMASS.Y_AOB, value: 0.18 },
      K_AOB_i_NH3: constant(1, N, "Inhibition of AOB by free ammonia"),
      K_AOB_i_HNO2: constant(0.1, N, "Inhibition of AOB by free nitrous acid"),
      K_AOB_NH3_ND: constant(0.0027, N, "Half-saturation of the ND pathway for free ammonia"),
      K_AOB_O2_ND: constant(11.4, O2, "Oxygen constant of the ND pathway"),
      K_AOB_O2_i: constant(0.0351, O2, "Oxygen inhibition of the ND pathway"),
    }),
    i_NXB: AOB_BIOMASS.i_NXB,
  },
  processes: processes(
    "haldane(NH3, K_AOB_NH3, K_AOB_i_NH3) * inhibit(HNO2, K_AOB_i_HNO2)",
    `${OXYGEN_PEAK} * monod(NH3, K_AOB_NH3_ND)`,
  ),
});
