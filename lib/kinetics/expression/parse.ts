import { InputError } from "../../base/errors";
import { unknownName } from "../../base/names";
import { EXPRESSION_LIMITS, FUNCTIONS, isFunctionName, type Syntax } from "./syntax";

interface Token {
  type: "number" | "name" | "symbol" | "end";
  text: string;
  position: number;
}

const TOKEN = /(?<number>(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|(?<name>[A-Za-z_]\w*)|\*\*|\S/gu;
/** Signs that arrive by pasting from a paper or from other software. */
const SPELLINGS = new Map([
  ["**", "^"],
  ["−", "-"],
  ["×", "*"],
  ["·", "*"],
]);

function tokenise(text: string): Token[] {
  const tokens = [...text.matchAll(TOKEN)].map((match): Token => ({
    type: match.groups?.number ? "number" : match.groups?.name ? "name" : "symbol",
    text: SPELLINGS.get(match[0]) ?? match[0],
    position: match.index,
  }));
  return [...tokens, { type: "end", text: "", position: text.length }];
}

/** Recursive descent. `^` binds tightest and to the right, so -a^2 is -(a^2) and a^b^c is a^(b^c). */
class Parser {
  private next = 0;
  private nesting = 0;

  constructor(
    private readonly tokens: Token[],
    private readonly field: string,
  ) {}

  whole(): Syntax {
    const syntax = this.sum();
    if (this.tokens[this.next].type !== "end") throw this.expected("an operator");
    return syntax;
  }

  private take<Text extends string>(...symbols: Text[]): Text | undefined {
    const symbol = symbols.find((text) => text === this.tokens[this.next].text);
    if (symbol) this.next++;
    return symbol;
  }

  private expected(what: string): InputError {
    const { type, text, position } = this.tokens[this.next];
    const found = type === "end" ? "at the end" : `at character ${position + 1}, not "${text.slice(0, 40)}"`;
    const decimalComma = text === "," && this.tokens[this.next + 1].type === "number";
    return new InputError(
      this.field,
      `expected ${what} ${found}${decimalComma ? " (write decimals with a point)" : ""}`,
    );
  }

  private sum(): Syntax {
    let left = this.product();
    for (let operator = this.take("+", "-"); operator; operator = this.take("+", "-")) {
      left = { type: "binary", operator, left, right: this.product() };
    }
    return left;
  }

  private product(): Syntax {
    let left = this.signed();
    for (let operator = this.take("*", "/"); operator; operator = this.take("*", "/")) {
      left = { type: "binary", operator, left, right: this.signed() };
    }
    return left;
  }

  /** Every recursion passes through here, so this is where nesting is counted. */
  private signed(): Syntax {
    if (++this.nesting > EXPRESSION_LIMITS.nesting) {
      throw new InputError(this.field, `is nested more than ${EXPRESSION_LIMITS.nesting} levels deep`);
    }
    const sign = this.take("+", "-");
    const operand = sign ? this.signed() : this.power();
    this.nesting--;
    return sign === "-" ? { type: "negate", operand } : operand;
  }

  private power(): Syntax {
    const left = this.atom();
    return this.take("^") ? { type: "binary", operator: "^", left, right: this.signed() } : left;
  }

  private atom(): Syntax {
    const { type, text } = this.tokens[this.next];
    if (type === "number") {
      this.next++;
      if (!Number.isFinite(Number(text)))
        throw new InputError(this.field, `${text.slice(0, 40)} is too large a number`);
      return { type: "number", value: Number(text) };
    }
    if (type === "name") {
      this.next++;
      return this.take("(") ? this.call(text) : { type: "name", name: text };
    }
    if (!this.take("(")) throw this.expected("a number, a name or an opening bracket");
    const inner = this.sum();
    if (!this.take(")")) throw this.expected("a closing bracket");
    return inner;
  }

  private call(callee: string): Syntax {
    if (!isFunctionName(callee)) throw unknownName(this.field, "function", callee, Object.keys(FUNCTIONS));
    const operands = [this.sum()];
    while (this.take(",")) operands.push(this.sum());
    if (!this.take(")")) throw this.expected("a closing bracket");
    const [least, most] = FUNCTIONS[callee];
    if (operands.length < least || operands.length > most) {
      const count = `${least === most ? "" : "at least "}${least} argument${least > 1 ? "s" : ""}`;
      throw new InputError(this.field, `${callee} takes ${count}, not ${operands.length}`);
    }
    return { type: "call", callee, operands };
  }
}

/** Parses mathematics, and nothing else. Faults are InputErrors on `field`. */
export function parseExpression(expression: string | number, field: string): Syntax {
  if (typeof expression === "number") return { type: "number", value: expression };
  if (expression.length > EXPRESSION_LIMITS.characters) {
    throw new InputError(field, `is longer than ${EXPRESSION_LIMITS.characters} characters`);
  }
  if (expression.trim() === "") throw new InputError(field, "is empty");
  return new Parser(tokenise(expression), field).whole();
}
