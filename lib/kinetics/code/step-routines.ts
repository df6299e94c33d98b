import { RODAS4 } from "../../numerics/ode/rodas4";
import type { Graph, Term } from "./graph";
import { assign, type Block } from "./program";
import { factorise, solve, type Factors } from "./sparse-lu";
import { stepError } from "./step-error";
import { StepVectors, type StepCells } from "./step-vectors";

/** A pivot this far below 1/(γh) has lost its digits to cancellation. */
const POOR_PIVOT = 1e-4;
/** Adding and removing this rounds vanishing values to zero, before they become slow subnormal numbers. */
const FLUSH = 1e-40;

/** Writes RODAS4 out for one system. All stages share one copy of the rates and of the linear solve. */
export class StepRoutines {
  private readonly vectors: StepVectors;
  /** A stage's right side is `slope` + `carried`, and `solution` is its k. */
  private readonly slope: Term[];
  private readonly carried: Term[];
  private readonly solution: Term[];
  private readonly stages: Term[][];
  private readonly weights: Term[];
  /** The interpolant, by rising powers of the fraction of the step. */
  private readonly polynomial: Term[][];
  private readonly inverseStep: Term;
  private readonly evaluation: Block;
  private readonly factorisation: Block = [];
  private readonly substitution: Block;

  constructor(
    private readonly g: Graph,
    private readonly cells: StepCells,
    slopes: readonly Term[],
  ) {
    const v = (this.vectors = new StepVectors(g, cells));
    [this.slope, this.carried, this.solution, this.weights] = Array.from({ length: 4 }, () => v.reserve());
    this.stages = RODAS4.stages.slice(0, -1).map(() => v.reserve());
    this.polynomial = Array.from({ length: 4 }, () => v.reserve());
    this.inverseStep = this.keep(g.spread(g.apply("divide", g.one, cells.control.step)));
    this.evaluation = assign(this.slope, v.read(slopes));
    const rightSide = this.slope.map((slope, p) => g.add(slope, this.carried[p]));
    this.substitution = assign(this.solution, solve(g, this.factorise(), rightSide)).reverse();
  }

  rates(): Block[] {
    return [this.evaluation, this.vectors.write(this.cells.slope, this.slope)];
  }

  /** Takes `state` as the start of a step, and keeps the peaks and worst errors up to date. */
  accept(): Block {
    const { g, cells, vectors: v } = this;
    const [state, error] = [v.read(cells.state), v.read(cells.error)];
    const peak = v.read(cells.peak).map((old, p) => g.apply("max", old, g.apply("abs", state[p])));
    const worst = v.read(cells.worstError).map((old, p) => g.apply("max", old, error[p]));
    return [
      ...cells.state.flatMap((value, i) => assign([cells.start[i], cells.point[i]], [value, value])),
      ...v.write(cells.peak, peak),
      ...v.write(cells.worstError, worst),
      [cells.control.time, cells.control.start],
    ];
  }

  step(): Block[] {
    const { cells, vectors: v, evaluation, substitution } = this;
    const first = [...assign(this.slope, v.read(cells.startSlope)), ...assign(this.carried, this.carry(0, []))];
    const later = this.stages.flatMap((_, index) => [this.nextStage(index), evaluation, substitution]);
    return [this.factorisation, first, substitution, ...later, this.finish()];
  }

  fitInterpolant(): Block[] {
    const { g, cells, vectors: v } = this;
    const [square, cube] = [RODAS4.dense.square, RODAS4.dense.cube].map((row) => this.combine(row, this.stages));
    const state = v.read(cells.state);
    const powers = v.read(cells.start).map((start, p) => {
      const linear = g.add(g.subtract(state[p], start), square[p]);
      return [start, linear, g.subtract(cube[p], square[p]), g.negate(cube[p])];
    });
    return [powers.flatMap((values, p) => assign(this.coefficients(p), values))];
  }

  interpolate(): Block[] {
    const { cells, vectors: v } = this;
    const { control } = cells;
    const values = this.interpolant(control.fraction);
    const deficit = v.total(v.deficits(values));
    return [
      [...v.write(cells.point, values), [control.time, this.timeAt(control.fraction)], [control.deficit, deficit]],
    ];
  }

  /**
   * A stiff component can be right at both ends of a long step and wrong between them.
   * The interpolant's defect halfway, filtered through the step's own matrix, measures that.
   */
  checkInterpolant(): Block[] {
    const { g, cells, vectors: v } = this;
    const half = g.number(0.5);
    const fall = this.combine([0, -1, -1, -0.75], this.polynomial).map((pair) => g.multiply(pair, this.inverseStep));
    const halfway = [...this.moveTo(this.interpolant(half), half), ...assign(this.carried, fall)];
    const error = v.squaredNorm(this.solution, this.weights);
    return [halfway, this.evaluation, this.substitution, [[cells.control.error, error]]];
  }

