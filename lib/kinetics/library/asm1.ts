import type { ComponentDefinition, ModelDefinition, ProcessDefinition } from "../definition";
import { type BuiltIn, type ModelOption, ROLES } from "./kit/built-in";
import { closingCharge } from "./kit/charge";
import { components, organic } from "./kit/components";
import { cited, COD, constant, factor, N, O2, rate, ratio } from "./kit/parameters";

const BENCHMARK = "The IWA benchmark BSM1 (Alex et al. 2008), at 15 °C";
const NO_DINITROGEN = "the dinitrogen that this row makes is no component of ASM1";

const organicNitrogen = (description: string): ComponentDefinition => ({ unit: N, description, cod: 0, nitrogen: 1 });

const ANOXIC = "inhibit(S_O2, K_OH) * monod(S_NO3, K_NO)";
const HYDROLYSIS = `k_h * X_BH / (K_X * X_BH + X_S) * (monod(S_O2, K_OH) + eta_h * ${ANOXIC})`;

const decay = (group: "H" | "A", name: string): ProcessDefinition => ({
  id: `decay_${group}`,
  description: `Decay of ${name}`,
  rate: `b_${group} * X_B${group}`,
  stoichiometry: { X_S: "1 - f_P", [`X_B${group}`]: -1, X_P: "f_P", X_ND: "i_XB - f_P * i_XP" },
});

const processes: ProcessDefinition[] = [
  {
    id: "growth_H_O2",
    description: "Aerobic growth of heterotrophs",
    rate: "mu_H * monod(S_S, K_S) * monod(S_O2, K_OH) * X_BH",
    stoichiometry: { S_S: "-1/Y_H", X_BH: 1, S_O2: "-(1 - Y_H)/Y_H", S_NH: "-i_XB" },
  },
  {
    id: "growth_H_NO3",
    description: "Anoxic growth of heterotrophs",
    rate: `mu_H * eta_g * monod(S_S, K_S) * ${ANOXIC} * X_BH`,
    stoichiometry: { S_S: "-1/Y_H", X_BH: 1, S_NO3: "-(1 - Y_H)/(2.86 * Y_H)", S_NH: "-i_XB" },
    imbalance: { cod: NO_DINITROGEN, nitrogen: NO_DINITROGEN },
  },
  {
    id: "growth_A",
    description: "Growth of autotrophs",
    rate: "mu_A * monod(S_NH, K_NH) * monod(S_O2, K_OA) * X_BA",
    stoichiometry: { X_BA: 1, S_O2: "-(4.57 - Y_A)/Y_A", S_NO3: "1/Y_A", S_NH: "-i_XB - 1/Y_A" },
  },
  decay("H", "heterotrophs"),
  decay("A", "autotrophs"),
  {
    id: "ammonification",
    description: "Ammonification of soluble organic nitrogen",
    rate: "k_a * S_ND * X_BH",
    stoichiometry: { S_NH: 1, S_ND: -1 },
  },
  {
    id: "hydrolysis",
    description: "Hydrolysis of organic matter",
    rate: `${HYDROLYSIS} * X_S`,
    stoichiometry: { S_S: 1, X_S: -1 },
  },
  {
    id: "hydrolysis_N",
    description: "Hydrolysis of organic nitrogen",
    rate: `${HYDROLYSIS} * X_ND`,
    stoichiometry: { S_ND: 1, X_ND: -1 },
  },
];

