// Which quantity each column of a table holds: as the user lists them, or else as their names say.
import { InputError } from "../../base/errors";
import { unknownName } from "../../base/names";
import type { Warning } from "../../base/warning";
import { matchName, splitUnit } from "../../measures/names";
import { QUANTITIES, type Quantity } from "../../measures/quantity";
import { conversionFor, findConversion } from "../../measures/units";
import { type Heading, quoted, type Table } from "../../tables/table";

/** A row of the user's list. Empty text leaves the choice to the column's heading. */
export interface ColumnChoice {
  column: string;
  quantity: string;
  unit: string;
  /** "automatic" fits to the column, unless it is the temperature, the pH or held oxygen. */
  role: "automatic" | "fit" | "follow" | "ignore";
  /** The standard deviation of a reading, in the column's unit. */
  sigma?: number;
}

export interface Guess {
  quantity: string;
  sure: boolean;
}

export interface Mapped<Column> extends Omit<ColumnChoice, "column" | "role"> {
  column: Column;
  role: Exclude<ColumnChoice["role"], "ignore">;
}

const CONDITIONS = ["T", "pH"];

/** `names` are the model's own, such as X_AOB or EF_N2O. */
export function guessQuantity({ name, unit }: Heading, names: readonly string[]): Guess | undefined {
  if (names.includes(name)) return { quantity: name, sure: true };
  const match = matchName(name, unit);
  if (match) return { quantity: match.quantity, sure: match.sure };
  const alike = names.filter((own) => own.length > 1 && own.toLowerCase() === name.toLowerCase());
  if (alike.length === 1) return { quantity: alike[0], sure: true };
  // Oxygen meters head their readings "Value" or "Ch 1", and only the unit tells.
  const isSaturation = unit !== undefined && /air|a\.?s\b/i.test(unit) && findConversion("S_O2", unit);
  return isSaturation ? { quantity: "S_O2", sure: /^(?:value|ch(?:annel)? ?\d)$/i.test(name) } : undefined;
}

export function columnNamed<Column extends Heading>(columns: readonly Column[], wanted: string, field: string): Column {
  const loose = (name: string): string => name.toLowerCase().replace(/\s/g, "");
  const found =
    columns.find(({ name }) => name === wanted) ??
    columns.find(({ name }) => loose(name) === loose(wanted)) ??
    columns.find(({ label = "" }) => [label, splitUnit(label).name].some((own) => loose(own) === loose(wanted))) ??
    columns.find(({ name }) => loose(name) === loose(splitUnit(wanted).name));
  if (found) return found;
  const names = columns.map(({ name }) => name);
  throw unknownName(field, "column", wanted, names);
}

export function listedColumns<Column extends Heading>(
  columns: readonly Column[],
  choices: readonly ColumnChoice[],
  names: readonly string[],
): Mapped<Column>[] {
  return choices.flatMap((choice, index) => {
    const field = `Columns, row ${index + 1}`;
    const column = columnNamed(columns, choice.column, field);
    const { role } = choice;
    if (role === "ignore") return [];
    const unit = choice.unit || (column.unit ?? "");
    const typed = choice.quantity || column.name;
    const isKnown = [...names, ...CONDITIONS].includes(typed);
    // The unit tells dissolved N2O from off-gas; one that fits nothing is refused later, by name.
    const quantity = isKnown
      ? typed
      : (guessQuantity({ name: typed, unit }, names) ?? guessQuantity({ name: typed }, names))?.quantity;
    if (quantity !== undefined) return { ...choice, role, column, quantity, unit };
    if (choice.quantity) throw unknownName(field, "quantity", typed, [...names, ...CONDITIONS]);
    throw new InputError(field, `the name ${quoted(column.name)} does not say what it holds. Give its quantity.`);
  });
}

/** The columns that no row of the list names. */
export function unlistedColumns<Column extends Heading>(
  columns: readonly Column[],
  choices: readonly ColumnChoice[],
): Column[] {
  const listed = choices.map(({ column }, index) => columnNamed(columns, column, `Columns, row ${index + 1}`));
  return columns.filter((column) => !listed.includes(column));
}

/** The table without the ignored columns, and with the listed quantities and units in its headings. */
export function corrected(table: Table, choices: readonly ColumnChoice[]): Table {
  const columns = table.columns.map((column) => ({ ...column }));
  const ignored = new Set<Heading>();
  const listed = choices.map((choice, index) => ({
    choice,
    column: columnNamed(columns, choice.column, `Columns, row ${index + 1}`),
  }));
  for (const [index, { choice, column }] of listed.entries()) {
    if (choice.role === "ignore") ignored.add(column);
    column.unit = choice.unit || column.unit;
    if (choice.quantity === "") continue;
    const names = Object.keys(QUANTITIES);
    const guess =
      guessQuantity({ name: choice.quantity, unit: column.unit }, names) ??
      guessQuantity({ name: choice.quantity }, names);
    if (!guess) throw unknownName(`Columns, row ${index + 1}`, "quantity", choice.quantity, names);
    conversionFor(guess.quantity as Quantity, column.unit, `Column ${quoted(column.name)}`);
    column.name = guess.quantity;
  }
  return { ...table, columns: columns.filter((column) => !ignored.has(column)) };
}

/** The columns whose names leave no doubt, and a warning for each that may be a quantity. */
export function recognisedColumns<Column extends Heading & { continues?: string }>(
  columns: readonly Column[],
  names: readonly string[],
): { mapped: Mapped<Column>[]; warnings: Warning[] } {
  const guesses = columns.flatMap((column) => {
    if (column.continues) return [];
    const guess = guessQuantity(column, names);
    return guess && [...names, ...CONDITIONS].includes(guess.quantity) ? [{ column, ...guess }] : [];
  });
  const mapped: Mapped<Column>[] = [];
  const warnings: Warning[] = [];
  for (const quantity of new Set(guesses.map((guess) => guess.quantity))) {
    const all = guesses.filter((guess) => guess.quantity === quantity);
    const sure = all.filter((guess) => guess.sure);
    if (sure.length === 1) {
      const own = columns.filter((column) => column === sure[0].column || column.continues === sure[0].column.name);
      for (const column of own) mapped.push({ column, quantity, unit: column.unit ?? "", role: "automatic" });
    } else {
      const rivals = (sure.length > 0 ? sure : all).map(({ column }) => quoted(column.name));
      const which = rivals.length > 1 ? "the one that you mean" : "it";
      const text = `${rivals.slice(0, 6).join(" or ")} may be ${quantity}. To use ${which}, list it under Columns.`;
      warnings.push({ code: "unsure-quantity", text });
    }
  }
  return { mapped, warnings };
}
