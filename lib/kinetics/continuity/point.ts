import { evaluate } from "../expression/evaluate";
import type { Syntax } from "../expression/syntax";
import type { Model } from "../model";

/** Evaluates a model's expressions at 20 °C and pH 7, with default parameters and components at 1, or as `given`. */
export function evaluatorAt(model: Model, given: Record<string, number> = {}): (syntax: Syntax) => number {
  const values = new Map(Object.entries({ T: 20, pH: 7, ...given }));
  const valueOf = (name: string): number => values.get(name) ?? 1;
  for (const [name, { value, theta = 0 }] of model.parameters) {
    values.set(name, (values.get(name) ?? value) * Math.exp(theta * (valueOf("T") - 20)));
  }
  for (const [name, syntax] of model.variables) values.set(name, evaluate(syntax, valueOf));
  return (syntax) => evaluate(syntax, valueOf);
}
