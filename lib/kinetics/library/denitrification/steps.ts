import type { ProcessDefinition } from "../../definition";
import { COD, constant, N, O2, type Parameters, ratio } from "../kit/parameters";

/** The four reductions, by enzyme. `electrons` is per nitrogen atom. */
export const STEPS = [
  { enzyme: "NAR", from: "NO3", to: "NO2", electrons: 2, name: "nitrate" },
  { enzyme: "NIR", from: "NO2", to: "NO", electrons: 1, name: "nitrite" },
  { enzyme: "NOR", from: "NO", to: "N2O", electrons: 1, name: "NO" },
  { enzyme: "NOS", from: "N2O", to: "N2", electrons: 1, name: "N2O" },
] as const;
export type Step = (typeof STEPS)[number];

/** One parameter per step. */
export function perStep(entry: (step: Step, index: number) => Parameters): Parameters {
  return Object.fromEntries(STEPS.flatMap((step, index) => Object.entries(entry(step, index))));
}

export function stepRow(
  step: Step,
  rate: string,
  stoichiometry: ProcessDefinition["stoichiometry"],
): ProcessDefinition {
  const description = `Reduction of ${step.name} by heterotrophs`;
  return { id: `HB_${step.enzyme}`, description, rate, stoichiometry, ...(step.to === "NO" ? { pathway: "HD" } : {}) };
}

/** Growth on one step, per unit of biomass made. */
export function growthOn(step: Step, growthYield: string): ProcessDefinition["stoichiometry"] {
  const nitrogen = `(1 - ${growthYield}) / (${4 * step.electrons}/7 * ${growthYield})`;
  return { S_S: `-1/${growthYield}`, [`S_${step.from}`]: `-${nitrogen}`, [`S_${step.to}`]: nitrogen, X_HB: 1 };
}

export const oxygenInhibition = ({ enzyme }: Step): string => `inhibit(S_O2, K_HB_O2_i_${enzyme})`;

export const OXYGEN_INHIBITION = perStep(({ enzyme, name }) => ({
  [`K_HB_O2_i_${enzyme}`]: constant(0.1, O2, `Oxygen inhibition of ${name} reduction`),
}));

export const acceptorConstants = (values: readonly number[]): Parameters =>
  perStep(({ from, name }, index) => ({
    [`K_HB_${from}`]: constant(values[index], N, `Half-saturation of heterotrophs for ${name}`),
  }));

/** The switches of Hiatt and Grady's ASMN, which NDHA shares. */
export function asmnSwitches(step: Step): string {
  const acceptor = {
    NAR: "monod(S_NO3, K_HB_NO3)",
    NIR: "inhibit(S_NO, K_HB_NO_i_NIR) * monod(S_NO2, K_HB_NO2)",
    NOR: "haldane(S_NO, K_HB_NO, K_HB_NO_i_NOR)",
    NOS: "inhibit(S_NO, K_HB_NO_i_NOS) * monod(S_N2O, K_HB_N2O)",
  }[step.enzyme];
  return `${oxygenInhibition(step)} * monod(S_S, K_HB_S_${step.enzyme}) * ${acceptor}`;
}

export const ASMN_CONSTANTS: Parameters = {
  ...acceptorConstants([0.2, 0.2, 0.05, 0.05]),
  ...perStep(({ enzyme, name }) => ({
    [`K_HB_S_${enzyme}`]: constant(
      enzyme === "NOS" ? 40 : 20,
      COD,
      `Half-saturation for substrate in ${name} reduction`,
    ),
  })),
  ...OXYGEN_INHIBITION,
  K_HB_NO_i_NIR: constant(0.5, N, "NO inhibition of nitrite reduction"),
  K_HB_NO_i_NOR: constant(0.3, N, "NO inhibition of NO reduction"),
  K_HB_NO_i_NOS: constant(0.075, N, "NO inhibition of N2O reduction"),
};

export const Y_HB = ratio(0.6, "mgCOD/mgCOD", "Yield of heterotrophs");
