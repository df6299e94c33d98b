import type { Band } from "../../numerics/band";
import { standardNormal } from "../../numerics/distributions";
import { mean } from "../../numerics/summary";
import type { ObservedSeries } from "../estimate/observations";
import { noiseOf } from "../misfit";

/** How well a 95 % band holds one series of measurements (Li et al. 2011). */
export interface Reliability {
  /** The share of readings inside the band. */
  pci: number;
  /** The mean of the band's width over the reading. Null if no reading is clear of zero. */
  aril: number | null;
  /** (1 − |PCI − 0.95|) / ARIL; larger is better. Null for a band without width. */
  puci: number | null;
  /** The share inside once the readings' own noise is added to the band. Without a sigma, the noise is estimated from the readings' scatter. */
  pciWithNoise?: number;
}

/** Of the largest reading. Dividing by a smaller one would let the noise around zero decide ARIL. */
const NEAR_ZERO = 0.01;

/** `bands` has one entry per reading. */
export function reliabilityOf(
  { values, sigma }: Pick<ObservedSeries, "values" | "sigma">,
  bands: readonly Band[],
): Reliability {
  const z = standardNormal.quantile(0.975);
  const scatter = noiseOf([{ observed: values, simulated: bands.map(({ median }) => median) }]);
  const shareInside = (noise: number): number =>
    mean(
      values.map((value, i) => {
        const { lower, median, upper } = bands[i];
        const reach = Math.hypot((value < median ? lower : upper) - median, noise * (sigma?.[i] ?? scatter));
        return Math.abs(value - median) <= reach ? 1 : 0;
      }),
    );
  const least = NEAR_ZERO * values.reduce((largest, value) => Math.max(largest, Math.abs(value)), 0);
  const widths = values.flatMap((value, i) =>
    Math.abs(value) > least ? (bands[i].upper - bands[i].lower) / Math.abs(value) : [],
  );
  const pci = shareInside(0);
  const aril = widths.length > 0 ? mean(widths) : null;
  return {
    pci,
    aril,
    puci: aril ? (1 - Math.abs(pci - 0.95)) / aril : null,
    pciWithNoise: shareInside(z),
  };
}
