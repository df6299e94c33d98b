// What an inventory says. Plain JSON. Masses are kg of N2O nitrogen (kgN), and times epoch milliseconds.
import type { Result } from "../../base/result";
import type { FileRecord } from "../../calibration/data/source";
import type { Tank } from "../../reactor/tank";
import type { Interval } from "../../signals/sample";
import type { Exclusion } from "./input";

/** By what an amount rests on: an N2O reading, the other sensors, or only the days around it. */
export interface BySource {
  measured: number;
  estimated: number;
  filled: number;
}

/** The 95 % bounds hold the error of estimation alone. */
export interface InventoryTotal extends BySource {
  /** Over the time that has rows. */
  whereRecorded: Interval;
  /** With the time that has none. Its value is measured + estimated + filled. */
  wholePeriod: Interval;
  /** ± kgN of `wholePeriod`, at 95 %, from the analyser's own error. The estimates inherit it. */
  instrumentError: number;
  /** kg, of `wholePeriod`. */
  co2e: Interval;
  /** For the plant, summed over its reactors. */
  hours: BySource;
  /** Where the total nitrogen in the influent is known: that load, the emission in % of it, and the IPCC's default. */
  nitrogenLoad?: number;
  emissionFactor?: Interval;
  ipcc?: { factor: number; emitted: number; co2e: number };
}

export interface InventoryPeriod extends InventoryTotal {
  /** "2018-04" or "2018". */
  label: string;
  from: number;
  to: number;
  /** The inventory covers all of this month or year. */
  complete: boolean;
}

export interface InventoryTotals extends InventoryTotal {
  months: InventoryPeriod[];
  years: InventoryPeriod[];
  /** kgN on each of the result's `days`, and the part of that day which was measured. */
  daily: { value: number[]; lower: number[]; upper: number[]; measuredShare: number[] };
}

export interface InventoryReactor extends InventoryTotals {
  kind: Tank["kind"];
  kindReason: string;
  /** The quantities that its estimates rest on. */
  sensors: string[];
  stepMinutes: number;
  longestGapDays: number;
  /** Fractions of the emission by the process model. Absent where the sensors cannot tell the pathways apart. */
  pathways?: Record<"NN" | "ND" | "HD", Interval>;
}

export interface BackTestPeriod {
  reactors: string[];
  from: number;
  to: number;
  measured: number;
  estimate: Interval;
}

export interface BackTest {
  /** What was hidden at once: a period of one reactor, a period of all, or a reactor altogether. */
  hidden: "reactor-period" | "plant-period" | "reactor";
  /** The usual length of the real gaps, and of those that hiding left. */
  realGapDays: number;
  testedGapDays: number;
  periods: BackTestPeriod[];
  /** Nash-Sutcliffe efficiency over the hidden steps and days. Null where the readings do not vary. */
  nse: number | null;
  dailyNse: number | null;
  /** All hidden periods' estimate over their measured sum, less 1, in %. */
  totalErrorPercent: number | null;
  /** The part of the periods whose interval held the measured sum. */
  coverage: number;
}

export interface Campaign {
  reactor: string;
  /** After the period's end: the same season of the next year. */
  from: number;
  to: number;
  /** The width of the interval for `whereRecorded`, in % of it, with this campaign and those listed before it. */
  widthPercent: number;
}

export interface InventoryResult extends Result<"inventory"> {
  name?: string;
  timeZone: string;
  gwp: number;
  instrumentUncertainty: number;
  period: { from: number; to: number; label: string };
  simulated: boolean;
  plant: InventoryTotals;
  reactors: Record<string, InventoryReactor>;
  /** When each day of the period begins. */
  days: number[];
  /** Whether the measurements can support an annual figure. The reasons against it are among the warnings too. */
  annual: { supported: boolean; reasons: string[] };
  /** °C, of daily means. */
  temperature?: { period: [number, number]; measured: [number, number] };
  /** What the emission factor is relative to. */
  nitrogenBasis?: string;
  /** Absent where too little was measured to hide any of it. */
  backTest?: BackTest;
  advice: { widthPercent: number; campaigns: Campaign[] };
  exclusions: Exclusion[];
  sources: (FileRecord & { use: string })[];
  notes: string[];
}

/** kgN/h for each row of one reactor. A measured row is its own estimate. */
export interface RowEstimates {
  estimate: Float64Array;
  lower: Float64Array;
  upper: Float64Array;
}

export interface Inventory {
  result: InventoryResult;
  /** In the order of the input's reactors. */
  rows: RowEstimates[];
}
