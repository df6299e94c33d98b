// Which quantity and which reactor each column of a plant's file holds: by its heading, unless the user corrects it.
import { InputError } from "../../base/errors";
import { unknownName } from "../../base/names";
import { matchName, reactorIn } from "../../measures/names";
import { QUANTITIES, type Quantity } from "../../measures/quantity";
import { findConversion } from "../../measures/units";
import { overlap } from "../../tables/column";
import { type Notes, quoted, type Table, warn } from "../../tables/table";
import { columnNamed } from "./columns";
import { isQuantity } from "./conversion";
import {
  isLaboratoryQuantity,
  LABORATORY_QUANTITIES,
  type LaboratoryQuantity,
  laboratoryFactor,
  matchLaboratoryName,
} from "./laboratory";

export type PlantQuantity = Quantity | LaboratoryQuantity;

/** What is left out stays as the heading says. */
export interface ColumnCorrection {
  column: string;
  quantity?: string;
  unit?: string;
  reactor?: string;
  ignore?: boolean;
}

export interface Assignment {
  column: Table["columns"][number];
  quantity?: PlantQuantity;
  unit: string;
  reactor?: string;
  used: boolean;
  /** The user named its quantity. */
  chosen: boolean;
}

const ALL_QUANTITIES = { ...QUANTITIES, ...LABORATORY_QUANTITIES };

export const labelOf = (quantity: PlantQuantity): string => ALL_QUANTITIES[quantity].label;

const fits = (quantity: PlantQuantity, unit: string): boolean =>
  (isQuantity(quantity) ? findConversion(quantity, unit) : laboratoryFactor(quantity, unit)) !== undefined;

/** By the column's own name. A column may be corrected once. */
export function correctionsByColumn(
  table: Table,
  corrections: readonly ColumnCorrection[],
): Map<string, ColumnCorrection> {
  const found = new Map<string, ColumnCorrection>();
  for (const [index, correction] of corrections.entries()) {
    const field = `columns[${index}]`;
    const { name } = columnNamed([...table.columns, ...table.textColumns], correction.column, `${field}.column`);
    if (found.has(name)) throw new InputError(field, `column ${quoted(name)} is corrected twice.`);
    found.set(name, correction);
  }
  return found;
}

function chosenQuantity(typed: string, field: string): PlantQuantity {
  if (isQuantity(typed) || isLaboratoryQuantity(typed)) return typed;
  throw unknownName(field, "quantity", typed, Object.keys(ALL_QUANTITIES));
}

export function assignColumn(
  column: Assignment["column"],
  correction: Omit<ColumnCorrection, "column">,
  isDaily: boolean,
  notes: Notes,
): Assignment {
  const { name, place = "" } = column;
  const field = `Column ${quoted(name)}`;
  const own = (column.continues ?? name).slice(place.length).trim();
  const unit = correction.unit?.trim() || (column.unit ?? "");
  const match = correction.quantity
    ? { quantity: chosenQuantity(correction.quantity, field), sure: true }
    : (matchLaboratoryName({ name: own, unit }, isDaily) ?? matchName(own, unit) ?? matchName(own));
  const reactor = correction.reactor?.trim() || place || reactorIn(own);
  const found = { column, quantity: match?.quantity, unit, reactor, used: false, chosen: Boolean(correction.quantity) };
  if (!match || correction.ignore || (column.missing === column.values.length && !column.rejected)) return found;
  const label = labelOf(match.quantity);
  if (!fits(match.quantity, unit)) {
    const text = `${field} is not used: ${quoted(unit)} is not a known unit for ${label}. Set its unit.`;
    warn(notes, "unknown-unit", text, name);
  } else if (match.sure) return { ...found, used: true };
  else warn(notes, "unsure-quantity", `${field} may be ${label}. It is not used until you set its quantity.`, name);
  return found;
}

/** One spelling per reactor: "sbr1" is "SBR1", and a bare "1" is the only reactor with that number. */
export function unifyReactors(assignments: readonly Assignment[]): void {
  const names = assignments.flatMap(({ reactor }) => reactor ?? []);
  const key = (name: string): string => name.toLowerCase().replace(/[\s_-]|(?<!\d)0+(?=\d)/g, "");
  const spellings = new Map(names.toReversed().map((name) => [key(name), name]));
  for (const assignment of assignments) {
    if (assignment.reactor === undefined) continue;
    const own = key(assignment.reactor);
    const fuller = [...spellings.keys()].filter((other) => other !== own && other.replace(/^\D+/, "") === own);
    assignment.reactor = spellings.get(fuller.length === 1 ? fuller[0] : own);
  }
}

/** Columns that follow one another, as when a unit changes, are one sensor. Of two side by side, the user must choose. */
export function settleRivals(assignments: readonly Assignment[], notes: Notes): void {
  const groups = new Map<string, Assignment[]>();
  for (const one of assignments.filter(({ used }) => used)) {
    const key = `${one.quantity} ${one.reactor}`;
    groups.set(key, [...(groups.get(key) ?? []), one]);
  }
  for (const all of groups.values()) {
    if (!all.some((a, index) => all.slice(0, index).some((b) => overlap(a.column.values, b.column.values)))) continue;
    const chosen = all.filter((one) => one.chosen);
    for (const one of all) one.used = chosen.length === 1 && one.chosen;
    if (chosen.length === 1) continue;
    for (const { column, quantity } of all) {
      const rival = all.find((other) => other.column !== column)?.column.name ?? "";
      const text = `Column ${quoted(column.name)} is not used: ${quoted(rival)} is also ${labelOf(quantity as PlantQuantity)}. Ignore one, or give each its reactor.`;
      warn(notes, "rival-columns", text, column.name);
    }
  }
}
