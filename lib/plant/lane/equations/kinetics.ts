import { isOperation, type Term, termsUnder } from "../../../kinetics/code/graph";
import type { Balance } from "../../../kinetics/continuity/check";
import type { Pathway } from "../../../kinetics/definition";
import type { Model } from "../../../kinetics/model";
import { Balances, type Exchange } from "../../../reactor/engine/balances";
import { N2O, pathwaysOf } from "../../../reactor/engine/nitrogen";
import { Outputs } from "../../../reactor/engine/outputs";
import { Scope } from "../../../reactor/engine/scope";
import { gasesOf } from "../composition";
import type { LaneScope, Stream } from "./scope";

/** Keeps the make-up of the N2O defined as it runs out, in mgN/L. */
const EMPTY_POOL = 1e-12;
const INPUTS = ["inputs.T", "inputs.pH"];

/** The species that holds the part of the dissolved N2O that one pathway made. */
export const labelOf = (pathway: Pathway): string => `dissolved N2O by ${pathway}`;

/** Gives the lane's term for a term of the single tank. */
export type Copier = (term: Term) => Term;

/** A model's reactions, pathway labels and outputs, written once as for a single tank, and copied into each tank of a lane. */
export class TankKinetics {
  readonly single: Balances;
  readonly outputs: Outputs["byName"];

  /** Pathway labels add species, so they are built only `withPathways`, and before any tank is. */
  constructor(
    private readonly model: Model,
    withPathways: boolean,
  ) {
    const transfer = gasesOf(model).map((gas) => `transfer.${gas}.kLa`);
    const signals = [...INPUTS, ...transfer].map((path) => ({ path, ramps: false }));
    this.single = new Balances(new Scope(model, { signals, overflow: false, limits: [] }));
    this.outputs = new Outputs(this.single).byName;
    if (withPathways) for (const pathway of pathwaysOf(model)) this.labelN2O(pathway);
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

  /** Whatever takes N2O out of the water takes each pathway's part alike. */
  private labelN2O(pathway: Pathway): void {
    const { scope } = this.single;
    const g = scope.graph;
    const [own, all] = [`production_N2O_${pathway}`, "production_N2O"].map(
      (name) => this.outputs.get(name)?.build() ?? g.zero,
    );
    const { cell } = scope.addState(labelOf(pathway), true);
    const removal = g.divide(g.subtract(all, this.change(N2O)), g.add(scope.named(N2O), g.number(EMPTY_POOL)));
    scope.change(labelOf(pathway), "its pathway", g.subtract(own, g.multiply(removal, cell)));
  }
}
