import type { Term } from "../../../kinetics/code/graph";
import type { StateKind } from "../solver/system";
import type { LaneScope, LaneState, Stream } from "./scope";

export const LAYERS = 10;
/** From the top, counting from 0. */
export const FEED_LAYER = 4;
/** g/m³ over which settling above the feed turns from free to hindered. A jump would leave no steady state at the threshold. */
const THRESHOLD_WIDTH = 1;

export interface SettlerFeed {
  stream: Stream;
  kindOf(species: string): StateKind;
  /** The suspended solids per unit of each particulate species. */
  solids: Stream;
  /** m³/d. */
  overflow: Term;
  underflow: Term;
}

export interface Settler {
  effluent: Stream;
  sludge: Stream;
  /** g of each species that it holds. */
  held: Stream;
}

const mapped = (stream: Stream, change: (term: Term, name: string) => Term): Stream =>
  new Map([...stream].map(([name, term]) => [name, change(term, name)]));

/** It has no volume, and thickens whatever does not escape. */
export function idealSettler(scope: LaneScope, { stream, solids, overflow, underflow }: SettlerFeed): Settler {
  const g = scope.graph;
  const escaping = scope.signal("lane.settler.escaping");
  const thickening = g.add(g.one, g.divide(g.multiply(g.subtract(g.one, escaping), overflow), underflow));
  const withSolids = (factor: Term): Stream =>
    mapped(stream, (term, name) => (solids.has(name) ? g.multiply(term, factor) : term));
  scope.guards.push({
    term: g.subtract(underflow, g.number(1e-6)),
    path: "lane.settler.returnFlow",
    reason: () => "no sludge is returned or wasted, so an ideal settler has nowhere to put its solids",
  });
  return { effluent: withSolids(escaping), sludge: withSolids(thickening), held: new Map() };
}

/** g/(m²·d) from each layer to the next, by Takács's double-exponential velocity. */
function settlingFluxes(scope: LaneScope, layers: readonly Term[], feed: Term): Term[] {
  const g = scope.graph;
  const of = (key: string): Term => scope.signal(`lane.settler.settling.${key}`);
  const free = layers.map((solids) => {
    const settleable = g.subtract(solids, g.multiply(of("unsettleable"), feed));
    const decay = (key: string): Term => g.apply("exp", scope.times(-1, of(key), settleable));
    const velocity = g.multiply(of("vesilindVelocity"), g.subtract(decay("hindered"), decay("flocculant")));
    return g.multiply(solids, scope.between(velocity, g.zero, of("mostVelocity")));
  });
  return free.slice(0, -1).map((flux, layer) => {
    const limited = g.apply("min", flux, free[layer + 1]);
    if (layer >= FEED_LAYER) return limited;
    const hindrance = scope.between(
      scope.times(1 / THRESHOLD_WIDTH, g.subtract(layers[layer + 1], of("threshold"))),
      g.zero,
      g.one,
    );
    return g.add(flux, g.multiply(hindrance, g.subtract(limited, flux)));
  });
}

/** Ten layers without reactions, which hold the solutes too. */
export function takacsSettler(scope: LaneScope, feed: SettlerFeed): Settler {
  const g = scope.graph;
  const { stream, solids } = feed;
  const area = scope.signal("lane.settler.area");
  const height = scope.times(1 / LAYERS, scope.signal("lane.settler.depth"));
  const [up, down] = [feed.overflow, feed.underflow].map((flow) => g.divide(flow, area));
  const column = (species: string, kind: StateKind): LaneState[] =>
    Array.from({ length: LAYERS }, (_, layer) =>
      scope.addState(`${species} in layer ${layer + 1} of the settler`, kind, { species, layer }),
    );
  const cellsOf = (states: LaneState[]): Term[] => states.map(({ cell }) => cell);
  function move(states: LaneState[], fed: Term, fluxes: readonly Term[] = []): void {
    states.forEach((state, layer) => {
      const [velocity, from] =
        layer === FEED_LAYER
          ? [g.add(up, down), fed]
          : layer < FEED_LAYER
            ? [up, states[layer + 1].cell]
            : [down, states[layer - 1].cell];
      const settled = g.subtract(fluxes[layer - 1] ?? g.zero, fluxes[layer] ?? g.zero);
      state.slope = g.divide(g.add(g.multiply(velocity, g.subtract(from, state.cell)), settled), height);
    });
  }

  const fedSolids = scope.weighted(stream, solids);
  const keepsComposition = scope.lane.settler.composition === "layers";
  const total = fedSolids === g.zero ? [] : column("TSS", "layer");
  const fluxes = settlingFluxes(scope, cellsOf(total), fedSolids);
  move(total, fedSolids, fluxes);
  const columns = [...stream].map(([name, fed]): [string, Term[]] => {
    const settles = solids.has(name) && total.length > 0;
    if (settles && !keepsComposition)
      return [name, total.map(({ cell }) => g.multiply(cell, g.divide(fed, fedSolids)))];
    const states = column(name, settles ? "layer" : feed.kindOf(name));
    move(
      states,
      fed,
      settles ? fluxes.map((flux, layer) => g.multiply(flux, g.divide(states[layer].cell, total[layer].cell))) : [],
    );
    return [name, cellsOf(states)];
  });
  const each = (read: (layers: Term[]) => Term): Stream =>
    new Map(columns.map(([name, layers]) => [name, read(layers)]));
  return {
    effluent: each((layers) => layers[0]),
    sludge: each((layers) => layers[LAYERS - 1]),
    held: each((layers) => g.product(area, height, g.sum(layers))),
  };
}
