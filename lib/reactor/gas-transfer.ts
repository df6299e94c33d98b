// The formulas are text so that runs can differentiate them and the functions below can evaluate the very same ones.
import { MAGNUS, moistVolume } from "../measures/moist-air";
import { OXYGEN_SOLUBILITY_SERIES } from "../measures/oxygen";
import { evaluate } from "../kinetics/expression/evaluate";
import { parseExpression } from "../kinetics/expression/parse";
import type { Syntax } from "../kinetics/expression/syntax";

export const GASES = ["S_O2", "S_N2O", "S_NO"] as const;
export type Gas = (typeof GASES)[number];
/** Per day. */
export const DEFAULT_SURFACE_KLA = 3;

const GAS_CONSTANT = 8.314;
const fromHenry = (at25: number, kelvins: number): string =>
  `1 / (${at25} * exp(${kelvins} * (1 / kelvin - 1 / 298.15)) * ${GAS_CONSTANT} * kelvin)`;

/** Diffusivity in 1e-9 m²/s; the gas/liquid concentration ratio at equilibrium; mg/L in air. */
const PROPERTIES: Record<Gas, { diffusivity: number; ratio: string; inAir: string }> = {
  S_O2: {
    diffusivity: 2.12,
    ratio: `inAir / exp(${OXYGEN_SOLUBILITY_SERIES.map((c, power) => `${c} / kelvin^${power}`).join(" + ")})`,
    inAir: `0.20946 * 32 * 101325 / (${GAS_CONSTANT} * kelvin)`,
  },
  // Henry's constants in mol/(m³·Pa): N2O as in Unisense's workbook, NO from Sander (2023).
  S_N2O: { diffusivity: 1.77, ratio: fromHenry(2.47e-4, 2675), inAir: "0.0003" },
  S_NO: { diffusivity: 2.21, ratio: fromHenry(1.9e-5, 1600), inAir: "0" },
};

/** A gas's kLa over that of N2O. */
export const kLaRatio = (gas: Gas): number => Math.sqrt(PROPERTIES[gas].diffusivity / PROPERTIES.S_N2O.diffusivity);

function formulasOf(gas: Gas): Map<string, Syntax> {
  const { ratio, inAir } = PROPERTIES[gas];
  const relativeToN2O = kLaRatio(gas);
  const formulas = {
    kelvin: "T + 273.15",
    inAir,
    ratio,
    saturation: "inAir / ratio",
    // The small addend keeps the power and the quotient smooth where the air stops.
    air: "airFlow + 1e-9",
    vapour: `${MAGNUS.scale} * exp(${MAGNUS.slope} * T / (T + ${MAGNUS.offset}))`,
    // The correlation holds at 20 °C, so it takes the volume that the same air would have there.
    air20: `air * (1 - vapour) * 273.15 / kelvin * ${moistVolume(20)}`,
    kLa20: `${34500 * relativeToN2O} * kLaFactor * (volume / area / 0.815)^-0.49 * (air20 / 3600 / area)^0.86`,
    kLa: "kLa20 * 1.024^(T - 20)",
    // What the bubbles would carry if they left in equilibrium with the water.
    capacity: "ratio * 24 * air / volume",
    bubbles: "capacity * (1 - exp(-kLa / capacity))",
    // The surface makes up what the bubbles leave short of it, which joins the aerated and the still tank.
    surface: `max(surfaceKLa * ${relativeToN2O} - bubbles, 0)`,
    loss: "bubbles + surface",
    gain: gas === "S_O2" ? "loss * saturation" : "surface * saturation",
  };
  return new Map(Object.entries(formulas).map(([name, text]) => [name, parseExpression(text, name)]));
}

/** Named formulas per gas, over the fields of AeratedWater. The gas changes by gain − loss · S, per day. */
export const TRANSFER_FORMULAS = new Map(GASES.map((gas) => [gas, formulasOf(gas)]));

export interface AeratedWater {
  /** °C. */
  T: number;
  /** m³/h of moist air at the tank's temperature and 1 atm. */
  airFlow: number;
  /** m³ and m². */
  volume: number;
  area: number;
  kLaFactor?: number;
  surfaceKLa?: number;
}

export interface Transfer {
  /** Concentration in the gas over that in the water, at equilibrium. */
  ratio: number;
  /** From the air flow, per day: at 20 °C and at the tank's temperature. */
  kLa20: number;
  kLa: number;
  /** The net flux out of the water is loss · S − gain, in mg/(L·d). `loss` allows for bubbles that saturate. */
  loss: number;
  gain: number;
}

export function gasTransfer(gas: Gas, tank: AeratedWater): Transfer {
  const { kLaFactor = 1, surfaceKLa = DEFAULT_SURFACE_KLA } = tank;
  const values = new Map(Object.entries({ ...tank, kLaFactor, surfaceKLa }));
  const of = (name: string): number => values.get(name) ?? NaN;
  for (const [name, formula] of TRANSFER_FORMULAS.get(gas) ?? []) values.set(name, evaluate(formula, of));
  return { ratio: of("ratio"), kLa20: of("kLa20"), kLa: of("kLa"), loss: of("loss"), gain: of("gain") };
}
