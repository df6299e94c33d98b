import { unknownName } from "../../base/names";
import { compile, viewOf } from "../../kinetics/code/compile";
import type { Syntax } from "../../kinetics/expression/syntax";
import type { Model } from "../../kinetics/model";
import type { Kernel } from "../../numerics/ode/kernel";
import { Balances } from "./balances";
import { keyOf, type Layout } from "./layout";
import { Outputs } from "./outputs";
import { Scope, type State } from "./scope";

/** One model in one layout, compiled. Runs take turns on its memory, and each loads all that it needs. */
export interface System {
  layout: Layout;
  kernel: Kernel;
  memory: Float64Array;
  /** Parameters, then signals, then the slopes of the signals. */
  settings: Float64Array;
  defaults: Float64Array;
  /** A parameter's name or a signal's path → its place in `settings`. */
  settingIndex: ReadonlyMap<string, number>;
  states: readonly State[];
  stateIndex: ReadonlyMap<string, number>;
  outputs: readonly string[];
  units: Readonly<Record<string, string>>;
  /** Has a key for each output. Copying it is quicker than adding the keys one by one. */
  blankSeries: Readonly<Record<string, unknown>>;
  /** The model's own start value of each state. */
  initial: readonly (number | Syntax)[];
}

const MOST_CACHED_PER_MODEL = 64;
const cache = new WeakMap<Model, Map<string, System>>();

export function outputsOf(model: Model, layout: Layout): Outputs {
  return new Outputs(new Balances(new Scope(model, layout)));
}

function build(model: Model, layout: Layout): System {
  const scope = new Scope(model, layout);
  const { graph, control } = scope;
  const { byName } = new Outputs(new Balances(scope));
  const names = layout.outputs ?? [...model.components.keys(), ...model.variables.keys()];
  const chosen = names.map((name) => {
    const output = byName.get(name);
    if (!output) throw unknownName("outputs", "output", name, byName.keys());
    return output;
  });
  const outputs = chosen.map((output) => output.build());
  const states = [...scope.states.values()];
  const { kernel, memory } = compile({
    graph,
    control,
    point: states.map(({ cell }) => cell),
    signed: states.map(({ signed }) => signed),
    slopes: states.map(({ changes }) => graph.sum(changes.map(({ term }) => term))),
    outputs,
  });
  const settings = viewOf(memory, scope.settings);
  const defaults = new Float64Array(settings.length);
  defaults.set([...model.parameters.values()].map(({ value }) => value));
  const settingNames = [...model.parameters.keys(), ...layout.signals.map(({ path }) => path)];
  return {
    layout,
    kernel,
    memory,
    settings,
    defaults,
    settingIndex: new Map(settingNames.map((name, index) => [name, index])),
    states,
    stateIndex: new Map(states.map(({ name }, index) => [name, index])),
    outputs: names,
    units: Object.fromEntries(names.map((name, index) => [name, chosen[index].unit])),
    blankSeries: Object.fromEntries(names.map((name) => [name, null])),
    initial: states.map(({ name }) => model.components.get(name)?.initial ?? 0),
  };
}

/** Compiles on first use. */
export function systemFor(model: Model, layout: Layout): System {
  let systems = cache.get(model);
  if (!systems) cache.set(model, (systems = new Map<string, System>()));
  const key = keyOf(layout);
  let system = systems.get(key);
  if (!system) {
    if (systems.size >= MOST_CACHED_PER_MODEL) systems.clear();
    systems.set(key, (system = build(model, layout)));
  }
  return system;
}
