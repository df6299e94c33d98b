import type { Syntax } from "../expression/syntax";
import type { Model, Process } from "../model";
import { evaluatorAt } from "./point";

export const BALANCES = { cod: "COD", nitrogen: "nitrogen" } as const;
export type Balance = keyof typeof BALANCES;

export interface Closure {
  /**
   * "rounded": it closes to within rounding, such as 1.14 for 8/7. "declared": open, and the row says why.
   * "unknown": a component of the row has no content.
   */
  state: "closed" | "rounded" | "open" | "declared" | "unknown";
  /** The state in plain words. */
  note: string;
  /** What the row makes from nothing, per unit of its rate, at the default parameters. */
  residual?: number;
}

export type RowContinuity = { process: string } & Record<Balance, Closure>;

const EXACT = 1e-12;
const ROUNDING = 5e-3;

type Evaluator = (syntax: Syntax) => number;
type Term = readonly [coefficient: Syntax, content: Syntax];

function imbalance(terms: readonly Term[], at: Evaluator): { residual: number; relative: number } {
  const amounts = terms.map(([coefficient, content]) => at(coefficient) * at(content));
  const residual = amounts.reduce((sum, amount) => sum + amount, 0);
  return { residual, relative: residual === 0 ? 0 : Math.abs(residual) / Math.max(...amounts.map(Math.abs)) };
}

function closure(model: Model, row: Process, balance: Balance, points: Evaluator[], declared?: string): Closure {
  const name = BALANCES[balance];
  const terms: Term[] = [];
  for (const [component, coefficient] of row.stoichiometry) {
    const content = model.components.get(component)?.[balance];
    if (!content) return { state: "unknown", note: `${name} is not checked: ${component} has no ${name} content` };
    terms.push([coefficient, content]);
  }
  const [usual, shifted] = points.map((at) => imbalance(terms, at));
  const { residual } = usual;
  if (!Number.isFinite(residual)) return { state: "open", note: "a coefficient is not finite at the default values" };
  const worst = Math.max(usual.relative, shifted.relative || 0);
  if (worst < EXACT) return { state: "closed", note: `${name} closes`, residual: 0 };
  if (declared) return { state: "declared", note: declared, residual };
  if (worst < ROUNDING) return { state: "rounded", note: `${name} closes to within rounding`, residual };
  const note =
    usual.relative < ROUNDING
      ? `${name} closes only at the default parameter values`
      : `${name} does not close: the row ${residual > 0 ? "makes" : "loses"} ${Number(Math.abs(residual).toPrecision(3))} per unit of its rate`;
  return { state: "open", note, residual };
}

/** COD and nitrogen continuity of each row. */
export function continuityOf(model: Model): RowContinuity[] {
  // A second point shows rows that would open once calibration moves a parameter.
  const shifted = [...model.parameters].map(
    ([name, { value }], index) => [name, value * (0.8 + 0.1 * Math.sin(index))] as const,
  );
  const points = [evaluatorAt(model), evaluatorAt(model, Object.fromEntries(shifted))];
  return model.processes.map((row, index) => {
    const declared = model.definition.processes[index].imbalance;
    return {
      process: row.id,
      cod: closure(model, row, "cod", points, declared?.cod),
      nitrogen: closure(model, row, "nitrogen", points, declared?.nitrogen),
    };
  });
}
