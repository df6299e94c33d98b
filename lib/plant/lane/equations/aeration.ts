import { termFromSyntax } from "../../../kinetics/code/from-syntax";
import type { Term } from "../../../kinetics/code/graph";
import { oxygenSolubility } from "../../../measures/oxygen";
import type { Exchange } from "../../../reactor/engine/balances";
import { type Gas, kLaRatio, TRANSFER_FORMULAS } from "../../../reactor/gas-transfer";
import { gasesOf } from "../composition";
import { MIXING } from "../defaults";
import { aeratorOf, placeOf } from "../lane";
import { controller, sensed } from "./control";
import type { LaneScope, Stream } from "./scope";

const WARMING = Math.log(1.024);

export interface Aeration {
  /** Oxygen's, per day. */
  kLa: Term;
  /** m³/h, where the tank has diffusers. */
  airFlow?: Term;
  exchanges: Map<string, Exchange>;
  /** kWh/d. */
  energy: Term;
  mixing: Term;
}

/** A single tank's formulas of gas transfer, for this tank at this air flow. */
function formulasFor(scope: LaneScope, gas: Gas, at: string, airFlow: Term): (name: string) => Term {
  const g = scope.graph;
  const volume = scope.signal(`${at}.volume`);
  const area = g.divide(volume, scope.signal(`${at}.depth`, g.one));
  const terms = new Map(Object.entries({ T: scope.signal("inputs.T"), airFlow, volume, area }));
  const termOf = (name: string): Term => terms.get(name) ?? scope.signal(`lane.${name}`);
  for (const [name, formula] of TRANSFER_FORMULAS.get(gas) ?? []) {
    const isGiven = gas === "S_O2" && name === "saturation" && scope.has("lane.oxygenSaturation");
    terms.set(name, isGiven ? scope.signal("lane.oxygenSaturation") : termFromSyntax(g, formula, termOf));
  }
  return termOf;
}

function byDiffusers(scope: LaneScope, at: string, airFlow: Term): Omit<Aeration, "mixing"> {
  const exchanges = gasesOf(scope.model).map((gas): [string, Exchange] => {
    const termOf = formulasFor(scope, gas, at, airFlow);
    return [gas, { loss: termOf("loss"), gain: termOf("gain") }];
  });
  const energy = scope.times(24 / 1000, airFlow, scope.signal(`${at}.depth`), scope.signal("lane.blowerEnergy"));
  return { kLa: formulasFor(scope, "S_O2", at, airFlow)("kLa"), airFlow, exchanges: new Map(exchanges), energy };
}

/** A given kLa, or surface aerators: the other gases follow oxygen by their diffusivities, against open air. */
function byKLa(scope: LaneScope, at: string, supply: Term, isPower: boolean): Omit<Aeration, "mixing"> {
  const g = scope.graph;
  const saturation = (gas: Gas): Term => formulasFor(scope, gas, at, g.zero)("saturation");
  /** The kLa that a kWh/d buys, times the saturation at which the efficiency holds. */
  const bought = g.divide(scope.times(1000, scope.signal("lane.aerationEfficiency")), scope.signal(`${at}.volume`));
  const warming = g.apply("exp", scope.times(WARMING, g.subtract(scope.signal("inputs.T"), g.number(20))));
  const energy = isPower ? scope.times(24, supply) : g.divide(g.multiply(supply, saturation("S_O2")), bought);
  const nominal = isPower ? scope.times(1 / oxygenSolubility(20), energy, bought, warming) : supply;
  const kLa = g.multiply(nominal, scope.signal("lane.kLaFactor"));
  const exchanges = gasesOf(scope.model).map((gas): [string, Exchange] => {
    const surface = scope.times(kLaRatio(gas), scope.signal("lane.surfaceKLa"));
    const loss = gas === "S_O2" ? kLa : g.apply("max", scope.times(kLaRatio(gas) / kLaRatio("S_O2"), kLa), surface);
    return [gas, { loss, gain: g.multiply(loss, saturation(gas)) }];
  });
  return { kLa, exchanges: new Map(exchanges), energy };
}

/** Turns a tank's own oxygen set-point into the one that the ammonium controller asks for. */
function ammoniumControl(scope: LaneScope, contents: readonly Stream[]): (setPoint: Term) => Term {
  const { graph: g, lane } = scope;
  if (!lane.ammoniumControl) return (setPoint) => setPoint;
  const path = "lane.ammoniumControl";
  const ammonium = sensed(contents[placeOf(lane, lane.ammoniumControl.tank)], "S_NH", "S_NH");
  const share = controller(
    scope,
    "the ammonium controller",
    path,
    g.subtract(ammonium, scope.signal(`${path}.setPoint`)),
  );
  return (setPoint) => {
    const least = g.apply("min", scope.signal(`${path}.leastOxygen`), setPoint);
    return g.add(least, g.multiply(share, g.subtract(setPoint, least)));
  };
}

/** Each tank's gas transfer and power, under its controllers. */
export function aerationOf(scope: LaneScope, contents: readonly Stream[]): Aeration[] {
  const g = scope.graph;
  const cascaded = ammoniumControl(scope, contents);
  return scope.lane.tanks.map((tank, index) => {
    const at = `lane.tanks[${index}]`;
    const aerator = aeratorOf(tank);
    const isOn = scope.signal(`${at}.intermittent`, g.one);
    let supply = g.multiply(isOn, scope.signal(`${at}.${aerator}`));
    if (tank.oxygenSetPoint !== undefined) {
      const error = g.subtract(cascaded(scope.signal(`${at}.oxygenSetPoint`)), sensed(contents[index], "S_O2", "S_O2"));
      supply = g.multiply(
        supply,
        controller(scope, `the oxygen controller of "${tank.name}"`, "lane.oxygenControl", error, isOn),
      );
    }
    const aeration =
      aerator === "airFlow" ? byDiffusers(scope, at, supply) : byKLa(scope, at, supply, aerator === "power");
    const isStirred = g.subtract(g.one, g.apply("step", g.subtract(aeration.kLa, g.number(MIXING.belowKLa))));
    return { ...aeration, mixing: scope.times(24 * MIXING.power, isStirred, scope.signal(`${at}.volume`)) };
  });
}
