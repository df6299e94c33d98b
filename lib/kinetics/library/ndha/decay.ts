import type { ProcessDefinition } from "../../definition";
import { ASMN_CONSTANTS } from "../denitrification/steps";
import type { BuiltIn } from "../kit/built-in";
import { components } from "../kit/components";
import { cited, constant, factor, N, O2, rate, ratio, THETA } from "../kit/parameters";
import { HETEROTROPH_OXYGEN } from "./heterotrophs";
import { BIOMASS_NITROGEN, ESTIMATED, GUO, HIATT, PAPER } from "./sources";

const lysis = (group: string, name: string): ProcessDefinition => ({
  id: `lysis_${group}`,
  description: `Lysis of ${name}`,
  rate: `b_${group} * (monod(S_O2, K_O2_b) + eta_b * inhibit(S_O2, K_O2_b) * monod(S_NO2 + S_NO3, K_NOx)) * X_${group}`,
  stoichiometry: {
    S_NH: "i_NXB - f_XI * i_NXI - (1 - f_XI) * i_NXS",
    [`X_${group}`]: -1,
    X_S: "1 - f_XI",
    X_I: "f_XI",
  },
});

const hydrolysis = (condition: string, switches: string): ProcessDefinition => ({
  id: `hydrolysis_${condition}`,
  description: `Hydrolysis, ${condition}`,
  rate: `k_H * monod(X_S, K_X * X_HB) * ${switches} * X_HB`,
  stoichiometry: { S_S: 1, S_NH: "i_NXS", X_S: -1 },
});

export const decay: BuiltIn = {
  roles: ["decay"],
  definition: {
    format: 1,
    id: "decay",
    name: "Decay and hydrolysis",
    description: "NDHA's rows for the lysis of AOB, NOB and heterotrophs, and for hydrolysis.",
    source: PAPER,
    components: components("S_O2", "S_NH", "S_NO2", "S_NO3", "S_S", "X_AOB", "X_NOB", "X_HB", "X_S", "X_I"),
    parameters: {
      ...cited("published", HIATT, {
        b_AOB: rate(0.096, "Decay rate of AOB", THETA.AOB),
        b_NOB: rate(0.096, "Decay rate of NOB", THETA.NOB),
        b_HB: rate(0.41, "Decay rate of heterotrophs", THETA.HB),
        f_XI: ratio(0.08, "-", "Share of decayed biomass that is inert"),
        i_NXI: ratio(0.02, "mgN/mgCOD", "Nitrogen content of inert matter"),
        i_NXS: ratio(0.06, "mgN/mgCOD", "Nitrogen content of slowly degradable substrate"),
        K_X: constant(0.15, "mgCOD/mgCOD", "Half-saturation of hydrolysis"),
        K_HB_NO3: ASMN_CONSTANTS.K_HB_NO3,
      }),
      ...cited("published", ESTIMATED, { k_H: rate(2.01, "Maximum rate of hydrolysis", THETA.hydrolysis) }),
      ...cited("published", GUO, {
        eta_b: factor(0.33, "Reduction factor for anoxic decay", 2),
        K_O2_b: constant(0.2, O2, "Half-saturation of decay for oxygen"),
        K_NOx: constant(0.2, N, "Half-saturation of decay for nitrite and nitrate"),
        eta_anox: factor(0.4, "Reduction factor for anoxic hydrolysis", 2),
        eta_anaer: factor(0.4, "Reduction factor for anaerobic hydrolysis", 2),
      }),
      ...HETEROTROPH_OXYGEN,
      ...BIOMASS_NITROGEN,
    },
    processes: [
      lysis("AOB", "AOB"),
      lysis("NOB", "NOB"),
      lysis("HB", "heterotrophs"),
      hydrolysis("aerobic", "monod(S_O2, K_HB_O2)"),
      hydrolysis("anoxic", "eta_anox * inhibit(S_O2, K_HB_O2) * monod(S_NO3, K_HB_NO3)"),
      hydrolysis("anaerobic", "eta_anaer * inhibit(S_O2, K_HB_O2) * inhibit(S_NO3, K_HB_NO3)"),
    ],
  },
};
