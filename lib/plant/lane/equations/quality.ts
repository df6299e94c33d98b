// Sums of components, as a laboratory reports them and as the IWA benchmark defines them.
import type { Term } from "../../../kinetics/code/graph";
import { type Balance, continuityOf } from "../../../kinetics/continuity/check";
import { biomassOf, codOf, DINITROGEN, hasContents, isDegradable, nitrateOf } from "../composition";
import type { LaneBalances } from "./balances";
import type { Stream } from "./scope";

const BOD_PER_COD = 0.25;
/** The part of biomass that decay leaves degradable. */
const DEGRADABLE_BIOMASS = 0.92;

export const QUALITY_UNITS = {
  TSS: "mg/L",
  COD: "mg/L",
  BOD5: "mg/L",
  ammonium: "mgN/L",
  nitrite: "mgN/L",
  nitrate: "mgN/L",
  N2O: "mgN/L",
  TKN: "mgN/L",
  totalNitrogen: "mgN/L",
} as const;
export type Quality = keyof typeof QUALITY_UNITS;

export function contentsOf(
  { scope, kinetics, tanks }: LaneBalances,
  balance: Balance,
  counts: (name: string) => boolean = () => true,
): Stream {
  const names = [...scope.model.components.keys()].filter(counts);
  return new Map(names.map((name) => [name, tanks[0].copy(kinetics.content(name, balance))]));
}

/** Each measure as weights on the components. One that the model cannot give is left out. */
export function qualityWeights(balances: LaneBalances): Map<Quality, Stream> {
  const { model, graph: g } = balances.scope;
  const weights = new Map<Quality, Stream>([["TSS", balances.solids]]);
  for (const [quality, name = ""] of [
    ["ammonium", "S_NH"],
    ["nitrite", "S_NO2"],
    ["nitrate", nitrateOf(model)],
    ["N2O", "S_N2O"],
  ] as const) {
    if (model.components.has(name)) weights.set(quality, new Map([[name, g.one]]));
  }
  if (!hasContents(model, "cod")) return weights;
  const organic = contentsOf(balances, "cod", (name) => codOf(model, name) > 0);
  const biomass = biomassOf(model);
  const degradable = (name: string): number =>
    biomass.includes(name) ? DEGRADABLE_BIOMASS : Number(isDegradable(model, name));
  weights.set("COD", organic);
  weights.set(
    "BOD5",
    new Map([...organic].map(([name, cod]) => [name, balances.scope.times(BOD_PER_COD * degradable(name), cod)])),
  );
  if (!hasContents(model, "nitrogen")) return weights;
  weights.set(
    "TKN",
    contentsOf(balances, "nitrogen", (name) => codOf(model, name) >= 0),
  );
  return weights.set(
    "totalNitrogen",
    contentsOf(balances, "nitrogen", (name) => name !== DINITROGEN),
  );
}

type BalanceTerm = "influent" | "effluent" | "waste" | "air" | "declared" | "settling" | "held" | "settled";

/** Where the nitrogen or COD of a lane goes: rates in g/d, and amounts in g. */
export function balanceTerms(balances: LaneBalances, balance: Balance): Record<BalanceTerm, Term> {
  const { scope, kinetics, tanks, flows, settler, solids } = balances;
  const g = scope.graph;
  const all = contentsOf(balances, balance);
  const inWater = contentsOf(balances, balance, (name) => name !== DINITROGEN);
  const gas = contentsOf(balances, balance, (name) => name === DINITROGEN);
  const inSolids = contentsOf(balances, balance, (name) => solids.has(name));
  const load = (flow: Term, stream: Stream, weights: Stream): Term => g.multiply(flow, scope.weighted(stream, weights));
  const leaving = (weights: Stream): Term =>
    g.add(load(flows.effluent, settler.effluent, weights), load(flows.wasted, settler.sludge, weights));
  const overTanks = (perVolume: (tank: (typeof tanks)[number]) => Term): Term =>
    g.sum(tanks.map((tank) => g.multiply(tank.volume, perVolume(tank))));

  const single = kinetics.single.scope.graph;
  const declared = continuityOf(scope.model).flatMap((row, index) =>
    ["declared", "rounded"].includes(row[balance].state) ? [...kinetics.single.reactions[index].changes] : [],
  );
  const made = single.sum(declared.map(([name, change]) => single.multiply(change, kinetics.content(name, balance))));
  const stripped = overTanks((tank) => scope.weighted(outwardOf(balances, tank), all));
  const last = tanks[tanks.length - 1].contents;
  const fedSolids = load(g.add(flows.influent, flows.returned), last, inSolids);
  return {
    influent: load(flows.influent, balances.influent, all),
    effluent: load(flows.effluent, settler.effluent, inWater),
    waste: load(flows.wasted, settler.sludge, inWater),
    air: g.add(stripped, leaving(gas)),
    declared: g.negate(overTanks(({ copy }) => copy(made))),
    settling: g.subtract(fedSolids, g.add(leaving(inSolids), load(flows.returned, settler.sludge, inSolids))),
    held: g.add(
      overTanks(({ contents }) => scope.weighted(contents, all)),
      scope.weighted(settler.held, all),
    ),
    settled: scope.weighted(settler.held, inSolids),
  };
}

/** The net flux of each gas out of a tank's water, in mg/(L·d). */
export function outwardOf(
  { scope, kinetics }: LaneBalances,
  { aeration, copy }: LaneBalances["tanks"][number],
): Stream {
  const g = scope.graph;
  const dissolved = (gas: string): Term => copy(kinetics.single.scope.named(gas));
  return new Map(
    [...aeration.exchanges].map(([gas, { loss, gain }]) => [gas, g.subtract(g.multiply(loss, dissolved(gas)), gain)]),
  );
}
