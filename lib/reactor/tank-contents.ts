import { InputError } from "../base/errors";
import { unknownName } from "../base/names";
import type { ModelDefinition } from "../kinetics/definition";
import type { Tank } from "./tank";

/** One reactor serves every model, so a model may lack any of these. Any other name must be its own. */
export const COMMON_COMPONENTS = new Set(
  "S_O2 S_NH S_NH2OH S_NOH S_NO2 S_NO3 S_NO S_N2O S_N2 S_S S_I S_IC S_ALK X_AOB X_NOB X_HB X_H X_S X_STO X_I".split(
    " ",
  ),
);
const OTHER_NAME = new Map([
  ["X_HB", "X_H"],
  ["X_H", "X_HB"],
]);

function isParticulate(model: ModelDefinition, component: string): boolean {
  return model.components[component].particulate ?? component.startsWith("X_");
}

function inModelNames(given: Record<string, number>, model: ModelDefinition, field: string): Record<string, number> {
  const has = (name: string): boolean => Object.hasOwn(model.components, name);
  const kept = new Map<string, number>();
  for (const [name, value] of Object.entries(given)) {
    const other = OTHER_NAME.get(name);
    if (has(name)) kept.set(name, value);
    else if (other && has(other) && !Object.hasOwn(given, other)) kept.set(other, value);
    else if (!COMMON_COMPONENTS.has(name)) {
      throw unknownName(field, "component", name, new Set([...Object.keys(model.components), ...COMMON_COMPONENTS]));
    }
  }
  return Object.fromEntries(kept);
}

/** The sludge (in the full tank) and the influent, in the components that `model` has. */
export function tankContents(tank: Tank, model: ModelDefinition): Pick<Tank, "sludge" | "influent"> {
  const sludge = inModelNames(tank.sludge, model, "reactor.sludge");
  const solids = Object.keys(model.components).filter((name) => isParticulate(model, name));
  if (solids.length > 0 && !solids.some((name) => sludge[name] > 0 || model.components[name].initial !== undefined)) {
    throw new InputError("reactor.sludge", `holds none of the model's solids (${solids.join(", ")})`);
  }
  return { sludge, influent: inModelNames(tank.influent, model, "reactor.influent") };
}

/** The tank's contents at a level in m: the same solids in less water. */
export function contentsAtLevel(tank: Tank, model: ModelDefinition, level: number): Record<string, number> {
  return Object.fromEntries(
    Object.entries(tankContents(tank, model).sludge).map(([name, value]) => [
      name,
      isParticulate(model, name) ? (value * tank.maxLevel) / level : value,
    ]),
  );
}

/** A rate in mg/(L·d) over a volume in m³, as kg/h. */
export function kilogramsPerHour(rate: number, volume: number): number {
  return (rate * volume) / 24_000;
}
