// Joins a file's readings and the user's conditions into one experiment.
import { InputError } from "../../base/errors";
import { counted, figure } from "../../base/words";
import type { Model } from "../../kinetics/model";
import { mean } from "../../numerics/summary";
import type { Experiment, Observation } from "../../reactor/experiment";
import { type Notes, warn } from "../../tables/table";
import { type Conditions, experimentUnder } from "./conditions";
import { asSignal, type Readings } from "./readings";

export interface Measured {
  /** What the model is compared with, and what it follows. */
  fit: Map<string, Readings>;
  follow: Map<string, Readings>;
}

function observationOf({ time, values, sigma }: Readings): Observation {
  const isConstant = sigma?.every((value) => Math.abs(value / sigma[0] - 1) < 1e-9);
  return { time, values, ...(sigma && { sigma: isConstant ? Number(sigma[0].toPrecision(12)) : sigma }) };
}

/** Where the user gives no starting value, the first reading stands in, less any pulse that it already shows. */
function firstReadings(
  { fit }: Measured,
  { batch }: Conditions,
  model: Model,
  start: number,
  notes: Notes,
): Record<string, number> {
  const taken: Record<string, number> = {};
  for (const [name, { time, values }] of fit) {
    const component = model.components.get(name);
    if (!component || batch.initial.some((given) => given.component === name)) continue;
    const pulses = batch.pulses.filter((pulse) => pulse.component === name && pulse.time <= time[0]);
    const first =
      mean(values.filter((_, k) => time[k] === time[0])) - pulses.reduce((sum, { amount }) => sum + amount, 0);
    taken[name] = component.signed ? first : Math.max(0, first);
    if (time[0] - start > 0.02 * (time[time.length - 1] - start)) {
      warn(
        notes,
        "late-first-reading",
        `${name} starts at its first reading, though that was taken ${figure(time[0] - start)} ${batch.timeUnit} ` +
          'into the run. Give its value under "At the start", or set From.',
      );
    }
  }
  const names = Object.keys(taken);
  if (names.length > 0) notes.summary.push(`The first readings are the starting values of ${names.join(", ")}.`);
  return taken;
}

function followed({ follow }: Measured, model: Model, notes: Notes): Pick<Experiment, "inputs" | "hold"> {
  const signals: Record<"inputs" | "hold", NonNullable<Experiment["hold"]>> = { inputs: {}, hold: {} };
  for (const [name, readings] of follow) {
    const component = model.components.get(name);
    const below = component && !component.signed ? readings.values.filter((value) => value < 0).length : 0;
    if (below > 0) notes.summary.push(`${counted(below, "negative reading")} of ${name} taken as 0.`);
    const values = below > 0 ? readings.values.map((value) => Math.max(0, value)) : readings.values;
    signals[component ? "hold" : "inputs"][name] = asSignal({ ...readings, values });
  }
  return signals;
}

function warnOfAssumptions({ initial = {}, hold = {} }: Experiment, known: object, model: Model, notes: Notes): void {
  const assumed = Object.entries(initial).filter(([name]) => !Object.hasOwn(known, name) && !Object.hasOwn(hold, name));
  if (assumed.length === 0) return;
  const listed = assumed.map(
    ([name, value]) =>
      `${name} ${typeof value === "number" ? figure(value) : value} ${model.components.get(name)?.unit}`,
  );
  warn(
    notes,
    "assumed-start",
    `Starting values are assumed: ${listed.join(", ")}. Give your own under "At the start".`,
  );
}

export function measuredExperiment(measured: Measured, conditions: Conditions, model: Model, notes: Notes): Experiment {
  const { batch, tank } = conditions;
  const all = [...measured.fit.values(), ...measured.follow.values()];
  const start = Math.min(0, ...all.map(({ time }) => time[0]));
  const end = Math.max(...all.map(({ time }) => time[time.length - 1]));
  if (!(end > start)) throw new InputError("file", "the readings of an experiment must cover more than one time.");
  if (tank && start < 0) throw new InputError("file", "has times below 0, but a reactor's cycle starts at 0.");
  const temperature = measured.follow.has("T") ? mean(measured.follow.get("T")?.values ?? []) : batch.temperature;
  const base = experimentUnder({ ...conditions, batch: { ...batch, temperature } }, model.definition, end - start);
  const { inputs, hold } = followed(measured, model, notes);
  const held = Object.entries({ ...base.hold, ...hold });
  const clash = held.find(([name]) => measured.fit.has(name));
  if (clash) throw new InputError("Columns", `${clash[0]} is held, so the model cannot be fitted to it as well.`);
  const first = firstReadings(measured, conditions, model, start, notes);
  const experiment: Experiment = {
    ...base,
    time: [...base.time.map((at) => at + start).filter((at) => at < end - 1e-9 * (end - start)), end],
    initial: { ...base.initial, ...first },
    inputs: { ...base.inputs, ...inputs },
    ...(held.length > 0 && { hold: Object.fromEntries(held) }),
    observations: Object.fromEntries([...measured.fit].map(([name, readings]) => [name, observationOf(readings)])),
  };
  if (!tank && batch.initial.length === 0) warnOfAssumptions(experiment, first, model, notes);
  const constants = [
    ...(measured.follow.has("T") ? [] : [`${(tank ?? batch).temperature} °C`]),
    ...(measured.follow.has("pH") ? [] : [`pH ${(tank ?? batch).pH}`]),
    ...held.flatMap(([name, value]) => (measured.follow.has(name) ? [] : [`${name} held at ${value as number}`])),
  ];
  if (constants.length > 0) notes.summary.push(`From the settings, not the file: ${constants.join(", ")}.`);
  const late = batch.pulses.find(({ time }) => time > end);
  if (late)
    warn(
      notes,
      "late-pulse",
      `The pulse at ${late.time} ${batch.timeUnit} comes after the last reading. Check the time unit.`,
    );
  return experiment;
}
