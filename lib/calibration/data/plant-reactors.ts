// Shares the columns and rows of a plant's file out among its reactors.
import { InputError } from "../../base/errors";
import { counted, listed } from "../../base/words";
import { type Notes, quoted, warn } from "../../tables/table";
import { isQuantity } from "./conversion";
import type { Assignment } from "./plant-columns";
import type { Share } from "./plant-readings";

const MOST_REACTORS = 200;

type Labels = { name: string; values: ArrayLike<string | number> };

export function rowsByReactor(
  { name, values }: Labels,
  nameOf: (own: string) => string,
  notes: Notes,
): Map<string, number[]> {
  const groups = new Map<string, number[]>();
  const ofValue = new Map<string | number, number[]>();
  let unnamed = 0;
  for (let row = 0; row < values.length; row++) {
    const value = values[row];
    if (value === "" || Number.isNaN(value)) unnamed++;
    else if (ofValue.has(value)) ofValue.get(value)?.push(row);
    else {
      const own = nameOf(String(value));
      const reactor = [...groups.keys()].find((known) => known.toLowerCase() === own.toLowerCase()) ?? own;
      const rows = groups.get(reactor) ?? [];
      rows.push(row);
      groups.set(reactor, rows);
      if (ofValue.set(value, rows).size > MOST_REACTORS) {
        throw new InputError(
          `Column ${quoted(name)}`,
          `names more than ${MOST_REACTORS} reactors. If it names none, ignore it.`,
        );
      }
    }
  }
  if (unnamed > 0) warn(notes, "no-reactor", `${counted(unnamed, "row")} with nothing in ${quoted(name)} left out.`);
  return groups;
}

/** Gives a reactor to each column that names none. Among several reactors, only the temperature can be everyone's. */
export function placeUnnamed(
  assignments: readonly Assignment[],
  given: string | undefined,
  fileName: string,
  notes: Notes,
): void {
  const ofReactors = assignments.filter(({ used, quantity = "" }) => used && isQuantity(quantity));
  const named = [...new Set(ofReactors.flatMap(({ reactor }) => reactor ?? []))];
  const unnamed = ofReactors.filter(({ reactor }) => reactor === undefined);
  const fallback = fileName.replace(/\.\w+$/, "") || "Reactor";
  if (!given && named.length === 0 && unnamed.length > 0) {
    warn(
      notes,
      "assumed-reactor",
      `The file names no reactor, so its readings go under ${quoted(fallback)}. Set the reactor.`,
    );
  }
  for (const one of unnamed) {
    if (given || named.length < 2) one.reactor = given || (named.at(0) ?? fallback);
    else if (one.quantity !== "T") {
      one.used = false;
      const { name } = one.column;
      warn(
        notes,
        "no-reactor",
        `Column ${quoted(name)} is not used: it names none of ${listed(named)}. Set its reactor.`,
        name,
      );
    }
  }
}

/** `columns` by their own reactors, or each over the rows of every reactor. */
export function sharesOf(columns: Assignment[], rows?: Map<string, number[]>): [string | undefined, Share][] {
  if (columns.length === 0) return [];
  if (rows) return [...rows].map(([reactor, own]) => [reactor, { columns, rows: own }]);
  const isShared = ({ quantity, reactor }: Assignment): boolean => quantity === "T" && reactor === undefined;
  return [...new Set(columns.filter((one) => !isShared(one)).map(({ reactor }) => reactor))].map((reactor) => {
    const own = columns.filter((one) => one.reactor === reactor);
    return [
      reactor,
      { columns: own.some(({ quantity }) => quantity === "T") ? own : [...own, ...columns.filter(isShared)] },
    ];
  });
}
