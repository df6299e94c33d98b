import type { BuiltIn } from "../kit/built-in";
import { components, SPECIATION } from "../kit/components";
import { cited, constant, N, O2, rate, ratio, THETA, values } from "../kit/parameters";
import { BIOMASS_NITROGEN, ENRICHED_SET, ESTIMATED, HIATT, MIXED_LIQUOR, PAPER, PARK } from "./sources";

export const nob: BuiltIn = {
  roles: ["NOB"],
  parameterSets: {
    "aob-enriched": ENRICHED_SET,
    "mixed-liquor": {
      description: "Mixed liquor",
      parameters: cited("published", MIXED_LIQUOR, values({ mu_NOB: 1.04, K_NOB_HNO2: 0.000027 })),
    },
  },
  definition: {
    format: 1,
    id: "nob",
    name: "Nitrite oxidation",
    description: "NDHA's row for the growth of NOB.",
    source: PAPER,
    components: components("S_O2", "S_NH", "S_NO2", "S_NO3", "X_NOB"),
    variables: SPECIATION,
    parameters: {
      ...cited("published", ESTIMATED, { mu_NOB: rate(0.66, "Maximum growth rate of NOB", THETA.NOB) }),
      ...cited("published", HIATT, {
        Y_NOB: ratio(0.06, "mgCOD/mgN", "Yield of NOB"),
        K_NOB_HNO2: constant(0.0001, N, "Half-saturation of NOB for free nitrous acid"),
        K_NOB_O2: constant(1.2, O2, "Half-saturation of NOB for oxygen"),
      }),
      ...cited("published", PARK, {
        K_NOB_i_NH3: constant(0.5, N, "Inhibition of NOB by free ammonia"),
        K_NOB_i_HNO2: constant(0.1, N, "Inhibition of NOB by free nitrous acid"),
      }),
      ...BIOMASS_NITROGEN,
    },
    processes: [
      {
        id: "NOB",
        description: "Nitrite to nitrate",
        rate: "mu_NOB * monod(S_O2, K_NOB_O2) * haldane(HNO2, K_NOB_HNO2, K_NOB_i_HNO2) * inhibit(NH3, K_NOB_i_NH3) * X_NOB",
        stoichiometry: { S_O2: "-(8/7 - Y_NOB)/Y_NOB", S_NH: "-i_NXB", S_NO2: "-1/Y_NOB", S_NO3: "1/Y_NOB", X_NOB: 1 },
      },
    ],
  },
};
