import { RODAS4 } from "../../numerics/ode/rodas4";
import type { CONTROL } from "../../numerics/ode/kernel";
import type { Graph, Term } from "./graph";
import { assign, type Block } from "./program";
import { factorise, solve, type Elimination } from "./sparse-lu";

/** The cells that a step reads and writes; see Kernel. `start` is the state where the step starts. */
export interface StepCells {
  control: Record<keyof typeof CONTROL, Term>;
  signed: readonly boolean[];
  start: Term[];
  state: Term[];
  point: Term[];
  slope: Term[];
  startSlope: Term[];
  floor: Term[];
  peak: Term[];
  error: Term[];
  /** ∂f/∂y by row and column, and ∂f/∂t, with `graph.zero` for a structural zero. */
  jacobian: Term[][];
  drift: Term[];
}

/** A component is resolved down to this share of its peak so far. */
const PEAK_SHARE = 0.02;
/** A pivot this far below 1/(γh) has lost its digits to cancellation. */
const POOR_PIVOT = 1e-4;
/** Adding and removing this rounds vanishing values to zero, before they become slow subnormal numbers. */
const FLUSH = 1e-40;

/** Writes RODAS4 out for one system. */
export class StepRoutines {
  private readonly stages: Term[][];
  private readonly weights: Term[];
  private readonly curve: { square: Term[]; cube: Term[] };
  private readonly factorisation: Block = [];
  private readonly factors: Elimination[];
  private readonly inverseStep: Term;

  constructor(
    private readonly g: Graph,
    private readonly cells: StepCells,
    private readonly rates: Block,
  ) {
    const vector = (): Term[] => g.cells(cells.state.length);
    this.stages = RODAS4.stages.slice(0, -1).map(vector);
    this.weights = vector();
    this.curve = { square: vector(), cube: vector() };
    this.inverseStep = this.keep(g.apply("divide", g.one, cells.control.step));
    this.factors = this.factorise();
  }

  step(): Block[] {
    const later = RODAS4.stages.slice(1, -1).flatMap((_, index) => [this.rates, this.stage(index + 1)]);
    return [this.factorisation, this.stage(0), ...later, this.rates, this.finish()];
  }

  fitInterpolant(): Block[] {
    const { square, cube } = RODAS4.dense;
    return [[...assign(this.curve.square, this.combine(square)), ...assign(this.curve.cube, this.combine(cube))]];
  }

  interpolate(): Block[] {
    const { control, point } = this.cells;
    const values = this.interpolant(control.fraction);
    const deficit = this.g.sum(this.deficits(values));
    return [[...assign(point, values), [control.time, this.timeAt(control.fraction)], [control.deficit, deficit]]];
  }

  /**
   * A stiff component can be right at both ends of a long step and wrong between them.
   * The interpolant's defect halfway, filtered through the step's own matrix, measures that.
   */
  checkInterpolant(): Block[] {
    const { g, cells } = this;
    const half = g.number(0.5);
    const defects = cells.slope.map((slope, i) => {
      const rise = g.add(g.subtract(cells.state[i], cells.start[i]), g.multiply(g.number(0.25), this.curve.cube[i]));
      return g.subtract(slope, g.multiply(rise, this.inverseStep));
    });
    const error = this.squaredNorm(solve(g, this.factors, defects), this.weights);
    return [this.moveTo(this.interpolant(half), half), this.rates, [[cells.control.error, error]]];
  }

  /** Stores a value of the factorisation, and returns its cell. */
  private keep(value: Term): Term {
    const [cell] = this.g.cells(1);
    this.factorisation.push([cell, value]);
    return cell;
  }

  /** A poor pivot starts the step's error at a value that rejects it. */
  private factorise(): Elimination[] {
    const { g, cells } = this;
    const diagonal = g.apply("divide", g.number(1 / RODAS4.gamma), cells.control.step);
    // J − I/(γh), the negative of the usual matrix, leaves most entries as they are. Its inverses change sign below.
    const matrix = cells.jacobian.map((row, i) =>
      row.map((entry, j) => (i === j ? g.subtract(entry, diagonal) : entry)),
    );
    const eliminations = factorise(g, matrix);
    const growth = g.sum([...new Set(eliminations.map(({ inverse }) => g.apply("abs", inverse)))]);
    const poorness = g.product(growth, diagonal, g.number(POOR_PIVOT));
    this.factorisation.push([cells.control.error, g.multiply(poorness, poorness)]);
    const kept = (term: Term): Term => (term.kind === "cell" ? term : this.keep(term));
    return eliminations.map(({ index, pivot, inverse, lower, upper }) => ({
      index,
      pivot,
      inverse: this.keep(g.negate(inverse)),
      lower: lower.map(([row, multiplier]) => [row, kept(multiplier)]),
      upper: upper.map(([column, entry]) => [column, this.keep(g.negate(entry))]),
    }));
  }