const definition: ModelDefinition = {
  format: 1,
  id: "asm1",
  name: "ASM1, as in the IWA benchmark",
  description:
    "Removal of COD and nitrogen at 15 °C, with nitrification and denitrification in one step each. It has no N2O.",
  source: "Alex et al. 2008",
  components: {
    S_I: organic("Inert soluble matter"),
    ...components("S_S"),
    X_I: organic("Inert particulate matter", "i_XP"),
    X_S: organic("Slowly degradable substrate"),
    X_BH: organic("Heterotrophic bacteria", "i_XB"),
    X_BA: organic("Nitrifying bacteria", "i_XB"),
    X_P: organic("Inert products of decay", "i_XP"),
    ...components("S_O2"),
    // The benchmark calls this S_NO, which sensors, charts and gas transfer take for nitric oxide. Only a lane answers to both.
    S_NO3: { unit: N, description: "Nitrate plus nitrite (the benchmark's S_NO)", cod: -4.57, nitrogen: 1 },
    ...components("S_NH"),
    S_ND: organicNitrogen("Soluble organic nitrogen"),
    X_ND: organicNitrogen("Particulate organic nitrogen"),
    S_ALK: { unit: "mmol/L", description: "Alkalinity", cod: 0, nitrogen: 0, signed: true },
  },
  parameters: cited("second-hand", BENCHMARK, {
    Y_A: ratio(0.24, "mgCOD/mgN", "Yield of autotrophs"),
    Y_H: ratio(0.67, "mgCOD/mgCOD", "Yield of heterotrophs"),
    f_P: ratio(0.08, "-", "Share of decayed biomass that is inert"),
    i_XB: ratio(0.08, "mgN/mgCOD", "Nitrogen content of biomass"),
    i_XP: ratio(0.06, "mgN/mgCOD", "Nitrogen content of inert matter"),
    mu_H: rate(4, "Maximum growth rate of heterotrophs"),
    K_S: constant(10, COD, "Half-saturation of heterotrophs for substrate"),
    K_OH: constant(0.2, O2, "Half-saturation of heterotrophs for oxygen"),
    K_NO: constant(0.5, N, "Half-saturation of heterotrophs for nitrate"),
    b_H: rate(0.3, "Decay rate of heterotrophs"),
    eta_g: factor(0.8, "Reduction factor for anoxic growth", 2),
    eta_h: factor(0.8, "Reduction factor for anoxic hydrolysis", 2),
    k_h: rate(3, "Maximum rate of hydrolysis"),
    K_X: constant(0.1, "mgCOD/mgCOD", "Half-saturation of hydrolysis"),
    mu_A: rate(0.5, "Maximum growth rate of autotrophs"),
    K_NH: constant(1, N, "Half-saturation of autotrophs for ammonium"),
    b_A: rate(0.05, "Decay rate of autotrophs"),
    K_OA: constant(0.4, O2, "Half-saturation of autotrophs for oxygen"),
    k_a: rate(0.05, "Rate of ammonification", undefined, "L/(mgCOD·d)"),
  }),
  processes: processes.map((row) => closingCharge("S_ALK", row)),
};

/** The rates at 10 °C in BSM2. */
const AT_10_DEGREES = new Map(Object.entries({ mu_H: 3, b_H: 0.2, mu_A: 0.3, b_A: 0.03, k_h: 2.5, k_a: 0.04 }));

// A parameter's own theta would move its value to 20 °C, and the benchmark's are known at 15.
const temperature: ModelOption = {
  description: "Rates follow the temperature, through their values at 10 °C in BSM2. Values are still given at 15 °C.",
  apply({ parameters = {}, ...given }) {
    const coefficients = [...AT_10_DEGREES].map(([name, cold]) => {
      const value = Number((Math.log(parameters[name].value / cold) / 5).toPrecision(6));
      return [`theta_${name}`, ratio(value, "1/°C", `Temperature coefficient of ${name}`)] as const;
    });
    const warmed = (name: string): string =>
      AT_10_DEGREES.has(name) ? `${name} * exp(theta_${name} * (T - 15))` : name;
    return {
      ...given,
      parameters: {
        ...parameters,
        ...cited(
          "second-hand",
          "The IWA benchmark BSM2, from its rates at 10 and 15 °C",
          Object.fromEntries(coefficients),
        ),
      },
      processes: given.processes.map((row) => ({ ...row, rate: `${row.rate}`.replace(/\w+/g, warmed) })),
    };
  },
};

export const asm1: BuiltIn = { roles: ROLES, definition, options: { temperature } };
