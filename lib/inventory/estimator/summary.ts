// An inventory in sentences.
import { counted, figure, percent } from "../../base/words";
import { formatTime } from "../../measures/time-zone";
import type { Interval } from "../../signals/sample";
import type { Span } from "./input";
import type { BackTest, InventoryResult } from "./result";

export const range = ({ lower, upper }: Interval, scale = 1): string =>
  `${figure(lower * scale)} to ${figure(upper * scale)}`;

/** By the first and the last day. */
export function spanWords({ from, to }: Required<Span>, zone: string): string {
  const [first, last] = [from, to - 1].map((time) => formatTime(time, zone, "day"));
  return first === last ? first : `${first} to ${last}`;
}

export function backTestWords({ periods, totalErrorPercent, nse, coverage }: BackTest): string {
  const error = totalErrorPercent ?? 0;
  const total = `${Math.abs(error).toFixed(1)} % too ${error < 0 ? "low" : "high"}`;
  const efficiency = nse === null ? "" : `, with a Nash-Sutcliffe efficiency of ${nse.toFixed(2)}`;
  return `In the back-test, ${counted(periods.length, "measured period")} were hidden in turn. Their sum came out ${total}${efficiency}, and ${percent(coverage)} of them lay within their interval.`;
}

export function summaryOf(result: Omit<InventoryResult, "summary">): string[] {
  const { plant, period, annual, backTest, advice, timeZone } = result;
  const { wholePeriod, co2e, emissionFactor, ipcc } = plant;
  const share = (mass: number): string => percent(wholePeriod.value > 0 ? mass / wholePeriod.value : 0);
  const [next] = advice.campaigns;
  return [
    `${figure(wholePeriod.value)} kg N2O-N (95 % interval ${range(wholePeriod)}) from ${counted(Object.keys(result.reactors).length, "reactor")}, ${period.label}.`,
    annual.supported
      ? "The measurements can support an annual figure."
      : "The measurements cannot support an annual figure. The warnings say why.",
    `That is ${figure(co2e.value / 1000)} t CO2e (${range(co2e, 1e-3)}), at a GWP of ${result.gwp}.`,
    `Of it, ${share(plant.measured)} was measured, ${share(plant.estimated)} estimated from the other sensors, and ${share(plant.filled)} filled where all sensors were silent.`,
    `The analyser's own error, taken as ±${figure(result.instrumentUncertainty)} % or ±${figure(plant.instrumentError)} kg N2O-N, is not in the interval.`,
    ...(emissionFactor && ipcc
      ? [
          `The emission factor is ${figure(emissionFactor.value)} % (${range(emissionFactor)}) of total nitrogen. The IPCC's default of ${ipcc.factor} % would give ${figure(ipcc.emitted)} kg N2O-N.`,
        ]
      : []),
    ...(backTest ? [backTestWords(backTest)] : []),
    ...(next
      ? [
          `Measuring ${next.reactor} as well, ${spanWords(next, timeZone)}, would narrow the interval of a year like this from ${figure(advice.widthPercent, 2)} % to ${figure(next.widthPercent, 2)} % of the recorded total.`,
        ]
      : []),
  ];
}
