import { check } from "../../lib/base/check";
import { InputError } from "../../lib/base/errors";
import { cycleMinutes, DEFAULT_TANK, type Tank, tankSchema } from "../../lib/reactor/tank";
import { COMMON_COMPONENTS } from "../../lib/reactor/tank-contents";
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
    section: "Sludge and influent",
  });
}

const sbr = { kind: "sbr" };
const continuous = { kind: "continuous" };
const oxygen = { min: 0.1, max: 10 };

const fields = {
  kind: field.choice(
    "Kind",
    { sbr: "Sequencing batch reactor (SBR)", continuous: "Continuous tank with a clarifier" },
    { hint: "The defaults are assumed values for a municipal plant. Replace them with your own." },
  ),
  area: amount("area", "Surface area", { unit: "m²", above: 0 }),
  maxLevel: amount("maxLevel", "Full level", { unit: "m", above: 0, max: 50 }),
  minLevel: amount("minLevel", "Level after draw", { unit: "m", above: 0, when: sbr }),
  flow: amount("flow", "Flow", { unit: "m³/h", above: 0, when: continuous }),
  temperature: amount("temperature", "Temperature", { unit: "°C", min: 0, max: 50 }),
  pH: amount("pH", "pH", { min: 4, max: 11, hint: "Temperature and pH serve where no sensor gives them." }),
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
  sludgeAge: amount("sludgeAge", "Sludge age", { unit: "d", above: 0, section: "Sludge and influent" }),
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
};

export function tankOf({ sludge, influent, ...values }: field.ValuesOf<typeof fields>): Tank {
  const byName = (rows: Concentration[]): unknown => Object.fromEntries(rows.map(({ name, value }) => [name, value]));
  try {
    return check(tankSchema, { format: 1, ...values, sludge: byName(sludge), influent: byName(influent) });
  } catch (error) {
    // The form shows a fault beside the setting that it names.
    throw error instanceof InputError ? new InputError(error.field.split(/[.[]/)[0], error.reason) : error;
  }
}

export const settings = defineSettings({
  type: "n2o-reactor",
  group: "config",
  fields,
  check: (values) => void tankOf(values),
  describe(values) {
    const size = `${Math.round(values.area * values.maxLevel)} m³`;
    if (values.kind === "continuous") return `Tank of ${size}`;
    return `SBR of ${size}, ${Number((cycleMinutes(values) / 60).toFixed(1))} h cycle`;
  },
});
