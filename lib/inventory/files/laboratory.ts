import type { LaboratoryReadings } from "../../calibration/data/plant-readings";
import { mean } from "../../numerics/summary";
import type { NitrogenLoad } from "../estimator/input";

/** The whole plant's load on the days that have one, or a flow and a concentration. A later file overrules a day. */
export function laboratoryLoad(laboratories: readonly LaboratoryReadings[]): NitrogenLoad | undefined {
  const [loads, flows] = [new Map<number, number>(), new Map<number, number>()];
  for (const { time, quantities, reactor } of laboratories) {
    if (reactor !== undefined) continue;
    const { influentFlow, influentNitrogen, influentNitrogenLoad } = quantities;
    for (const [row, at] of time.entries()) {
      const [flow, given] = [influentFlow?.[row] ?? NaN, influentNitrogenLoad?.[row] ?? NaN];
      const load = given > 0 ? given : (flow * (influentNitrogen?.[row] ?? NaN)) / 1000;
      if (flow > 0) flows.set(at, flow);
      if (load > 0) loads.set(at, load);
    }
  }
  if (loads.size === 0) return undefined;
  const time = Float64Array.from(loads.keys()).sort();
  return {
    time,
    load: time.map((at) => loads.get(at) ?? NaN),
    ...(flows.size > 0 && { meanFlow: mean([...flows.values()]) }),
  };
}
