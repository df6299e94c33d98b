import type { Term } from "../../../kinetics/code/graph";
import { pathwaysOf } from "../../../reactor/engine/nitrogen";
import type { Output } from "../../../reactor/engine/outputs";
import { componentNamed, hasContents } from "../composition";
import { PUMPING } from "../defaults";
import type { LaneBalances, TankTerms } from "./balances";
import { labelOf } from "./kinetics";
import { balanceTerms, outwardOf, QUALITY_UNITS, qualityWeights } from "./quality";
import type { Stream } from "./scope";

/** A ratio is given as 0 while its denominator is below this. */
const NOTHING = 1e-12;
const PER_KILOGRAM = 1e-3;

export const emissionBy = (pathway: string): string => `emission_N2O_${pathway}`;

export const needsPathways = (outputs: readonly string[]): boolean =>
  outputs.some((name) => /(?:^|\.)(?:share_|emission_N2O_)/.test(name));

/** Everything that a run of a lane can report, by name. Each rate per day also has its sum so far, as "total.<name>". */
export class LaneOutputs {
  readonly byName = new Map<string, Output>();
  private readonly qualities: ReturnType<typeof qualityWeights>;
  private readonly totals = new Map<string, Term>();

  constructor(private readonly balances: LaneBalances) {
    const { scope, flows, settler, tanks, recycles } = balances;
    const g = scope.graph;
    this.qualities = qualityWeights(balances);
    this.offer("T", "°C", () => scope.signal("inputs.T"));
    this.offer("pH", "", () => scope.signal("inputs.pH"));
    for (const [place, stream] of [
      ["influent", balances.influent],
      ["effluent", settler.effluent],
    ] as const) {
      this.offerStream(place, stream);
      this.offerRate(`${place}.flow`, "m³", () => flows[place]);
      for (const [name, weights] of this.qualities) {
        this.offerRate(`load.${place}.${name}`, "kg", () =>
          scope.times(PER_KILOGRAM, flows[place], scope.weighted(stream, weights)),
        );
      }
    }
    for (const tank of tanks) this.offerTank(tank);
    recycles.forEach(({ flow }, index) => this.offerRate(`recycle ${index + 1}.flow`, "m³", () => flow));
    this.offerRate("energy.aeration", "kWh", () => g.sum(tanks.map(({ aeration }) => aeration.energy)));
    this.offerRate("energy.mixing", "kWh", () => g.sum(tanks.map(({ aeration }) => aeration.mixing)));
    this.offerRate("energy.pumping", "kWh", () =>
      g.sum([
        ...recycles.map(({ flow }) => scope.times(PUMPING.recycle, flow)),
        scope.times(PUMPING.returnFlow, flows.returned),
        scope.times(PUMPING.wasteFlow, flows.wasted),
      ]),
    );
    this.offerSludge();
    this.offerNitrousOxide();
    this.offerBalances();
  }

  private offer(name: string, unit: string, build: () => Term): void {
    if (!this.byName.has(name)) this.byName.set(name, { unit, build });
  }

  private offerRate(name: string, amount: string, build: () => Term): void {
    this.offer(name, `${amount}/d`, build);
    this.offer(`total.${name}`, amount, () => {
      const known = this.totals.get(name);
      if (known) return known;
      const slope = build();
      const state = Object.assign(this.balances.scope.addState(`the sum of ${name}`, "total"), { slope });
      this.totals.set(name, state.cell);
      return state.cell;
    });
  }

  private term(name: string): Term {
    return this.byName.get(name)?.build() ?? this.balances.scope.graph.zero;
  }

  private ratio(part: Term, whole: Term): Term {
    const g = this.balances.scope.graph;
    return g.multiply(
      g.apply("step", g.subtract(whole, g.number(NOTHING))),
      g.divide(part, g.apply("max", whole, g.number(NOTHING))),
    );
  }

  private offerStream(place: string, stream: Stream): void {
    const { scope } = this.balances;
    for (const name of [...scope.model.components.keys(), "S_NO"]) {
      const component = componentNamed(scope.model, name);
      const unit = scope.model.components.get(component)?.unit;
      if (unit !== undefined) this.offer(`${place}.${name}`, unit, () => scope.in(stream, component));
    }
    for (const [name, weights] of this.qualities)
      this.offer(`${place}.${name}`, QUALITY_UNITS[name], () => scope.weighted(stream, weights));
  }

