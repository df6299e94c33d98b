// Trees cannot extrapolate, so a reactor of another size is scaled to the best measured one before they see it.
import { mean, quantiles } from "../../numerics/summary";
import type { Tank } from "../../reactor/tank";
import { SIZE } from "./constants";
import type { Steps } from "./steps";

const FLOWS = ["airFlow", "inflow", "ammoniumLoad", "nitrogenLoad"] as const;

/** The mean while it is on, so that neither a time out of service nor a dead meter passes for a smaller tank. */
function usualFlow(values?: Float64Array): number {
  const known = values?.filter(Number.isFinite) ?? new Float64Array();
  const [high] = quantiles(known, [0.99]);
  return mean(known.filter((value) => value > high / 20));
}

/** Each reactor's size over that one's. Of its flows and its volume, the ratio nearest to 1 counts: one may be in a wrong unit. */
export function sizesOf(reactors: readonly Steps[], tanks: readonly (Tank | undefined)[]): number[] {
  const counts = reactors.map(({ measured }) => measured.filter(Number.isFinite).length);
  const signs = reactors.map(({ sensors }) => FLOWS.map((name) => usualFlow(sensors[name])));
  const volumes = tanks.map((tank) => (tank ? tank.area * tank.maxLevel : NaN));
  const reference = counts.indexOf(Math.max(...counts));
  return signs.map((own, reactor) => {
    const ofFlows = own.map((flow, k) => flow / signs[reference][k]).filter(Number.isFinite);
    const ratios = ofFlows.length > 0 ? ofFlows : [volumes[reactor] / volumes[reference] || 1];
    const logs = ratios.map((ratio) => Math.log(Math.max(1 / SIZE.most, Math.min(SIZE.most, ratio))));
    const [nearest] = logs.sort((a, b) => Math.abs(a) - Math.abs(b));
    return Math.abs(nearest) > Math.log(SIZE.alike) ? Math.exp(nearest) : 1;
  });
}

export function atUnitSize(steps: Steps, size: number): Steps {
  if (size === 1) return steps;
  const sensors = { ...steps.sensors };
  for (const name of FLOWS) if (sensors[name]) sensors[name] = sensors[name].map((flow) => flow / size);
  return { ...steps, sensors, measured: steps.measured.map((rate) => rate / size) };
}
