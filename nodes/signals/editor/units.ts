import { QUANTITIES, type Quantity } from "../../../lib/measures/quantity";
import { findConversion } from "../../../lib/measures/units";

const asNitrogen = (species: string): string[] => ["mgN/L", `mg${species}/L`, "µgN/L", "µmol/L"];
const LOADS = ["kgN/h", "kgN/d", "gN/h"];

const USUAL: Partial<Record<Quantity, string[]>> = {
  S_O2: ["mg/L", "% saturation", "µmol/L"],
  S_NH: asNitrogen("NH4"),
  S_NO2: asNitrogen("NO2"),
  S_NO3: asNitrogen("NO3"),
  S_NO: asNitrogen("NO"),
  S_N2O: asNitrogen("N2O"),
  T: ["°C", "°F", "K"],
  airFlow: ["Nm³/h", "m³/h", "Sm³/h", "Nm³/min", "m³/min", "m³/d", "scfm", "L/min"],
  inflow: ["m³/h", "m³/d", "L/s", "m³/s", "ML/d", "MGD", "gpm"],
  level: ["m", "cm", "mm", "ft"],
  solids: ["g/L", "mg/L"],
  ammoniumLoad: LOADS,
  nitrogenLoad: LOADS,
  offGasN2O: ["ppm", "ppb", "%"],
  emission: [...LOADS, "kgN2O/h", "gN2O/h", "kgN2O/d"],
};

const isQuantity = (name: string): name is Quantity => Object.hasOwn(QUANTITIES, name);

/** The units that plants' sensors usually have. The mapping takes many more when typed. */
export const unitsOf = (quantity: string): string[] =>
  isQuantity(quantity) ? (USUAL[quantity] ?? [QUANTITIES[quantity].unit]) : [""];

/** What a reading with no unit is taken to be in. */
export const ownUnitOf = (quantity: string): string => (isQuantity(quantity) ? QUANTITIES[quantity].unit : "");

export const fits = (quantity: string, unit: string): boolean =>
  isQuantity(quantity) && findConversion(quantity, unit) !== undefined;
