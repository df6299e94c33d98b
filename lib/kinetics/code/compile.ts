import { CONTROL, type Kernel } from "../../numerics/ode/kernel";
import { differentiate } from "./derivative";
import { emit } from "./emit";
import { termsUnder, type Graph, type Term } from "./graph";
import { assign, link, type Block } from "./program";
import { StepRoutines } from "./step-routines";
import type { StepCells } from "./step-vectors";

/** d point/dt = slopes, as terms over `point`, the time in `control`, and fixed cells. */
export interface Equations {
  graph: Graph;
  control: StepCells["control"];
  point: Term[];
  signed: boolean[];
  slopes: Term[];
  outputs: Term[];
}

export interface Compiled {
  kernel: Kernel;
  memory: Float64Array;
}

export function controlCells(graph: Graph): StepCells["control"] {
  const cells = graph.cells(Object.keys(CONTROL).length);
  const named = Object.entries(CONTROL).map(([name, index]) => [name, cells[index]]);
  return Object.fromEntries(named) as StepCells["control"];
}

/** The part of `memory` that holds the adjacent `cells`. */
export function viewOf(memory: Float64Array, cells: readonly Term[]): Float64Array {
  const first = cells[0]?.value ?? 0;
  return memory.subarray(first, first + cells.length);
}

const RATIONAL: ReadonlySet<Term["kind"]> = new Set(["add", "subtract", "multiply", "divide", "reciprocal"]);

function isRational(slopes: readonly Term[]): boolean {
  return termsUnder(slopes, (term) => !term.varies).every(
    ({ kind, varies }) => !varies || kind === "cell" || RATIONAL.has(kind),
  );
}

/** Generates the rates, the symbolic Jacobian, its sparse factorisation and the integrator's sums. */
export function compile({ graph: g, control, point, signed, slopes, outputs }: Equations): Compiled {
  const vector = (): Term[] => g.cells(point.length);
  const [start, state, slope, startSlope, floor, peak, error, worstError] = Array.from({ length: 8 }, vector);
  const results = g.cells(outputs.length);

  const linearisation: Block = assign(startSlope, slopes);
  const stored = (derivative: Term): Term => {
    if (derivative === g.zero) return derivative;
    const [cell] = g.cells(1);
    linearisation.push([cell, derivative]);
    return cell;
  };
  const [drift, ...columns] = differentiate(g, slopes, [control.time, ...point]).map((column) => column.map(stored));
  const jacobian = point.map((_, row) => columns.map((column) => column[row]));

  const report = assign(results, outputs);
  const vectors = { start, state, point, slope, startSlope, floor, peak, error, worstError };
  const steps = new StepRoutines(g, { ...vectors, control, signed, jacobian, drift }, slopes);
  const { memory, run } = emit(
    link(g, {
      rates: steps.rates(),
      linearise: [steps.accept(), linearisation],
      step: steps.step(),
      fitInterpolant: steps.fitInterpolant(),
      checkInterpolant: steps.checkInterpolant(),
      interpolate: [...steps.interpolate(), report],
      outputs: [report],
    }),
  );

  const view = (of: readonly Term[]): Float64Array => viewOf(memory, of);
  const kernel: Kernel = {
    ...run,
    signed,
    isRational: isRational(slopes),
    control: view(Object.values(control)),
    state: view(state),
    start: view(start),
    point: view(point),
    slope: view(slope),
    startSlope: view(startSlope),
    floor: view(floor),
    peak: view(peak),
    worstError: view(worstError),
    error: view(error),
    results: view(results),
    columns: columns.map((column) => ({
      rows: column.flatMap((entry, row) => (entry === g.zero ? [] : [row])),
      values: view(column.filter((entry) => entry !== g.zero)),
    })),
  };
  return { kernel, memory };
}
