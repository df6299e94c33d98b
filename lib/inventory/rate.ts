// What one sample says of the emission and of the nitrogen that it is compared with.
import { HOUR, MINUTE } from "../measures/time-zone";
import { gasTransfer } from "../reactor/gas-transfer";
import { DEFAULT_TANK, type Tank } from "../reactor/tank";
import type { Interval, LiveEstimate, Sample } from "../signals/sample";
import { measuredEmission } from "../signals/measured-emission";
import { READING_WARNINGS } from "../signals/warnings";
import type { TotalSettings } from "../record/rules";

/** Reasons to distrust a total. They are stored with it by key. */
const OWN_WARNINGS = {
  simulated: "The total holds simulated readings.",
  literature: "The total holds estimates that rest on literature values, with no N2O reading to correct them.",
  degraded: "The total holds estimates made while the soft sensor was starting or lacked sensors.",
  geometry: `Dissolved N2O was converted for an assumed tank of ${DEFAULT_TANK.area} m². Give its size in the plant node.`,
  surface: "The zone has no air flow, so its emission is dissolved N2O times the surface kLa. Check that kLa.",
  bubbles: "Off-gas is measured only while air flows, so what leaves the still surface is not counted.",
  held: "An N2O reading was held for over an hour, for want of a newer one.",
  zone: "The time zone was changed, so this period is longer or shorter than its name says.",
  silent:
    "The N2O signal read exactly zero, or like room air, for 12 h of aeration, or three days. Check that the analyser works.",
  frozen: "An N2O signal was stuck. Until that was found, its frozen value counted as measured.",
  airless: "The air flow read zero for over 6 h while the tank kept its oxygen. Check the air meter.",
  excluded: "Readings were excluded by a correction. That time is estimated, or else a gap.",
  outdated:
    "The total holds estimates from before a correction, or for another tank. No soft sensor has made new ones.",
  conflict: "A sensor sent different values for one time. The first counts, unless the other came after a reset.",
  "two-sensors":
    "Two sensors gave N2O or air flow for this reactor, and the first is counted. Check that they are not of two tanks.",
  bypassed:
    "The flow changes this reactor's samples, but readings that came late count as they were sent. A correction would hold for all.",
  "out-of-service": "N2O was read while the reactor was out of service, and is not counted. Check its dates.",
  "format-1":
    "The total holds sums from an earlier release, which kept no readings. They cannot be corrected; an import of that time replaces them.",
  retention: "The total holds sums whose readings were deleted at the set age. They can no longer be corrected.",
} as const;
export type TotalWarning = keyof typeof OWN_WARNINGS | keyof typeof READING_WARNINGS;
export const TOTAL_WARNINGS: Record<TotalWarning, string> = { ...OWN_WARNINGS, ...READING_WARNINGS };

/** From the best to the least good. */
export const LOAD_BASES = {
  measured: "the measured total nitrogen load",
  inflow: "the inflow at a set total nitrogen concentration",
  fixed: "a set total nitrogen load",
  ammonium: "the measured ammonium load",
} as const;
export type LoadBasis = keyof typeof LOAD_BASES;

/** What a total needs of the soft sensor's result. */
export type RateEstimate = Pick<LiveEstimate, "emission" | "basis" | "health"> & { outdated?: boolean };

export interface Rate extends Interval {
  source: "measured" | "estimated";
  warnings: TotalWarning[];
}

/** Far more than a still surface gives, so a tank with no air meter needs none. */
export const isSurfaceAerated = ({ surfaceKLa }: Tank): boolean => surfaceKLa >= 10;

