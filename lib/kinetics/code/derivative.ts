import { isOperation, termsUnder, TINY, type Graph, type Operation, type Term } from "./graph";

/** The chain rule for one term, given its operands' derivatives `da` and `db`. */
function chain(g: Graph, term: Term, kind: Operation, da: Term, db: Term): Term {
  const [a, b] = term.operands;
  const choose = (first: Term): Term => g.add(g.multiply(first, da), g.multiply(g.subtract(g.one, first), db));
  switch (kind) {
    case "add":
      return g.add(da, db);
    case "subtract":
      return g.subtract(da, db);
    case "multiply":
      return g.add(g.multiply(da, b), g.multiply(a, db));
    case "divide":
      return g.divide(g.subtract(da, g.multiply(term, db)), b);
    case "reciprocal":
      return g.negate(g.multiply(g.multiply(term, term), da));
    case "min":
      return choose(g.apply("step", g.subtract(b, a)));
    case "max":
      return choose(g.apply("step", g.subtract(a, b)));
    case "pow": {
      const base = g.add(a, g.number(TINY));
      const alongBase = g.product(b, g.power(base, g.subtract(b, g.one)), da);
      return g.add(alongBase, g.product(term, g.apply("log", base), db));
    }
    case "step":
      return g.zero;
    case "abs":
      return g.multiply(g.subtract(g.multiply(g.number(2), g.apply("step", a)), g.one), da);
    case "sqrt":
      return g.divide(g.multiply(g.number(0.5), da), term);
    case "exp":
      return g.multiply(term, da);
    case "log":
      return g.divide(da, a);
    case "sin":
      return g.multiply(g.apply("cos", a), da);
    case "cos":
      return g.negate(g.multiply(g.apply("sin", a), da));
    case "atan":
      return g.divide(da, g.add(g.one, g.multiply(a, a)));
    case "tanh":
      return g.multiply(g.subtract(g.one, g.multiply(term, term)), da);
  }
}

/** The derivative of each root along each varying cell: `result[cell][root]`. A structural zero is `graph.zero`. */
export function differentiate(graph: Graph, roots: readonly Term[], cells: readonly Term[]): Term[][] {
  const terms = termsUnder(roots, (term) => !term.varies);
  return cells.map((cell) => {
    const derivatives = new Map<Term, Term>([[cell, graph.one]]);
    const derivativeOf = (term: Term): Term => derivatives.get(term) ?? graph.zero;
    for (const term of terms) {
      const { kind, operands } = term;
      if (!isOperation(kind) || !operands.some((operand) => derivatives.has(operand))) continue;
      derivatives.set(term, chain(graph, term, kind, derivativeOf(operands[0]), derivativeOf(operands[1])));
    }
    return roots.map(derivativeOf);
  });
}
