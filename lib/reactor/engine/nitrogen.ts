// Follows nitrogen through a model by the built-ins' component names, so a user's matrix needs no extra rows.
import type { Term } from "../../kinetics/code/graph";
import { PATHWAYS, type Pathway } from "../../kinetics/definition";
import { evaluate } from "../../kinetics/expression/evaluate";
import type { Model, Process } from "../../kinetics/model";
import type { Balances, Reaction } from "./balances";

export const N2O = "S_N2O";
const OXIDISED = ["S_NH2OH", "S_NOH", "S_NO", N2O, "S_NO2", "S_NO3", "S_N2"];
/** Keeps a pool's make-up defined as the pool empties, in mgN/L. */
const EMPTY_POOL = 1e-12;

/** A coefficient at the default parameters, which tells a product from a substrate. */
export function nominal(model: Model, process: Process, component: string): number {
  const syntax = process.stoichiometry.get(component);
  return syntax ? evaluate(syntax, (name) => model.parameters.get(name)?.value ?? 1) : 0;
}

/** The rate at which nitrogen leaves ammonium for any oxidised form; undefined if the model has no such process. */
export function ammoniumOxidation({ scope, reactions }: Balances): Term | undefined {
  const { model, graph } = scope;
  const oxidising = reactions.filter(
    ({ process }) =>
      nominal(model, process, "S_NH") < 0 &&
      OXIDISED.reduce((sum, name) => sum + nominal(model, process, name), 0) > 1e-2,
  );
  if (oxidising.length === 0) return undefined;
  return graph.sum(oxidising.flatMap(({ changes }) => OXIDISED.map((name) => changes.get(name) ?? graph.zero)));
}

export function pathwaysOf(model: Model): Pathway[] {
  if (!model.components.has(N2O)) return [];
  return PATHWAYS.filter((pathway) => model.processes.some((process) => process.pathway === pathway));
}

/** Gross N2O production, in all or by the pathway that made its nitrogen. */
export class PathwayTracer {
  private readonly traced: string[];

  constructor(private readonly balances: Balances) {
    const { model, states } = balances.scope;
    // A held pool has no balance to trace.
    this.traced = [...new Set([...(model.definition.traced ?? []), N2O])].filter((name) => states.has(name));
  }

  production(pathway?: Pathway): Term {
    const { graph: g, model } = this.balances.scope;
    const makers = this.balances.reactions.filter(({ process }) => nominal(model, process, N2O) > 0);
    const share = (reaction: Reaction): Term => (pathway ? this.shareOfProducts(reaction, pathway) : g.one);
    return g.sum(makers.map((reaction) => g.multiply(reaction.changes.get(N2O) ?? g.zero, share(reaction))));
  }

  private shareOfProducts({ process }: Reaction, pathway: Pathway): Term {
    const { graph: g, model } = this.balances.scope;
    if (process.pathway) return process.pathway === pathway ? g.one : g.zero;
    const source = this.traced.find((pool) => nominal(model, process, pool) < 0);
    return source ? this.shareOfPool(source, pathway) : g.zero;
  }

  private shareOfPool(pool: string, pathway: Pathway): Term {
    const { scope } = this.balances;
    const g = scope.graph;
    return g.divide(this.labelled(pool, pathway), g.add(scope.named(pool), g.number(EMPTY_POOL)));
  }

  /** The part of a pool that one pathway made: a state of its own, added on first use. */
  private labelled(pool: string, pathway: Pathway): Term {
    const { scope, reactions, transfer, flows } = this.balances;
    const g = scope.graph;
    const name = `${pool} from ${pathway}`;
    const known = scope.states.get(name);
    if (known) return known.cell;
    const { cell } = scope.addState(name, true);
    for (const reaction of reactions) {
      const change = reaction.changes.get(pool);
      if (!change) continue;
      const makes = nominal(scope.model, reaction.process, pool) > 0;
      const share = makes ? this.shareOfProducts(reaction, pathway) : this.shareOfPool(pool, pathway);
      scope.change(name, `process "${reaction.process.id}"`, g.multiply(change, share));
    }
    const loss = g.sum([transfer, flows].map((exchanges) => exchanges.get(pool)?.loss ?? g.zero));
    scope.change(name, "gas transfer and flows", g.negate(g.multiply(loss, cell)));
    return cell;
  }
}
