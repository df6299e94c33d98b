/** Added to denominators that vary, so that 0/0, as in a rate at zero biomass, is 0 and has finite derivatives. */
export const TINY = 1e-100;
/** Past this, a value is a division by zero that TINY kept finite, or has run away. */
export const HUGE = 1e60;

const OPERATIONS = {
  add: (a: number, b: number) => a + b,
  subtract: (a: number, b: number) => a - b,
  multiply: (a: number, b: number) => a * b,
  divide: (a: number, b: number) => a / b,
  min: Math.min,
  max: Math.max,
  pow: Math.pow,
  reciprocal: (a: number) => 1 / (a + TINY),
  /** 1 from zero upward, else 0. */
  step: (a: number) => (a >= 0 ? 1 : 0),
  abs: Math.abs,
  sqrt: Math.sqrt,
  exp: Math.exp,
  log: Math.log,
  sin: Math.sin,
  cos: Math.cos,
  atan: Math.atan,
  tanh: Math.tanh,
} satisfies Record<string, (a: number, b: number) => number>;

export type Operation = keyof typeof OPERATIONS;

/** A value in a calculation. It holds only numbers and addresses, so no text can reach generated code. */
export interface Term {
  /** Operands always have lower ids. */
  readonly id: number;
  readonly kind: "number" | "cell" | "pair" | "lane" | Operation;
  /** The number, the cell's address, or the lane. */
  readonly value: number;
  readonly operands: readonly Term[];
  /** Depends on the state or on time. All else is computed once, ahead of the steps. */
  readonly varies: boolean;
  /** Holds two numbers, its lanes, which one SIMD instruction works on at once. Only the solver's sums use pairs. */
  readonly isPair: boolean;
}

export const isOperation = (kind: Term["kind"]): kind is Operation => kind in OPERATIONS;

/** Builds terms over one block of memory. Equal terms are the same object, which shares their work. */
export class Graph {
  private readonly terms = new Map<string, Term>();
  memorySize = 0;
  readonly zero = this.number(0);
  readonly one = this.number(1);

  number(value: number): Term {
    return this.intern("number", value, [], false);
  }

  /** Reserves adjacent memory cells. */
  cells(count: number, varies = true): Term[] {
    return Array.from({ length: count }, () => this.intern("cell", this.memorySize++, [], varies));
  }

  pairCells(count: number): Term[] {
    const first = this.memorySize + (this.memorySize % 2);
    this.memorySize = first + 2 * count;
    return Array.from({ length: count }, (_, k) => this.intern("cell", first + 2 * k, [], true, true));
  }

  /** `zero` stands for a pair of zeros too. */
  pair(low: Term, high: Term): Term {
    if (low === this.zero && high === this.zero) return this.zero;
    return this.intern("pair", 0, [low, high], low.varies || high.varies, true);
  }

  pairs(terms: readonly Term[]): Term[] {
    return terms.flatMap((term, k) => (k % 2 === 0 ? this.pair(term, terms[k + 1] ?? this.zero) : []));
  }

  /** A pair as it is, or a single value in both lanes. */
  spread(term: Term): Term {
    return term.isPair ? term : this.intern("pair", 0, [term, term], term.varies, true);
  }

  /** One lane of a pair, alone or spread over both. */
  lane(pair: Term, lane: number, isSpread = false): Term {
    return pair.isPair ? this.intern("lane", lane, [pair], pair.varies, isSpread) : pair;
  }

  apply(operation: Operation, ...given: Term[]): Term {
    const isPair = given.some((operand) => operand.isPair);
    const operands = isPair ? given.map((operand) => this.spread(operand)) : given;
    if (operands.every(({ kind }) => kind === "number")) {
      return this.number(OPERATIONS[operation](operands[0].value, operands[1]?.value));
    }
    if (operation === "add" || operation === "multiply") operands.sort((a, b) => a.id - b.id);
    const varies = operands.some((operand) => operand.varies);
    return this.intern(operation, 0, operands, varies, isPair);
  }

  add(a: Term, b: Term): Term {
    if (a === this.zero) return b;
    return b === this.zero ? a : this.apply("add", a, b);
  }

