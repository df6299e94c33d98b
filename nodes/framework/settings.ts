import { InputError, messageOf } from "../../lib/base/errors";
import { type Field, type Fields, readCell, type ValuesOf } from "./fields";

/** Properties that Node-RED stores on any node. */
export const STORED_BY_NODE_RED = new Set(
  "id type name x y z g d l wires info icon inputs outputs inputLabels outputLabels credentials format".split(" "),
);
/** Properties that its editor keeps on the same object as the settings. */
const KEPT_BY_EDITOR = new Set("w h changed dirty valid moved selected resize status users label ports env".split(" "));

export type Stored = Record<string, unknown>;

/** Turns the settings of one format into those of the next. A released step is never edited. */
export interface Migration {
  /** Settings that the next format no longer has. The editor must be told of them, or it would drop them unread. */
  retires?: readonly string[];
  up: (stored: Stored) => Stored;
}

/** All that the runtime and the editor both know of a node. */
export interface NodeSettings<Declared extends Fields = Fields> {
  /** The folder's name after "n2o-". The icon is icons/<type>.svg. */
  type: `n2o-${string}`;
  /** Decides the colour and the place in the palette. */
  group: "config" | "files" | "analysis" | "live";
  /** The input port's label. Without one, the node has no input. */
  input?: string;
  /** A label per output port. */
  outputs?: readonly string[];
  fields: Declared;
  /** In order, from format 1. Their number gives the node's format. */
  migrations?: readonly Migration[];
  /** Rules across fields. Throws an InputError whose field is the key of the setting at fault. */
  check?(values: ValuesOf<Declared>): void;
  /** What an unnamed node is called in the editor. By default, its type. */
  describe?(values: ValuesOf<Declared>): string;
}

export function defineSettings<Declared extends Fields>(settings: NodeSettings<Declared>): NodeSettings<Declared> {
  const taken = Object.keys(settings.fields).find((key) => STORED_BY_NODE_RED.has(key) || KEPT_BY_EDITOR.has(key));
  if (taken) throw new Error(`${settings.type} cannot have a setting named "${taken}": Node-RED uses that name`);
  return settings;
}

export const formatOf = ({ migrations = [] }: NodeSettings): number => migrations.length + 1;

/** The settings in the node's present format. Those of an unknown format are left as they are. */
export function migrated(settings: NodeSettings, stored: Stored): Stored {
  const format = Number(stored.format ?? 1);
  if (!Number.isInteger(format) || format < 1 || format >= formatOf(settings)) return stored;
  const step = (before: Stored, { up, retires = [] }: Migration): Stored =>
    Object.fromEntries(Object.entries(up(before)).filter(([key]) => !retires.includes(key)));
  return { ...settings.migrations?.slice(format - 1).reduce(step, stored), format: formatOf(settings) };
}

export interface Reading<Declared extends Fields> {
  values: ValuesOf<Declared>;
  hidden: Set<string>;
  /** The reason per key. The key "" holds what belongs to no one field. */
  problems: Map<string, string>;
}

function isShown({ when = {} }: Field, values: Stored, hidden: Set<string>): boolean {
  return Object.entries(when).every(([key, wanted]) => {
    const value = values[key];
    const filled = Array.isArray(value) ? value.length > 0 : value !== undefined && value !== "" && value !== false;
    return !hidden.has(key) && [wanted].flat().some((one) => one === value || one === filled);
  });
}

function defaultOf(field: Field): unknown {
  try {
    return field.read(field.initial);
  } catch {
    // A required field has no default; while it is hidden, nothing reads it.
    return field.initial;
  }
}

/** Reads every setting, with defaults for those that are missing, and lists all that is wrong. */
export function inspectSettings<Declared extends Fields>(
  settings: NodeSettings<Declared>,
  given: Stored,
): Reading<Declared> {
  const stored = migrated(settings, given);
  const values: Stored = {};
  const reading: Reading<Declared> = { values: values as ValuesOf<Declared>, hidden: new Set(), problems: new Map() };
  if (Number(stored.format ?? 1) !== formatOf(settings)) {
    const format = JSON.stringify(stored.format);
    reading.problems.set(
      "",
      `These settings have format ${format}; this version reads ${formatOf(settings)}. Update N2O Flow.`,
    );
  }
  for (const [key, field] of Object.entries(settings.fields)) {
    if (!isShown(field, values, reading.hidden)) reading.hidden.add(key);
    try {
      values[key] = reading.hidden.has(key) ? defaultOf(field) : readCell(field, stored[key]);
    } catch (error) {
      values[key] = defaultOf(field);
      reading.problems.set(key, messageOf(error));
    }
  }
  try {
    if (reading.problems.size === 0) settings.check?.(reading.values);
  } catch (error) {
    if (error instanceof InputError && Object.hasOwn(settings.fields, error.field)) {
      reading.problems.set(error.field, error.reason);
    } else reading.problems.set("", messageOf(error));
  }
  return reading;
}

/** The values, or an InputError that names the first bad setting by its label. */
export function readSettings<Declared extends Fields>(
  settings: NodeSettings<Declared>,
  stored: Stored,
): ValuesOf<Declared> {
  const { values, problems } = inspectSettings(settings, stored);
  for (const [key, reason] of problems) throw new InputError(key && settings.fields[key].label, reason);
  return values;
}

export function credentialsOf({ fields }: NodeSettings): Record<string, { type: "password" | "text" }> {
  return Object.fromEntries(
    Object.entries(fields).flatMap(([key, { control }]) =>
      control.kind === "credential" ? [[key, { type: control.secret ? "password" : "text" }]] : [],
    ),
  );
}
