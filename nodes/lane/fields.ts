import { FRACTIONS, LANE_DEFAULTS } from "../../lib/plant/lane/defaults";
import * as field from "../framework/fields";

const tankColumns = {
  name: field.text("Tank", { required: true }),
  volume: field.number("m³", { required: true, above: 0 }),
  feed: field.number("Feed, %", { min: 0, max: 100, hint: "The first tank takes what the others leave." }),
  aeration: field.choice("Aeration", { none: "None", airFlow: "Air, m³/h", power: "Surface, kW", kLa: "kLa, 1/d" }),
  supply: field.number("Amount", { min: 0, hint: "With an oxygen set-point, the most that there is." }),
  oxygenSetPoint: field.number("O2, mg/L", { above: 0, max: 10, hint: "The oxygen set-point." }),
  on: field.number("On, min", { min: 1, whole: true, hint: "For intermittent aeration." }),
  off: field.number("Off, min", { min: 1, whole: true }),
};

const recycleColumns = {
  from: field.text("From tank", { required: true, suggest: "tanks" }),
  to: field.text("To tank", { required: true, suggest: "tanks" }),
  flow: field.number("m³/d", { required: true, min: 0 }),
  nitrate: field.number("Hold nitrate at, mgN/L", { above: 0, hint: "The flow is then the most that the pump gives." }),
  nitrateIn: field.text("In tank", { placeholder: "the To tank", suggest: "tanks" }),
};

const influentColumns = {
  hour: field.number("Hour", { default: 0, min: 0 }),
  flow: field.number("m³/d", { required: true, min: 0 }),
  COD: field.number("COD", { min: 0 }),
  TKN: field.number("TKN", { min: 0 }),
  ammonium: field.number("NH4-N", { min: 0 }),
  TSS: field.number("TSS", { min: 0 }),
};

const unaerated = (name: string) => ({ name, volume: 1500, aeration: "none" as const });
const aerated = (name: string) => ({
  name,
  volume: 3000,
  aeration: "airFlow" as const,
  supply: 15_000,
  oxygenSetPoint: 2,
});
const fraction = (label: string, key: keyof typeof FRACTIONS, unit: string): field.Field<number | undefined> =>
  field.number(label, {
    min: 0,
    max: 100,
    unit,
    placeholder: `${Math.round(100 * FRACTIONS[key])}, assumed`,
    section: "Influent",
  });

const settler = { section: "Settler" };
const layered = { ...settler, when: { settlerType: "takacs" } };
const control = { section: "Ammonium control" };
const advanced = { section: "Advanced" };

export const fields = {
  tanks: field.table("Tanks", tankColumns, {
    default: [
      unaerated("Anoxic 1"),
      unaerated("Anoxic 2"),
      aerated("Aerated 1"),
      aerated("Aerated 2"),
      aerated("Aerated 3"),
    ],
    unique: "name",
    hint: "In the order of flow. The defaults are an assumed municipal plant: replace them with your own.",
  }),
  depth: field.number("Water depth", { default: 5, above: 0, max: 50, unit: "m" }),
  temperature: field.number("Temperature", { default: 15, min: 0, max: 50, unit: "°C" }),
  pH: field.number("pH", { default: 7.2, min: 4, max: 11 }),
  recycles: field.table("Recycles", recycleColumns, { default: [{ from: "Aerated 3", to: "Anoxic 1", flow: 54_000 }] }),

  settlerType: field.choice("Kind", { takacs: "Ten layers (Takács)", ideal: "Ideal: no solids escape" }, settler),
  settlerArea: field.number("Area", { ...layered, default: 1500, above: 0, unit: "m²" }),
  settlerDepth: field.number("Depth", { ...layered, default: 4, above: 0, max: 50, unit: "m" }),
  returnFlow: field.number("Return sludge", { ...settler, default: 18_000, min: 0, unit: "m³/d" }),
  wasteFlow: field.number("Waste sludge", { ...settler, default: 300, min: 0, unit: "m³/d" }),

  influent: field.table("Laboratory values", influentColumns, {
    default: [{ hour: 0, flow: 18_000, COD: 380, TKN: 52, ammonium: 32, TSS: 210 }],
    unique: "hour",
    section: "Influent",
    hint: "In mg/L. One row is a constant influent. More rows are a pattern that repeats after whole days.",
  }),
  solubleInert: fraction("Soluble inert", "solubleInert", "% of COD"),
  particulateInert: fraction("Particulate inert", "particulateInert", "% of particulate COD"),
  biomass: fraction("Heterotrophs", "biomass", "% of particulate COD"),
  alkalinity: field.number("Alkalinity", { min: 0, unit: "mmol/L", placeholder: "7, assumed", section: "Influent" }),

  ammoniumSetPoint: field.number("Hold ammonium at", {
    ...control,
    above: 0,
    unit: "mgN/L",
    placeholder: "no control",
    hint: "Lowers the tanks' oxygen set-points while ammonium is below this.",
  }),
  ammoniumIn: field.text("In tank", {
    ...control,
    placeholder: "the last",
    suggest: "tanks",
    when: { ammoniumSetPoint: true },
  }),
  leastOxygen: field.number("Least oxygen", {
    ...control,
    default: 0.5,
    min: 0,
    unit: "mg/L",
    when: { ammoniumSetPoint: true },
  }),

  components: field.table(
    "Influent components",
    { name: field.text("Component", { required: true }), value: field.number("mg/L", { required: true, min: 0 }) },
    {
      ...advanced,
      unique: "name",
      hint: "For a model with names of its own. They replace what the laboratory values give.",
    },
  ),
  kLaFactor: field.number("kLa factor", {
    ...advanced,
    default: LANE_DEFAULTS.kLaFactor,
    above: 0,
    hint: "Multiplies every tank's kLa, as fouled diffusers or surfactants do.",
  }),
  oxygenSaturation: field.number("Oxygen saturation", {
    ...advanced,
    above: 0,
    unit: "mg/L",
    placeholder: "by temperature",
  }),
  blowerEnergy: field.number("Blower energy", {
    ...advanced,
    default: LANE_DEFAULTS.blowerEnergy,
    min: 0,
    unit: "Wh/(m³·m)",
    hint: "Per m³ of air and m of depth. Assumed.",
  }),
  aerationEfficiency: field.number("Aerator efficiency", {
    ...advanced,
    default: LANE_DEFAULTS.aerationEfficiency,
    above: 0,
    unit: "kg O2/kWh",
    hint: "For surface aerators, and the energy of a kLa. Assumed.",
  }),
};

export type LaneValues = field.ValuesOf<typeof fields>;
