import { viewOf } from "../../../kinetics/code/compile";
import { differentiate } from "../../../kinetics/code/derivative";
import { emit } from "../../../kinetics/code/emit";
import { type Graph, type Term, termsUnder } from "../../../kinetics/code/graph";
import { assign, type Block, link } from "../../../kinetics/code/program";
import { RODAS4 } from "../../../numerics/ode/rodas4";
import { sparseLU } from "./sparse-lu";

/** Terms per generated function. Longer ones compile slowly and spill registers. */
const BLOCK_TERMS = 1500;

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
  /** The slope where `linearise` was last run. */
  startSlope: Float64Array;
  /** `stages` takes a step of this length from `start` and `time`. The new state is `point` + `x`, and `x` is its error. */
  start: Float64Array;
  step: Float64Array;
  results: Float64Array;
  guarded: Float64Array;
  /** After `factorise`, `solve` turns the b in `x` into the solution of (shift · I − ∂slope/∂point) x = b. */
  shift: Float64Array;
  x: Float64Array;
  /** `prepare` must follow any change of `settings`. */
  run: Record<"prepare" | "rates" | "linearise" | "factorise" | "solve" | "stages" | "outputs" | "guards", () => void>;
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

type StageCells = Record<"time" | "step", Term> &
  Record<"start" | "startSlope" | "drift" | "point" | "slope" | "x", Term[]>;

/** The six stages of RODAS4. Each solves for its increment, in `x`. */
function rodasStages(g: Graph, cells: StageCells, rates: Block[], solve: Block[]): Block[] {
  const { time, step, start, startSlope, drift, point, slope, x } = cells;
  const inverseStep = g.apply("divide", g.one, step);
  const kept: Term[][] = [];
  return RODAS4.stages.flatMap((stage, s) => {
    const sum = (weights: readonly number[], i: number, stages: Term[][]): Term =>
      g.sum(weights.map((weight, j) => g.multiply(g.number(weight), stages[j][i])));
    const blocks: Block[] = [];
    if (s > 0) {
      const latest = [...kept, x];
      kept.push(g.cells(x.length));
      const moved = x.flatMap((cell, i): Block => [
        [kept[s - 1][i], cell],
        [point[i], g.add(start[i], sum(stage.a, i, latest))],
      ]);
      const later = g.add(time, g.multiply(g.number(stage.time - RODAS4.stages[s - 1].time), step));
      blocks.push(...inBlocks([...moved, [time, later]]), ...rates);
    }
    const sides = x.map((cell, i): [Term, Term] => [
      cell,
      g.sum([
        (s > 0 ? slope : startSlope)[i],
        g.multiply(sum(stage.c, i, kept), inverseStep),
        g.product(g.number(stage.drift), step, drift[i]),
      ]),
    ]);
    return [...blocks, ...inBlocks(sides), ...solve];
  });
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
  const drifts = states.map(({ slope }) => gradientOf(slope).get(time) ?? g.zero);
  const drift = drifts.map((term) => (term === g.zero ? term : g.cells(1)[0]));
  const [slope, jacobian, results, guarded] = [states, all, outputs, guards].map(({ length }) => g.cells(length));
  const [start, startSlope, [step]] = [g.cells(states.length), g.cells(states.length), g.cells(1)];
  const point = states.map(({ cell }) => cell);
  let place = 0;
  const linearisation = states.flatMap((state, row): Block => [
    [startSlope[row], state.slope],
    ...assign(drift[row] === g.zero ? [] : [drift[row]], [drifts[row]]),
    ...entries[row].map(({ term }): [Term, Term] => [jacobian[place++], term]),
  ]);
  const kinds = states.map(({ kind }) => kind);
  const pattern = { size: states.length, rows: all.map(({ row }) => row), columns: all.map(({ column }) => column) };
  const [[shift], x] = [g.cells(1), g.cells(states.length)];
  // An integral does not act on itself, so its pivot is zero until its loop has been eliminated.
  const late = kinds.map((kind) => kind === "control");
  const rates = inBlocks(states.map((state, row) => [slope[row], state.slope]));
  const { factorise, solve } = sparseLU(g, pattern, late, { jacobian, shift, x });
  const stages = rodasStages(g, { time, step, start, startSlope, drift, point, slope, x }, rates, solve);
  const { memory, run } = emit(
    link(g, {
      rates,
      linearise: inBlocks(linearisation),
      outputs: inBlocks(assign(results, outputs)),
      factorise,
      solve,
      stages,
      guards: [assign(guarded, guards)],
    }),
  );
  const view = (cells: readonly Term[]): Float64Array => viewOf(memory, cells);
  return {
    kinds,
    time: view([time]),
    settings: view(settings),
    point: view(point),
    slope: view(slope),
    startSlope: view(startSlope),
    start: view(start),
    step: view([step]),
    results: view(results),
    guarded: view(guarded),
    shift: view([shift]),
    x: view(x),
    run,
  };
}
