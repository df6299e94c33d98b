import { InputError } from "../../base/errors";
import { unknownName } from "../../base/names";
import type { Model } from "../../kinetics/model";

/** Sin et al. (2009): how far a parameter of each class may lie from its value, either way. */
const CLASS_WIDTHS = { 1: 0.1, 2: 0.25, 3: 0.5 } as const;
const ASSUMED_CLASS = 2;

export interface Range {
  distribution: "uniform";
  min: number;
  max: number;
}

export interface ClassRanges {
  vary: Record<string, Range>;
  warnings: string[];
}

/** The parameters that have an uncertainty class or, in a model without classes, all of them. Zeros have no range. */
export function uncertainParameters(model: Model, values: Record<string, number> = {}): string[] {
  const all = [...model.parameters];
  const classed = all.filter(([, { uncertaintyClass }]) => uncertaintyClass !== undefined);
  return (classed.length > 0 ? classed : all)
    .filter(([name, { value }]) => (values[name] ?? value) !== 0)
    .map(([name]) => name);
}

/**
 * ±10, 25 or 50 % around each value, within the model's bounds. `values` overrides the model's own,
 * and must hold any constant of an experiment among `names`.
 */
export function classRanges(
  model: Model,
  values: Record<string, number> = {},
  names: readonly string[] = uncertainParameters(model, values),
  field = "parameters",
): ClassRanges {
  const ranges = names.map((name): [string, Range] => {
    const parameter = model.parameters.get(name);
    const value = Object.hasOwn(values, name) ? values[name] : parameter?.value;
    if (value === undefined) throw unknownName(field, "parameter", name, model.parameters.keys());
    if (value === 0)
      throw new InputError(field, `${name} is 0, so a percentage gives it no range. Give a min and a max.`);
    const reach = Math.abs(value) * CLASS_WIDTHS[parameter?.uncertaintyClass ?? ASSUMED_CLASS];
    const { min = -Infinity, max = Infinity } = parameter ?? {};
    // A value that the user set outside the bounds overrules them.
    const [least, most] = value >= min && value <= max ? [min, max] : [-Infinity, Infinity];
    return [name, { distribution: "uniform", min: Math.max(value - reach, least), max: Math.min(value + reach, most) }];
  });
  const classless = names.filter((name) => model.parameters.get(name)?.uncertaintyClass === undefined);
  const assumed = `±${100 * CLASS_WIDTHS[ASSUMED_CLASS]} % is assumed for want of an uncertainty class: ${classless.join(", ")}.`;
  return { vary: Object.fromEntries(ranges), warnings: classless.length > 0 ? [assumed] : [] };
}
