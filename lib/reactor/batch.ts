import { oxygenSolubility } from "../measures/oxygen";
import type { ModelDefinition } from "../kinetics/definition";
import type { TimeUnit } from "../measures/time-units";
import type { Experiment } from "./experiment";
import { gasTransfer } from "./gas-transfer";

const INTERVALS = 240;

/** A nitrifying sludge with some of everything to work on, for a first look at any built-in model. */
const TYPICAL_START: Record<string, number> = {
  X_AOB: 100,
  X_NOB: 20,
  X_HB: 500,
  X_H: 500,
  S_NH: 20,
  S_NO2: 2,
  S_NO3: 5,
  S_S: 30,
  S_ALK: 7,
  S_IC: 7,
};

/** A stirred vessel with no flow. */
export interface Batch {
  duration: number;
  timeUnit: TimeUnit;
  temperature: number;
  pH: number;
  /** Held at `setPoint`, aerated at `kLa`, or sealed. */
  oxygen: "held" | "aerated" | "sealed";
  setPoint: number;
  /** For oxygen, per day. Unless the vessel is sealed, it also strips N2O and NO. */
  kLa: number;
  /** Empty for a typical start. */
  initial: { component: string; value: number }[];
  pulses: { time: number; component: string; amount: number }[];
}

/** kLa of each gas over that of oxygen, which is the same in any tank. */
function relativeKLa(gas: "S_N2O" | "S_NO"): number {
  const tank = { T: 20, airFlow: 1, volume: 1, area: 1 };
  return gasTransfer(gas, tank).kLa / gasTransfer("S_O2", tank).kLa;
}

export function batchExperiment(batch: Batch, model: ModelDefinition): Experiment {
  const { duration, oxygen, kLa } = batch;
  const inModel = <Value>(values: Record<string, Value>): Record<string, Value> =>
    Object.fromEntries(Object.entries(values).filter(([name]) => Object.hasOwn(model.components, name)));
  const saturation = oxygenSolubility(batch.temperature);
  const given = Object.fromEntries(batch.initial.map(({ component, value }) => [component, value]));
  const typical = inModel({ ...TYPICAL_START, ...(oxygen !== "held" && { S_O2: saturation }) });
  const stripped = {
    S_N2O: { kLa: kLa * relativeKLa("S_N2O"), saturation: 0 },
    S_NO: { kLa: kLa * relativeKLa("S_NO"), saturation: 0 },
  };
  return {
    name: "Batch",
    timeUnit: batch.timeUnit,
    time: Array.from({ length: INTERVALS + 1 }, (_, step) => (duration * step) / INTERVALS),
    initial: batch.initial.length > 0 ? given : typical,
    inputs: { T: batch.temperature, pH: batch.pH },
    ...(oxygen === "held" && { hold: inModel({ S_O2: batch.setPoint }), transfer: inModel(stripped) }),
    ...(oxygen === "aerated" && { transfer: inModel({ S_O2: { kLa, saturation }, ...stripped }) }),
    events: batch.pulses
      .toSorted((a, b) => a.time - b.time)
      .map(({ time, component, amount }) => ({ time, add: { [component]: amount } })),
  };
}
