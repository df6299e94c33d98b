// The single-pathway models that pass through hydroxylamine: A, A1, C and D.
import type { ProcessDefinition } from "../../definition";
import { components } from "../kit/components";
import { constant, factor, guessed, N, O2, type Parameters } from "../kit/parameters";
import {
  ammoniaOxidation,
  AOB_BIOMASS,
  AOB_COMPONENTS,
  aobModel,
  aobRate,
  growthOnHydroxylamine,
  HYDROXYLAMINE,
  noOxidation,
  noReduction,
} from "./common";

const parameters = (amo: number, hao: number, own: Parameters): Parameters => ({
  ...guessed({
    mu_AOB_AMO: aobRate(amo, "Maximum rate of ammonia oxidation (AMO)", "mgN/(mgCOD·d)"),
    mu_AOB_HAO: aobRate(hao, "Maximum rate of growth on hydroxylamine (HAO)"),
    K_AOB_O2_AMO: constant(0.04, O2, "Half-saturation of AMO for oxygen"),
    K_AOB_O2_HAO: constant(0.6, O2, "Half-saturation of HAO for oxygen"),
    K_AOB_NH2OH: hydroxylamineConstant(2.4),
    ...own,
  }),
  ...AOB_BIOMASS,
});

const hydroxylamineConstant = (value: number): Parameters[string] =>
  constant(value, N, "Half-saturation of AOB for hydroxylamine");
const noConstant = (value: number): Parameters[string] => constant(value, N, "Half-saturation of AOB for NO");
const K_AOB_NH4 = constant(2.4, N, "Half-saturation of AOB for ammonium");

const amoOn = (substrate: string): ProcessDefinition =>
  ammoniaOxidation(`mu_AOB_AMO * monod(S_O2, K_AOB_O2_AMO) * ${substrate} * X_AOB`);
const AMO = amoOn("monod(S_NH, K_AOB_NH4)");

const growth = (id: string, name: string, product: string, oxygen: string): ProcessDefinition => ({
  id,
  description: `Hydroxylamine to ${name}`,
  rate: `mu_AOB_HAO * monod(S_O2, K_AOB_O2_HAO) * ${HYDROXYLAMINE} * X_AOB`,
  stoichiometry: growthOnHydroxylamine(product, oxygen),
});

const denitrification = (maximum: string, nitrite: string): ProcessDefinition[] => [
  growth("HAO", "nitrite", "S_NO2", "16/7"),
  {
    id: "AOB_NIR",
    description: "Nitrite to NO by AOB",
    rate: `${maximum} * ${nitrite} * ${HYDROXYLAMINE} * X_AOB`,
    stoichiometry: { S_NH2OH: -1, S_NO2: -3, S_NO: 4 },
    pathway: "ND",
  },
  noReduction("AOB_NOR", `${maximum} * monod(S_NO, K_AOB_NO) * ${HYDROXYLAMINE} * X_AOB`),
];

export const aobA = aobModel({
  id: "aob-a",
  name: "AOB model A",
  description: "AOB only. N2O by nitrifier denitrification, which oxygen inhibits.",
  source: "Ni et al. 2011",
  parameters: parameters(2.88, 2.16, {
    eta_ND: factor(0.07, "Reduction factor for the ND pathway"),
    K_AOB_NH4,
    K_AOB_O2_i: constant(0.11, O2, "Oxygen inhibition of the ND pathway"),
    K_AOB_NO2: constant(0.14, N, "Half-saturation of AOB for nitrite"),
    K_AOB_NO: noConstant(0.008),
  }),
  processes: [AMO, ...denitrification("eta_ND * mu_AOB_HAO * inhibit(S_O2, K_AOB_O2_i)", "monod(S_NO2, K_AOB_NO2)")],
});

export const aobA1 = aobModel({
  id: "aob-a1",
  name: "AOB model A1",
  description: "AOB only. Model A on free ammonia and nitrous acid, without oxygen inhibition.",
  source: "Pocquet et al. 2013",
  parameters: parameters(5.28, 1.44, {
    eta_ND: factor(0.2, "Reduction factor for the ND pathway"),
    K_AOB_NH3: constant(0.2, N, "Half-saturation of AOB for free ammonia"),
    K_AOB_i_NH3: constant(10, N, "Inhibition of AOB by free ammonia"),
    K_AOB_HNO2: constant(0.002, N, "Half-saturation of AOB for free nitrous acid"),
    K_AOB_NO: noConstant(0.004),
  }),
  processes: [
    amoOn("haldane(NH3, K_AOB_NH3, K_AOB_i_NH3)"),
    ...denitrification("eta_ND * mu_AOB_HAO", "monod(HNO2, K_AOB_HNO2)"),
  ],
});

export const aobC = aobModel({
  id: "aob-c",
  name: "AOB model C",
  description: "AOB only. N2O by the chemical breakdown of nitrosyl (NN pathway). It makes no NO.",
  source: "Law et al. 2012",
  components: { ...AOB_COMPONENTS, ...components("S_NOH") },
  traced: [],
  parameters: parameters(4.8, 1.56, {
    mu_AOB_HAO2: aobRate(10.32, "Maximum rate of nitrosyl oxidation", "mgN/(mgCOD·d)"),
    k_NOH: { ...constant(19.2, "1/d", "Rate of nitrosyl breakdown"), uncertaintyClass: 2 },
    K_AOB_NH4,
    K_AOB_NH2OH: hydroxylamineConstant(0.7),
    K_AOB_NOH: constant(0.7, N, "Half-saturation of AOB for nitrosyl"),
  }),
  processes: [
    AMO,
    growth("HAO_NOH", "nitrosyl", "S_NOH", "8/7"),
    {
      id: "HAO_NO2",
      description: "Nitrosyl to nitrite",
      rate: "mu_AOB_HAO2 * monod(S_O2, K_AOB_O2_HAO) * monod(S_NOH, K_AOB_NOH) * X_AOB",
      stoichiometry: { S_O2: "-8/7", S_NOH: -1, S_NO2: 1 },
    },
    {
      id: "NN",
      description: "Nitrosyl to N2O",
      rate: "k_NOH * S_NOH",
      stoichiometry: { S_NOH: -1, S_N2O: 1 },
      pathway: "NN",
    },
  ],
});

export const aobD = aobModel({
  id: "aob-d",
  name: "AOB model D",
  description: "AOB only. N2O from the NO of hydroxylamine oxidation (NN pathway).",
  source: "Ni et al. 2013",
  parameters: parameters(2.88, 2.16, {
    mu_AOB_HAO2: aobRate(13.68, "Maximum rate of NO oxidation", "mgN/(mgCOD·d)"),
    eta_NN: factor(0.28, "Reduction factor for the NN pathway"),
    K_AOB_NH4,
    K_AOB_NO: noConstant(0.008),
  }),
  processes: [
    AMO,
    { ...growth("HAO_NO", "NO", "S_NO", "12/7"), pathway: "NN" },
    noOxidation("mu_AOB_HAO2 * monod(S_O2, K_AOB_O2_HAO) * monod(S_NO, K_AOB_NO) * X_AOB"),
    noReduction("NN", `eta_NN * mu_AOB_HAO * monod(S_NO, K_AOB_NO) * ${HYDROXYLAMINE} * X_AOB`),
  ],
});
