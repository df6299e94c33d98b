// What the user's matrix starts from.
import { type ModelReference, resolveModel } from "../../../lib/kinetics/library";
import { listModels } from "../../../lib/kinetics/library/describe";
import { el } from "../../framework/editor/dom";
import { COLUMNS } from "../matrix/columns";
import { addRow, noTables, type Tables, tablesOf } from "../matrix/tables";

const EMPTY = "(empty)";

export function copyOf(reference: ModelReference): Tables {
  const { definition } = resolveModel(reference);
  return tablesOf({ ...definition, id: `my-${definition.id}`, name: `Copy of ${definition.name ?? definition.id}` });
}

/** With one row each, to type or paste into. */
export function emptyTables(): Tables {
  const tables = noTables();
  for (const section of ["parameters", "variables", "processes"] as const) addRow(tables, section);
  return tables;
}

export function startList(start: (tables: Tables) => void): HTMLSelectElement {
  const select = el(
    "select",
    { ariaLabel: "Start again from" },
    el("option", { value: "" }, "Start again from…"),
    el("option", { value: EMPTY }, "Empty tables"),
    ...listModels().map(({ id, name }) => el("option", { value: id }, name)),
  );
  select.onchange = () => {
    start(select.value === EMPTY ? emptyTables() : copyOf(select.value));
    select.value = "";
  };
  return select;
}

const [VALUE, ORIGIN, SOURCE] = ["value", "origin", "source"].map((wanted) =>
  COLUMNS.parameters.findIndex(({ key }) => key === wanted),
);

/** A value that the user has changed no longer has the source that it was copied with. */
export function dropStaleSources(before: Tables, after: Tables): void {
  const old = new Map(before.parameters.map((row) => [row[0], row]));
  for (const row of after.parameters) {
    const was = old.get(row[0]);
    if (!was || was[VALUE] === "" || was[VALUE] === row[VALUE] || Number(was[VALUE]) === Number(row[VALUE])) continue;
    const isCited = row[ORIGIN] !== "" && row[ORIGIN] !== "assumed";
    if (isCited && was[SOURCE] === row[SOURCE]) row[ORIGIN] = row[SOURCE] = "";
  }
}
