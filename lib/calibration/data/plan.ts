// Decides what each mapped column is for, and how its values reach the model's units.
import { InputError } from "../../base/errors";
import { QUANTITIES } from "../../measures/quantity";
import { findConversion } from "../../measures/units";
import type { Model } from "../../kinetics/model";
import { availableOutputs } from "../../reactor/simulation";
import { fileError, type Notes, quoted, type Table, warn } from "../../tables/table";
import {
  type ColumnChoice,
  guessQuantity,
  listedColumns,
  type Mapped,
  recognisedColumns,
  unlistedColumns,
} from "./columns";
import { type Conditions, experimentUnder } from "./conditions";
import { conversionInto, isQuantity } from "./conversion";
import { implausibleColumns, sizeWarning } from "./implausible";
import type { Channel } from "./readings";
import type { ColumnUse } from "./result";

type Column = Table["columns"][number];

export interface Plan {
  channels: (Channel & ColumnUse)[];
  /** The model's unit for each quantity. */
  units: Map<string, string>;
  conditions: Conditions;
}

const PLANT_ADVICE = "To calibrate on a plant's record, replay it through the signals and cycle nodes.";
const isCondition = (quantity: string): boolean => quantity === "T" || quantity === "pH";

/** The user's list, and whether the columns that it leaves out go by their names even when it has rows. */
export interface Listing {
  columns: ColumnChoice[];
  othersByName: boolean;
}

function mappedColumns(
  table: Table,
  { columns: choices, othersByName }: Listing,
  names: string[],
  notes: Notes,
): Mapped<Column>[] {
  const chosen = listedColumns(table.columns, choices, names);
  if (chosen.length > 0 && !othersByName) return chosen;
  const columns = unlistedColumns(table.columns, choices).filter(
    ({ name, missing }) => name !== table.elapsedColumn && missing < table.rowCount,
  );
  const open = columns.filter(
    (column) => !chosen.some(({ quantity }) => quantity === guessQuantity(column, names)?.quantity),
  );
  const { mapped: recognised, warnings } = recognisedColumns(open, names);
  const mapped = [...chosen, ...recognised];
  if (chosen.length === 0 && mapped.every(({ quantity }) => isCondition(quantity))) {
    const listed = columns.slice(0, 12).map(({ name }) => quoted(name));
    const advice =
      warnings.map(({ text }) => text).join(" ") || `It has ${listed.join(", ")}. Say under Columns what they hold.`;
    throw fileError(`no column is clearly named as something that the model predicts. ${advice}`);
  }
  notes.warnings.push(...warnings);
  const unused = columns.filter((column) => !mapped.some((one) => one.column === column));
  if (unused.length > 0) {
    const more = unused.length > 8 ? ` and ${unused.length - 8} more` : "";
    notes.summary.push(
      `Not used: ${unused
        .slice(0, 8)
        .map(({ name }) => quoted(name))
        .join(", ")}${more}.`,
    );
  }
  return mapped;
}

/** A respirometer or a reaeration test logs oxygen alone. Holding it would leave nothing to fit. */
function withOxygenFree(conditions: Conditions, { values }: Column, notes: Notes): Conditions {
  const known = values.filter((value) => !Number.isNaN(value));
  const oxygen = known[known.length - 1] > known[0] ? "aerated" : "sealed";
  warn(
    notes,
    "assumed-oxygen",
    `Oxygen is to be fitted, so it is not held: the vessel is taken to be ${oxygen}. Set Oxygen to confirm.`,
  );
  return { ...conditions, batch: { ...conditions.batch, oxygen } };
}

export function planOf(table: Table, listing: Listing, given: Conditions, model: Model, notes: Notes): Plan {
  const units = availableOutputs(model, experimentUnder(given, model.definition, 1));
  // A plant's air flow and volume are its inputs, though a run reports them too.
  const names = [...units.keys()].filter((name) => name !== "airFlow" && name !== "volume" && !isCondition(name));
  const mapped = mappedColumns(table, listing, names, notes);
  if (
    !given.tank &&
    table.columns.some((column) => /^(?:inflow|level)$/.test(guessQuantity(column, [])?.quantity ?? ""))
  ) {
    warn(
      notes,
      "plant-as-batch",
      `The file has an inflow or a level, but is read as a batch with no flow. ${PLANT_ADVICE}`,
    );
  }
  const holdsOxygen = !given.tank && given.batch.oxygen === "held";
  const isOxygenAlone = mapped.every(
    ({ quantity, role }) => quantity === "S_O2" || isCondition(quantity) || role === "follow",
  );
  // A model of the user's own may keep a quantity in another unit, which a column without one is then in.
  const isOwnUnit = (quantity: string): boolean =>
    isQuantity(quantity) && findConversion(quantity, units.get(quantity))?.convert(1) === 1;
  const implausible = implausibleColumns({
    columns: mapped.filter(({ quantity, unit }) => unit !== "" || isOwnUnit(quantity)),
  });
  const channels = mapped.map(({ column, quantity, unit, role: chosen, sigma }) => {
    const field = `Column ${quoted(column.name)}`;
    if (!names.includes(quantity) && !isCondition(quantity)) {
      const what = isQuantity(quantity) ? `${quantity} (${QUANTITIES[quantity].label})` : quantity;
      throw new InputError(field, `the model has no ${what}.${quantity.startsWith("S_") ? "" : ` ${PLANT_ADVICE}`}`);
    }
    const follows = isCondition(quantity) || (quantity === "S_O2" && holdsOxygen && !isOxygenAlone);
    const role = chosen === "automatic" ? (follows ? "follow" : "fit") : chosen;
    if (role === "fit" && isCondition(quantity))
      throw new InputError(field, `${quantity} can be followed, not fitted.`);
    if (role === "follow" && !isCondition(quantity) && !model.components.has(quantity)) {
      throw new InputError(field, `${quantity} is not a component, so it can be fitted but not followed.`);
    }
    const conversion = conversionInto(quantity, units.get(quantity) ?? "", unit, field);
    const { name, values, missing } = column;
    const warning = implausible.find((one) => one.column === name);
    if (warning) notes.warnings.push(warning);
    else if (conversion.note) warn(notes, "unit-note", `${field}: ${conversion.note}`, name);
    return {
      column: name,
      unit,
      quantity,
      role,
      readings: values.length - missing,
      missing,
      ...(warning && { warning: sizeWarning(warning) }),
      values,
      conversion,
      sigma,
    };
  });
  const fitted = mapped.find(({ quantity }, index) => quantity === "S_O2" && channels[index].role === "fit");
  return { channels, units, conditions: holdsOxygen && fitted ? withOxygenFree(given, fitted.column, notes) : given };
}
