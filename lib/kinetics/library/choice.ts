import { z } from "zod";
import { fieldOf } from "../../base/check";
import { unknownName } from "../../base/names";
import type { ModelDefinition } from "../definition";
import type { BuiltIn, ParameterSet } from "./kit/built-in";
import { LIBRARY } from "./library";

export const choiceSchema = z.strictObject({
  builtIn: z.string(),
  parameterSet: z.string().optional(),
  options: z.array(z.string()).max(20).optional(),
});

/** A built-in with one of its parameter sets and some of its options. */
export type Choice = z.infer<typeof choiceSchema>;

function entryOf<Entry>(table: Record<string, Entry>, name: string, what: string, field: string): Entry {
  if (!Object.hasOwn(table, name)) throw unknownName(field, what, name, Object.keys(table));
  return table[name];
}

function withValues(definition: ModelDefinition, set: ParameterSet | undefined): ModelDefinition {
  const entries = Object.entries(definition.parameters ?? {});
  const parameters = entries.map(([name, parameter]) => [name, { ...parameter, ...set?.parameters[name] }] as const);
  return { ...definition, parameters: Object.fromEntries(parameters) };
}

export function builtInOf(choice: string | Choice, field: string): BuiltIn {
  const [id, at] = typeof choice === "string" ? [choice, field] : [choice.builtIn, fieldOf(field, "builtIn")];
  const builtIn = LIBRARY.get(id);
  if (!builtIn) throw unknownName(at, "model", id, LIBRARY.keys());
  return builtIn;
}

export function chosenDefinition(choice: string | Choice, field: string): ModelDefinition {
  const { definition, parameterSets = {}, options = {} } = builtInOf(choice, field);
  const { parameterSet, options: wanted = [] } = typeof choice === "string" ? {} : choice;
  const set =
    parameterSet === undefined
      ? Object.values(parameterSets).at(0)
      : entryOf(parameterSets, parameterSet, "parameter set", fieldOf(field, "parameterSet"));
  return [...new Set(wanted)]
    .map((name) => entryOf(options, name, "option", fieldOf(field, "options")))
    .reduce((changed, option) => option.apply(changed), withValues(definition, set));
}
