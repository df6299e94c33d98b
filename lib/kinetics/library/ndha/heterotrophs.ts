import { ASMN_CONSTANTS, asmnSwitches, growthOn, perStep, stepRow, STEPS, Y_HB } from "../denitrification/steps";
import { type BuiltIn, limitedBy, type ModelOption } from "../kit/built-in";
import { components } from "../kit/components";
import { cited, COD, constant, factor, N, O2, rate, ratio, THETA, values } from "../kit/parameters";
import { BIOMASS_NITROGEN, ENRICHED_SET, HIATT, MIXED_LIQUOR, PAPER } from "./sources";

const HETEROTROPH_YIELD = cited("published", HIATT, { Y_HB });

export const AMMONIUM_UPTAKE = cited("published", HIATT, {
  K_HB_NH4: constant(0.01, N, "Half-saturation of heterotrophs for ammonium"),
});

export const HETEROTROPH_OXYGEN = cited("published", HIATT, {
  K_HB_O2: constant(0.1, O2, "Half-saturation of heterotrophs for oxygen"),
});

export const aerobicHeterotrophs: BuiltIn = {
  roles: ["aerobic heterotrophs"],
  parameterSets: {
    "aob-enriched": ENRICHED_SET,
    "mixed-liquor": {
      description: "Mixed liquor",
      parameters: cited("published", MIXED_LIQUOR, values({ mu_HB: 5.15 })),
    },
  },
  definition: {
    format: 1,
    id: "aerobic-heterotrophs",
    name: "Aerobic heterotrophs",
    description: "NDHA's row for the growth of heterotrophs on oxygen.",
    source: PAPER,
    components: components("S_O2", "S_NH", "S_S", "X_HB"),
    parameters: {
      ...cited("published", HIATT, {
        mu_HB: rate(6.24, "Maximum growth rate of heterotrophs", THETA.HB),
        K_HB_S: constant(20, COD, "Half-saturation of heterotrophs for substrate"),
      }),
      ...HETEROTROPH_YIELD,
      ...HETEROTROPH_OXYGEN,
      ...AMMONIUM_UPTAKE,
      ...BIOMASS_NITROGEN,
    },
    processes: [
      {
        id: "HB",
        description: "Aerobic growth of heterotrophs",
        rate: "mu_HB * monod(S_O2, K_HB_O2) * monod(S_NH, K_HB_NH4) * monod(S_S, K_HB_S) * X_HB",
        stoichiometry: { S_S: "-1/Y_HB", S_O2: "-(1 - Y_HB)/Y_HB", S_NH: "-i_NXB", X_HB: 1 },
      },
    ],
  },
};

const pHEffect: ModelOption = {
  description: "N2O reduction slows away from its best pH. The optimum and width are published, the shape is assumed.",
  apply: (definition) =>
    limitedBy(
      definition,
      "HB_NOS",
      `(1 + cos(${Math.PI} * min(abs(pH - pH_opt_NOS) / w_NOS, 1))) / 2`,
      cited("published", MIXED_LIQUOR, {
        pH_opt_NOS: { ...ratio(7.9, "-", "Best pH for N2O reduction"), min: 6, max: 9.5 },
        w_NOS: { ...ratio(2.2, "-", "Distance from the best pH at which N2O reduction stops"), min: 0.5, max: 5 },
      }),
    ),
};

export const ndhaDenitrification: BuiltIn = {
  roles: ["denitrification"],
  options: { "ph-effect": pHEffect },
  parameterSets: {
    "aob-enriched": ENRICHED_SET,
    "mixed-liquor": {
      description: "Mixed liquor",
      parameters: cited("published", MIXED_LIQUOR, values({ K_HB_N2O: 0.078 })),
    },
  },
  definition: {
    format: 1,
    id: "ndha-denitrification",
    name: "NDHA's denitrification",
    description: "The four denitrification rows of NDHA.",
    source: PAPER,
    components: components("S_O2", "S_NH", "S_NO2", "S_NO3", "S_NO", "S_N2O", "S_N2", "S_S", "X_HB"),
    traced: ["S_NO"],
    parameters: {
      ...cited("published", `${PAPER}, Table 2, estimated on AOB-enriched biomass`, {
        eta_HD: factor(0.055, "Reduction factor for heterotrophic denitrification (HD pathway)", 2),
      }),
      ...cited("published", HIATT, {
        ...perStep(({ enzyme, name }, index) => ({
          [`mu_HB_${enzyme}`]: rate([1.754, 1, 2.18, 2.18][index], `Maximum growth rate on ${name}`, THETA.HB),
        })),
        ...ASMN_CONSTANTS,
      }),
      ...HETEROTROPH_YIELD,
      ...AMMONIUM_UPTAKE,
      ...BIOMASS_NITROGEN,
    },
    processes: STEPS.map((step) =>
      stepRow(step, `mu_HB_${step.enzyme} * eta_HD * ${asmnSwitches(step)} * monod(S_NH, K_HB_NH4) * X_HB`, {
        S_NH: "-i_NXB",
        ...growthOn(step, "Y_HB"),
      }),
    ),
  },
};