  /** Stores a pair of the factorisation, and returns its cell. */
  private keep(value: Term): Term {
    if (value === this.g.zero) return value;
    const [cell] = this.g.pairCells(1);
    this.factorisation.push([cell, value]);
    return cell;
  }

  /** A poor pivot starts the step's error at a value that rejects it. */
  private factorise(): Factors {
    const { g, cells, vectors: v } = this;
    const diagonal = g.apply("divide", g.number(1 / RODAS4.gamma), cells.control.step);
    // J − I/(γh), the negative of the usual matrix, leaves most entries as they are. Its inverses change sign below.
    const matrix = v.order.map((i) =>
      v.order.map((j) => (i === j ? g.subtract(cells.jacobian[i][j], diagonal) : cells.jacobian[i][j])),
    );
    const { lower, upper, inverses } = factorise(g, matrix);
    const kept = lower.map((column, j) => [upper[j], column].map((pairs) => pairs.map((pair) => this.keep(pair))));
    const growth = v.total(inverses.map((pair) => g.apply("abs", pair)));
    const poorness = g.product(growth, diagonal, g.number(POOR_PIVOT));
    this.factorisation.push([cells.control.error, g.multiply(poorness, poorness)]);
    return {
      upper: kept.map(([above]) => above),
      lower: kept.map(([, below]) => below),
      inverses: inverses.map((pair) => this.keep(g.negate(pair))),
    };
  }

  private combine(coefficients: readonly number[], vectors: readonly Term[][]): Term[] {
    const { g } = this;
    return this.slope.map((_, p) => g.sum(coefficients.map((c, j) => g.multiply(g.number(c), vectors[j][p]))));
  }

  /** What the earlier stages and the drift add to a stage's right side. */
  private carry(index: number, earlier: readonly Term[][]): Term[] {
    const { g, cells, vectors: v } = this;
    const { c, drift } = RODAS4.stages[index];
    const drifts = v.read(cells.drift).map((pair) => g.product(g.number(drift), cells.control.step, pair));
    return this.combine(c, earlier).map((pair, p) => g.add(g.multiply(pair, this.inverseStep), drifts[p]));
  }

  /** Keeps a solved stage and sets up the next. `state` keeps the last stage's argument, before it is clipped at zero. */
  private nextStage(solved: number): Block {
    const { g, cells, vectors: v } = this;
    const earlier = [...this.stages.slice(0, solved), this.solution];
    const { a, time } = RODAS4.stages[solved + 1];
    const start = v.read(cells.start);
    const argument = this.combine(a, earlier).map((rise, p) => g.add(start[p], rise));
    const carried = this.carry(solved + 1, earlier);
    const block = v.pairByPair(
      assign(this.stages[solved], this.solution),
      assign(this.carried, carried),
      v.write(cells.point, v.clipped(argument)),
      solved === this.stages.length - 1 ? v.write(cells.state, argument) : [],
    );
    return [...block, [cells.control.time, this.timeAt(g.number(time))]];
  }

  private finish(): Block {
    const { g, cells, vectors: v, solution } = this;
    const { control } = cells;
    const flush = g.number(FLUSH);
    const next = v.read(cells.state).map((pair, p) => g.subtract(g.add(g.add(pair, solution[p]), flush), flush));
    const { faults, weights } = stepError(v, next, this.slope, solution);
    return [
      ...v.pairByPair(v.write(cells.state, next), v.write(cells.error, faults), assign(this.weights, weights)),
      [control.error, g.add(control.error, v.squaredNorm(faults, weights))],
      [control.deficit, v.total(v.deficits(next))],
    ];
  }

  private timeAt(fraction: Term): Term {
    const { start, step } = this.cells.control;
    return this.g.add(start, this.g.multiply(fraction, step));
  }

  private moveTo(values: Term[], fraction: Term): Block {
    const { point, control } = this.cells;
    return [...this.vectors.write(point, this.vectors.clipped(values)), [control.time, this.timeAt(fraction)]];
  }

  private coefficients(p: number): Term[] {
    return this.polynomial.map((vector) => vector[p]);
  }

  private interpolant(s: Term): Term[] {
    const { g } = this;
    return this.slope.map((_, p) => this.coefficients(p).reduceRight((sum, next) => g.add(next, g.multiply(s, sum))));
  }
}
