import type { Term } from "../../../kinetics/code/graph";
import { codOf, nitrateOf } from "../composition";
import { placeOf } from "../lane";
import type { StateKind } from "../solver/system";
import { CONCENTRATIONS, FLOW } from "../sources";
import { type Aeration, aerationOf } from "./aeration";
import { controller, sensed } from "./control";
import type { Copier, TankKinetics } from "./kinetics";
import type { LaneScope, Stream } from "./scope";
import { idealSettler, type Settler, takacsSettler } from "./settler";

export interface TankTerms {
  name: string;
  volume: Term;
  contents: Stream;
  aeration: Aeration;
  copy: Copier;
  /** m³/d of influent that it takes. */
  feed: Term;
}

interface Recycle {
  from: number;
  to: number;
  flow: Term;
}

/** The mass balances of a lane: its tanks, the flows between them, and its settler. Flows are in m³/d. */
export class LaneBalances {
  readonly flows: Record<"influent" | "effluent" | "returned" | "wasted", Term>;
  readonly influent: Stream;
  /** The suspended solids per unit of each particulate component. */
  readonly solids: Stream;
  readonly tanks: TankTerms[];
  readonly recycles: Recycle[];
  readonly settler: Settler;

  constructor(
    readonly scope: LaneScope,
    readonly kinetics: TankKinetics,
  ) {
    const { graph: g, model, lane } = scope;
    const [influent, returned, wasted] = [FLOW, "lane.settler.returnFlow", "lane.settler.wasteFlow"].map((path) =>
      scope.signal(path),
    );
    this.flows = { influent, returned, wasted, effluent: g.subtract(influent, wasted) };
    scope.guards.push({
      term: this.flows.effluent,
      path: "lane.settler.wasteFlow",
      reason: (excess) => `is ${excess} m³/d more than the inflow, so the lane would run empty`,
    });
    this.influent = new Map(
      [...model.components.keys()].map((name) => [name, scope.signal(`${CONCENTRATIONS}.${name}`)]),
    );
    const particulates = [...model.components].filter(([, { particulate }]) => particulate);
    this.solids = new Map(
      particulates.map(([name]) => [
        name,
        scope.times(Math.max(0, codOf(model, name)), scope.signal("lane.solidsPerCod")),
      ]),
    );

    const kindOf = (species: string): StateKind => {
      const component = model.components.get(species);
      if (!component) return "label";
      return component.signed ? "signed" : component.particulate ? "solid" : "solute";
    };
    const states = lane.tanks.map(({ name }) =>
      kinetics.species.map((species) => scope.addState(`${species} in "${name}"`, kindOf(species), { species })),
    );
    const contents = states.map((own): Stream => new Map(own.map(({ cell }, k) => [kinetics.species[k], cell])));
    const aeration = aerationOf(scope, contents);
    const shares = lane.tanks.map((_, index) => scope.signal(`lane.tanks[${index}].feedShare`));
    /** The share of the influent that has entered by the end of a tank. */
    const fedBy = (index: number): Term => g.subtract(g.one, g.sum(shares.slice(index + 1)));
    this.tanks = lane.tanks.map(({ name }, index) => ({
      name,
      volume: scope.signal(`lane.tanks[${index}].volume`),
      contents: contents[index],
      aeration: aeration[index],
      copy: kinetics.copier(scope, contents[index], aeration[index].exchanges),
      feed: g.multiply(index === 0 ? fedBy(0) : shares[index], influent),
    }));
    this.recycles = this.recyclesOf(contents);
    const feed = {
      stream: contents[contents.length - 1],
      kindOf,
      solids: this.solids,
      overflow: this.flows.effluent,
      underflow: g.add(returned, wasted),
    };
    this.settler = (lane.settler.type === "ideal" ? idealSettler : takacsSettler)(scope, feed);

    this.tanks.forEach((tank, index) => {
      const inflows: [flow: Term, stream: Stream][] = [
        [tank.feed, this.influent],
        index === 0 ? [returned, this.settler.sludge] : [this.onward(index - 1, fedBy(index - 1)), contents[index - 1]],
        ...this.recycles
          .filter(({ to }) => to === index)
          .map(({ from, flow }): [Term, Stream] => [flow, contents[from]]),
      ];
      kinetics.species.forEach((species, k) => {
        const state = states[index][k];
        const mixed = inflows.map(([flow, stream]) =>
          g.multiply(g.divide(flow, tank.volume), g.subtract(scope.in(stream, species), state.cell)),
        );
        state.slope = g.sum([
          ...mixed,
          tank.copy(kinetics.change(species)),
          tank.aeration.exchanges.get(species)?.gain ?? g.zero,
        ]);
      });
    });
  }

  private recyclesOf(contents: readonly Stream[]): Recycle[] {
    const { scope } = this;
    const { graph: g, lane, model } = scope;
    return (lane.recycles ?? []).map(({ from, to, nitrateControl }, index) => {
      const at = `lane.recycles[${index}]`;
      let flow = scope.signal(`${at}.flow`);
      if (nitrateControl) {
        const nitrate = sensed(contents[placeOf(lane, nitrateControl.tank)], nitrateOf(model), "nitrate");
        const error = g.subtract(scope.signal(`${at}.nitrateControl.setPoint`), nitrate);
        flow = g.multiply(
          flow,
          controller(scope, `the nitrate controller of recycle ${index + 1}`, `${at}.nitrateControl`, error),
        );
      }
      return { from: placeOf(lane, from), to: placeOf(lane, to), flow };
    });
  }

  /** From a tank to the next: all that has entered, with the recycles that loop over this point, less those that bypass it. */
  private onward(index: number, fed: Term): Term {
    const { scope, flows, recycles } = this;
    const g = scope.graph;
    const passing = (test: (recycle: Recycle) => boolean): Term => g.sum(recycles.filter(test).map(({ flow }) => flow));
    const bypasses = ({ from, to }: Recycle): boolean => from <= index && index < to;
    const arriving = g.sum([
      g.multiply(fed, flows.influent),
      flows.returned,
      passing(({ from, to }) => to <= index && index < from),
    ]);
    const onward = g.subtract(arriving, passing(bypasses));
    if (recycles.some(bypasses)) {
      const { name } = this.tanks[index];
      scope.guards.push({
        term: onward,
        path: `lane.recycles[${recycles.findIndex(bypasses)}].flow`,
        reason: (excess) =>
          `leads ${excess} m³/d more forward than there is, so the flow out of "${name}" would be negative`,
      });
    }
    return onward;
  }
}
