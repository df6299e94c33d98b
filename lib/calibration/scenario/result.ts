import type { Result } from "../../base/result";
import type { Warning } from "../../base/warning";
import type { GridAxis, ScenarioJob } from "./job";
import type { Labelled } from "./settings";

/** The value at the best-guess parameters, with the central 95 % over the samples where there are any. */
export interface Figure {
  value: number;
  lower?: number;
  upper?: number;
}

export interface ScenarioPoint {
  settings: Record<string, number>;
  /** A figure is absent where it has no meaning, such as a share of no N2O. */
  figures: Record<string, Figure>;
  /** Why the point has no figures. */
  fault?: string;
  /** The plant was still changing when the run ended. */
  unsettled?: true;
  /** The share of samples, 0 to 1, whose effluent meets the limits. A failed run does not. */
  chance?: number;
  meetsLimit?: boolean;
  /** Of a lane at this setting, such as a washout. */
  warnings?: Warning[];
}

export interface ScenarioResult extends Result<"scenario"> {
  mode: ScenarioJob["mode"];
  axes: (Labelled & GridAxis)[];
  /** The figures that the points hold, the main one first. */
  outputs: (Labelled & { name: string })[];
  /** The first axis runs fastest. */
  points: ScenarioPoint[];
  /** The plant as it is described, and the point with the least CO2e that meets the limit. */
  current?: ScenarioPoint;
  best?: ScenarioPoint;
  /** kg CO2e/d from `current` to `best`, sample by sample. */
  saving?: Figure;
  /** The change to make: of the points that meet the limits and save CO2e over the whole interval, the one that saves most. */
  recommended?: { point: ScenarioPoint; saving: Figure };
  /** The places in `points` of those that no other beats in CO2e, ammonium, total nitrogen and energy at once. */
  tradeOff?: number[];
  /** Whether none, some or all of the uncertain parameters were fitted to data. */
  basis: "literature" | "partly-fitted" | "fitted";
  samples: number;
  failedRuns: number;
  seed: number;
}
