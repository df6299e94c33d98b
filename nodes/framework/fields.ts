// The kinds of setting. The runtime and the browser both run this file, so they agree on what is valid.
import { InputError, messageOf } from "../../lib/base/errors";
import { typedNumber } from "./typed-number";

export const MOST_ROWS = 2000;

export type ConfigType = "n2o-plant" | "n2o-model" | "n2o-reactor" | "n2o-lane" | "n2o-compute";
/** Lists of names that the editor offers: of the node's model, its plant, its lane, or found by its own editor. */
export type NameList = "components" | "parameters" | "outputs" | "reactors" | "tanks" | "own";
type Scalar = string | number | boolean;

export interface Layout {
  /** A line of explanation under the field. */
  hint?: string;
  /** Fields with the same section are drawn under one heading. "Advanced" starts folded. */
  section?: string;
  /**
   * Shows the field only while each named earlier field has (one of) the given values; `true` and `false` also
   * stand for filled and empty. A hidden field takes its default.
   */
  when?: Record<string, Scalar | readonly Scalar[]>;
}

export type Control =
  | { kind: "text"; placeholder?: string; lines?: number; suggest?: NameList | readonly string[]; several?: boolean }
  | { kind: "number"; placeholder?: string; unit?: string }
  | { kind: "choice"; choices: Readonly<Record<string, string>> }
  | { kind: "checkbox" }
  | { kind: "config"; type: ConfigType }
  | { kind: "credential"; secret: boolean }
  | { kind: "table"; columns: Fields }
  | { kind: "parameters"; columns: Fields; constants: boolean; empty?: string }
  | { kind: "outputs"; empty?: string }
  | { kind: "custom" };

export interface Field<Value = unknown> extends Layout {
  label: string;
  control: Control;
  /** What a new node stores, and what stands in for a setting that a flow lacks. */
  initial: unknown;
  /** Turns what is stored or typed into the value, or throws an error that gives the reason. */
  read(stored: unknown): Value;
}

export type Fields = Record<string, Field>;
export type ValuesOf<Declared extends Fields> = { [Key in keyof Declared]: ReturnType<Declared[Key]["read"]> };

export const isBlank = (stored: unknown): boolean =>
  stored === undefined || stored === null || (typeof stored === "string" && stored.trim() === "");

function refuse(reason: string): never {
  throw new InputError("", reason);
}

function field<Value>(
  label: string,
  { hint, section, when }: Layout,
  control: Control,
  initial: unknown,
  read: (stored: unknown) => Value,
): Field<Value> {
  return { label, hint, section, when, control, initial, read };
}

interface TextOptions extends Layout {
  default?: string;
  required?: boolean;
  placeholder?: string;
  /** More than one gives a text area. */
  lines?: number;
  suggest?: NameList | readonly string[];
  /** The text holds suggested names with commas between them. */
  several?: boolean;
  /** Throws if the text, which is never empty here, is not acceptable. */
  check?: (text: string) => unknown;
}

export function text(label: string, options: TextOptions = {}): Field<string> {
  const { placeholder, lines, suggest, several } = options;
  return field(
    label,
    options,
    { kind: "text", placeholder, lines, suggest, several },
    options.default ?? "",
    (stored) => {
      if (isBlank(stored)) return options.required ? refuse("is missing") : "";
      if (typeof stored !== "string" && typeof stored !== "number") refuse("must be text");
      const value = String(stored).trim();
      options.check?.(value);
      return value;
    },
  );
}

interface NumberOptions extends Layout {
  unit?: string;
  placeholder?: string;
  min?: number;
  max?: number;
  above?: number;
  whole?: boolean;
}

/** Left empty, it is its default, an error if `required`, or else undefined. */
export function number(
  label: string,
  options: NumberOptions & ({ default: number } | { required: true }),
): Field<number>;
export function number(label: string, options?: NumberOptions): Field<number | undefined>;
export function number(
  label: string,
  options: NumberOptions & { default?: number; required?: true } = {},
): Field<number | undefined> {
  const { unit, min, max, above, whole } = options;
  const placeholder = options.placeholder ?? options.default?.toString();
  return field(label, options, { kind: "number", unit, placeholder }, options.default ?? "", (stored) => {
    if (isBlank(stored)) return options.required ? refuse("is missing") : options.default;
    const value = typedNumber(stored);
    if (whole && !Number.isInteger(value)) refuse(`must be a whole number, not ${value}`);
    if (min !== undefined && value < min) refuse(`must be at least ${min}, not ${value}`);
    if (above !== undefined && value <= above) refuse(`must be above ${above}, not ${value}`);
    if (max !== undefined && value > max) refuse(`must be at most ${max}, not ${value}`);
    return value;
  });
}

/** `choices` maps stored values to the words shown. The first is the default unless one is named. */
export function choice<Key extends string>(
  label: string,
  choices: Readonly<Record<Key, string>>,
  options: Layout & { default?: NoInfer<Key> } = {},
): Field<Key> {
  const keys = Object.keys(choices) as Key[];
  const initial = options.default ?? keys[0];
  return field(label, options, { kind: "choice", choices }, initial, (stored) => {
    const chosen = keys.find((key) => key === (typeof stored === "number" ? String(stored) : stored));
    if (chosen !== undefined) return chosen;
    return isBlank(stored) ? initial : refuse(`must be one of ${keys.join(", ")}, not ${JSON.stringify(stored)}`);
  });
}

