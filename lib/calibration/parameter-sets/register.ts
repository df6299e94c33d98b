import { InputError } from "../../base/errors";
import type { Result } from "../../base/result";
import type { Verdict } from "../diagnose/result";
import type { HoldOutTest, TestedSet } from "./hold-out-test";

/** Older versions are forgotten, unless they are in use. */
export const MOST_VERSIONS = 200;

export interface ParameterSet extends TestedSet {
  /** From 1. Version 0 stands for the model's own values. */
  version: number;
  /** When it was promoted, in epoch milliseconds. */
  date: number;
  /** Absent for a set that serves every reactor. */
  reactor?: string;
  /** The names of the experiments. */
  fittedTo: string[];
  validatedOn: string[];
  /** The data were made by a model. */
  generated: boolean;
  contest: HoldOutTest;
  verdict?: Verdict;
  /** Of the fit and its diagnosis. */
  warnings: string[];
  codedWarnings?: Result["codedWarnings"];
}

/** Plain JSON; never changed in place. */
export interface Register {
  /** Oldest first. */
  sets: ParameterSet[];
  /** Versions in the order that they were put to use. */
  stack: number[];
  /** What users who were logged in have changed, oldest first. */
  log?: { at: number; by: string; text: string }[];
}

export interface ParameterHistory extends Result<"parameter-history"> {
  action: "promoted" | "rejected" | "rolled-back" | "listed";
  /** The version now in use for the reactor concerned. */
  version: number;
  /** Newest first. */
  sets: (ParameterSet & { inUse: boolean })[];
  log?: Register["log"];
  /** Of the set that was offered. */
  contest?: HoldOutTest;
}

export const EMPTY_REGISTER: Register = { sets: [], stack: [] };

const stacked = ({ sets, stack }: Register): ParameterSet[] =>
  stack.flatMap((version) => sets.filter((set) => set.version === version));

/** A reactor's own set comes before one for all, which was never compared with it. */
export function setInUse(register: Register, reactor?: string): ParameterSet | undefined {
  const sets = stacked(register);
  return sets.findLast((set) => set.reactor === reactor) ?? sets.findLast((set) => set.reactor === undefined);
}

/** Every reactor that has had a set of its own, after `undefined` for all others. */
export function scopesOf({ sets }: Register): (string | undefined)[] {
  return [...new Set([undefined, ...sets.map(({ reactor }) => reactor)])];
}

export function versionsInUse(register: Register): number[] {
  return [...new Set(scopesOf(register).flatMap((reactor) => setInUse(register, reactor)?.version ?? []))];
}

export function setNumbered({ sets }: Register, version: unknown): ParameterSet {
  const set = sets.find((one) => one.version === version);
  if (set) return set;
  const newest = sets.length > 0 ? `The newest is ${sets[sets.length - 1].version}.` : "None has been promoted yet.";
  throw new InputError("msg.version", `there is no version ${JSON.stringify(version)}. ${newest}`);
}

export function promote(register: Register, set: Omit<ParameterSet, "version">): Register {
  const version = (register.sets.at(-1)?.version ?? 0) + 1;
  const grown = { sets: [...register.sets, { ...set, version }], stack: [...register.stack, version] };
  const inUse = versionsInUse(grown);
  const sets = grown.sets.filter((one) => one.version > version - MOST_VERSIONS || inUse.includes(one.version));
  return { sets, stack: stacked({ ...grown, sets }).map((one) => one.version) };
}

/** The set that came into use last: of all, or of those that serve one reactor. */
export function latestSet(register: Register, reactor?: string): ParameterSet | undefined {
  return reactor === undefined ? stacked(register).at(-1) : setInUse(register, reactor);
}

/** Takes a set out of use, which brings back the one before it. */
export function withdraw(register: Register, { version }: ParameterSet): Register {
  return { ...register, stack: register.stack.filter((other) => other !== version) };
}

/** Puts a stored version to use again. A roll-back then undoes that. */
export function restore(register: Register, set: ParameterSet): Register {
  return { ...register, stack: [...withdraw(register, set).stack, set.version] };
}
