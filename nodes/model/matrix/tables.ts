// A matrix as cells of text, which can hold whatever has been typed so far.
import { z } from "zod";
import { check } from "../../../lib/base/check";
import { InputError } from "../../../lib/base/errors";
import { unknownName } from "../../../lib/base/names";
import { type ModelDefinition, modelDefinitionSchema } from "../../../lib/kinetics/definition";
import { coefficientColumn, type Column, COLUMNS, MOST_ROWS_IN, type Section, SECTIONS } from "./columns";

export type Tables = Record<Section, string[][]>;

/** How the model node stores a matrix that still has a fault, so that closing the dialog loses nothing. */
export const isUnfinished = (stored: unknown): stored is { unfinished: unknown } =>
  typeof stored === "object" && stored !== null && "unfinished" in stored;

export const isBlankRow = (row: readonly string[]): boolean => row.every((cell) => cell.trim() === "");

export const noTables = (): Tables => ({
  model: [["my-model", "", "", ""]],
  components: [],
  parameters: [],
  variables: [],
  processes: [],
});

export function columnsOf(tables: Tables, section: Section): readonly Column[] {
  if (section !== "processes") return COLUMNS[section];
  const [name, ...rest] = COLUMNS.processes;
  return [name, ...tables.components.map(([component]) => coefficientColumn(component.trim())), ...rest];
}

/** Adds an empty row at the end, and returns its cells. */
export function addRow(tables: Tables, section: Section): string[] {
  const rows = tables[section];
  const most = MOST_ROWS_IN[section];
  if (rows.length >= most)
    throw new InputError("", `The ${section} table can have at most ${most} row${most > 1 ? "s" : ""}.`);
  const row = columnsOf(tables, section).map(() => "");
  rows.push(row);
  if (section === "components") for (const process of tables.processes) process.splice(rows.length, 0, "");
  return row;
}

export function removeRow(tables: Tables, section: Section, row: number): void {
  tables[section].splice(row, 1);
  if (section === "components") for (const process of tables.processes) process.splice(row + 1, 1);
}

export function moveRowUp(tables: Tables, section: Section, row: number): void {
  if (row === 0) return;
  const moveUp = <Item>(list: Item[], at: number): unknown => list.splice(at - 1, 0, ...list.splice(at, 1));
  moveUp(tables[section], row);
  if (section === "components") for (const process of tables.processes) moveUp(process, row + 1);
}

function cellOf(entry: unknown, key: string): string {
  const value = key
    .split(".")
    .reduce((within, step) => (within && Object.hasOwn(within, step) ? Reflect.get(within, step) : undefined), entry);
  if (typeof value === "boolean") return value ? "yes" : "no";
  return typeof value === "string" || typeof value === "number" ? String(value) : "";
}

/** Takes any matrix that the tables can hold. Faults in its names and expressions are left for the cells to show. */
export function tablesOf(given: unknown): Tables {
  const matrix: ModelDefinition = check(modelDefinitionSchema, given, "matrix");
  const { components, parameters = {}, variables = {}, processes, traced = [] } = matrix;
  const stray = [...traced, ...processes.flatMap(({ stoichiometry }) => Object.keys(stoichiometry))].find(
    (name) => !Object.hasOwn(components, name),
  );
  if (stray !== undefined) throw unknownName("matrix", "component", stray, Object.keys(components));
  const entries: Record<Section, object[]> = {
    model: [matrix],
    components: Object.entries(components).map(([id, entry]) => ({ id, ...entry, traced: traced.includes(id) || "" })),
    parameters: Object.entries(parameters).map(([id, entry]) => ({ id, ...entry })),
    variables: Object.entries(variables).map(([id, expression]) => ({ id, expression })),
    processes,
  };
  const tables: Tables = { ...noTables(), model: [] };
  for (const section of SECTIONS.toReversed()) {
    for (const entry of entries[section]) {
      const row = addRow(tables, section);
      columnsOf(tables, section).forEach(({ key }, at) => (row[at] = cellOf(entry, key)));
    }
  }
  return tables;
}

export function storedTables(stored: unknown): Tables {
  const tables = check(z.record(z.enum(SECTIONS), z.array(z.array(z.string()))), stored, "unfinished");
  const isWhole = (section: Section): boolean =>
    tables[section].length <= MOST_ROWS_IN[section] &&
    tables[section].every((row) => row.length === columnsOf(tables, section).length);
  const damaged = SECTIONS.toReversed().find((section) => !isWhole(section));
  if (damaged || tables.model.length === 0) throw new InputError("", `The ${damaged ?? "model"} table is damaged.`);
  return tables;
}