  private combine(coefficients: readonly number[], stages = this.stages): Term[] {
    const { g } = this;
    return this.cells.state.map((_, i) => g.sum(coefficients.map((c, j) => g.multiply(g.number(c), stages[j][i]))));
  }

  private solveStage(index: number): Term[] {
    const { g, cells } = this;
    const { c, drift } = RODAS4.stages[index];
    const slope = index === 0 ? cells.startSlope : cells.slope;
    const rightSide = this.combine(c).map((earlier, i) =>
      g.sum([
        slope[i],
        g.multiply(earlier, this.inverseStep),
        g.product(g.number(drift), cells.control.step, cells.drift[i]),
      ]),
    );
    return solve(g, this.factors, rightSide);
  }

  /** Solves one stage and sets up the next. `state` keeps the next stage's argument, before it is clipped at zero. */
  private stage(index: number): Block {
    const { g, cells } = this;
    const k = this.solveStage(index);
    const { a, time } = RODAS4.stages[index + 1];
    const argument = this.combine(a, [...this.stages.slice(0, index), k]).map((rise, i) => g.add(cells.start[i], rise));
    const isLast = index === this.stages.length - 1;
    return [
      ...assign(this.stages[index], k),
      ...this.moveTo(argument, g.number(time)),
      ...(isLast ? assign(cells.state, argument) : []),
    ];
  }

  private finish(): Block {
    const { g, cells } = this;
    const { control, start } = cells;
    const error = this.solveStage(this.stages.length);
    const flush = g.number(FLUSH);
    const next = cells.state.map((argument, i) => g.subtract(g.add(g.add(argument, error[i]), flush), flush));
    const weights = next.map((value, i) => {
      const size = g.multiply(g.number(0.5), g.add(g.apply("abs", start[i]), g.apply("abs", value)));
      const floor = g.add(cells.floor[i], g.multiply(g.number(PEAK_SHARE), cells.peak[i]));
      return g.apply("divide", g.one, g.multiply(control.tolerance, g.add(size, floor)));
    });
    const deficits = this.deficits(next);
    const faults = error.map((e, i) => g.sum([g.apply("abs", e), deficits[i], this.stall(i, next[i])]));
    return [
      ...assign(cells.state, next),
      ...assign(cells.error, faults),
      ...assign(this.weights, weights),
      [control.error, g.add(control.error, this.squaredNorm(faults, weights))],
      [control.deficit, g.sum(deficits)],
    ];
  }

  /**
   * At the foot of a sharp switch, such as monod(S, 1e-12), the Jacobian pins a component that should be rising,
   * and the error estimate does not see it. The sign is a last slope far steeper than the rise.
   */
  private stall(i: number, next: Term): Term {
    const { g, cells } = this;
    if (cells.signed[i] || cells.jacobian[i][i] === g.zero) return g.zero;
    const rise = g.subtract(next, cells.start[i]);
    const shortfall = g.positivePart(g.subtract(g.product(g.number(0.1), cells.control.step, cells.slope[i]), rise));
    return g.multiply(g.apply("step", g.subtract(rise, cells.start[i])), shortfall);
  }

  private deficits(values: Term[]): Term[] {
    const { g } = this;
    return values.map((value, i) => (this.cells.signed[i] ? g.zero : g.subtract(g.positivePart(value), value)));
  }

  private squaredNorm(values: Term[], weights: Term[]): Term {
    const { g } = this;
    return g.sum(values.map((value, i) => g.power(g.multiply(value, weights[i]), g.number(2))));
  }

  private timeAt(fraction: Term): Term {
    const { start, step } = this.cells.control;
    return this.g.add(start, this.g.multiply(fraction, step));
  }

  private moveTo(values: Term[], fraction: Term): Block {
    const { point, signed, control } = this.cells;
    const clipped = values.map((value, i) => (signed[i] ? value : this.g.positivePart(value)));
    return [...assign(point, clipped), [control.time, this.timeAt(fraction)]];
  }

  private interpolant(s: Term): Term[] {
    const { g, cells, curve } = this;
    return cells.start.map((y, i) => {
      const bend = g.multiply(g.subtract(g.one, s), g.add(curve.square[i], g.multiply(s, curve.cube[i])));
      return g.add(y, g.multiply(s, g.add(g.subtract(cells.state[i], y), bend)));
    });
  }
}
