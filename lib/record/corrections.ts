// What can be corrected. A correction is a fact like a reading: it is added, and undone by adding another.
import { z } from "zod";
import { check } from "../base/check";
import { InputError } from "../base/errors";
import { unknownName } from "../base/names";
import { QUANTITIES, type Quantity } from "../measures/quantity";
import { conversionFor } from "../measures/units";
import { joinedTank, nameSchema, tankFieldsSchema, type Plant } from "../plant/definition";
import { momentOf, momentSchema } from "../plant/moment";
import { keyOf } from "./facts";
import type { Reactors } from "./reactors";

export const signature = {
  reason: z.string().trim().max(2000).default(""),
  /** Who asks for it. */
  by: z.string().trim().max(200).optional(),
};
const quantity = z.enum(Object.keys(QUANTITIES) as Quantity[]);
const reactor = nameSchema;
const importId = z.string().trim().min(1).max(64);
const period = { from: momentSchema.optional(), to: momentSchema.optional() };
/** "live", or the id of an import. With none, the correction holds for readings from anywhere. */
const source = importId.optional();
const of = <Action extends string, Shape extends z.ZodRawShape>(action: Action, shape: Shape) =>
  z.strictObject({ action: z.literal(action), ...shape, ...signature });

const SCHEMAS = {
  exclude: of("exclude", { reactor, quantity: quantity.optional(), from: momentSchema, to: period.to, source }),
  rescale: of("rescale", {
    reactor,
    quantity,
    factor: z.number().positive().default(1),
    offset: z.number().default(0),
    ...period,
    source,
  }),
  unit: of("unit", { reactor, quantity, unit: z.string().trim().min(1).max(60), ...period, source }),
  tank: of("tank", { reactor, tank: tankFieldsSchema, ...period }),
  nitrogen: of("nitrogen", {
    reactor,
    influentNitrogen: z.number().positive().optional(),
    dailyNitrogenLoad: z.number().positive().optional(),
    ...period,
  }),
  rename: of("rename", { reactor, name: nameSchema }),
  merge: of("merge", { reactor, into: nameSchema }),
  retire: of("retire", { reactor, from: momentSchema }),
  ignore: of("ignore", { reactor }),
  accept: of("accept", { import: importId, reactors: z.record(nameSchema, nameSchema).optional() }),
  remove: of("remove", { import: importId }),
  undo: of("undo", { change: z.int().positive() }),
};

export const CORRECTIONS = Object.keys(SCHEMAS) as (keyof typeof SCHEMAS)[];
export type Correction = z.input<(typeof SCHEMAS)[keyof typeof SCHEMAS]>;
type Checked = z.output<(typeof SCHEMAS)[keyof typeof SCHEMAS]>;

type Resolved<One> = One extends unknown
  ? Omit<One, "from" | "to" | "reason" | "by"> & {
      from?: number;
      to?: number;
      /** The keys of the reactors that it was made for, which outlast their names. */
      targets: string[];
    }
  : never;

/** A change as it is stored. */
export type Detail =
  | Resolved<Checked>
  | { action: "settings"; plant: Plant }
  /** Older data were sent again after a reset. Rows stored `after` that revision overrule earlier ones for the same time. */
  | { action: "replay"; reactor: string; targets: string[]; after: number };
export type DetailOf<Action extends Detail["action"]> = Extract<Detail, { action: Action }>;

export interface Change {
  change: number;
  revision: number;
  at: number;
  by: string;
  reason: string;
  detail: Detail;
}

/** The numbers of the changes that are undone. Undoing an undo brings its change back. */
export function undoneIn(changes: readonly Change[]): Set<number> {
  const undone = new Set<number>();
  for (const { change, detail } of changes.toReversed()) {
    if (detail.action === "undo" && !undone.has(change)) undone.add(detail.change);
  }
  return undone;
}

function refuse(field: string, reason: string): never {
  throw new InputError(field, reason);
}

