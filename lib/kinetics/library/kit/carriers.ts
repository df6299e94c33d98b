// For the models that are written per gram of volatile solids, in moles, with a pool of electron carriers.
// The state is the reduced carrier per litre of liquor; the oxidised carrier is what remains of the total.
import type { ComponentDefinition } from "../../definition";
import { constant, guessed, type Parameters, ratio } from "./parameters";

export const PER_VSS = "mmol/gVSS";
export const SPECIFIC_RATE = "mmol/(gVSS·d)";

export const VSS_CONTENT = guessed({ i_COD_VSS: ratio(1.42, "gCOD/gVSS", "COD of volatile solids") });

/** Volatile solids in g/L. */
export const volatileSolids = (group: string): Record<string, string> => ({
  [`VSS_${group}`]: `X_${group} / (1000 * i_COD_VSS)`,
});

export const intracellular = (description: string, cod: number): ComponentDefinition => ({
  unit: "mmol/L",
  description,
  cod,
  nitrogen: 0,
  particulate: true,
});

export interface CarrierPool {
  /** The name of the reduced carrier. */
  reduced: string;
  component: ComponentDefinition;
  parameters: Parameters;
  variables: Record<string, string>;
  /** The switch of a reaction that gives electrons to the pool. */
  giving: string;
  /** The switch of a reaction that takes them, with its constant `K_<group>_Mred_<name>`. */
  taking(name: string): string;
}

/** `constants` holds the half-saturation for the reduced carrier of each reaction that takes electrons. */
export function carrierPool(group: "AOB" | "HB", constants: Record<string, number>): CarrierPool {
  const reduced = `S_Mred_${group}`;
  const takers = Object.entries(constants).map(
    ([name, value]) =>
      [
        `K_${group}_Mred_${name}`,
        constant(value, PER_VSS, `Half-saturation of ${name} for the reduced carrier`),
      ] as const,
  );
  return {
    reduced,
    component: intracellular(`Reduced electron carrier of ${group}, two electrons each`, 16),
    parameters: guessed({
      [`C_${group}`]: constant(0.01, PER_VSS, "Electron carriers in all"),
      [`K_${group}_Mox`]: constant(0.0001, PER_VSS, "Half-saturation for the oxidised carrier"),
      ...Object.fromEntries(takers),
      ...VSS_CONTENT,
    }),
    variables: { ...volatileSolids(group), [`Mox_${group}`]: `max(C_${group} * VSS_${group} - ${reduced}, 0)` },
    giving: `monod(Mox_${group}, K_${group}_Mox * VSS_${group})`,
    taking: (name) => `monod(${reduced}, K_${group}_Mred_${name} * VSS_${group})`,
  };
}
