// Every number of a lane as one checked list. They are settings of the generated code, so changing one compiles nothing.
import { fieldOf } from "../../base/check";
import { InputError } from "../../base/errors";
import type { Warning } from "../../base/warning";
import type { Model } from "../../kinetics/model";
import {
  checkAscending,
  checkPaired,
  checkRange,
  componentRange,
  NOT_NEGATIVE,
  type Range,
} from "../../reactor/engine/signals";
import { DEFAULT_SURFACE_KLA } from "../../reactor/gas-transfer";
import { componentNamed } from "./composition";
import { LANE_DEFAULTS, SETTLING, TUNING } from "./defaults";
import { fractionate } from "./fractionation";
import { AERATORS, type Influent, type Lane, type LaneSignal } from "./lane";

/** A lane with what flows into it. */
export interface LanePlant {
  lane: Lane;
  influent: Influent;
  /** °C; 20 by default. */
  temperature?: LaneSignal;
  /** 7 by default. */
  pH?: LaneSignal;
}

export interface Source {
  path: string;
  signal: LaneSignal;
  range: Range;
  /** A constant that a run may be given another value for. */
  isAdjustable: boolean;
}

export const FLOW = "influent.flow";
export const CONCENTRATIONS = "influent.concentrations";
const POSITIVE: Range = { min: Number.MIN_VALUE, max: Infinity };
const SHARE: Range = { min: 0, max: 1 };
const WATER: Range = { min: -5, max: 80 };
const PH: Range = { min: 0, max: 14 };

function checkSignal(signal: LaneSignal, range: Range, field: string): void {
  if (typeof signal === "number") return void checkRange(signal, range, field);
  checkAscending(signal.time, `${field}.time`);
  checkPaired(signal.time, signal.values, `${field}.values`);
  const outside = signal.values.findIndex((value) => value < range.min || value > range.max);
  if (outside >= 0) checkRange(signal.values[outside], range, `${field}.values[${outside}]`);
}

type Add = (path: string, signal: LaneSignal | undefined, range?: Range) => void;

function addLane(lane: Lane, add: Add): void {
  const addAll = (section: string, defaults: Record<string, number>, given: object = {}): void => {
    for (const [key, value] of Object.entries(defaults))
      add(`${section}.${key}`, (given as Partial<Record<string, number>>)[key] ?? value);
  };
  lane.tanks.forEach((tank, index) => {
    for (const key of ["volume", "depth", "feedShare", ...AERATORS, "oxygenSetPoint"] as const)
      add(`lane.tanks[${index}].${key}`, tank[key]);
    const { intermittent } = tank;
    // Its share of the time with air. A run switches it between 0 and 1.
    if (intermittent) add(`lane.tanks[${index}].intermittent`, intermittent.on / (intermittent.on + intermittent.off));
  });
  lane.recycles?.forEach(({ flow, nitrateControl }, index) => {
    add(`lane.recycles[${index}].flow`, flow);
    add(`lane.recycles[${index}].nitrateControl.setPoint`, nitrateControl?.setPoint);
    if (nitrateControl) addAll(`lane.recycles[${index}].nitrateControl`, TUNING.nitrate, nitrateControl);
  });
  const { settler, ammoniumControl } = lane;
  for (const key of ["returnFlow", "wasteFlow"] as const) add(`lane.settler.${key}`, settler[key]);
  if (settler.type === "ideal") add("lane.settler.escaping", settler.escaping ?? 0, SHARE);
  else {
    for (const key of ["area", "depth"] as const) add(`lane.settler.${key}`, settler[key], POSITIVE);
    addAll("lane.settler.settling", SETTLING, settler.settling);
  }
  if (lane.tanks.some(({ oxygenSetPoint }) => oxygenSetPoint !== undefined))
    addAll("lane.oxygenControl", TUNING.oxygen, lane.oxygenControl);
  add("lane.ammoniumControl.setPoint", ammoniumControl?.setPoint);
  if (ammoniumControl) addAll("lane.ammoniumControl", TUNING.ammonium, ammoniumControl);
  add("lane.oxygenSaturation", lane.oxygenSaturation, POSITIVE);
  add("lane.surfaceKLa", lane.surfaceKLa ?? DEFAULT_SURFACE_KLA);
  add("lane.blowerEnergy", lane.blowerEnergy ?? LANE_DEFAULTS.blowerEnergy);
  for (const key of ["kLaFactor", "solidsPerCod", "aerationEfficiency"] as const)
    add(`lane.${key}`, lane[key] ?? LANE_DEFAULTS[key], POSITIVE);
}

/** `field` is the plant's place in the job; `parameters` give the nitrogen contents for a laboratory's influent. */
export function sourcesOf(
  model: Model,
  plant: LanePlant,
  parameters: Record<string, number>,
  field: string,
): { sources: Source[]; warnings: Warning[] } {
  const { lane, influent, temperature = 20, pH = 7 } = plant;
  const sources = new Map<string, Source>();
  const add: Add = (path, signal, range = NOT_NEGATIVE) => {
    if (signal === undefined) return;
    checkSignal(signal, range, fieldOf(field, path));
    // A fitted value is written back along its path, which cannot lead through a list.
    sources.set(path, { path, signal, range, isAdjustable: typeof signal === "number" && !path.includes("[") });
  };
  checkSignal(temperature, WATER, field ? `${field}.inputs.T` : "temperature");
  checkSignal(pH, PH, field ? `${field}.inputs.pH` : "pH");
  add("inputs.T", temperature, WATER);
  add("inputs.pH", pH, PH);
  addLane(lane, add);
  add(FLOW, influent.flow);

  const at = fieldOf(field, "influent");
  if (!influent.concentrations && !influent.laboratory)
    throw new InputError(at, 'needs "concentrations" or "laboratory"');
  if (influent.fractions && !influent.laboratory) throw new InputError(`${at}.fractions`, 'apply only to "laboratory"');
  for (const [key, signal] of Object.entries<LaneSignal | undefined>(influent.laboratory ?? {}))
    checkSignal(signal ?? 0, NOT_NEGATIVE, `${at}.laboratory.${key}`);
  const { concentrations, warnings } = fractionate(
    model,
    parameters,
    influent,
    lane.solidsPerCod ?? LANE_DEFAULTS.solidsPerCod,
    at,
  );
  for (const [name, signal] of concentrations) add(`${CONCENTRATIONS}.${name}`, signal);
  const given = influent.concentrations ?? {};
  for (const [name, signal] of Object.entries(given)) {
    const component = componentNamed(model, name);
    const own = `${at}.concentrations`;
    if (component !== name && Object.hasOwn(given, component))
      throw new InputError(`${own}.${name}`, `is the same as ${component} in this model: give one of them`);
    const range = componentRange(model, component, own);
    checkSignal(signal, range, `${own}.${name}`);
    sources.set(`${CONCENTRATIONS}.${component}`, {
      path: `${CONCENTRATIONS}.${component}`,
      signal,
      range,
      isAdjustable: typeof signal === "number" && component === name,
    });
  }
  return { sources: [...sources.values()], warnings };
}
