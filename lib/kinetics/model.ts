import { check, fieldOf } from "../base/check";
import { InputError } from "../base/errors";
import { unknownName } from "../base/names";
import {
  MODEL_LIMITS,
  modelDefinitionSchema,
  type ComponentDefinition,
  type Expression,
  type ModelDefinition,
  type ParameterDefinition,
  type Pathway,
} from "./definition";
import { namesIn } from "./expression/evaluate";
import { parseExpression } from "./expression/parse";
import { isReservedName, type Syntax } from "./expression/syntax";

export interface Component {
  unit: string;
  particulate: boolean;
  signed: boolean;
  cod?: Syntax;
  nitrogen?: Syntax;
  initial?: Syntax;
}

export interface Process {
  id: string;
  rate: Syntax;
  stoichiometry: ReadonlyMap<string, Syntax>;
  pathway?: Pathway;
}

/** A checked and parsed matrix. Compiled code is cached on this object, so reuse it. Maps keep the declared order. */
export interface Model {
  definition: ModelDefinition;
  components: ReadonlyMap<string, Component>;
  parameters: ReadonlyMap<string, ParameterDefinition>;
  variables: ReadonlyMap<string, Syntax>;
  processes: readonly Process[];
}

const INPUT_NAMES = ["T", "pH"] as const;
const NAME = /^[A-Za-z_]\w{0,63}$/;
const MOST_CHARACTERS = 100_000;

/** Parses an expression that may use only the `known` names. `what` says what those are, for the error. */
export function parseOver(
  expression: Expression,
  field: string,
  known: ReadonlySet<string> | ReadonlyMap<string, unknown>,
  what = "name",
): Syntax {
  const syntax = parseExpression(expression, field);
  for (const name of namesIn(syntax)) if (!known.has(name)) throw unknownName(field, what, name, known.keys());
  return syntax;
}

/** Returns a function that takes a name for a section, or else says why it cannot be had. */
export function nameRegister(): (name: string, section: string) => string | undefined {
  const taken = new Map<string, string>(INPUT_NAMES.map((name) => [name, "inputs"]));
  return (name, section) => {
    if (!NAME.test(name)) {
      return `"${name.slice(0, 64)}" is no valid name: use up to 64 letters, digits and _, not starting with a digit`;
    }
    if (isReservedName(name)) return `"${name}" is a reserved name`;
    if (taken.has(name)) return `"${name}" is already a name among the ${taken.get(name)}`;
    taken.set(name, section);
    return undefined;
  };
}

function checkNames(definition: ModelDefinition, field: string): void {
  const register = nameRegister();
  for (const section of ["components", "parameters", "variables"] as const) {
    const names = Object.keys(definition[section] ?? {});
    const refuse = (reason: string): InputError => new InputError(fieldOf(field, section), reason);
    if (names.length > MODEL_LIMITS[section]) throw refuse(`must have at most ${MODEL_LIMITS[section]} entries`);
    for (const name of names) {
      const reason = register(name, section);
      if (reason) throw refuse(reason);
    }
  }
}

function checkSize({ components, variables = {}, processes }: ModelDefinition, field: string): void {
  if (Object.keys(components).length === 0) throw new InputError(fieldOf(field, "components"), "must not be empty");
  const expressions = processes.flatMap(({ rate, stoichiometry }) => [rate, ...Object.values(stoichiometry)]);
  const characters = [...expressions, ...Object.values(variables)].reduce<number>((sum, e) => sum + `${e}`.length, 0);
  if (characters > MOST_CHARACTERS) {
    throw new InputError(field, `its expressions have more than ${MOST_CHARACTERS} characters in all`);
  }
}

function loadParameters(definition: ModelDefinition, field: string): Map<string, ParameterDefinition> {
  const parameters = new Map(Object.entries(definition.parameters ?? {}));
  for (const [name, { min = -Infinity, max = Infinity }] of parameters) {
    if (min > max) throw new InputError(fieldOf(field, `parameters.${name}.min`), `min ${min} is above max ${max}`);
  }
  return parameters;
}

function loadComponent(
  name: string,
  given: ComponentDefinition,
  parameters: Model["parameters"],
  field: string,
): Component {
  const parse = (key: "cod" | "nitrogen" | "initial"): Syntax | undefined =>
    given[key] === undefined ? undefined : parseOver(given[key], `${field}.${key}`, parameters, "parameter");
  return {
    unit: given.unit ?? "",
    particulate: given.particulate ?? name.startsWith("X_"),
    signed: given.signed ?? false,
    cod: parse("cod"),
    nitrogen: parse("nitrogen"),
    initial: parse("initial"),
  };
}

/** Adds each variable to `known` once it is defined, so a variable sees only those before it. */
function loadVariables({ variables = {} }: ModelDefinition, known: Set<string>, field: string): Map<string, Syntax> {
  const loaded = new Map<string, Syntax>();
  for (const [name, expression] of Object.entries(variables)) {
    const at = fieldOf(field, `variables.${name}`);
    const early = [...namesIn(parseExpression(expression, at))].find(
      (used) => Object.hasOwn(variables, used) && !known.has(used),
    );
    if (early) throw new InputError(at, `uses the variable "${early}" before it is defined`);
    loaded.set(name, parseOver(expression, at, known));
    known.add(name);
  }
  return loaded;
}

function loadProcesses(definition: ModelDefinition, known: Set<string>, field: string): Process[] {
  const ids = new Set<string>();
  return definition.processes.map(({ id, rate, stoichiometry, pathway }, row) => {
    const at = fieldOf(field, `processes[${row}]`);
    if (id.trim() === "" || id.length > 100) throw new InputError(`${at}.id`, "must have 1 to 100 characters");
    if (ids.has(id)) throw new InputError(`${at}.id`, `"${id}" is the id of an earlier process`);
    ids.add(id);
    const parse = (expression: Expression, key: string): Syntax => {
      try {
        return parseOver(expression, `${at}.${key}`, known);
      } catch (error) {
        throw error instanceof InputError ? new InputError(error.field, `in process "${id}", ${error.reason}`) : error;
      }
    };
    const coefficients = Object.entries(stoichiometry).map(([name, coefficient]) => {
      if (!Object.hasOwn(definition.components, name)) {
        throw unknownName(`${at}.stoichiometry.${name}`, "component", name, Object.keys(definition.components));
      }
      return [name, parse(coefficient, `stoichiometry.${name}`)] as const;
    });
    return { id, rate: parse(rate, "rate"), stoichiometry: new Map(coefficients), pathway };
  });
}

/** Checks and parses a matrix. Faults are InputErrors on the cell, under `field`. */
export function loadModel(given: unknown, field = "model"): Model {
  const definition = check(modelDefinitionSchema, given, field);
  checkNames(definition, field);
  checkSize(definition, field);
  const parameters = loadParameters(definition, field);
  const components = new Map(
    Object.entries(definition.components).map(([name, component]) => [
      name,
      loadComponent(name, component, parameters, fieldOf(field, `components.${name}`)),
    ]),
  );
  for (const name of definition.traced ?? []) {
    if (!components.has(name)) throw unknownName(fieldOf(field, "traced"), "component", name, components.keys());
  }
  const known = new Set([...INPUT_NAMES, ...components.keys(), ...parameters.keys()]);
  const variables = loadVariables(definition, known, field);
  return { definition, components, parameters, variables, processes: loadProcesses(definition, known, field) };
}