  private offerTank(tank: TankTerms): void {
    const { scope, kinetics } = this.balances;
    const { name, aeration, volume, copy } = tank;
    const { airFlow } = aeration;
    this.offerStream(name, tank.contents);
    const single = (output: string): Term => copy(kinetics.outputs.get(output)?.build() ?? scope.graph.zero);
    for (const output of [...scope.model.variables.keys(), ...scope.model.processes.map(({ id }) => `rate_${id}`)]) {
      this.offer(`${name}.${output}`, kinetics.outputs.get(output)?.unit ?? "", () => single(output));
    }
    this.offer(`${name}.kLa`, "1/d", () => aeration.kLa);
    if (airFlow) this.offer(`${name}.airFlow`, "m³/h", () => airFlow);
    this.offerRate(`${name}.feed`, "m³", () => tank.feed);
    for (const [gas, flux] of outwardOf(this.balances, tank)) {
      if (gas !== "S_O2")
        this.offerRate(`${name}.emission_${gas.slice(2)}`, "kgN", () => scope.times(PER_KILOGRAM, volume, flux));
    }
    for (const output of ["ammonium_oxidation", "production_N2O"].filter((one) => kinetics.outputs.has(one))) {
      this.offerRate(`${name}.${output}`, "kgN", () => scope.times(PER_KILOGRAM, volume, single(output)));
    }
    const stripping = aeration.exchanges.get("S_N2O")?.loss ?? scope.graph.zero;
    for (const pathway of pathwaysOf(scope.model)) {
      this.offerRate(`${name}.${emissionBy(pathway)}`, "kgN", () =>
        scope.times(PER_KILOGRAM, volume, stripping, scope.in(tank.contents, labelOf(pathway))),
      );
    }
    this.offerShares(`${name}.`);
  }

  /** Of the N2O that is being emitted. */
  private offerShares(prefix: string): void {
    const { graph: g, model } = this.balances.scope;
    const pathways = pathwaysOf(model);
    pathways.forEach((pathway, index) =>
      this.offer(`${prefix}share_${pathway}`, "", () => {
        const parts = pathways.map((one) => g.positivePart(this.term(prefix + emissionBy(one))));
        return this.ratio(parts[index], g.sum(parts));
      }),
    );
  }

  private offerSludge(): void {
    const { scope, tanks, flows, settler, solids } = this.balances;
    const g = scope.graph;
    const inTanks = (): Term =>
      g.sum(tanks.map(({ volume, contents }) => g.multiply(volume, scope.weighted(contents, solids))));
    const wasted = g.multiply(flows.wasted, scope.weighted(settler.sludge, solids));
    this.offer("settler.underflowTSS", "mg/L", () => scope.weighted(settler.sludge, solids));
    this.offerRate("wasteSludge", "kg", () => scope.times(PER_KILOGRAM, wasted));
    this.offer("sludgeAge", "d", () =>
      this.ratio(inTanks(), g.add(wasted, g.multiply(flows.effluent, scope.weighted(settler.effluent, solids)))),
    );
  }

  private offerNitrousOxide(): void {
    const { scope, tanks } = this.balances;
    const g = scope.graph;
    for (const name of [
      "emission_N2O",
      "emission_NO",
      "ammonium_oxidation",
      ...pathwaysOf(scope.model).map(emissionBy),
    ]) {
      if (this.byName.has(`${tanks[0].name}.${name}`))
        this.offerRate(name, "kgN", () => g.sum(tanks.map((tank) => this.term(`${tank.name}.${name}`))));
    }
    this.offerShares("");
    if (!this.byName.has("emission_N2O") || !this.byName.has("ammonium_oxidation")) return;
    // The factor so far. The instant that is added gives it a value at the start.
    const soFar = (name: string): Term => g.add(this.term(`total.${name}`), scope.times(1e-9, this.term(name)));
    this.offer("EF_N2O", "%", () => scope.times(100, this.ratio(soFar("emission_N2O"), soFar("ammonium_oxidation"))));
  }

  private offerBalances(): void {
    const { scope } = this.balances;
    for (const balance of (["nitrogen", "cod"] as const).filter((one) => hasContents(scope.model, one))) {
      const { held, settled, ...rates } = balanceTerms(this.balances, balance);
      for (const [name, term] of Object.entries(rates))
        this.offerRate(`balance.${balance}.${name}`, "kg", () => scope.times(PER_KILOGRAM, term));
      for (const [name, term] of Object.entries({ held, settled }))
        this.offer(`balance.${balance}.${name}`, "kg", () => scope.times(PER_KILOGRAM, term));
    }
  }
}
