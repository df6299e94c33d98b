// Writes each "?" coefficient as an expression of the others, so that it follows the parameters in calibration.
import { check, fieldOf } from "../../base/check";
import { InputError } from "../../base/errors";
import { type Expression, modelDefinitionSchema, type ProcessDefinition } from "../definition";
import { parseExpression } from "../expression/parse";
import { loadModel, type Model } from "../model";
import { type Balance, BALANCES } from "./check";
import { evaluatorAt } from "./point";

type Stoichiometry = ProcessDefinition["stoichiometry"];

export const isUnknown = (coefficient: Expression): boolean => `${coefficient}`.trim() === "?";

const bracketed = (expression: Expression): string =>
  /^[\w.]+$/.test(`${expression}`) ? `${expression}` : `(${expression})`;
const isNumber = (expression: Expression, value: number): boolean => Number(expression) === value;

function times(a: Expression, b: Expression): Expression {
  if (isNumber(a, 0) || isNumber(b, 0)) return 0;
  return isNumber(a, 1) ? b : isNumber(b, 1) ? a : `${bracketed(a)} * ${bracketed(b)}`;
}

const minus = (a: Expression, b: Expression): Expression =>
  isNumber(b, 0) ? a : `${isNumber(a, 0) ? "-" : `${a} - `}${bracketed(b)}`;

const over = (a: Expression, b: Expression): Expression => (isNumber(b, 1) ? a : `${bracketed(a)} / ${bracketed(b)}`);

/** Σ contents[i] · unknown[i] = rest */
interface Equation {
  contents: Expression[];
  rest: Expression;
}

function equationOf(model: Model, row: Stoichiometry, unknowns: string[], balance: Balance): Equation {
  const content = (name: string): Expression => model.definition.components[name][balance] ?? 0;
  const known = Object.keys(row).filter((name) => !unknowns.includes(name));
  const rest = known.reduce<Expression>((sum, name) => minus(sum, times(row[name], content(name))), 0);
  return { contents: unknowns.map(content), rest };
}

function solveRow(model: Model, row: Stoichiometry, field: string): Stoichiometry {
  const unknowns = Object.keys(row).filter((name) => isUnknown(row[name]));
  if (unknowns.length === 0) return row;
  const refuse = (reason: string): InputError =>
    new InputError(`${field}.${unknowns.at(-1)}`, `"?" cannot be solved: ${reason}`);
  if (unknowns.length > 2) throw refuse(`COD and nitrogen settle two coefficients of a row, not ${unknowns.length}`);
  const at = evaluatorAt(model);
  const isZero = (expression: Expression): boolean => !(Math.abs(at(parseExpression(expression, field))) > 1e-12);

  let lacking: string | undefined;
  const equations = (["nitrogen", "cod"] as const).flatMap((balance) => {
    const equation = equationOf(model, row, unknowns, balance);
    const blank = Object.keys(row).find((name) => model.definition.components[name][balance] === undefined);
    if (blank === undefined) return equation.contents.every(isZero) ? [] : [equation];
    if (!lacking || !equation.contents.every(isZero))
      lacking = `give ${blank} its ${BALANCES[balance]} content ("${balance}", 0 if none)`;
    return [];
  });
  const unsettled = `COD and nitrogen do not settle ${unknowns.join(" and ")}`;
  if (equations.length < unknowns.length) throw refuse(lacking ?? unsettled);

  const [first, second] = equations;
  if (unknowns.length === 1) return { ...row, [unknowns[0]]: over(first.rest, first.contents[0]) };
  const [[a, b], [c, d]] = [first.contents, second.contents];
  const determinant = minus(times(a, d), times(b, c));
  if (isZero(determinant)) throw refuse(unsettled);
  return {
    ...row,
    [unknowns[0]]: over(minus(times(first.rest, d), times(b, second.rest)), determinant),
    [unknowns[1]]: over(minus(times(a, second.rest), times(first.rest, c)), determinant),
  };
}

/** `loadModel` for a matrix that may hold "?" coefficients. The model's definition has them solved. */
export function loadSolvedModel(given: unknown, field = "model"): Model {
  const definition = check(modelDefinitionSchema, given, field);
  const loadWith = (change: (row: Stoichiometry, index: number) => Stoichiometry): Model => {
    const processes = definition.processes.map((row, index) => ({
      ...row,
      stoichiometry: change(row.stoichiometry, index),
    }));
    return loadModel({ ...definition, processes }, field);
  };
  const draft = loadWith((row) =>
    Object.fromEntries(
      Object.entries(row).map(([name, coefficient]) => [name, isUnknown(coefficient) ? 0 : coefficient]),
    ),
  );
  if (!definition.processes.some((row) => Object.values(row.stoichiometry).some(isUnknown))) return draft;
  return loadWith((row, index) => solveRow(draft, row, fieldOf(field, `processes[${index}].stoichiometry`)));
}
