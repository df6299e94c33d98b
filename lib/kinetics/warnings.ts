// What is allowed in a matrix, but would give a wrong number unnoticed.
import { figure } from "../base/words";
import { continuityOf } from "./continuity/check";
import { evaluatorAt } from "./continuity/point";
import type { Model } from "./model";

/** Biological rates have about 0.1. */
const MOST_THETA = 0.5;
const NOT_PER_DAY = /(?:\/|\bper )\s*(?:h|hr|hour|min|s)\b|\/\s*\([^)]*\b(?:h|hr|min|s)\)|\b(?:h|hr|min|s)(?:\^?-1|⁻¹)/;

function openBalances(model: Model): string[] {
  return continuityOf(model).flatMap(({ process, cod, nitrogen }) =>
    [cod, nitrogen].filter(({ state }) => state === "open").map(({ note }) => `In process "${process}", ${note}.`),
  );
}

function unlabelledSources(model: Model): string[] {
  if (!model.processes.some(({ pathway }) => pathway)) return [];
  const at = evaluatorAt(model);
  const traced = ["S_N2O", ...(model.definition.traced ?? [])];
  return model.processes.flatMap(({ id, pathway, stoichiometry }) => {
    const changes = [...stoichiometry].filter(([name]) => traced.includes(name)).map(([, syntax]) => at(syntax));
    const isSource = changes.some((change) => change > 0) && !changes.some((change) => change < 0);
    return isSource && !pathway ? [`Process "${id}" has no pathway, so the pathway shares leave out its N2O.`] : [];
  });
}

/** ASM1 and its relatives call nitrate S_NO. */
function nitrateAsNitricOxide({ components }: Model): string[] {
  if (!components.has("S_NO") || ["S_NO2", "S_NO3", "S_N2O"].some((name) => components.has(name))) return [];
  return ["S_NO is taken for nitric oxide, which aeration strips. If it stands for nitrate, rename it S_NO3."];
}

/** Many papers call the 1.07 of 1.07^(T − 20) theta. */
function factorsAsTheta({ definition }: Model): string[] {
  return Object.entries(definition.parameters ?? {}).flatMap(([name, { theta = 0 }]) =>
    theta > MOST_THETA
      ? `The theta of ${name} multiplies it by ${figure(Math.exp(theta))} for each °C. If you mean ${theta}^(T − 20), set theta to ${figure(Math.log(theta))}.`
      : [],
  );
}

/** Units are only labels, so a constant per hour runs 24 times too slowly unless an expression converts it. */
function ratesNotPerDay({ definition: { parameters = {}, variables = {}, processes } }: Model): string[] {
  const expressions = JSON.stringify([variables, processes.map(({ rate }) => rate)]);
  if (/\b(?:24|1440|86400)\b/.test(expressions)) return [];
  return Object.entries(parameters).flatMap(([name, { unit = "" }]) =>
    NOT_PER_DAY.test(unit)
      ? `${name} is in ${unit}, but rates are per day and units are not converted. Give it per day.`
      : [],
  );
}

const found = new WeakMap<Model, readonly string[]>();

export function modelWarnings(model: Model): readonly string[] {
  const warnings =
    found.get(model) ??
    [openBalances, unlabelledSources, nitrateAsNitricOxide, factorsAsTheta, ratesNotPerDay].flatMap((find) =>
      find(model),
    );
  found.set(model, warnings);
  return warnings;
}
