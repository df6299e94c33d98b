import type { Term } from "../../kinetics/code/graph";
import type { Balances } from "./balances";
import { ammoniumOxidation, N2O, pathwaysOf, PathwayTracer } from "./nitrogen";

export interface Output {
  unit: string;
  /** May add states, so only the outputs that are asked for cost anything. */
  build(): Term;
}

/** A ratio is given as 0 while its denominator is below this. */
const NOTHING = 1e-12;

/** Everything that a run can report, by name. The model's own names come first, and win. */
export class Outputs {
  readonly byName = new Map<string, Output>();

  constructor(private readonly balances: Balances) {
    const { scope, reactions, transfer } = balances;
    const { model } = scope;
    for (const [name, { unit }] of model.components) this.offer(name, unit, () => scope.named(name));
    for (const name of model.variables.keys()) this.offer(name, "", () => scope.named(name));
    this.offer("T", "°C", () => scope.named("T"));
    this.offer("pH", "", () => scope.named("pH"));
    for (const { process, rate } of reactions) this.offer(`rate_${process.id}`, "mg/(L·d)", () => rate);
    if (scope.has("volume")) this.offer("volume", "m³", () => balances.volume);
    if (scope.has("aeration.airFlow")) {
      this.offer("airFlow", "m³/h", () => balances.airFlow);
      const perDay = scope.graph.multiply(scope.graph.number(24), balances.airFlow);
      this.offer("air_supplied", "m³", () => this.integral("air_supplied", perDay));
    }
    for (const [name, exchange] of transfer) {
      const unit = model.components.get(name)?.unit ?? "";
      this.offerFlux(`emission_${name}`, `emitted_${name}`, unit, () => balances.outward(name, exchange));
    }
    this.offerFactors();
    this.offerPathways();
  }

  private offer(name: string, unit: string, build: () => Term): Output {
    if (!this.byName.has(name)) this.byName.set(name, { unit, build });
    return { unit, build };
  }

  /** A rate and its running total, both per litre of the starting volume, so that they add up as the volume changes. */
  private flux(name: string, perLitre: () => Term): { now: () => Term; total: () => Term } {
    const { scope, volume } = this.balances;
    const g = scope.graph;
    const now = (): Term => g.multiply(perLitre(), volume.varies ? g.divide(volume, scope.signal("volume")) : g.one);
    return { now, total: () => this.integral(name, now()) };
  }

  private offerFlux(
    rateName: string,
    totalName: string,
    unit: string,
    perLitre: () => Term,
  ): ReturnType<Outputs["flux"]> {
    const flux = this.flux(totalName, perLitre);
    this.offer(rateName, unit && `${unit}/d`, flux.now);
    this.offer(totalName, unit, flux.total);
    return flux;
  }

  private integral(output: string, rate: Term): Term {
    const { scope } = this.balances;
    const name = scope.model.components.has(output) ? `total ${output}` : output;
    const known = scope.states.get(name);
    if (known) return known.cell;
    const { cell } = scope.addState(name, true);
    scope.change(name, "its rate", rate);
    return cell;
  }

  private ratio(part: Term, whole: Term): Term {
    const g = this.balances.scope.graph;
    return g.multiply(g.apply("step", g.subtract(whole, g.number(NOTHING))), g.divide(part, whole));
  }

  /** What is stripped, or in a sealed vessel what is made net, in % of the ammonium oxidised. */
  private offerFactors(): void {
    const { balances } = this;
    const { graph: g, model } = balances.scope;
    const oxidation = ammoniumOxidation(balances);
    if (!oxidation) return;
    const oxidised = this.offerFlux("ammonium_oxidation", "ammonium_oxidised", "mgN/L", () => oxidation);
    for (const gas of [N2O, "S_NO"].filter((name) => model.components.has(name))) {
      const exchange = balances.transfer.get(gas);
      const made = (): Term => g.sum(balances.reactions.map(({ changes }) => changes.get(gas) ?? g.zero));
      const lost = exchange
        ? this.flux(`emitted_${gas}`, () => balances.outward(gas, exchange))
        : this.flux(`net ${gas}`, made);
      const percent = (when: "now" | "total"): Term =>
        g.multiply(g.number(100), this.ratio(lost[when](), oxidised[when]()));
      this.offer(`EF_${gas.slice(2)}`, "%", () => percent("total"));
      this.offer(`EF_${gas.slice(2)}_now`, "%", () => percent("now"));
    }
  }

  private offerPathways(): void {
    const { graph: g, model } = this.balances.scope;
    if (!model.components.has(N2O)) return;
    const tracer = new PathwayTracer(this.balances);
    this.offerFlux("production_N2O", "produced_N2O", "mgN/L", () => tracer.production());
    const pathways = pathwaysOf(model);
    const fluxes = pathways.map((pathway) =>
      this.offerFlux(`production_N2O_${pathway}`, `produced_N2O_${pathway}`, "mgN/L", () => tracer.production(pathway)),
    );
    pathways.forEach((pathway, index) => {
      const share = (when: "now" | "total"): Term => {
        const parts = fluxes.map((flux) => g.positivePart(flux[when]()));
        return this.ratio(parts[index], g.sum(parts));
      };
      this.offer(`share_${pathway}`, "", () => share("total"));
      this.offer(`share_${pathway}_now`, "", () => share("now"));
    });
  }
}
