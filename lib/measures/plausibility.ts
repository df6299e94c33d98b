// Whether readings can be in the unit that they are said to be in, judged by their size alone.
import type { Warning } from "../base/warning";
import { figure, withUnit } from "../base/words";
import type { Magnitude } from "./magnitude";
import { QUANTITIES, type Quantity } from "./quantity";
import { findConversion } from "./units";
import { isRate, OTHER_UNITS, type Scale, type UsualRange, usualRange } from "./usual-ranges";

/** The numbers are in the product's unit (QUANTITIES), after conversion. */
export interface StatedMagnitude extends Magnitude {
  /** The unit that the source states, or "" if it states none. */
  unit: string;
}

/** Give the longest period at hand: the longer it is, the less a spell of low readings can mislead. */
export interface ReactorMagnitudes {
  quantities: Partial<Record<Quantity, StatedMagnitude>>;
  /** m³. Only one that the user gave, never an assumed one. */
  volume?: number;
  /** kgN/h to this reactor. */
  nitrogenLoad?: number;
  /** How long a period the magnitudes describe. */
  days?: number;
}

export interface PlausibilityWarning extends Warning<"implausibly-high" | "implausibly-low"> {
  quantity: Quantity;
  /** A unit in which the same numbers would be usual. */
  likelyUnit?: string;
  /** The values in that unit over the values as read. Absent for temperatures. */
  factor?: number;
}

/** Of the other units that bring the size within the range, the one that brings it nearest to the typical. */
function likeliestUnit(
  quantity: Quantity,
  written: number,
  { least, typical, most }: UsualRange,
  celsius: number | undefined,
): { unit: string; size: number } | undefined {
  const distance = (size: number): number => Math.abs(Math.log(size / typical));
  return (OTHER_UNITS[quantity] ?? [])
    .map((unit) => ({ unit, size: findConversion(quantity, unit)?.convert(written, celsius) ?? NaN }))
    .filter(({ size }) => size > Math.max(0, least) && size <= most)
    .sort((a, b) => distance(a.size) - distance(b.size))
    .at(0);
}

/** Readings that scatter about zero say that there is next to nothing, and nothing of their unit. */
const isAboutZero = ({ mean, low = mean, high = mean }: Magnitude): boolean => mean <= 0 || low < -high / 4;

function judge(
  quantity: Quantity,
  magnitude: StatedMagnitude,
  scale: Scale,
  celsius?: number,
): PlausibilityWarning | undefined {
  const { mean, high = mean, unit } = magnitude;
  const range = usualRange(quantity, unit !== "", scale);
  const conversion = findConversion(quantity, unit);
  if (!range || !conversion) return undefined;
  const size = isRate(quantity) ? mean : high;
  const isHigh = size > range.most;
  if (!isHigh && !(size < range.least)) return undefined;
  if (!isHigh && quantity !== "T" && isAboutZero(magnitude)) return undefined;
  const zero = conversion.convert(0, celsius);
  const written = (size - zero) / (conversion.convert(1, celsius) - zero);
  // In a spell of little N2O, a mix-up of grams and kilograms is too low even when put right.
  const least = quantity === "emission" ? Math.min(range.least, 999 * size) : range.least;
  const likely = likeliestUnit(quantity, written, { ...range, least }, celsius);
  // Little of something is only suspect where a slip of the unit would explain it.
  if (!isHigh && !likely) return undefined;

  const { label, unit: own } = QUANTITIES[quantity];
  const read =
    unit === "" && own !== "" ? `${figure(written)} with no unit, taken as ${own}` : withUnit(figure(written), unit);
  const level = isRate(quantity) || magnitude.high === undefined ? "averages" : "reaches";
  const finding = `${label} ${level} ${read}. That is too ${isHigh ? "high" : "low"} ${range.basis ?? "for a reactor"}.`;
  const code = isHigh ? "implausibly-high" : "implausibly-low";
  if (!likely) return { code, quantity, text: `${finding} Check its unit and the sensor.` };
  const factor = Number((likely.size / size).toPrecision(4));
  const change = factor > 1 ? `${figure(factor)} times as much` : `about ${figure(likely.size, 2)} ${own}`;
  const effect = quantity === "T" ? `${figure(likely.size)} ${own}` : change;
  return {
    code,
    quantity,
    text: `${finding} It may be in ${likely.unit}, which would make it ${effect}. If so, set that unit.`,
    likelyUnit: likely.unit,
    ...(quantity !== "T" && { factor }),
  };
}

/** At most one warning per quantity. Nothing is corrected: only the user can know the unit. */
export function checkPlausibility({
  quantities,
  volume,
  nitrogenLoad,
  days,
}: ReactorMagnitudes): PlausibilityWarning[] {
  const warnings: PlausibilityWarning[] = [];
  const believed = new Map<Quantity, number>();
  const positive = (value = 0): number | undefined => (value > 0 ? value : undefined);
  // QUANTITIES lists flows before loads and loads before emission, so each is judged only by what has passed.
  for (const quantity of new Set(["T", ...Object.keys(QUANTITIES)] as Quantity[])) {
    const magnitude = quantities[quantity];
    if (!magnitude) continue;
    const [inflow, airFlow, total, ammonium] = (["inflow", "airFlow", "nitrogenLoad", "ammoniumLoad"] as const).map(
      (name) => positive(believed.get(name)),
    );
    const scale = {
      volume: positive(volume),
      load: positive(nitrogenLoad) ?? total ?? ammonium,
      inflow,
      airFlow,
      days,
    };
    const warning = judge(quantity, magnitude, scale, believed.get("T"));
    if (warning) warnings.push(warning);
    else believed.set(quantity, magnitude.mean);
  }
  return warnings;
}
