// How large each quantity can be. The limits are assumed, and wide enough for laboratory reactors and sidestreams.
import type { Quantity } from "./quantity";

/** In the product's units. */
export interface UsualRange {
  least: number;
  typical: number;
  most: number;
  /** What the limits were worked out from, to end "too high …". */
  basis?: string;
}

/** What is known of the reactor: means in the product's units, and the volume in m³. */
export interface Scale {
  volume?: number;
  load?: number;
  inflow?: number;
  airFlow?: number;
  days?: number;
}

const range = (least: number, typical: number, most: number, basis?: string): UsualRange => ({
  least,
  typical,
  most,
  basis,
});

/** The units that a column may really be in. */
export const OTHER_UNITS: Partial<Record<Quantity, string[]>> = {
  S_O2: ["% saturation", "µmol/L", "µg/L", "mg/L"],
  S_NH: ["gN/m³", "µgN/L"],
  S_NH2OH: ["gN/m³", "µgN/L"],
  S_NO2: ["gN/m³", "µgN/L"],
  S_NO3: ["gN/m³", "µgN/L"],
  S_NO: ["gN/m³", "µgN/L"],
  S_N2O: ["gN/m³", "µgN/L"],
  T: ["°C", "°F", "K"],
  airFlow: ["m³/h", "m³/d", "L/min", "L/h"],
  inflow: ["m³/h", "m³/d", "L/h"],
  level: ["m", "cm", "mm"],
  solids: ["g/L", "mg/L"],
  ammoniumLoad: ["kgN/h", "gN/h", "kgN/d"],
  nitrogenLoad: ["kgN/h", "gN/h", "kgN/d"],
  offGasN2O: ["ppm", "ppb"],
  offGasO2: ["%", "ppm"],
  emission: ["kgN/h", "gN/h", "kgN/d", "gN/d"],
};

/** For a series' upper level. The least is about what a plant's analyser can still detect. */
const FIXED: Partial<Record<Quantity, UsualRange>> = {
  S_O2: range(0.012, 7, 25, "for water (saturated at about 10 mg/L)"),
  S_NH: range(0.03, 10, 10_000),
  S_NH2OH: range(0, 0.1, 100),
  S_NO2: range(0.008, 1, 3000),
  S_NO3: range(0.03, 10, 5000),
  S_NO: range(0, 0.01, 10),
  S_N2O: range(0, 0.2, 30),
  T: range(-1, 18, 60),
  pH: range(-Infinity, 7, 14),
  level: range(0.02, 5, 30),
  solids: range(0.02, 3.5, 100),
  offGasN2O: range(0.1, 30, 30_000),
  offGasO2: range(0.01, 20, 100),
};

/** kgN per m³ of inflow, from dilute sewage to digester liquor. */
const STRENGTH = { usual: 0.03, most: 2 };
/** kgN/h per m³ of tank. */
const LOADING = { usual: 0.05 / 24, most: 3 / 24 };
/** kgN treated per m³ of air, and the most N2O nitrogen that it carries off (about 1 % by volume). */
const PER_AIR = { usual: 0.002, mostEmitted: 0.012 };
const FULL_SCALE_M3 = 50;
const A_SEASON_DAYS = 90;

/** Each thing that is known gives limits, and a value is believed if any of them allows it. */
function emissionRange({ load, inflow, volume, airFlow, days = 0 }: Scale): UsualRange {
  const witnesses = [
    load && { name: "nitrogen load", load, most: load / 2 },
    !load && inflow && { name: "inflow", load: inflow * STRENGTH.usual, most: 0.15 * inflow * STRENGTH.most },
    volume && { name: "volume", load: volume * LOADING.usual, most: 0.15 * volume * LOADING.most },
    airFlow && { name: "air flow", load: airFlow * PER_AIR.usual, most: airFlow * PER_AIR.mostEmitted },
  ].filter((witness) => typeof witness === "object");
  if (witnesses.length === 0) return range(0, 0.2, 100, "for one reactor");
  // A spell can be far lower than a season.
  const leastShare = days >= A_SEASON_DAYS ? 7e-5 : 2e-5;
  return range(
    leastShare * Math.min(...witnesses.map((witness) => witness.load)),
    0.01 * witnesses[0].load,
    Math.max(...witnesses.map(({ most }) => most)),
    `for this reactor's ${witnesses[0].name}`,
  );
}

/** Flows, loads and emission are judged by their mean, against the reactor's size. */
export const isRate = (quantity: Quantity): boolean => !Object.hasOwn(FIXED, quantity);

export function usualRange(quantity: Quantity, hasUnit: boolean, scale: Scale): UsualRange | undefined {
  const { volume = 0, inflow } = scale;
  const isFullScale = volume >= FULL_SCALE_M3;
  switch (quantity) {
    case "emission":
      return emissionRange(scale);
    case "ammoniumLoad":
    case "nitrogenLoad":
      return inflow ? range(5e-4 * inflow, STRENGTH.usual * inflow, 10 * inflow, "for the inflow") : undefined;
    case "inflow":
      return isFullScale ? range(0, volume / 12, 1.5 * volume, "for this reactor's volume") : undefined;
    case "airFlow":
      return isFullScale ? range(0, volume, 15 * volume, "for this reactor's volume") : undefined;
    case "T":
      // A bare 55 is far more often Fahrenheit than a thermophilic reactor.
      return hasUnit ? FIXED.T : range(-1, 18, 45);
    default:
      return FIXED[quantity];
  }
}
