import type { FunctionName, Operator, Syntax } from "../expression/syntax";
import type { Graph, Term } from "./graph";

const METHODS = { "+": "add", "-": "subtract", "*": "multiply", "/": "divide", "^": "power" } as const satisfies Record<
  Operator,
  keyof Graph
>;

function call(g: Graph, callee: FunctionName, operands: Term[]): Term {
  const [s, k, inhibition] = operands;
  switch (callee) {
    case "monod":
      return g.divide(s, g.add(s, k));
    case "inhibit":
      return g.divide(k, g.add(s, k));
    case "haldane":
      return g.divide(s, g.add(g.add(s, k), g.divide(g.multiply(s, s), inhibition)));
    case "min":
    case "max":
      return operands.reduce((a, b) => g.apply(callee, a, b));
    default:
      return g.apply(callee, s);
  }
}

export function termFromSyntax(graph: Graph, syntax: Syntax, termOf: (name: string) => Term): Term {
  const convert = (part: Syntax): Term => termFromSyntax(graph, part, termOf);
  switch (syntax.type) {
    case "number":
      return graph.number(syntax.value);
    case "name":
      return termOf(syntax.name);
    case "negate":
      return graph.negate(convert(syntax.operand));
    case "binary":
      return graph[METHODS[syntax.operator]](convert(syntax.left), convert(syntax.right));
    case "call":
      return call(graph, syntax.callee, syntax.operands.map(convert));
  }
}
