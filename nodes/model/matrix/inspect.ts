// Everything that the editor shows of a matrix besides its cells: faults, continuity and solved coefficients.
import { InputError } from "../../../lib/base/errors";
import { continuityOf, type RowContinuity } from "../../../lib/kinetics/continuity/check";
import { evaluatorAt } from "../../../lib/kinetics/continuity/point";
import { isUnknown, loadSolvedModel } from "../../../lib/kinetics/continuity/solve";
import type { ModelDefinition } from "../../../lib/kinetics/definition";
import type { Model } from "../../../lib/kinetics/model";
import { modelWarnings } from "../../../lib/kinetics/warnings";
import { type Cell, type Fault, type Reading, readTables, standIn } from "./read";
import { columnsOf, storedTables, type Tables } from "./tables";

/** Each fault costs one more load of the matrix. */
const MOST_FAULTS = 12;

export interface SoundRow extends RowContinuity {
  /** What each "?" has become, by column. */
  solved: Map<number, { value: number; expression: string }>;
}

export interface Inspection {
  /** As it was typed, "?" included. Absent while there is a fault. */
  matrix?: ModelDefinition;
  faults: Fault[];
  warnings: readonly string[];
  /** By row of the process table. A row with a fault has no entry. */
  processes: Map<number, SoundRow>;
}

/** Loads the tables, standing in for each faulty cell until the rest loads. */
function loadAround(given: Tables): Reading & { model?: Model } {
  const tables = structuredClone(given);
  let reading = readTables(tables);
  const faults = [...reading.faults];
  for (let tries = 0; tries < MOST_FAULTS; tries++) {
    try {
      return { ...reading, faults, model: loadSolvedModel(reading.matrix, "") };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const cell = reading.cells.get(error.field);
      faults.push({ cell, reason: cell ? error.reason.replace(/^in process ".*?", /, "") : error.message });
      if (!cell || cell.column === 0) break;
      tables[cell.section][cell.row][cell.column] = standIn(columnsOf(tables, cell.section)[cell.column]);
      reading = readTables(tables);
    }
  }
  return { ...reading, faults };
}

function soundRows(model: Model, { matrix, cells, faults }: Reading): Map<number, SoundRow> {
  const at = evaluatorAt(model);
  const rows = new Map<number, SoundRow>();
  continuityOf(model).forEach((continuity, index) => {
    const cellOf = (key: string): Cell => cells.get(`processes[${index}].${key}`) as Cell;
    const { row } = cellOf("id");
    if (faults.some(({ cell }) => cell?.section === "processes" && cell.row === row)) return;
    const solved: SoundRow["solved"] = new Map();
    for (const [name, syntax] of model.processes[index].stoichiometry) {
      if (!isUnknown(matrix.processes[index].stoichiometry[name])) continue;
      const expression = String(model.definition.processes[index].stoichiometry[name]);
      solved.set(cellOf(`stoichiometry.${name}`).column, { value: at(syntax), expression });
    }
    rows.set(row, { ...continuity, solved });
  });
  return rows;
}

export function inspect(tables: Tables): Inspection {
  const { model, ...reading } = loadAround(tables);
  const isSound = model !== undefined && reading.faults.length === 0;
  return {
    ...(isSound && { matrix: reading.matrix }),
    faults: reading.faults,
    warnings: isSound ? modelWarnings(model) : [],
    processes: model ? soundRows(model, reading) : new Map<number, SoundRow>(),
  };
}

/** Such as `process "growth", S_O2`. */
export function placeOf(tables: Tables, { section, row, column }: Cell): string {
  const columns = columnsOf(tables, section);
  const name = tables[section][row][0].trim().slice(0, 64);
  if (column === 0 || name === "") return `${columns[0].heading} in row ${row + 1}`;
  return `${columns[0].heading} "${name}", ${columns[column].heading || `column ${column + 1}`}`;
}

export const faultInWords = (tables: Tables, { cell, reason }: Fault): string =>
  cell ? `${placeOf(tables, cell)}: ${reason}` : reason;

/** The matrix in stored tables, or an error that points at the first faulty cell. */
export function finishedMatrix(stored: unknown): ModelDefinition {
  const tables = storedTables(stored);
  const { matrix, faults } = inspect(tables);
  if (!matrix) throw new InputError("", faultInWords(tables, faults[0]));
  return matrix;
}
