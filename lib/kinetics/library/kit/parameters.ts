// Kinds of parameter. Each kind has the uncertainty class that Domingo-Félez et al. (2017, Table S2-1) give it,
// and search bounds of our own around the value.
import type { ParameterDefinition } from "../../definition";

export type Parameters = Record<string, ParameterDefinition>;
type Origin = NonNullable<ParameterDefinition["origin"]>;

export const N = "mgN/L";
export const O2 = "mgO2/L";
export const COD = "mgCOD/L";

export const around = (value: number, factor: number): { min: number; max: number } => ({
  min: Number((value / factor).toPrecision(2)),
  max: Number((value * factor).toPrecision(2)),
});

/** A yield or a nitrogen content. */
export function ratio(value: number, unit: string, description: string): ParameterDefinition {
  return { value, unit, description, ...around(value, 1.5), uncertaintyClass: 1 };
}

/** A maximum rate, per day at 20 °C. */
export function rate(value: number, description: string, theta?: number, unit = "1/d"): ParameterDefinition {
  return { value, unit, description, ...(theta ? { theta } : {}), ...around(value, 5), uncertaintyClass: 2 };
}

/** A half-saturation or inhibition constant. */
export function constant(value: number, unit: string, description: string): ParameterDefinition {
  return { value, unit, description, ...around(value, 20), uncertaintyClass: 3 };
}

/** A reduction factor, at most 1. */
export function factor(value: number, description: string, uncertaintyClass: 2 | 3 = 3): ParameterDefinition {
  const { min, max } = around(value, 20);
  return { value, unit: "-", description, min, max: Math.min(max, 1), uncertaintyClass };
}

/** Marks where each value comes from. */
export function cited<Entry extends { value: number }>(
  origin: Origin,
  source: string,
  entries: Record<string, Entry>,
): Record<string, Entry & { origin: Origin; source: string }> {
  return Object.fromEntries(Object.entries(entries).map(([name, entry]) => [name, { ...entry, origin, source }]));
}

/** For values that no source backs. */
export const guessed = (parameters: Parameters): Parameters =>
  cited("assumed", "A starting guess: no published value could be checked", parameters);

/** Values for a parameter set. */
export function values(numbers: Record<string, number>): Record<string, { value: number }> {
  return Object.fromEntries(Object.entries(numbers).map(([name, value]) => [name, { value }]));
}

/** Temperature coefficients of each group's rates (Zhu et al. 2015, Table S4). */
export const THETA = { AOB: 0.12, NOB: 0.078, HB: 0.07, hydrolysis: 0.04 };
