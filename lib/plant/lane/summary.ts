import { counted, figure, listed, percent } from "../../base/words";
import { LANE_DEFAULTS } from "./defaults";
import type { LanePerformance } from "./performance";
import type { LanePlant } from "./sources";

const EFFLUENT_WORDS = { ammonium: "ammonium", totalNitrogen: "total nitrogen", COD: "COD", TSS: "solids" } as const;

function emissionWords(n2o: NonNullable<LanePerformance["n2o"]>): string[] {
  const factor =
    n2o.ofInfluentNitrogen === undefined ? "" : `, or ${figure(n2o.ofInfluentNitrogen)} % of the influent's nitrogen`;
  const [[name, { emitted }], ...others] = Object.entries(n2o.tanks).sort(([, a], [, b]) => b.emitted - a.emitted);
  const shares = Object.entries(n2o.shares).map(
    ([pathway, share]) => `${pathway} ${percent(Math.round(1000 * share) / 1000)}`,
  );
  return [
    `N2O to the air: ${figure(n2o.emitted)} kgN/d${factor}.${others.length > 0 && emitted > 0 ? ` "${name}" emits most, ${figure(emitted)} kgN/d.` : ""}`,
    ...(shares.length > 0 ? [`N2O emitted, by pathway: ${shares.join(", ")}.`] : []),
  ];
}

/** `period` is that of the means; a steady state has none. */
export function summaryOf(
  { effluent, energy, n2o, co2e }: LanePerformance,
  job: LanePlant & { gridIntensity?: number },
  period?: string,
): string[] {
  const means = Object.entries(EFFLUENT_WORDS).flatMap(([name, word]) => {
    const value = effluent[name as keyof typeof EFFLUENT_WORDS];
    return value === undefined ? [] : `${word} ${figure(value)}`;
  });
  const grid = job.gridIntensity === undefined ? `an assumed ${LANE_DEFAULTS.gridIntensity}` : job.gridIntensity;
  return [
    ...(n2o ? emissionWords(n2o) : []),
    ...(means.length > 0 ? [`Effluent in mg/L: ${listed(means)}.`] : []),
    `Energy: ${figure(energy.aeration)} kWh/d for aeration, ${figure(energy.pumping)} for pumping and ${figure(energy.mixing)} for mixing.`,
    co2e.total === undefined
      ? `The power stands for ${figure(co2e.power)} kg CO2e/d, at ${grid} kg/kWh. The model has no N2O to add to that.`
      : `N2O and power together: ${figure(co2e.total)} kg CO2e/d, of which power is ${figure(co2e.power)} at ${grid} kg/kWh.`,
    `${period ? `These are means ${period}, in` : "This is the steady state of"} a lane of ${counted(job.lane.tanks.length, "tank")}.`,
  ];
}
