// What a study rests on: its model and its experiments.
import { figure, listed, withUnit } from "../../base/words";
import type { Study } from "../../calibration/study";
import { dataResults } from "../../calibration/data/result";
import { type ModelReference, resolveModel } from "../../kinetics/library";
import type { Experiment, Signal } from "../../reactor/experiment";
import type { TableView, View } from "../view";

export interface UsedExperiment {
  name: string;
  use: "fitting" | "validation";
  experiment: Experiment;
}

/** A fit writes its constants into an experiment, so only the name and the readings tell whether two are the same. */
const keyOf = ({ name, observations }: Experiment): string => JSON.stringify([name, observations]);

/** The study's experiments, after those of earlier stages that they have replaced. */
export function experimentsIn(study: Study): UsedExperiment[] {
  const present = new Set([...study.experiments, ...study.validation].map(keyOf));
  const withUse = ({
    experiments,
    validation,
  }: Pick<Study, "experiments" | "validation">): Omit<UsedExperiment, "name">[] => [
    ...experiments.map((experiment) => ({ use: "fitting" as const, experiment })),
    ...validation.map((experiment) => ({ use: "validation" as const, experiment })),
  ];
  const replaced = dataResults(study.results)
    .flatMap(withUse)
    .filter(({ experiment }) => !present.has(keyOf(experiment)));
  return [...replaced, ...withUse(study)].map((used, index) => ({
    ...used,
    name: used.experiment.name ?? `Experiment ${index + 1}`,
  }));
}

function signalInWords(signal: Signal): string {
  if (typeof signal !== "object") return typeof signal === "number" ? figure(signal, 4) : signal;
  const ends = [Math.min, Math.max].map((pick) => figure(signal.values.reduce((a, b) => pick(a, b))));
  return ends.join(" to ");
}

const valuesInWords = (values: Record<string, Signal> = {}): string =>
  Object.entries(values)
    .map(([name, signal]) => `${name} ${signalInWords(signal)}`)
    .join(", ");

function conditionsInWords({
  inputs,
  initial,
  hold,
  transfer = {},
  events = [],
  timeUnit,
  volume,
  aeration,
}: Experiment): string {
  const pulses = events.map(({ time, add }) => `${valuesInWords(add)} at ${figure(time, 4)} ${timeUnit}`);
  const parts = {
    "At the start": valuesInWords(initial),
    Held: valuesInWords(hold),
    Pulses: listed(pulses),
    "kLa (1/d)": valuesInWords(Object.fromEntries(Object.entries(transfer).map(([gas, { kLa }]) => [gas, kLa]))),
    "Volume (m³)": volume === undefined ? "" : figure(volume),
    "Air (m³/h)": aeration ? signalInWords(aeration.airFlow) : "",
  };
  const stated = Object.entries(parts).flatMap(([label, text]) => (text ? [`${label}: ${text}.`] : []));
  return [`${signalInWords(inputs?.T ?? 20)} °C, pH ${signalInWords(inputs?.pH ?? 7)}.`, ...stated].join(" ");
}

export function experimentsTable(experiments: readonly UsedExperiment[]): TableView {
  const rows = experiments.map(({ name, use, experiment }) => {
    const { time, timeUnit, generated, observations = {} } = experiment;
    const readings = Object.entries(observations).map(
      ([quantity, { values }]) => `${values.filter((value) => value !== null).length} of ${quantity}`,
    );
    const length = withUnit(figure(time[time.length - 1] - time[0]), timeUnit);
    const origin = generated ? "Generated" : "Measured";
    return [
      name,
      readings.length > 0 ? `${origin}, for ${use}` : null,
      length,
      readings.join(", ") || null,
      conditionsInWords(experiment),
    ];
  });
  const columns = ["Experiment", "Data", "Length", "Readings", "Conditions, in the model's units"];
  return { type: "table", id: "experiments", title: "Experiments", columns, rows };
}

/** `fitted` names what the study's fits have estimated. */
export function modelViews(
  reference: ModelReference,
  values: Study["parameters"],
  fitted: ReadonlySet<string>,
): View[] {
  const { definition, parameters, processes } = resolveModel(reference);
  const { name = definition.id, description, source, components } = definition;
  const size = `${name} has ${Object.keys(components).length} components and ${processes.length} processes.`;
  const rows = [...parameters].map(([key, { value, unit, origin, source: cited, description: meaning }]) => {
    const isSet = Object.hasOwn(values, key);
    const basis = isSet
      ? fitted.has(key)
        ? "Estimated in this study"
        : "Set in the flow"
      : `Default${origin ? `, ${origin}` : ""}${cited ? `: ${cited}` : ""}`;
    return [key, isSet ? values[key] : value, unit ?? null, meaning ?? null, basis];
  });
  return [
    {
      type: "text",
      id: "model",
      title: "",
      paragraphs: [[size, description, source && `Source: ${source}.`].filter(Boolean).join(" ")],
    },
    {
      type: "table",
      id: "parameters",
      title: "Parameters at 20 °C",
      columns: ["Name", "Value", "Unit", "Meaning", "Basis"],
      rows,
    },
  ];
}
