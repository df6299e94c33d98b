import { isOperation, type Term, termsUnder } from "../../../kinetics/code/graph";
import type { Balance } from "../../../kinetics/continuity/check";
import type { Model } from "../../../kinetics/model";
import { Balances, type Exchange } from "../../../reactor/engine/balances";
import { Outputs } from "../../../reactor/engine/outputs";
import { Scope } from "../../../reactor/engine/scope";
import { gasesOf } from "../composition";
import type { LaneScope, Stream } from "./scope";

const INPUTS = ["inputs.T", "inputs.pH"];

/** Gives the lane's term for a term of the single tank. */
export type Copier = (term: Term) => Term;

/** A model's reactions, pathway labels and outputs, written once as for a single tank, and copied into each tank of a lane. */
export class TankKinetics {
  readonly single: Balances;
  readonly outputs: Outputs["byName"];

  /** `labelled` names outputs whose pathway labels are needed. They add species, so they are built before any tank is. */
  constructor(
    private readonly model: Model,
    labelled: readonly string[],
  ) {
    const transfer = gasesOf(model).flatMap((gas) => [`transfer.${gas}.kLa`]);
    const signals = [...INPUTS, ...transfer].map((path) => ({ path, ramps: false }));
    this.single = new Balances(new Scope(model, { signals, overflow: false, limits: [] }));
    this.outputs = new Outputs(this.single).byName;
    for (const name of labelled) this.outputs.get(name)?.build();
  }

  get species(): string[] {
    return [...this.single.scope.states.keys()];
  }

  /** Per day, by reactions and by the loss of gas. */
  change(species: string): Term {
    const { graph, states } = this.single.scope;
    return graph.sum(states.get(species)?.changes.map(({ term }) => term) ?? []);
  }

  /** g of COD or nitrogen per unit of a component. */
  content(component: string, balance: Balance): Term {
    const { scope } = this.single;
    const syntax = this.model.components.get(component)?.[balance];
    return syntax ? scope.term(syntax) : scope.graph.zero;
  }

  copier(lane: LaneScope, contents: Stream, exchanges: ReadonlyMap<string, Exchange>): Copier {
    const { scope } = this.single;
    const g = lane.graph;
    const copies = new Map<Term, Term>();
    for (let index = 0; index < this.model.parameters.size; index++)
      copies.set(scope.settings[index], lane.settings[index]);
    for (const path of INPUTS) copies.set(scope.signal(path), lane.signal(path));
    for (const [gas, { loss }] of exchanges) copies.set(scope.signal(`transfer.${gas}.kLa`), loss);
    for (const [name, { cell, signed }] of scope.states) {
      copies.set(cell, signed ? lane.in(contents, name) : g.apply("max", lane.in(contents, name), g.zero));
    }
    const copyOf = (term: Term): Term => copies.get(term) ?? g.number(NaN);
    return (root) => {
      for (const term of termsUnder([root], (under) => copies.has(under))) {
        const { kind, value, operands } = term;
        if (copies.has(term) || kind === "cell") continue;
        copies.set(term, isOperation(kind) ? g.apply(kind, ...operands.map(copyOf)) : g.number(value));
      }
      return copyOf(root);
    };
  }
}
