// From cells of text to a matrix. A faulty cell is noted and stood in for, so that the others can still be checked.
import { InputError, messageOf } from "../../../lib/base/errors";
import type { ModelDefinition } from "../../../lib/kinetics/definition";
import { nameRegister } from "../../../lib/kinetics/model";
import { typedNumber } from "../../framework/typed-number";
import { COEFFICIENT, type Column, type Section } from "./columns";
import { columnsOf, isBlankRow, type Tables } from "./tables";

export interface Cell {
  section: Section;
  row: number;
  column: number;
}

export interface Fault {
  /** Absent where no one cell is at fault. */
  cell?: Cell;
  reason: string;
}

export interface Reading {
  matrix: ModelDefinition;
  faults: Fault[];
  /** The cell behind each field of the matrix, such as `processes[2].rate`. */
  cells: Map<string, Cell>;
}

const FLAGS = new Map([
  ...["yes", "true", "1", "x"].map((word) => [word, true] as const),
  ...["no", "false", "0"].map((word) => [word, false] as const),
]);
const NUMBER = /^[+\-−]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;
/** What a spreadsheet makes of a fraction such as 8/7. */
const DATE = /^(\d{1,2}[/.-]\d{1,2}[/.-]\d{4}|\d{4}[/-]\d{1,2}[/-]\d{1,2})$/;

function refuse(reason: string): never {
  throw new InputError("", reason);
}

function valueOf(text: string, { kind, required, choices = [] }: Column): string | number | boolean | undefined {
  if (text === "") return required ? refuse("is missing") : undefined;
  switch (kind) {
    case "number":
      return typedNumber(text);
    case "expression":
      if (DATE.test(text)) refuse(`"${text}" looks like a fraction that a spreadsheet took for a date`);
      return NUMBER.test(text) ? typedNumber(text) : text;
    case "flag":
      return FLAGS.get(text.toLowerCase()) ?? refuse("must be yes, no or empty");
    case "choice":
      return (
        choices.find((choice) => String(choice).toLowerCase() === text.toLowerCase()) ??
        refuse(`must be empty or one of ${choices.join(", ")}`)
      );
    default:
      return text;
  }
}

export const standIn = ({ required }: Column): string => (required ? "1" : "");

type Entry = Record<string, unknown>;

function put(entry: Entry, key: string, value: unknown): void {
  const [outer, inner] = key.split(".");
  entry[outer] = inner === undefined ? value : { ...(entry[outer] as Entry | undefined), [inner]: value };
}

function fieldFor(section: Section, id: string, index: number, key: string): string {
  if (section === "model") return key;
  if (section === "variables") return `variables.${id}`;
  return section === "processes" ? `processes[${index}].${key}` : `${section}.${id}.${key}`;
}

export function readTables(tables: Tables): Reading {
  const faults: Fault[] = [];
  const cells = new Map<string, Cell>();
  const register = nameRegister();

  /** `components` is given for the processes, whose coefficients need them. */
  function entriesOf(section: Section, components: Entry = {}): [string, Entry][] {
    const columns = columnsOf(tables, section);
    const entries: [string, Entry][] = [];
    tables[section].forEach((texts, row) => {
      if (isBlankRow(texts) && section !== "model") return;
      const id = texts[0].trim();
      const isFreeText = section === "processes" || section === "model";
      const reason = id === "" ? "needs a name" : isFreeText ? undefined : register(id, section);
      if (reason) return void faults.push({ cell: { section, row, column: 0 }, reason });
      const entry: Entry = {};
      columns.forEach((each, column) => {
        const [cell, text] = [{ section, row, column }, texts[column].trim()];
        cells.set(fieldFor(section, id, entries.length, each.key), cell);
        try {
          const value = column === 0 ? undefined : valueOf(text, each);
          if (value === undefined) return;
          if (!each.key.startsWith(COEFFICIENT) || Object.hasOwn(components, each.heading)) put(entry, each.key, value);
          else refuse("its component needs a valid name");
        } catch (error) {
          faults.push({ cell, reason: messageOf(error) });
          if (each.required) put(entry, each.key, valueOf(standIn(each), each));
        }
      });
      entries.push([id, entry]);
    });
    return entries;
  }

  const [[id, about] = ["unnamed", {}]] = entriesOf("model");
  const listed = entriesOf("components");
  const traced = listed.filter(([, component]) => component.traced).map(([name]) => name);
  for (const [, component] of listed) delete component.traced;
  const components = Object.fromEntries(listed);
  const matrix = {
    format: 1,
    id,
    ...about,
    components,
    parameters: Object.fromEntries(entriesOf("parameters")),
    variables: Object.fromEntries(entriesOf("variables").map(([name, { expression }]) => [name, expression])),
    processes: entriesOf("processes", components).map(([name, row]) => ({ id: name, stoichiometry: {}, ...row })),
    traced,
  };
  // The columns mirror the schema, and loading the matrix checks it against that.
  return { matrix: matrix as ModelDefinition, faults, cells };
}
