import type { Result } from "../base/result";
import type { Quantity } from "../measures/quantity";
import type { Pathway } from "../kinetics/definition";

export type Phase = "fill" | "react" | "settle" | "draw" | "idle";
export type Flag =
  | "duplicate"
  | "retained"
  | "late"
  | "future"
  | "out-of-range"
  | "spike"
  | "stuck"
  | "stale"
  | "unreadable"
  | "excluded"
  | "room-air"
  | "zero-check"
  | "span-check"
  | "purge";

/** One reactor's sensors at one moment: what the signals node sends. */
export interface Sample {
  kind: "sample";
  reactor: string;
  /** Epoch milliseconds, on the data's clock. Rises from one sample of a reactor to the next. */
  time: number;
  /** Good readings only, in the units of QUANTITIES. */
  values: Partial<Record<Quantity, number>>;
  /** Those of `values` that repeat a slower sensor's earlier reading, and so are no new evidence. */
  carried?: Quantity[];
  /** Laboratory values that arrived after their time had passed. */
  lab?: { quantity: Quantity; time: number; value: number }[];
  /** Why a reading was kept out. */
  flags: Partial<Record<Quantity, Flag>>;
  /** Codes of what is doubtful in the readings that do count. */
  warnings?: string[];
  /** A check has changed its verdict on the readings since this time. The record's totals have the new one. */
  revises?: number;
  /** Where senders report changes only: the sample before held until this time, and this one holds from now on. */
  heldUntil?: number;
  /** Per day: the N2O transfer of a zone that has no air flow, being unaerated or surface-aerated. */
  surfaceKLa?: number;
  /** From a PLC tag, or added by the cycle node. */
  phase?: Phase;
  /** Added by the cycle node: when the current cycle began, in epoch milliseconds. */
  cycleStart?: number;
  /** The readings come from a virtual plant. */
  simulated?: boolean;
  /** The id of the import that they come from. They are no part of the plant until that is accepted. */
  trial?: string;
}

export type ReactorName = Pick<Sample, "reactor" | "simulated" | "trial">;

/** Tells a reactor from a simulation and from a trial import of the same name. */
export const labelOf = ({ reactor, simulated, trial }: ReactorName): string =>
  reactor + (simulated ? " (simulated)" : "") + (trial ? ` (trial ${trial})` : "");

/** A best estimate with its 95 % interval. */
export interface Interval {
  value: number;
  lower: number;
  upper: number;
}

/** What the soft sensor makes of one sample. Estimates are absent when it has no ground for one. */
export interface LiveEstimate extends Result<"live-estimate"> {
  sample: Sample;
  /** kgN/h. */
  emission?: Interval;
  /** kgN/h, where this sample holds an N2O reading. */
  measuredEmission?: number;
  /** mgN/L. */
  dissolvedN2O?: Interval;
  /** mgN/L. */
  nitrite?: Interval;
  /** Fractions of recent N2O production; the values sum to 1. */
  shares?: Partial<Record<Pathway, Interval>>;
  /** Emission in kgN/h at later times. */
  forecast?: (Interval & { time: number })[];
  health: "starting" | "good" | "degraded" | "no-estimate";
  /** "literature" until it has seen an N2O reading, of this reactor or of a neighbour. */
  basis: "literature" | "measured";
  /** The time of this reactor's last N2O reading before this sample or, if it has had none, of a neighbour's. */
  learnedUpTo?: number;
  /** Samples that the node has turned away since it was deployed, if any. */
  refused?: number;
}