  sum(terms: readonly Term[]): Term {
    return terms.reduce((total, term) => this.add(total, term), this.zero);
  }

  subtract(a: Term, b: Term): Term {
    if (b === this.zero) return a;
    return a === this.zero ? this.negate(b) : this.apply("subtract", a, b);
  }

  negate(a: Term): Term {
    return this.multiply(this.number(-1), a);
  }

  /** Gathers the fixed factors of a product into one, so that they leave the inner loop together. */
  multiply(a: Term, b: Term): Term {
    if (a === this.zero || b === this.zero) return this.zero;
    const [fixedA, restA] = this.splitFixedFactor(a);
    const [fixedB, restB] = this.splitFixedFactor(b);
    return this.times(this.times(fixedA, fixedB), this.times(restA, restB));
  }

  product(...terms: Term[]): Term {
    return terms.reduce((total, term) => this.multiply(total, term), this.one);
  }

  divide(a: Term, b: Term): Term {
    return this.multiply(a, b.varies ? this.apply("reciprocal", b) : this.apply("divide", this.one, b));
  }

  power(base: Term, exponent: Term): Term {
    if (exponent.kind === "number") {
      const { value } = exponent;
      if (value === 0.5) return this.apply("sqrt", base);
      if (Number.isInteger(value) && value >= 0 && value <= 4) return this.product(...Array<Term>(value).fill(base));
      if (value < 0) return this.divide(this.one, this.power(base, this.number(-value)));
    }
    if (base.kind === "number" && base.value > 0 && exponent.varies) {
      return this.apply("exp", this.multiply(this.apply("log", base), exponent));
    }
    return this.apply("pow", base, exponent);
  }

  /** max(a, 0), without a branch. */
  positivePart(a: Term): Term {
    return this.multiply(this.number(0.5), this.add(a, this.apply("abs", a)));
  }

  private times(a: Term, b: Term): Term {
    if (a === this.one) return b;
    return b === this.one ? a : this.apply("multiply", a, b);
  }

  private splitFixedFactor(term: Term): [fixed: Term, rest: Term] {
    if (!term.varies) return [term, this.one];
    if (term.kind !== "multiply") return [this.one, term];
    const [a, b] = term.operands;
    if (!a.varies) return [a, b];
    return b.varies ? [this.one, term] : [b, a];
  }

  private intern(kind: Term["kind"], value: number, operands: Term[], varies: boolean, isPair = false): Term {
    const key = `${kind} ${value} ${operands[0]?.id} ${operands[1]?.id} ${isPair}`;
    let term = this.terms.get(key);
    if (!term) this.terms.set(key, (term = { id: this.terms.size, kind, value, operands, varies, isPair }));
    return term;
  }
}

/** The terms that `roots` need, operands first. It does not look below a term that `isLeaf` accepts. */
export function termsUnder(roots: readonly Term[], isLeaf: (term: Term) => boolean = () => false): Term[] {
  const ordered: Term[] = [];
  const seen = new Set<Term>();
  const stack = roots.toReversed().map((term) => ({ term, expanded: false }));
  for (let top = stack.pop(); top; top = stack.pop()) {
    const { term, expanded } = top;
    if (expanded) ordered.push(term);
    else if (!seen.has(term)) {
      seen.add(term);
      stack.push({ term, expanded: true });
      if (!isLeaf(term)) for (const operand of term.operands) stack.push({ term: operand, expanded: false });
    }
  }
  return ordered;
}

/** The values of `roots` for the present memory, without generating code. */
export function interpret(roots: readonly Term[], memory: Float64Array): number[] {
  const values = new Map<Term, number>();
  const valueOf = (term: Term): number => values.get(term) ?? NaN;
  for (const term of termsUnder(roots)) {
    const { kind, value, operands } = term;
    if (isOperation(kind)) values.set(term, OPERATIONS[kind](valueOf(operands[0]), valueOf(operands[1])));
    else values.set(term, kind === "cell" ? memory[value] : value);
  }
  return roots.map(valueOf);
}
