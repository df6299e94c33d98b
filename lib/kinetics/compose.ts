import type { ModelDefinition } from "./definition";

/** Entries of all tables, in order of first mention. The first table that has a name defines it. */
function firstOf<Value>(tables: (Record<string, Value> | undefined)[]): Record<string, Value> {
  const merged = new Map<string, Value>();
  for (const [name, value] of tables.flatMap((table) => Object.entries(table ?? {}))) {
    if (!merged.has(name)) merged.set(name, value);
  }
  return Object.fromEntries(merged);
}

/** One matrix with the rows of all `parts`. Components, parameters and variables of one name become one. */
export function compose(parts: readonly ModelDefinition[]): ModelDefinition {
  const components = Object.entries(firstOf(parts.map((part) => part.components)));
  const solidsLast = components.toSorted(([a], [b]) => Number(a.startsWith("X_")) - Number(b.startsWith("X_")));
  return {
    format: 1,
    id: parts.map((part) => part.id).join(" + "),
    name: parts.map((part) => part.name ?? part.id).join(" + "),
    source: [...new Set(parts.flatMap((part) => part.source ?? []))].join("; "),
    components: Object.fromEntries(solidsLast),
    parameters: firstOf(parts.map((part) => part.parameters)),
    variables: firstOf(parts.map((part) => part.variables)),
    processes: parts.flatMap((part) => part.processes),
    traced: [...new Set(parts.flatMap((part) => part.traced ?? []))],
  };
}
