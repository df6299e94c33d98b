// Turns the fields of an experiment into one checked list of signals.
import { fieldOf } from "../../base/check";
import { InputError } from "../../base/errors";
import { unknownName } from "../../base/names";
import type { Syntax } from "../../kinetics/expression/syntax";
import { parseOver, type Model } from "../../kinetics/model";
import type { Experiment, Series, Signal } from "../experiment";
import { DEFAULT_SURFACE_KLA } from "../gas-transfer";

export interface Range {
  min: number;
  max: number;
}

/** Either `constant` or `series` is set. */
export interface Source {
  path: string;
  ramps: boolean;
  range: Range;
  constant?: number | Syntax;
  series?: Series;
}

export const ANY: Range = { min: -Infinity, max: Infinity };
export const NOT_NEGATIVE: Range = { min: 0, max: Infinity };
const POSITIVE: Range = { min: Number.MIN_VALUE, max: Infinity };
/** Wide, but it catches kelvins. */
const CELSIUS: Range = { min: -50, max: 150 };
const LIQUID: Range = { min: -5, max: 80 };
const PH: Range = { min: 0, max: 14 };

export function checkRange(value: number, range: Range, field: string): number {
  if (value >= range.min && value <= range.max && Number.isFinite(value)) return value;
  const wanted = range.max < Infinity ? `from ${range.min} to ${range.max}` : range.min > 0 ? "above 0" : "at least 0";
  throw new InputError(field, `must be ${Number.isFinite(value) ? wanted : "a finite number"}, not ${String(value)}`);
}

export function checkAscending(time: readonly number[], field: string, allowTies = false): void {
  for (let i = 1; i < time.length; i++) {
    if (time[i] > time[i - 1] || (allowTies && time[i] === time[i - 1])) continue;
    throw new InputError(`${field}[${i}]`, `times must be ascending, but ${time[i]} follows ${time[i - 1]}`);
  }
}

export function checkPaired(time: readonly number[], values: readonly unknown[], field: string): void {
  if (values.length === time.length) return;
  throw new InputError(field, `has a length of ${values.length}, but there are ${time.length} times`);
}

/** The values that a component can take. Refuses a name that is no component. */
export function componentRange(model: Model, name: string, section: string): Range {
  const component = model.components.get(name);
  if (!component) throw unknownName(`${section}.${name}`, "component", name, model.components.keys());
  return component.signed ? ANY : NOT_NEGATIVE;
}

export function constantOf(model: Model, given: number | string, field: string): number | Syntax {
  return typeof given === "number" ? given : parseOver(given, field, model.parameters, "parameter");
}

function sourceOf(model: Model, path: string, signal: Signal, range: Range, field: string): Source {
  const at = fieldOf(field, path);
  if (typeof signal !== "object") {
    if (typeof signal === "number") checkRange(signal, range, at);
    return { path, ramps: false, range, constant: constantOf(model, signal, at), series: undefined };
  }
  checkAscending(signal.time, `${at}.time`);
  checkPaired(signal.time, signal.values, `${at}.values`);
  const outside = signal.values.findIndex((value) => value < range.min || value > range.max);
  if (outside >= 0) checkRange(signal.values[outside], range, `${at}.values[${outside}]`);
  return { path, ramps: signal.interpolation !== "step", range, constant: undefined, series: signal };
}

export function sourcesOf(model: Model, experiment: Experiment, field: string): Source[] {
  const { inputs, hold, transfer, volume, flows, aeration } = experiment;
  const sources: Source[] = [];
  const add = (path: string, signal: Signal | undefined, range: Range): void => {
    if (signal !== undefined) sources.push(sourceOf(model, path, signal, range, field));
  };
  const addComponents = (section: string, signals: Record<string, Signal> | undefined): void => {
    for (const name in signals)
      add(`${section}.${name}`, signals[name], componentRange(model, name, fieldOf(field, section)));
  };

  add("inputs.T", inputs?.T ?? 20, aeration ? LIQUID : CELSIUS);
  add("inputs.pH", inputs?.pH ?? 7, PH);
  addComponents("hold", hold);
  for (const name in transfer) {
    const range = componentRange(model, name, fieldOf(field, "transfer"));
    add(`transfer.${name}.kLa`, transfer[name].kLa, NOT_NEGATIVE);
    add(`transfer.${name}.saturation`, transfer[name].saturation, range);
  }
  if ((flows || aeration) && volume === undefined) {
    throw new InputError(fieldOf(field, "volume"), `is missing, and ${flows ? "flows need" : "aeration needs"} it`);
  }
  add("volume", volume, POSITIVE);
  if (flows) {
    add("flows.inflow", flows.inflow ?? 0, NOT_NEGATIVE);
    add("flows.draw", flows.draw, NOT_NEGATIVE);
    add("flows.waste", flows.waste, NOT_NEGATIVE);
    addComponents("flows.influent", flows.influent);
  }
  if (aeration) {
    add("aeration.airFlow", aeration.airFlow, NOT_NEGATIVE);
    add("aeration.area", aeration.area, POSITIVE);
    add("aeration.kLaFactor", aeration.kLaFactor ?? 1, NOT_NEGATIVE);
    add("aeration.surfaceKLa", aeration.surfaceKLa ?? DEFAULT_SURFACE_KLA, NOT_NEGATIVE);
    // A model without oxygen has nothing for the blowers to follow.
    if (model.components.has("S_O2")) add("aeration.oxygenSetPoint", aeration.oxygenSetPoint, NOT_NEGATIVE);
  }
  return sources;
}
