// Random expressions, each with its text and a function that computes it without the code under test.
import fc from "fast-check";

export const NAMES = ["a", "b", "c"];

const SUM = 1;
const PRODUCT = 2;
const SIGN = 3;
const POWER = 4;
const ATOM = 5;

/** Brackets only where school mathematics needs them, so that the parser's precedence is what is tested. */
const atLeast = (level, part) => (part.level >= level ? part.text : `(${part.text})`);

const binary =
  (symbol, level, [leftLevel, rightLevel], apply) =>
  (left, right) => ({
    text: `${atLeast(leftLevel, left)} ${symbol} ${atLeast(rightLevel, right)}`,
    level,
    parts: [left, right],
    value: (at) => apply(left.value(at), right.value(at)),
  });

const called =
  (name, apply) =>
  (...parts) => ({
    text: `${name}(${parts.map(({ text }) => text).join(", ")})`,
    level: ATOM,
    parts,
    value: (at) => apply(...parts.map((part) => part.value(at))),
  });

const UNARY = [
  ...["exp", "log", "sqrt", "abs", "sin", "cos", "atan", "tanh"].map((name) => called(name, Math[name])),
  (part) => ({ text: `-${atLeast(SIGN, part)}`, level: SIGN, parts: [part], value: (at) => -part.value(at) }),
];

const BINARY = [
  binary("+", SUM, [SUM, PRODUCT], (x, y) => x + y),
  binary("-", SUM, [SUM, PRODUCT], (x, y) => x - y),
  binary("*", PRODUCT, [PRODUCT, SIGN], (x, y) => x * y),
  binary("/", PRODUCT, [PRODUCT, SIGN], (x, y) => x / y),
  binary("^", POWER, [ATOM, SIGN], (x, y) => x ** y),
  called("min", Math.min),
  called("max", Math.max),
  called("monod", (s, k) => s / (s + k)),
  called("inhibit", (s, k) => k / (s + k)),
];

const haldane = called("haldane", (s, k, ki) => s / (s + k + (s * s) / ki));

const leaf = fc.oneof(
  { weight: 3, arbitrary: fc.constantFrom(...NAMES).map((name) => ({ text: name, value: (at) => at[name] })) },
  {
    weight: 1,
    arbitrary: fc.constantFrom(0, 0.5, 1, 2, 3, 1.7, 2.5e-1).map((n) => ({ text: `${n}`, value: () => n })),
  },
);

function ofDepth(depth) {
  const simple = leaf.map((part) => ({ ...part, level: ATOM, parts: [] }));
  if (depth === 0) return simple;
  const part = ofDepth(depth - 1);
  const built = (builders, ...parts) =>
    fc.tuple(fc.constantFrom(...builders), ...parts).map(([build, ...operands]) => build(...operands));
  return fc.oneof(
    simple,
    built(UNARY, part),
    built(BINARY, part, part),
    built(BINARY, part, part),
    built([haldane], part, part, simple),
  );
}

export const expression = ofDepth(4);

/** Values that no two names share, so that min and max are seldom at their kink. */
export const point = fc
  .tuple(...NAMES.map(() => fc.integer({ min: 200, max: 3000 })))
  .map((values) => Object.fromEntries(NAMES.map((name, k) => [name, values[k] / 1000 + (k + 1) * 1.3e-4])));

/** No part is undefined, huge or vanishing, where rounding would decide the value. */
export function isTame(part, at) {
  const size = Math.abs(part.value(at));
  return size < 1e3 && size > 1e-3 && part.parts.every((inner) => isTame(inner, at));
}
