// What a lane takes where it is told nothing. The node's editor reads this too.
import { DEFAULT_GWP } from "../../measures/co2e";

export const LANE_LIMITS = { tanks: 100, recycles: 20 } as const;

/** The IWA benchmark's values (Alex et al. 2008), but for those marked as assumed. */
export const LANE_DEFAULTS = {
  kLaFactor: 1,
  /** g of suspended solids per g of particulate COD. */
  solidsPerCod: 0.75,
  /** kg O2 per kWh in clean water without oxygen, for a tank with a kLa or a surface aerator. */
  aerationEfficiency: 1.8,
  /** Wh per m³ of air and m of depth. Assumed. */
  blowerEnergy: 4.5,
  /** kg CO2e per kWh. Assumed. */
  gridIntensity: 0.3,
  gwp: DEFAULT_GWP,
} as const;

/** kWh per m³ pumped. */
export const PUMPING = { recycle: 0.004, returnFlow: 0.008, wasteFlow: 0.05 } as const;
/** A tank is stirred, at this many kW per m³, while its kLa is below this. */
export const MIXING = { power: 0.005, belowKLa: 20 } as const;

/** The benchmark's Takács settler: velocities in m/d, the two exponents in m³/g, and the threshold in g/m³. */
export const SETTLING = {
  vesilindVelocity: 474,
  mostVelocity: 250,
  hindered: 0.000576,
  flocculant: 0.00286,
  unsettleable: 0.00228,
  threshold: 3000,
} as const;

/** A gain is the share of the actuator's range per mg/L. The ammonium controller's tuning is assumed. */
export const TUNING = {
  oxygen: { gain: 25 / 360, integralMinutes: 2.88 },
  nitrate: { gain: 10_000 / 92_230, integralMinutes: 36 },
  ammonium: { gain: 0.3, integralMinutes: 120, leastOxygen: 0.5 },
} as const;

/** The benchmark's influent. The first is a share of all COD, the next three of their own kind of COD or nitrogen. */
export const FRACTIONS = {
  solubleInert: 30 / 381.19,
  particulateInert: 51.2 / 281.69,
  biomass: 28.17 / 281.69,
  solubleOrganicNitrogen: 6.95 / 17.54,
  /** Of all COD, where no TSS is given. */
  particulate: 281.69 / 381.19,
} as const;
/** mmol/L. */
export const ALKALINITY = 7;

/** What a lane runs where no model is chosen. */
export const LANE_MODEL = "asm-n2o";
