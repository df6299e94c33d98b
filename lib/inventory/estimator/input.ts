// What the estimator takes, whether it comes from files or from the stored record.
import type { Warning } from "../../base/warning";
import type { FileRecord } from "../../calibration/data/source";
import type { Quantity } from "../../measures/quantity";
import type { Tank } from "../../reactor/tank";

/** Epoch milliseconds. `to` is the first moment that no longer belongs. A missing end is open. */
export interface Span {
  from?: number;
  to?: number;
}

export interface ReactorData {
  name: string;
  tank?: Tank;
  /** With none, what the data show. */
  kind?: Tank["kind"];
  /** Outside these dates nothing is counted. With none, the reactor is taken to run for the whole period. */
  inService?: Span;
  /** Epoch milliseconds, ascending. Rows with one time share the time that they stand for. */
  time: Float64Array;
  /** In the units of QUANTITIES, with NaN for none. N2O signals here are not used: they belong in `measured`. */
  values: Partial<Record<Quantity, Float64Array>>;
  /** kgN/h, with NaN where the analyser was elsewhere. */
  measured: Float64Array;
  simulated?: boolean;
}

/** The total nitrogen that reaches the plant, in kgN/d: one figure, or the laboratory's days in order of time. */
export type NitrogenLoad =
  | { daily: number }
  | {
      time: Float64Array;
      load: Float64Array;
      /** m³/d to the plant, by which the reactors' part of the load is worked out. */
      meanFlow?: number;
    };

/** Something left out of the data or changed in them, for the report. */
export interface Exclusion extends Span {
  reactor?: string;
  text: string;
}

export interface PlantData {
  name?: string;
  timeZone: string;
  gwp: number;
  /** ± %, at 95 %, of every measured emission. */
  instrumentUncertainty: number;
  /** With none, from the first row to the last. Rows outside it are learned from, but not counted. */
  period?: Span;
  /** With none, the reactors' own `nitrogenLoad` signals serve, if all have one. */
  nitrogen?: NitrogenLoad;
  /** The part of that load which these reactors treat, from 0 to 1. With none, it is worked out or taken as all. */
  loadShare?: number;
  reactors: ReactorData[];
  exclusions?: Exclusion[];
  /** How the data were read, for the report. */
  sources?: (FileRecord & { use: string })[];
  notes?: string[];
  warnings?: Warning[];
  /** Warnings so grave that the total cannot serve as an annual figure. */
  objections?: Warning[];
}
