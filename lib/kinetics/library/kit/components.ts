import type { ComponentDefinition, Expression } from "../../definition";

const nitrogenSpecies = (description: string, cod: Expression): ComponentDefinition => ({
  unit: "mgN/L",
  description,
  cod,
  nitrogen: 1,
});

export const organic = (description: string, nitrogen: Expression = 0): ComponentDefinition => ({
  unit: "mgCOD/L",
  description,
  cod: 1,
  nitrogen,
});

const COMPONENTS = {
  S_O2: { unit: "mgO2/L", description: "Dissolved oxygen", cod: -1, nitrogen: 0 },
  S_NH: nitrogenSpecies("Ammonium and ammonia", 0),
  S_NH2OH: nitrogenSpecies("Hydroxylamine", "-8/7"),
  S_NOH: nitrogenSpecies("Nitrosyl", "-16/7"),
  S_NO2: nitrogenSpecies("Nitrite and nitrous acid", "-24/7"),
  S_NO3: nitrogenSpecies("Nitrate", "-32/7"),
  S_NO: nitrogenSpecies("Dissolved nitric oxide", "-20/7"),
  S_N2O: nitrogenSpecies("Dissolved nitrous oxide", "-16/7"),
  S_N2: nitrogenSpecies("Dinitrogen", "-12/7"),
  S_S: organic("Readily degradable substrate"),
  S_IC: { unit: "mmol/L", description: "Inorganic carbon", cod: 0, nitrogen: 0, signed: true },
  X_AOB: organic("Ammonia-oxidising bacteria (AOB)", "i_NXB"),
  X_NOB: organic("Nitrite-oxidising bacteria (NOB)", "i_NXB"),
  X_HB: organic("Heterotrophic bacteria", "i_NXB"),
  X_S: organic("Slowly degradable substrate", "i_NXS"),
  X_I: organic("Inert particulate matter", "i_NXI"),
} satisfies Record<string, ComponentDefinition>;

/** The components that all built-ins name alike. */
export function components(...names: (keyof typeof COMPONENTS)[]): Record<string, ComponentDefinition> {
  return Object.fromEntries(names.map((name) => [name, COMPONENTS[name]]));
}

/** Free ammonia and free nitrous acid in mgN/L (Anthonisen et al. 1976). */
export const SPECIATION = {
  NH3: "S_NH / (1 + exp(6344 / (T + 273.15)) / 10^pH)",
  HNO2: "S_NO2 / (1 + exp(-2300 / (T + 273.15)) * 10^pH)",
};
