// What a model's components count as in the laboratory's terms.
import { evaluatorAt } from "../../kinetics/continuity/point";
import { namesIn } from "../../kinetics/expression/evaluate";
import type { Syntax } from "../../kinetics/expression/syntax";
import type { Model } from "../../kinetics/model";
import { GASES, type Gas } from "../../reactor/gas-transfer";
import { nominal } from "../../reactor/engine/nitrogen";

export const DINITROGEN = "S_N2";

/** ASM1 and its relatives have no nitric oxide, and call nitrate plus nitrite S_NO. */
export const callsNitrateNO = ({ components }: Model): boolean =>
  components.has("S_NO") && !["S_NO2", "S_NO3", "S_N2O"].some((name) => components.has(name));

/** The component that holds nitrate, if there is one. */
export function nitrateOf(model: Model): string | undefined {
  if (callsNitrateNO(model)) return "S_NO";
  return model.components.has("S_NO3") ? "S_NO3" : undefined;
}

/** The component that a name stands for. Where nitrate is the only oxidised nitrogen, it answers to S_NO too. */
export function componentNamed({ components }: Model, name: string): string {
  const isLumped = components.has("S_NO3") && !["S_NO", "S_NO2", "S_N2O"].some((other) => components.has(other));
  return name === "S_NO" && isLumped ? "S_NO3" : name;
}

export const gasesOf = (model: Model): Gas[] =>
  GASES.filter((gas) => model.components.has(gas) && !(gas === "S_NO" && callsNitrateNO(model)));

/** g COD per unit at the default parameters. Without a content, a component counts as COD unless its unit is of nitrogen. */
export function codOf(model: Model, name: string): number {
  const { cod, unit = "" } = model.components.get(name) ?? {};
  if (cod) return evaluatorAt(model)(cod);
  return /N\b|mol/.test(unit) || name === "X_ND" ? 0 : 1;
}

export const hasContents = ({ components }: Model, balance: "cod" | "nitrogen"): boolean =>
  [...components.values()].every((component) => component[balance]);

function namesUnder(model: Model, syntax: Syntax): Set<string> {
  const names = namesIn(syntax);
  // A set's iteration reaches what is added during it.
  for (const name of names) {
    const variable = model.variables.get(name);
    if (variable) namesIn(variable, names);
  }
  return names;
}

/** The solids that make more of themselves. */
export function biomassOf(model: Model): string[] {
  const grows = (name: string): boolean =>
    model.processes.some((process) => nominal(model, process, name) > 0 && namesUnder(model, process.rate).has(name));
  return [...model.components].flatMap(([name, { particulate }]) =>
    particulate && codOf(model, name) === 1 && grows(name) ? name : [],
  );
}

export const isDegradable = (model: Model, name: string): boolean =>
  model.processes.some((process) => nominal(model, process, name) < 0);
