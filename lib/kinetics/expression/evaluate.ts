import type { FunctionName, Operator, Syntax } from "./syntax";

const OPERATORS: Record<Operator, (a: number, b: number) => number> = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "^": (a, b) => a ** b,
};

const CALLS: Record<FunctionName, (...operands: number[]) => number> = {
  exp: Math.exp,
  log: Math.log,
  sqrt: Math.sqrt,
  abs: Math.abs,
  sin: Math.sin,
  cos: Math.cos,
  atan: Math.atan,
  tanh: Math.tanh,
  min: Math.min,
  max: Math.max,
  monod: (s, k) => s / (s + k),
  inhibit: (s, k) => k / (s + k),
  haldane: (s, k, ki) => s / (s + k + (s * s) / ki),
};

/** Direct evaluation, for values that are needed once. Runs use generated code. */
export function evaluate(syntax: Syntax, valueOf: (name: string) => number): number {
  switch (syntax.type) {
    case "number":
      return syntax.value;
    case "name":
      return valueOf(syntax.name);
    case "negate":
      return -evaluate(syntax.operand, valueOf);
    case "binary":
      return OPERATORS[syntax.operator](evaluate(syntax.left, valueOf), evaluate(syntax.right, valueOf));
    case "call":
      return CALLS[syntax.callee](...syntax.operands.map((operand) => evaluate(operand, valueOf)));
  }
}

export function namesIn(syntax: Syntax, names = new Set<string>()): Set<string> {
  if (syntax.type === "name") names.add(syntax.name);
  else if (syntax.type === "negate") namesIn(syntax.operand, names);
  else if (syntax.type === "binary") namesIn(syntax.right, namesIn(syntax.left, names));
  else if (syntax.type === "call") for (const operand of syntax.operands) namesIn(operand, names);
  return names;
}
