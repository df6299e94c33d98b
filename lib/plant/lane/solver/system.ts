import { viewOf } from "../../../kinetics/code/compile";
import { differentiate } from "../../../kinetics/code/derivative";
import { emit } from "../../../kinetics/code/emit";
import { type Graph, type Term, termsUnder } from "../../../kinetics/code/graph";
import { assign, type Block, link } from "../../../kinetics/code/program";
import { SparseLU } from "./sparse-lu";

/** Terms per generated function. Longer ones compile slowly and spill registers. */
const BLOCK_TERMS = 4000;

/**
 * A "solid", a "solute" and a "layer" of the settler cannot be negative; a "signed" state can. A "control" is a
 * controller's integral. A "label" only follows other states, and a "total" only adds up a rate.
 */
export type StateKind = "solid" | "solute" | "layer" | "signed" | "control" | "label" | "total";

export interface SparseEquations {
  graph: Graph;
  time: Term;
  /** Adjacent cells, as are the states'. */
  settings: readonly Term[];
  states: readonly { cell: Term; kind: StateKind; slope: Term }[];
  outputs: readonly Term[];
  guards: readonly Term[];
}

/** d point/dt = slope, as generated code over these arrays. */
export interface SparseSystem {
  kinds: readonly StateKind[];
  time: Float64Array;
  settings: Float64Array;
  point: Float64Array;
  slope: Float64Array;
  /** ∂slope/∂point in the order of `lu`'s pattern, and ∂slope/∂time. */
  jacobian: Float64Array;
  drift: Float64Array;
  results: Float64Array;
  guarded: Float64Array;
  lu: SparseLU;
  /** `prepare` must follow any change of `settings`. `linearise` sets `slope` too. */
  run: Record<"prepare" | "rates" | "linearise" | "outputs" | "guards", () => void>;
}

type Gradient = ReadonlyMap<Term, Term>;

/** Sums are taken apart first, so that no part is differentiated along cells that it lacks, and the work stays linear. */
function gradients(g: Graph): (term: Term) => Gradient {
  const known = new Map<Term, Gradient>();
  function derive(term: Term): Gradient {
    if (!term.varies) return new Map();
    const [a, b] = term.operands;
    if (term.kind === "add" || term.kind === "subtract") {
      const joined = new Map(gradientOf(a));
      for (const [cell, part] of gradientOf(b)) joined.set(cell, g[term.kind](joined.get(cell) ?? g.zero, part));
      return joined;
    }
    if (term.kind === "multiply" && !(a.varies && b.varies)) {
      const [fixed, rest] = a.varies ? [b, a] : [a, b];
      return new Map([...gradientOf(rest)].map(([cell, part]) => [cell, g.multiply(fixed, part)]));
    }
    const cells = termsUnder([term], (under) => !under.varies).filter(({ kind, varies }) => varies && kind === "cell");
    return new Map(differentiate(g, [term], cells).map(([part], k) => [cells[k], part]));
  }
  function gradientOf(term: Term): Gradient {
    const gradient = known.get(term) ?? derive(term);
    known.set(term, gradient);
    return gradient;
  }
  return gradientOf;
}

function inBlocks(assignments: Block): Block[] {
  const blocks: Block[] = [[]];
  const seen = new Set<Term>();
  for (const assignment of assignments) {
    if (seen.size > BLOCK_TERMS) {
      blocks.push([]);
      seen.clear();
    }
    for (const term of termsUnder([assignment[1]], (under) => seen.has(under) || !under.varies)) seen.add(term);
    blocks[blocks.length - 1].push(assignment);
  }
  return blocks;
}

/** Generates the rates and the nonzero entries of their Jacobian, and analyses its pattern. */
export function compileSparse({ graph: g, time, settings, states, outputs, guards }: SparseEquations): SparseSystem {
  const gradientOf = gradients(g);
  const indexOf = new Map(states.map(({ cell }, index) => [cell, index]));
  const entries = states.map(({ slope }, row) =>
    [...gradientOf(slope)].flatMap(([cell, term]) => {
      const column = indexOf.get(cell);
      return column === undefined || term === g.zero ? [] : [{ row, column, term }];
    }),
  );
  const all = entries.flat();
  const [slope, drift, jacobian, results, guarded] = [states, states, all, outputs, guards].map(({ length }) => g.cells(length));
  let place = 0;
  const linearisation = states.flatMap((state, row): Block => [
    [slope[row], state.slope],
    [drift[row], gradientOf(state.slope).get(time) ?? g.zero],
    ...entries[row].map(({ term }): [Term, Term] => [jacobian[place++], term]),
  ]);
  const { memory, run } = emit(
    link(g, {
      rates: inBlocks(states.map((state, row) => [slope[row], state.slope])),
      linearise: inBlocks(linearisation),
      outputs: inBlocks(assign(results, outputs)),
      guards: [assign(guarded, guards)],
    }),
  );
  const kinds = states.map(({ kind }) => kind);
  const pattern = { size: states.length, rows: all.map(({ row }) => row), columns: all.map(({ column }) => column) };
  const view = (cells: readonly Term[]): Float64Array => viewOf(memory, cells);
  return {
    kinds,
    time: view([time]),
    settings: view(settings),
    point: view(states.map(({ cell }) => cell)),
    slope: view(slope),
    jacobian: view(jacobian),
    drift: view(drift),
    results: view(results),
    guarded: view(guarded),
    // An integral does not act on itself, so its pivot is zero until its loop has been eliminated.
    lu: new SparseLU(pattern, kinds.map((kind) => kind === "control")),
    run,
  };
}
