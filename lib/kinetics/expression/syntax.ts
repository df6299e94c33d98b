export const EXPRESSION_LIMITS = { characters: 2000, nesting: 40 } as const;

/** Each function, with the least and the most arguments it takes. */
export const FUNCTIONS = {
  exp: [1, 1],
  log: [1, 1],
  sqrt: [1, 1],
  abs: [1, 1],
  sin: [1, 1],
  cos: [1, 1],
  atan: [1, 1],
  tanh: [1, 1],
  min: [2, Infinity],
  max: [2, Infinity],
  monod: [2, 2],
  inhibit: [2, 2],
  haldane: [3, 3],
} as const;

export type FunctionName = keyof typeof FUNCTIONS;
export type Operator = "+" | "-" | "*" | "/" | "^";

export type Syntax =
  | { type: "number"; value: number }
  | { type: "name"; name: string }
  | { type: "negate"; operand: Syntax }
  | { type: "binary"; operator: Operator; left: Syntax; right: Syntax }
  | { type: "call"; callee: FunctionName; operands: Syntax[] };

export function isFunctionName(name: string): name is FunctionName {
  return Object.hasOwn(FUNCTIONS, name);
}

/** A stored model may call a parameter `atan` or `tanh`. The bracket of a call tells the two apart. */
export function isReservedName(name: string): boolean {
  return (isFunctionName(name) && name !== "atan" && name !== "tanh") || name in Object.prototype;
}
