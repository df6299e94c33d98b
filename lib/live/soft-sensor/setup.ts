import { z } from "zod";
import { check, namedValues } from "../../base/check";
import { InputError } from "../../base/errors";
import { unknownName } from "../../base/names";
import { modelReferenceSchema, resolveModel } from "../../kinetics/library";
import { gasTransfer, type Gas, type Transfer } from "../../reactor/gas-transfer";
import { DEFAULT_TANK, LIVE_MODEL, tankSchema, type Tank } from "../../reactor/tank";
import { tankExperiment } from "../../reactor/tank-experiment";
import { Simulation } from "../../reactor/simulation";
import type { Water } from "./conditions";
import { Kinetics } from "./kinetics";
import { LEARNED_SOURCES } from "./learned-sources";
import { softSensorSettingsSchema, type SoftSensorSettings } from "./settings";

const configSchema = z.strictObject({
  model: modelReferenceSchema.default(LIVE_MODEL),
  parameters: namedValues(z.number()).default({}),
  /** Of the parameter set that these came from. */
  version: z.int().optional(),
  reactor: tankSchema.optional(),
  settings: softSensorSettingsSchema.prefault({}),
});

export type SoftSensorConfig = z.input<typeof configSchema> & { parameters?: Record<string, number> };

/** A checked and compiled configuration. */
export interface Setup {
  kinetics: Kinetics;
  tank: Tank;
  /** The user described no reactor. */
  tankIsDefault: boolean;
  settings: SoftSensorSettings;
  version?: number;
  /** The model's sources, then the learned ones. */
  sourceCount: number;
  /** Reactors learn from each other only where this is the same. */
  modelIdentity: string;
  /** What has been learned holds only while this stays the same. */
  identity: string;
  /** The N2O that each of the model's sources makes in the reactor's own cycle: the yardstick between parameter sets. */
  strengths: number[];
}

/** A step asks several times about the same conditions, and the formulas are slow. */
const lastTransfer: Partial<Record<Gas, { tank: Tank; T: number; level: number; airFlow: number; found: Transfer }>> =
  {};

export function transferOf(gas: Gas, tank: Tank, { T, level }: Water, airFlow: number): Transfer {
  const last = lastTransfer[gas];
  if (last?.tank === tank && last.T === T && last.level === level && last.airFlow === airFlow) return last.found;
  const { area, kLaFactor, surfaceKLa } = tank;
  const found = gasTransfer(gas, { T, airFlow, volume: area * level, area, kLaFactor, surfaceKLa });
  lastTransfer[gas] = { tank, T, level, airFlow, found };
  return found;
}

function strengthsOf(kinetics: Kinetics, parameters: Record<string, number>, tank: Tank): number[] {
  const { model, produced, stepper } = kinetics;
  const outputs = produced.map((index) => stepper.stateNames[index]);
  const experiment = tankExperiment(tank, model.definition, { cycles: 2, stepMinutes: 60 });
  const { series } = new Simulation(model, experiment, { outputs }).run(parameters);
  return outputs.map((name) => Math.max(1e-12, series[name].at(-1) ?? 0));
}

function build(config: SoftSensorConfig): Setup {
  const { model: reference, parameters, version, reactor, settings } = check(configSchema, config);
  const model = resolveModel(reference);
  for (const name of Object.keys(parameters)) {
    if (!model.parameters.has(name))
      throw unknownName(`parameters.${name}`, "parameter", name, model.parameters.keys());
  }
  const described = reactor ?? DEFAULT_TANK;
  const tank = settings.offGasOnly ? { ...described, surfaceKLa: 0 } : described;
  const kinetics = new Kinetics(model, parameters, tank);
  if (kinetics.produced.includes(-1)) throw new InputError("model", "has a name that hides its N2O production");
  const { area, kLaFactor } = tank;
  const { sources, stepper, organisms } = kinetics;
  return {
    kinetics,
    tank,
    tankIsDefault: !reactor,
    settings,
    version,
    sourceCount: sources.length + (settings.learnedCorrection ? LEARNED_SOURCES : 0),
    modelIdentity: `${model.definition.id} ${sources.join()} ${settings.learnedCorrection}`,
    identity: JSON.stringify([
      [model.definition.id, stepper.stateNames, organisms.map(({ name }) => name)],
      [settings.learnedCorrection, settings.learnFromN2O, area, kLaFactor],
    ]),
    strengths: strengthsOf(kinetics, parameters, tank),
  };
}

const MOST_CACHED = 256;
const cache = new Map<string, Setup>();

/** Throws an InputError for a configuration that cannot work. A repeat call is cheap. */
export function setUp(config: SoftSensorConfig): Setup {
  const key = JSON.stringify(config);
  let setup = cache.get(key);
  if (!setup) {
    if (cache.size >= MOST_CACHED) cache.clear();
    cache.set(key, (setup = build(config)));
  }
  return setup;
}