/** kgN/h that the bubbles and the surface take from the dissolved N2O. */
function stripped({ values, flags, surfaceKLa: own }: Sample, tank: Tank, peakAirFlow: number): number | undefined {
  const isSurfaceOnly = own !== undefined || (isSurfaceAerated(tank) && peakAirFlow === 0 && !flags?.airFlow);
  const { S_N2O, airFlow = isSurfaceOnly ? 0 : undefined, T = tank.temperature, level = tank.maxLevel } = values;
  if (S_N2O === undefined || airFlow === undefined) return undefined;
  const volume = tank.area * level;
  if (volume === 0) return 0;
  const { area, kLaFactor } = tank;
  const surfaceKLa = own ?? tank.surfaceKLa;
  const { loss, gain } = gasTransfer("S_N2O", { T, airFlow, volume, area, kLaFactor, surfaceKLa });
  return (Math.max(0, loss * S_N2O - gain) * volume) / 1000 / 24;
}

/** A reading of a slow analyser outranks the soft sensor's estimate for this long. */
const FRESH = 10 * MINUTE;

export const N2O_SIGNALS = ["emission", "offGasN2O", "S_N2O"] as const;

/** Whether the sample holds a new N2O reading of any kind. */
export const readsN2O = ({ values, carried }: Sample): boolean =>
  N2O_SIGNALS.some((name) => values[name] !== undefined && !carried?.includes(name));

/** What the samples before tell of this one. */
export interface Past {
  /** The time since the last new N2O reading. */
  age: number;
  /** m³/h: the most air of the last days. */
  peakAirFlow: number;
}

/** An air meter seldom reads exactly zero, so up to this part of the peak counts as no air. */
const STILL = 0.02;
export const isAerated = ({ values }: Sample, peakAirFlow: number): boolean =>
  (values.airFlow ?? 0) > STILL * peakAirFlow;

/** In kgN/h. A gas reading goes first, then stripping from a liquid probe, then the soft sensor's estimate. */
export function rateOf(
  sample: Sample,
  estimate: RateEstimate | undefined,
  { age, peakAirFlow }: Past,
  settings: TotalSettings,
): Rate | undefined {
  const marks: TotalWarning[] = sample.simulated ? ["simulated"] : [];
  const spread = settings.measuredUncertainty / 100;
  const measured = (value: number, warning?: TotalWarning): Rate => {
    if (warning) marks.push(warning);
    if (age > HOUR) marks.push("held");
    return { value, lower: value * (1 - spread), upper: value * (1 + spread), source: "measured", warnings: marks };
  };
  const gas = measuredEmission(sample, { celsius: settings.tank?.temperature, carried: true });
  // From a sender of changes, no news is a reading too.
  if (age <= FRESH || sample.heldUntil !== undefined || !estimate?.emission) {
    // Without air, an off-gas analyser sees nothing of what leaves the surface.
    const isBlind = sample.values.emission === undefined && !isAerated(sample, peakAirFlow);
    if (gas !== undefined && !isBlind) return measured(gas);
    const liquid = stripped(sample, settings.tank ?? DEFAULT_TANK, peakAirFlow);
    if (liquid !== undefined && sample.values.airFlow === undefined) marks.push("surface");
    if (liquid !== undefined) return settings.tank ? measured(liquid) : measured(liquid, "geometry");
  }
  if (!estimate?.emission) return gas === undefined ? undefined : measured(gas, "bubbles");
  if (estimate.basis === "literature") marks.push("literature");
  if (estimate.health !== "good") marks.push("degraded");
  if (estimate.outdated) marks.push("outdated");
  const { value, lower, upper } = estimate.emission;
  return { value, lower, upper, source: "estimated", warnings: marks };
}

/** kgN/h on each basis that this sample allows. */
export function loadsOf({ values }: Sample, settings: TotalSettings): [LoadBasis, number][] {
  const { influentNitrogen, dailyNitrogenLoad } = settings;
  const { nitrogenLoad, inflow, ammoniumLoad } = values;
  const loads: [LoadBasis, number][] = [];
  if (nitrogenLoad !== undefined) loads.push(["measured", nitrogenLoad]);
  if (inflow !== undefined && influentNitrogen) loads.push(["inflow", (inflow * influentNitrogen) / 1000]);
  if (dailyNitrogenLoad) loads.push(["fixed", dailyNitrogenLoad / 24]);
  if (ammoniumLoad !== undefined) loads.push(["ammonium", ammoniumLoad]);
  return loads;
}
