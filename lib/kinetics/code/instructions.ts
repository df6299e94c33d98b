import { termsUnder, type Term } from "./graph";
import type { Block } from "./program";

/** A place is the address of a cell. A pair is loaded from two places, and stored in two adjacent ones. */
export type Instruction =
  | { action: "compute"; term: Term }
  | { action: "load"; term: Term; places: number[] }
  | { action: "store"; term: Term; place: number };

/** Puts a block in order, with each term loaded or computed once. `prepared` names the terms that are read from a cell. */
export function instructionsOf(block: Block, prepared: ReadonlyMap<Term, Term>): Instruction[] {
  const written = new Set(block.map(([cell]) => cell));
  const instructions: Instruction[] = [];
  const done = new Set<Term>();

  function placesOf(term: Term): number[] | undefined {
    const { kind, value, operands, isPair } = prepared.get(term) ?? term;
    if (kind === "cell") return isPair ? [value, value + 1] : [value];
    if (kind !== "pair") return undefined;
    const places = operands.flatMap((operand) => (written.has(operand) ? [] : (placesOf(operand) ?? [])));
    return places.length === 2 ? places : undefined;
  }
  function compute(root: Term): void {
    for (const term of termsUnder([root], (under) => done.has(under) || placesOf(under) !== undefined)) {
      if (term.kind === "number" || done.has(term)) continue;
      const places = placesOf(term);
      instructions.push(places ? { action: "load", term, places } : { action: "compute", term });
      done.add(term);
    }
  }

  const values = block.map(([, value]) => value);
  const needed = new Set(termsUnder(values, (term) => prepared.has(term)));
  for (const [cell, value] of block) {
    compute(value);
    // Storing at once frees a register, so the old content is read first if it is still needed.
    if (needed.has(cell)) compute(cell);
    instructions.push({ action: "store", term: value, place: cell.value });
  }
  return instructions;
}
