import { check } from "../../lib/base/check";
import { InputError } from "../../lib/base/errors";
import { cycleMinutes, DEFAULT_TANK, type Tank, tankSchema } from "../../lib/reactor/tank";
import { COMMON_COMPONENTS } from "../../lib/reactor/tank-contents";
import { contentsFromLoad, type DerivedContents } from "../../lib/reactor/tank-from-load";
import * as field from "../framework/fields";
import { defineSettings } from "../framework/settings";

type NumberKey = { [Key in keyof Tank]: Tank[Key] extends number ? Key : never }[keyof Tank];
type Options = field.Layout & { unit?: string; min?: number; max?: number; above?: number };

const amount = (key: NumberKey, label: string, options: Options): field.Field<number> =>
  field.number(label, { ...options, default: DEFAULT_TANK[key] });

const concentrationColumns = {
  name: field.text("Component", { required: true, suggest: [...COMMON_COMPONENTS] }),
  value: field.number("mg/L", { required: true, min: 0 }),
};
type Concentration = field.ValuesOf<typeof concentrationColumns>;

function concentrations(key: "sludge" | "influent", label: string, hint: string): field.Field<Concentration[]> {
  const rows = Object.entries(DEFAULT_TANK[key]).map(([name, value]) => ({ name, value }));
  return field.table(label, concentrationColumns, {
    default: rows,
    unique: "name",
    hint,
    section: "Sludge and load",
    when: { sludgeFrom: "table" },
  });
}

const sbr = { kind: "sbr" };
const continuous = { kind: "continuous" };
const byLoad = { section: "Sludge and load", when: { sludgeFrom: "load" } };
const oxygen = { min: 0.1, max: 10 };

const fields = {
  kind: field.choice(
    "Kind",
    { sbr: "Sequencing batch reactor (SBR)", continuous: "Continuous tank with a clarifier" },
    { hint: "The defaults are assumed values for a municipal plant. Replace them with your own." },
  ),
  sizeBy: field.choice("Size", { volume: "By its volume", area: "By its surface area" }),
  volume: field.number("Volume", {
    default: DEFAULT_TANK.area * DEFAULT_TANK.maxLevel,
    unit: "m³, when full",
    above: 0,
    when: { sizeBy: "volume" },
  }),
  area: amount("area", "Surface area", { unit: "m²", above: 0, when: { sizeBy: "area" } }),
  maxLevel: amount("maxLevel", "Full level", { unit: "m", above: 0, max: 50 }),
  minLevel: amount("minLevel", "Level after draw", { unit: "m", above: 0, when: sbr }),
  flow: amount("flow", "Flow", { unit: "m³/h", above: 0, when: continuous }),
  temperature: amount("temperature", "Temperature", { unit: "°C", min: 0, max: 50 }),
  pH: amount("pH", "pH", { min: 4, max: 11, hint: "Temperature and pH serve where no sensor gives them." }),
  sludgeAge: amount("sludgeAge", "Sludge age", { unit: "d", above: 0, section: byLoad.section }),
  sludgeFrom: field.choice(
    "Biomass",
    { load: "Derive it from the load", table: "Enter concentrations" },
    { section: byLoad.section },
  ),
  mlss: field.number("MLSS", { ...byLoad, unit: "g/L, in the full tank", above: 0, max: 50, placeholder: "assumed" }),
  codLoad: field.number("COD load", { ...byLoad, unit: "kg/d, to this tank", above: 0, placeholder: "assumed" }),
  nitrogenLoad: field.number("Nitrogen load", {
    ...byLoad,
    unit: "kgN/d, to this tank",
    above: 0,
    placeholder: "assumed",
    hint: "Total nitrogen, for the model. The emission factor of a report uses the plant node's load.",
  }),
  sludge: concentrations(
    "sludge",
    "Full tank",
    "X_AOB and X_NOB oxidise ammonia and nitrite, X_HB are heterotrophs, X_S is slowly degradable and X_I inert: all as COD. Nitrogen as N; S_ALK and S_IC in mmol/L.",
  ),
  influent: concentrations(
    "influent",
    "Influent",
    "S_NH is ammonium, and S_S readily degradable COD. A model takes the components that it has.",
  ),
  phases: field.table(
    "Phases",
    {
      phase: field.choice("Phase", { fill: "Fill", react: "React", settle: "Settle", draw: "Draw", idle: "Idle" }),
      minutes: field.number("Minutes", { required: true, min: 1, max: 10_080 }),
      oxygenSetPoint: field.number("Oxygen, mg/L", { ...oxygen, placeholder: "no air" }),
    },
    { default: DEFAULT_TANK.phases, when: sbr, section: "Cycle", hint: "Several fills make a step feed." },
  ),
  oxygenSetPoint: amount("oxygenSetPoint", "Oxygen set-point", {
    unit: "mg/L",
    ...oxygen,
    when: continuous,
    section: "Aeration",
  }),
  maxAirFlow: amount("maxAirFlow", "Most air flow", { unit: "m³/h", above: 0, section: "Aeration" }),
  kLaFactor: amount("kLaFactor", "kLa factor", {
    above: 0,
    section: "Aeration",
    hint: "Multiplies the kLa that the air flow and depth give.",
  }),
  surfaceKLa: amount("surfaceKLa", "Surface kLa", {
    unit: "1/d",
    min: 0,
    section: "Aeration",
    hint: "Of N2O, while no air flows.",
  }),
};

type Values = field.ValuesOf<typeof fields>;

const areaOf = ({ sizeBy, volume, area, maxLevel }: Values): number => (sizeBy === "area" ? area : volume / maxLevel);

function asEntered(values: Values): Tank {
  const byName = (rows: Concentration[]): unknown => Object.fromEntries(rows.map(({ name, value }) => [name, value]));
  const own = Object.entries(values).filter(([key]) => Object.hasOwn(DEFAULT_TANK, key));
  const contents = { sludge: byName(values.sludge), influent: byName(values.influent) };
  try {
    return check(tankSchema, { format: 1, ...Object.fromEntries(own), area: areaOf(values), ...contents });
  } catch (error) {
    // The form shows a fault beside the setting that it names.
    throw error instanceof InputError ? new InputError(error.field.split(/[.[]/)[0], error.reason) : error;
  }
}

export const derivedOf = (values: Values): DerivedContents | undefined =>
  values.sludgeFrom === "load" ? contentsFromLoad(asEntered(values), values) : undefined;

export function tankOf(values: Values): Tank {
  const tank = asEntered(values);
  const { sludge, influent } = derivedOf(values) ?? tank;
  return { ...tank, sludge, influent };
}

export const settings = defineSettings({
  type: "n2o-reactor",
  group: "config",
  fields,
  migrations: [{ up: (stored) => ({ ...stored, sizeBy: "area", sludgeFrom: "table" }) }],
  check: (values) => void tankOf(values),
  describe(values) {
    const size = `${Math.round(areaOf(values) * values.maxLevel)} m³`;
    if (values.kind === "continuous") return `Tank of ${size}`;
    return `SBR of ${size}, ${Number((cycleMinutes(values) / 60).toFixed(1))} h cycle`;
  },
});
