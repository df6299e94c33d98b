import { unknownName } from "../../base/names";
import type { Model } from "../../kinetics/model";
import { LaneBalances } from "./equations/balances";
import { TankKinetics } from "./equations/kinetics";
import { LaneOutputs, needsPathways } from "./equations/outputs";
import { type Guard, LaneScope, type LaneState } from "./equations/scope";
import type { Lane } from "./lane";
import { compileSparse, type SparseSystem } from "./solver/system";
import type { Source } from "./sources";

/** One model in one layout. Runs take turns on its memory, and each loads all that it needs. */
export interface CompiledLane {
  system: SparseSystem;
  states: readonly Pick<LaneState, "name" | "kind" | "species" | "layer">[];
  guards: readonly Omit<Guard, "term">[];
  units: Readonly<Record<string, string>>;
}

const MOST_CACHED_PER_MODEL = 32;

const signalsOf = (sources: readonly Source[]): { path: string; ramps: boolean }[] =>
  sources.map(({ path, signal }) => ({ path, ramps: typeof signal === "object" && signal.interpolation !== "step" }));

/** Keeps what `make` gives for each model, layout and list of outputs. Numbers are settings, so they are no part of the key. */
function cached<Value>(make: (scope: LaneScope, outputs: readonly string[]) => Value) {
  const byModel = new WeakMap<Model, Map<string, Value>>();
  return (model: Model, lane: Lane, sources: readonly Source[], outputs: readonly string[] = []): Value => {
    const known = byModel.get(model) ?? new Map<string, Value>();
    byModel.set(model, known);
    const signals = signalsOf(sources);
    const key = JSON.stringify([lane, signals, outputs], (name, value: unknown) =>
      typeof value === "number" || name === "time" || name === "values" ? 0 : value,
    );
    const value = known.get(key) ?? make(new LaneScope(model, lane, signals), outputs);
    if (known.size >= MOST_CACHED_PER_MODEL && !known.has(key)) known.clear();
    known.set(key, value);
    return value;
  };
}

function outputsIn(scope: LaneScope, wanted: readonly string[]): LaneOutputs["byName"] {
  return new LaneOutputs(new LaneBalances(scope, new TankKinetics(scope.model, needsPathways(wanted)))).byName;
}

/** The name and unit of everything that a run can report. */
export const laneOutputs = cached(
  (scope): ReadonlyMap<string, string> => new Map([...outputsIn(scope, [])].map(([name, { unit }]) => [name, unit])),
);

export const compiledLane = cached((scope, names): CompiledLane => {
  const byName = outputsIn(scope, names);
  const chosen = names.map((name) => {
    const output = byName.get(name);
    if (output) return output;
    throw unknownName("outputs", "output", name, byName.has(`effluent.${name}`) ? [`effluent.${name}`] : byName.keys());
  });
  const outputs = chosen.map((output) => output.build());
  const { graph, time, settings, states, guards } = scope;
  return {
    system: compileSparse({ graph, time, settings, states, outputs, guards: guards.map(({ term }) => term) }),
    states: states.map(({ name, kind, species, layer }) => ({ name, kind, species, layer })),
    guards: guards.map(({ path, reason }) => ({ path, reason })),
    units: Object.fromEntries(names.map((name, index) => [name, chosen[index].unit])),
  };
});
