import type { BuiltIn, ModelOption } from "../kit/built-in";
import { components, SPECIATION } from "../kit/components";
import { cited, constant, factor, N, O2, rate, ratio, THETA, values } from "../kit/parameters";
import {
  after,
  BIOMASS_NITROGEN,
  ENRICHED_SET,
  ESTIMATED,
  GUO,
  HIATT,
  MIXED_LIQUOR,
  PAPER,
  PARK,
  THESIS,
} from "./sources";

export const abiotic: ModelOption = {
  description: "Chemical N2O from hydroxylamine, alone and with nitrous acid. The constants are assumed.",
  apply: (definition) => ({
    ...definition,
    parameters: {
      ...definition.parameters,
      ...cited("assumed", `${THESIS}, 3.4, prints the reactions but no constants`, {
        k_abiotic_NH2OH: constant(1, "1/d", "Rate of hydroxylamine decomposition at high pH"),
        pH_abiotic: {
          ...constant(9.4, "-", "pH at which it runs at half that rate"),
          min: 8,
          max: 11,
          uncertaintyClass: 1,
        },
        k_abiotic_HNO2: constant(5, "L/(mgN·d)", "Rate of hydroxylamine nitrosation"),
      }),
    },
    processes: [
      ...definition.processes,
      {
        id: "abiotic_NH2OH",
        description: "Hydroxylamine decomposes",
        rate: "k_abiotic_NH2OH / (1 + 10^(pH_abiotic - pH)) * S_NH2OH",
        stoichiometry: { S_NH: 0.5, S_NH2OH: -1, S_N2O: 0.5 },
        pathway: "abiotic",
      },
      {
        id: "abiotic_HNO2",
        description: "Hydroxylamine reacts with nitrous acid",
        rate: "k_abiotic_HNO2 * S_NH2OH * HNO2",
        stoichiometry: { S_NH2OH: -1, S_NO2: -1, S_N2O: 2 },
        pathway: "abiotic",
      },
    ],
  }),
};

export const ndhaAob: BuiltIn = {
  roles: ["AOB"],
  options: { abiotic },
  parameterSets: {
    "aob-enriched": ENRICHED_SET,
    "mixed-liquor": {
      description: "Mixed liquor",
      parameters: cited(
        "published",
        MIXED_LIQUOR,
        values({ mu_AOB_AMO: 0.49, K_AOB_NH3: 0.007, eps_AOB: 0.0031, eta_NIR: 0.22, eta_NOR: 0.36 }),
      ),
    },
  },
  definition: {
    format: 1,
    id: "ndha-aob",
    name: "NDHA's AOB",
    description: "The five AOB rows of NDHA: both pathways, through one NO pool.",
    source: PAPER,
    components: components("S_O2", "S_NH", "S_NH2OH", "S_NO2", "S_NO", "S_N2O", "X_AOB"),
    variables: SPECIATION,
    traced: ["S_NO"],
    parameters: {
      ...cited("published", ESTIMATED, {
        mu_AOB_AMO: rate(0.49, "Maximum rate of ammonia oxidation (AMO), as growth", THETA.AOB),
        K_AOB_NH3: { ...constant(0.1216, N, "Half-saturation of AOB for free ammonia"), min: 0.001 },
        K_AOB_O2_AMO: constant(0.225, O2, "Half-saturation of AMO for oxygen"),
        eps_AOB: factor(0.000483, "Share of hydroxylamine oxidation that ends in NO (NN pathway)"),
        eta_NOR: factor(0.157, "Reduction factor for NO reduction by AOB"),
        K_AOB_NH2OH_ND: constant(0.25, N, "Half-saturation for hydroxylamine in nitrite and NO reduction"),
        K_AOB_HNO2: constant(0.000672, N, "Half-saturation of AOB for free nitrous acid"),
      }),
      ...cited("published", HIATT, {
        mu_AOB_HAO: rate(0.78, "Maximum rate of growth on hydroxylamine (HAO)", THETA.AOB),
        Y_AOB: ratio(0.18, "mgCOD/mgN", "Yield of AOB"),
      }),
      ...cited("published", after("Ni et al. 2011"), {
        eta_NIR: factor(0.15, "Reduction factor for nitrite reduction by AOB (ND pathway)"),
        K_AOB_O2_i: constant(0.1, O2, "Oxygen inhibition of nitrite reduction by AOB"),
      }),
      ...cited("published", `${PAPER}, S10, assumed by the authors`, {
        K_AOB_NH2OH: constant(0.3, N, "Half-saturation of HAO for hydroxylamine"),
      }),
      ...cited("published", after("Spérandio et al. 2016"), {
        K_AOB_NO: constant(0.004, N, "Half-saturation of AOB for NO"),
      }),
      ...cited("published", GUO, { K_AOB_O2_HAO: constant(0.4, O2, "Half-saturation of HAO for oxygen") }),
      ...cited("published", PARK, {
        K_AOB_i_NH3: constant(10, N, "Inhibition of AOB by free ammonia"),
        K_AOB_i_HNO2: constant(0.75, N, "Inhibition of AOB by free nitrous acid"),
      }),
      ...BIOMASS_NITROGEN,
    },
    processes: [
      {
        id: "AMO",
        description: "Ammonia to hydroxylamine",
        rate: "mu_AOB_AMO / Y_AOB * monod(S_O2, K_AOB_O2_AMO) * haldane(NH3, K_AOB_NH3, K_AOB_i_NH3) * inhibit(HNO2, K_AOB_i_HNO2) * X_AOB",
        stoichiometry: { S_O2: "-8/7", S_NH: -1, S_NH2OH: 1 },
      },
      {
        id: "HAO_NO",
        description: "Hydroxylamine to NO",
        rate: "mu_AOB_HAO * eps_AOB * monod(S_NH2OH, K_AOB_NH2OH) * X_AOB",
        stoichiometry: { S_NH: "-i_NXB", S_NH2OH: "-1/Y_AOB", S_NO: "1/Y_AOB", X_AOB: 1 },
        pathway: "NN",
        imbalance: { cod: "As published: it needs no oxygen, so that it also runs under anoxia" },
      },
      {
        id: "HAO",
        description: "Hydroxylamine to nitrite",
        rate: "mu_AOB_HAO * (1 - eps_AOB) * monod(S_O2, K_AOB_O2_HAO) * monod(S_NH2OH, K_AOB_NH2OH) * X_AOB",
        stoichiometry: {
          S_O2: "-(16/7 - Y_AOB)/Y_AOB",
          S_NH: "-i_NXB",
          S_NH2OH: "-1/Y_AOB",
          S_NO2: "1/Y_AOB",
          X_AOB: 1,
        },
      },
      {
        id: "AOB_NIR",
        description: "Nitrite to NO by AOB",
        rate: "mu_AOB_HAO * eta_NIR * inhibit(S_O2, K_AOB_O2_i) * monod(S_NH2OH, K_AOB_NH2OH_ND) * monod(HNO2, K_AOB_HNO2) * X_AOB",
        stoichiometry: { S_NH2OH: -1, S_NO2: -3, S_NO: 4 },
        pathway: "ND",
      },
      {
        id: "AOB_NOR",
        description: "NO to N2O by AOB",
        rate: "mu_AOB_HAO * eta_NOR * monod(S_NH2OH, K_AOB_NH2OH_ND) * monod(S_NO, K_AOB_NO) * X_AOB",
        stoichiometry: { S_NH2OH: -1, S_NO: -2, S_N2O: 3 },
      },
    ],
  },
};
