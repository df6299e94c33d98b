import { termFromSyntax } from "../../kinetics/code/from-syntax";
import type { Term } from "../../kinetics/code/graph";
import type { Process } from "../../kinetics/model";
import { TRANSFER_FORMULAS, type Gas } from "../gas-transfer";
import type { Scope } from "./scope";

/** The volume's state. No component can have this name. */
export const VOLUME = "tank volume";
/** mg/L below the set-point at which the blowers give all they have. */
const OXYGEN_BAND = 0.1;
/** The concentration at which a limited process runs at half its rate. Any lower, and steps chatter around zero. */
const LIMIT_HALF_RATE = 1e-7;

export interface Reaction {
  process: Process;
  rate: Term;
  /** Component → its change per day. */
  changes: Map<string, Term>;
}

/** A component changes by gain − loss · S. */
export interface Exchange {
  loss: Term;
  gain: Term;
}

/** The mass balances of one tank: reactions, gas transfer and flows. */
export class Balances {
  readonly volume: Term;
  readonly airFlow: Term;
  readonly reactions: Reaction[];
  readonly transfer = new Map<string, Exchange>();
  readonly flows = new Map<string, Exchange>();

  constructor(readonly scope: Scope) {
    const hasFlows = scope.has("flows.inflow");
    this.volume = hasFlows ? scope.addState(VOLUME, false).cell : scope.signal("volume");
    this.airFlow = this.throttledAir();
    this.reactions = scope.model.processes.map((process) => this.react(process));
    for (const name of scope.model.components.keys()) this.addTransfer(name);
    if (hasFlows) this.addFlows();
  }

  /** The net flux out of the water. */
  outward(name: string, { loss, gain }: Exchange): Term {
    const g = this.scope.graph;
    return g.subtract(g.multiply(loss, this.scope.named(name)), gain);
  }

  private react(process: Process): Reaction {
    const { scope } = this;
    const g = scope.graph;
    const row = new Map([...process.stoichiometry].map(([name, syntax]) => [name, scope.term(syntax)]));
    let rate = scope.term(process.rate);
    for (const { component } of scope.layout.limits.filter((limit) => limit.process === process.id)) {
      const amount = scope.named(component);
      const produces = g.apply("step", g.multiply(row.get(component) ?? g.zero, rate));
      const half = g.number(LIMIT_HALF_RATE);
      rate = g.multiply(rate, g.divide(g.add(amount, g.multiply(produces, half)), g.add(amount, half)));
    }
    const changes = new Map([...row].map(([name, coefficient]) => [name, g.multiply(coefficient, rate)]));
    for (const [name, change] of changes) scope.change(name, `process "${process.id}"`, change, process.id);
    return { process, rate, changes };
  }

  private throttledAir(): Term {
    const { scope } = this;
    const g = scope.graph;
    const available = scope.signal("aeration.airFlow");
    if (!scope.has("aeration.oxygenSetPoint")) return available;
    const shortfall = g.subtract(scope.signal("aeration.oxygenSetPoint"), scope.named("S_O2"));
    const demand = g.multiply(shortfall, g.number(1 / OXYGEN_BAND));
    return g.multiply(available, g.apply("min", g.one, g.apply("max", demand, g.zero)));
  }

  private byAirFlow(gas: string): Exchange | undefined {
    const { scope } = this;
    const formulas = TRANSFER_FORMULAS.get(gas as Gas);
    if (!formulas || !scope.has("aeration.airFlow")) return undefined;
    const terms = new Map(Object.entries({ T: scope.named("T"), airFlow: this.airFlow, volume: this.volume }));
    const termOf = (name: string): Term => terms.get(name) ?? scope.signal(`aeration.${name}`);
    for (const [name, formula] of formulas) terms.set(name, termFromSyntax(scope.graph, formula, termOf));
    return { loss: termOf("loss"), gain: termOf("gain") };
  }

  private addTransfer(name: string): void {
    const { scope } = this;
    const loss = scope.signal(`transfer.${name}.kLa`);
    const exchange = scope.has(`transfer.${name}.kLa`)
      ? { loss, gain: scope.graph.multiply(loss, scope.signal(`transfer.${name}.saturation`)) }
      : this.byAirFlow(name);
    if (!exchange) return;
    this.transfer.set(name, exchange);
    scope.change(name, "gas transfer", scope.graph.negate(this.outward(name, exchange)));
  }

  private addFlows(): void {
    const { scope, volume } = this;
    const g = scope.graph;
    const [inflow, draw, waste] = ["inflow", "draw", "waste"].map((name) => scope.signal(`flows.${name}`));
    const surplus = g.subtract(inflow, g.add(draw, waste));
    const overflow = scope.layout.overflow ? g.apply("max", surplus, g.zero) : g.zero;
    scope.change(VOLUME, "the flows", g.subtract(surplus, overflow));
    const dilution = g.divide(inflow, volume);
    const thickening = g.divide(g.add(draw, overflow), volume);
    for (const [name, { particulate }] of scope.model.components) {
      const loss = particulate ? g.subtract(dilution, thickening) : dilution;
      const exchange = { loss, gain: g.multiply(dilution, scope.signal(`flows.influent.${name}`)) };
      this.flows.set(name, exchange);
      scope.change(name, "the flows", g.negate(this.outward(name, exchange)));
    }
  }
}