function checkUndo(number: number, changes: readonly Change[]): void {
  const target = changes.find(({ change }) => change === number) ?? refuse("change", `there is no change ${number}`);
  if (target.detail.action === "settings")
    refuse("change", `${number} is a change of settings. Set them back where they were set.`);
  if (undoneIn(changes).has(number)) refuse("change", `${number} is undone already`);
}

function checkImport(given: Extract<Checked, { import: string }>, reactors: Reactors): void {
  const status = reactors.statusOf(given.import);
  if (status === (given.action === "accept" ? "accepted" : "removed"))
    refuse("import", `"${given.import}" is ${status} already`);
  if (given.action === "remove") return;
  const names = reactors.ofImport(given.import).map(({ named }) => named.reactor);
  const stray = Object.keys(given.reactors ?? {}).find((name) => !names.includes(name));
  if (stray !== undefined) throw unknownName("reactors", "reactor", stray, names);
}

function targetsOf(given: Extract<Checked, { reactor: string }>, reactors: Reactors): string[] {
  const isNaming = given.action === "rename" || given.action === "merge";
  const found = given.reactor === "*" && !isNaming ? reactors.real : [reactors.named(given.reactor, "reactor")];
  if (found.length === 0) refuse("reactor", "the plant has no reactors yet");
  if (!isNaming) return found.map(({ key }) => key);
  const [one] = found;
  if (!reactors.real.includes(one)) refuse("reactor", "only a reactor of the plant can be renamed or merged");
  if (given.action === "rename") {
    const taken = reactors.real.find((other) => other !== one && other.keys.includes(keyOf({ reactor: given.name })));
    if (taken) refuse("name", `"${taken.named.reactor}" exists already. Merge the two if they are one reactor.`);
  } else {
    const into = reactors.named(given.into, "into");
    if (into === one || !reactors.real.includes(into)) refuse("into", "must be another reactor of the plant");
  }
  return [one.key];
}

/** Throws an InputError that names the field at fault. */
export function checkCorrection(
  input: unknown,
  reactors: Reactors,
  changes: readonly Change[],
): { detail: Detail; reason: string; by?: string } {
  const { action } = check(z.looseObject({ action: z.enum(CORRECTIONS) }), input);
  const { reason, by, ...rest } = check(SCHEMAS[action], input);
  const given = { ...rest, reason } as Checked;
  const zone = reactors.plant.timeZone;
  const from = "from" in given && given.from !== undefined ? momentOf(given.from, zone, "from") : undefined;
  const to = "to" in given && given.to !== undefined ? momentOf(given.to, zone, "to", "end") : undefined;
  if ((to ?? Infinity) <= (from ?? -Infinity)) refuse("to", "must be later than from");

  const imported =
    "import" in given ? given.import : "source" in given && given.source !== "live" ? given.source : undefined;
  if (imported !== undefined && !reactors.imports.includes(imported)) {
    throw unknownName("import" in given ? "import" : "source", "import", imported, reactors.imports);
  }
  if (given.action === "undo") checkUndo(given.change, changes);
  if ("import" in given) checkImport(given, reactors);
  if (given.action === "unit") conversionFor(given.quantity, given.unit);
  if (given.action === "rescale" && given.factor === 1 && given.offset === 0)
    refuse("factor", "give a factor or an offset");
  if (given.action === "nitrogen" && (given.influentNitrogen ?? given.dailyNitrogenLoad) === undefined) {
    refuse("dailyNitrogenLoad", "give it, or influentNitrogen");
  }
  const targets = "reactor" in given ? targetsOf(given, reactors) : [];
  if (["tank", "nitrogen", "retire"].includes(action) && targets.some((key) => reactors.ofKey(key).named.trial)) {
    refuse("reactor", "is a trial, which takes the settings of the plant's reactor of its name. Accept it first.");
  }
  if (given.action === "tank") {
    for (const key of targets) joinedTank([...reactors.tankLayers(reactors.ofKey(key)), given.tank]);
  }
  return { detail: { ...rest, from, to, targets } as Detail, reason, by };
}