export function checkbox(label: string, options: Layout & { default?: boolean } = {}): Field<boolean> {
  return field(label, options, { kind: "checkbox" }, options.default ?? false, (stored) => {
    if (stored === true || stored === "true") return true;
    return stored === false || stored === "false" ? false : refuse("must be true or false");
  });
}

const plainText = (stored: unknown): string => (typeof stored === "string" ? stored : "");

/** The id of a config node, or "". Name the fields `plant`, `model`, `reactor` and `compute` to have them looked up for you. */
export function config(label: string, type: ConfigType, options: Layout = {}): Field<string> {
  return field(label, options, { kind: "config", type }, "", plainText);
}

export const modelField = (options: Layout = {}): Field<string> =>
  config("Model", "n2o-model", { hint: "With none, the model of the incoming study, or else NDHA.", ...options });
export const reactorField = (options: Layout = {}): Field<string> => config("Reactor", "n2o-reactor", options);
export const plantField = (options: Layout = {}): Field<string> =>
  config("Plant", "n2o-plant", { hint: "With none, the default plant that all such nodes share.", ...options });
export const laneField = (options: Layout = {}): Field<string> => config("Lane", "n2o-lane", options);
export const computeField = (): Field<string> =>
  config("Compute", "n2o-compute", { section: "Advanced", hint: "With none, threads on this machine." });

/** Kept in Node-RED's credentials, never in the flow. A secret one is not sent back to the editor either. */
export function credential(label: string, options: Layout & { secret?: boolean } = {}): Field<string> {
  return field(label, options, { kind: "credential", secret: options.secret ?? true }, "", plainText);
}

export function readCell<Value>(column: Field<Value>, stored: unknown): Value {
  return column.read(stored ?? column.initial);
}

function listOf(stored: unknown): unknown[] {
  if (!Array.isArray(stored)) refuse("must be a list");
  return stored.length > MOST_ROWS ? refuse(`may have at most ${MOST_ROWS} rows`) : stored;
}

function readRows<Columns extends Fields>(columns: Columns, stored: unknown): ValuesOf<Columns>[] {
  return listOf(stored).map((row, index) => {
    if (typeof row !== "object" || row === null) refuse(`row ${index + 1} must be an object`);
    const cells = new Map<string, unknown>(Object.entries(row));
    const stray = [...cells.keys()].find((key) => !Object.hasOwn(columns, key));
    if (stray !== undefined) refuse(`row ${index + 1} has the unknown column "${stray}"`);
    const values = Object.entries(columns).map(([key, column]) => {
      try {
        return [key, readCell(column, cells.get(key))];
      } catch (error) {
        return refuse(`row ${index + 1}, ${column.label}: ${messageOf(error)}`);
      }
    });
    return Object.fromEntries(values) as ValuesOf<Columns>;
  });
}

function refuseRepeats(names: readonly unknown[]): void {
  const repeated = names.find((name, index) => names.indexOf(name) < index);
  if (repeated !== undefined) refuse(`${JSON.stringify(repeated)} is listed twice`);
}

interface TableOptions<Row> extends Layout {
  default?: readonly Partial<Row>[];
  /** A column in which no value may repeat. */
  unique?: keyof Row;
}

/** Rows of text, number, choice and checkbox columns. Cells can be pasted from a spreadsheet. */
export function table<Columns extends Fields>(
  label: string,
  columns: Columns,
  options: TableOptions<ValuesOf<NoInfer<Columns>>> = {},
): Field<ValuesOf<Columns>[]> {
  const { unique } = options;
  return field(label, options, { kind: "table", columns }, options.default ?? [], (stored) => {
    const rows = readRows(columns, stored);
    if (unique !== undefined) refuseRepeats(rows.map((row) => row[unique]));
    return rows;
  });
}

interface PickerOptions<Row> extends Layout {
  default?: readonly Row[];
  /** What happens while nothing is picked, in words. */
  empty?: string;
}

type Picked<Columns extends Fields> = { name: string } & ValuesOf<Columns>;

/**
 * Parameters picked from the node's model, each with a cell per column. Empty columns named `value`, `start`, `min`
 * or `max` show the model's own figure in grey. `constants` also offers names such as `initial.X_AOB`.
 */
export function parameters<Columns extends Fields>(
  label: string,
  columns: Columns,
  options: PickerOptions<Partial<Picked<NoInfer<Columns>>>> & { constants?: boolean } = {},
): Field<Picked<Columns>[]> {
  const control: Control = { kind: "parameters", columns, constants: options.constants ?? false, empty: options.empty };
  const withName = { name: text("Name", { required: true }), ...columns };
  return field(label, options, control, options.default ?? [], (stored) => {
    const rows = readRows(withName, stored) as Picked<Columns>[];
    const names = rows.map(({ name }) => name);
    if (names.includes("__proto__")) refuse('"__proto__" cannot be used as a name');
    refuseRepeats(names);
    return rows;
  });
}

/** Names of components, variables and derived outputs, picked from the node's model. */
export function outputs(label: string, options: PickerOptions<string> = {}): Field<string[]> {
  return field(label, options, { kind: "outputs", empty: options.empty }, options.default ?? [], (stored) => {
    const names = listOf(stored).map((name) => (typeof name === "string" ? name : refuse("must be a list of names")));
    refuseRepeats(names);
    return names;
  });
}

/** Any JSON value. The node's editor.ts supplies the widget, under the field's key. */
export function custom<Value>(
  label: string,
  options: Layout & { default: unknown; read: (stored: unknown) => Value },
): Field<Value> {
  return field(label, options, { kind: "custom" }, options.default, options.read);
}
