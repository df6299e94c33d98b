import { controlCells } from "../../kinetics/code/compile";
import { termFromSyntax } from "../../kinetics/code/from-syntax";
import { Graph, type Term } from "../../kinetics/code/graph";
import { MODEL_LIMITS } from "../../kinetics/definition";
import type { Syntax } from "../../kinetics/expression/syntax";
import type { Model } from "../../kinetics/model";
import type { Layout } from "./layout";

/** Each component, its four pathway labels, and the running totals. */
const MOST_STATES = 6 * MODEL_LIMITS.components + 20;

export interface State {
  name: string;
  signed: boolean;
  cell: Term;
  /** What changes it, per day, under the name that an error message would use. */
  changes: { cause: string; process?: string; term: Term }[];
}

/** What each name stands for in one run's equations: a setting, a state or a variable. */
export class Scope {
  readonly graph = new Graph();
  readonly control = controlCells(this.graph);
  /** Parameters, then signals, then the slopes of the signals. */
  readonly settings: Term[];
  readonly states = new Map<string, State>();
  private readonly stateCells = this.graph.cells(MOST_STATES);
  private readonly signals = new Map<string, Term>();
  private readonly names = new Map<string, Term>();

  constructor(
    readonly model: Model,
    readonly layout: Layout,
  ) {
    const g = this.graph;
    const [parameterCount, signalCount] = [model.parameters.size, layout.signals.length];
    this.settings = g.cells(parameterCount + 2 * signalCount, false);
    layout.signals.forEach(({ path, ramps }, index) => {
      const [value, slope] = [0, signalCount].map((offset) => this.settings[parameterCount + offset + index]);
      this.signals.set(path, ramps ? g.add(value, g.multiply(slope, this.control.time)) : value);
    });
    const temperature = this.signal("inputs.T");
    this.names.set("T", temperature).set("pH", this.signal("inputs.pH"));
    [...model.parameters].forEach(([name, { theta = 0 }], index) => {
      const warming = g.apply("exp", g.multiply(g.number(theta), g.subtract(temperature, g.number(20))));
      this.names.set(name, g.multiply(this.settings[index], warming));
    });
    for (const [name, { signed }] of model.components) {
      this.names.set(name, this.signals.get(`hold.${name}`) ?? this.addState(name, signed).cell);
    }
    for (const [name, syntax] of model.variables) this.names.set(name, this.term(syntax));
  }

  has(path: string): boolean {
    return this.signals.has(path);
  }

  /** Zero where the experiment has no such signal. */
  signal(path: string): Term {
    return this.signals.get(path) ?? this.graph.zero;
  }

  /** A component, parameter, variable or input. The model was checked, so its names exist. */
  named(name: string): Term {
    return this.names.get(name) ?? this.graph.number(NaN);
  }

  term(syntax: Syntax): Term {
    return termFromSyntax(this.graph, syntax, (name) => this.named(name));
  }

  addState(name: string, signed: boolean): State {
    const state = { name, signed, cell: this.stateCells[this.states.size], changes: [] };
    this.states.set(name, state);
    return state;
  }

  /** A held component has no balance, so a change to it is dropped. */
  change(name: string, cause: string, term: Term, process?: string): void {
    if (term !== this.graph.zero) this.states.get(name)?.changes.push({ cause, process, term });
  }
}
