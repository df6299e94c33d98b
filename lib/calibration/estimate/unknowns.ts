import { z } from "zod";
import { namedValues } from "../../base/check";
import { InputError } from "../../base/errors";
import type { Warning } from "../../base/warning";
import { clamp } from "../../numerics/optimise/box";
import { warning } from "../warning-codes";
import type { Predictor, Target } from "./predictor";

export const fitSchema = namedValues(
  z.strictObject({
    start: z.number().optional(),
    min: z.number().optional(),
    max: z.number().optional(),
    /** By default "log" where `min` is above zero. */
    scale: z.enum(["linear", "log"]).optional(),
    /** For a constant of the experiments: fits one value in each, as `initial.X_AOB@1`, `initial.X_AOB@2` and so on. */
    each: z.boolean().optional(),
  }),
);
export type FitSettings = z.infer<typeof fitSchema>;
type FitEntry = FitSettings[string];

/** Bounds that neither the job nor the model gives lie this factor either side of the start. */
const DEFAULT_REACH = 100;
const RELATIVE_STEP = 1e-6;

/** A step for differences, away from the upper bound. `typical` sizes it where the value is near zero. */
export function differenceStep(value: number, max: number, typical: number): number {
  const step = RELATIVE_STEP * Math.max(Math.abs(value), 1e-4 * typical);
  return value + step > max ? -step : step;
}

/**
 * One fitted quantity, and the coordinate in which it is searched. That is its logarithm, or else an inverse
 * hyperbolic sine, which passes through zero and still crosses wide bounds in a few steps.
 */
export class Unknown implements Target {
  readonly name: string;
  readonly experiment?: number;
  /** Its name in results. */
  readonly key: string;
  readonly lower: number;
  readonly upper: number;
  private readonly typical: number;
  /** Below this size the coordinate is linear. */
  private readonly knee: number;

  constructor(
    { name, experiment }: Target,
    readonly start: number,
    readonly min: number,
    readonly max: number,
    readonly isLog: boolean,
    readonly unit: string,
  ) {
    this.name = name;
    this.experiment = experiment;
    this.key = experiment === undefined ? name : `${name}@${experiment + 1}`;
    this.typical = isLog ? 0 : Math.abs(start) || Math.min(max - min, 1);
    this.knee = min === 0 && start > 0 ? this.typical / 100 : this.typical;
    this.lower = this.coordinateOf(min);
    this.upper = this.coordinateOf(max);
  }

  coordinateOf(value: number): number {
    return this.isLog ? Math.log(value) : Math.asinh(value / this.knee);
  }

  valueAt(x: number): number {
    if (x <= this.lower) return this.min;
    if (x >= this.upper) return this.max;
    return clamp(this.isLog ? Math.exp(x) : this.knee * Math.sinh(x), this.min, this.max);
  }

  /** d value / d coordinate. */
  slopeAt(x: number): number {
    return this.isLog ? Math.exp(x) : this.knee * Math.cosh(x);
  }

  stepAt(value: number): number {
    return differenceStep(value, this.max, this.typical);
  }

  /** The coordinate at `share` of the range. With `smallToo`, sizes far below the start's get their turn. */
  sample(share: number, smallToo: boolean): number {
    if (this.isLog || !smallToo) return this.lower + share * (this.upper - this.lower);
    const knee = this.typical / 1e4;
    const [from, to] = [Math.asinh(this.min / knee), Math.asinh(this.max / knee)];
    return this.coordinateOf(clamp(knee * Math.sinh(from + share * (to - from)), this.min, this.max));
  }
}

function boundsOf(entry: FitEntry, centre: number, known: FitEntry, field: string): { min: number; max: number } {
  const reach = [centre / DEFAULT_REACH, centre * DEFAULT_REACH];
  const min = entry.min ?? (known.min === undefined ? Math.min(...reach) : Math.min(known.min, centre));
  const max = entry.max ?? (known.max === undefined ? Math.max(...reach) : Math.max(known.max, centre));
  if (min < max) return { min, max };
  if (centre === 0 && entry.max === undefined)
    throw new InputError(field, "its value is 0, so give it a min and a max");
  throw new InputError(field, `min (${min}) must be below max (${max})`);
}

function unknownOf(target: Target, entry: FitEntry, predictor: Predictor, warnings: Warning[]): Unknown {
  const { name } = target;
  const field = `fit.${name}`;
  const parameter = predictor.model.parameters.get(name);
  const [current, ...others] = predictor.valuesOf(target);
  const { min, max } = boundsOf(entry, entry.start ?? current, parameter ?? {}, field);
  if (entry.start !== undefined && (entry.start < min || entry.start > max)) {
    throw new InputError(`${field}.start`, `${entry.start} is outside its bounds, ${min} to ${max}`);
  }
  if (entry.scale === "log" && min <= 0) throw new InputError(`${field}.min`, "must be above 0 for a log scale");
  if (others.some((other) => other !== current)) {
    warnings.push(
      warning(
        "one-value-for-all",
        `${name} differs between the experiments, but one value was fitted for all. Set "each" to fit one in each.`,
      ),
    );
  }
  const isLog = min > 0 && entry.scale !== "linear";
  const middle = isLog ? Math.sqrt(min) * Math.sqrt(max) : min / 2 + max / 2;
  const start = entry.start ?? (current >= min && current <= max ? current : middle);
  const [section, component, gasField] = name.split(".");
  const componentUnit = section === "inputs" ? "" : predictor.model.components.get(component)?.unit;
  const unit = parameter?.unit ?? (gasField === "kLa" ? "1/d" : componentUnit) ?? "";
  return new Unknown(target, start, min, max, isLog, unit);
}

export function resolveUnknowns(fit: FitSettings, predictor: Predictor, warnings: Warning[]): Unknown[] {
  return Object.entries(fit).flatMap(([name, entry]) => {
    const experiments = predictor.experimentsWith(name, `fit.${name}`);
    if (entry.each && predictor.model.parameters.has(name)) {
      throw new InputError(`fit.${name}.each`, "a model parameter has one value for all experiments");
    }
    const targets = entry.each ? experiments.map((experiment) => ({ name, experiment })) : [{ name }];
    return targets.map((target) => unknownOf(target, entry, predictor, warnings));
  });
}
