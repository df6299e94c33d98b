import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { InputError } from "../../../lib/base/errors";
import { compile, controlCells } from "../../../lib/kinetics/code/compile";
import { termFromSyntax } from "../../../lib/kinetics/code/from-syntax";
import { Graph } from "../../../lib/kinetics/code/graph";
import { evaluate } from "../../../lib/kinetics/expression/evaluate";
import { parseExpression } from "../../../lib/kinetics/expression/parse";
import { expression, isTame, NAMES, point } from "./expressions";

const valueOf = (text, at = {}) => evaluate(parseExpression(text, "rate"), (name) => at[name]);

/** The value and the derivatives that the generated code gives, with every name as a state. */
function generated(text, at) {
  const graph = new Graph();
  const control = controlCells(graph);
  const cells = graph.cells(NAMES.length);
  const term = termFromSyntax(graph, parseExpression(text, "rate"), (name) => cells[NAMES.indexOf(name)]);
  const slopes = cells.map((_, i) => (i === 0 ? term : graph.zero));
  const { kernel } = compile({ graph, control, point: cells, signed: cells.map(() => true), slopes, outputs: [] });
  kernel.state.set(NAMES.map((name) => at[name]));
  kernel.prepare();
  kernel.linearise();
  return { value: kernel.startSlope[0], derivatives: kernel.columns.map(({ values }) => values[0] ?? 0) };
}

describe("the parser", () => {
  it.each([
    ["2 * 3^2", 18],
    ["-2^2", -4],
    ["-2**2", -4],
    ["2^3^2", 512],
    ["2^-1", 0.5],
    ["8 / 4 / 2", 1],
    ["8 - 4 - 2", 2],
    ["1e-3 * .5E+3", 0.5],
    ["3 × 2 − 1", 5],
    ["min(3, 1, 2) + max(3, 1, 5)", 6],
    ["monod(1, 3) + inhibit(1, 3)", 1],
    ["haldane(2, 1, 4)", 0.5],
    ["4 * atan(1)", Math.PI],
    ["tanh(1000)", 1],
  ])("reads %s as %d", (text, value) => expect(valueOf(text)).toBe(value));

  it("agrees with direct evaluation", () => {
    const agrees = (given, at) => Object.is(valueOf(given.text, at), given.value(at));
    fc.assert(fc.property(expression, point, agrees), { seed: 1, numRuns: 2000 });
  });

  it.each(
    [
      ["", "is empty"],
      ["2 x", 'expected an operator at character 3, not "x"'],
      ["0,5 * k", "write decimals with a point"],
      ["(a + b", "expected a closing bracket at the end"],
      ["monod(a)", "monod takes 2 arguments, not 1"],
      ["mondo(a, b)", 'Did you mean "monod"'],
      ["constructor(1)", 'unknown function "constructor"'],
      ["__proto__(1)", 'unknown function "__proto__"'],
      ["process.exit(1)", "expected an operator"],
      ["a; b", "expected an operator"],
      ["a[0]", "expected an operator"],
      ["`a`", "expected a number"],
      ["1e999", "too large a number"],
      [`${"(".repeat(900)}1${")".repeat(900)}`, "nested more than 40 levels"],
      [`${"-".repeat(1900)}1`, "nested more than 40 levels"],
      ["1+".repeat(5_000_000), "longer than 2000 characters"],
    ].map(([text, reason]) => ({ text, reason })),
  )("refuses with: $reason", ({ text, reason }) => {
    expect(() => parseExpression(text, "rate")).toThrow(reason);
  });

  it("gives mathematics or an InputError for any text", () => {
    const piece = fc.oneof(
      fc.constantFrom(..."+ - * / ^ ** ( ) , . e E 1 0 a b monod min exp constructor __proto__ ' \" ; \\".split(" ")),
      fc.string({ unit: "binary", maxLength: 2 }),
    );
    const seen = new Set();
    const survives = (pieces) => {
      try {
        seen.add(typeof evaluate(parseExpression(pieces.join(""), "rate"), () => 1));
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        seen.add(error.field);
      }
    };
    fc.assert(fc.property(fc.array(piece, { maxLength: 12 }), survives), { seed: 2, numRuns: 10_000 });
    expect(seen).toEqual(new Set(["number", "rate"]));
  });
});

describe("generated code", () => {
  it("agrees with direct evaluation, and its derivatives with central differences", () => {
    const agrees = (given, at) => {
      fc.pre(isTame(given, at));
      const { value, derivatives } = generated(given.text, at);
      expect(value / given.value(at)).toBeCloseTo(1, 7);
      NAMES.forEach((name, k) => {
        const difference = (h) =>
          (given.value({ ...at, [name]: at[name] + h }) - given.value({ ...at, [name]: at[name] - h })) / (2 * h);
        // The change between two step sizes is the difference's own error.
        const slack = 1e-5 * (1 + Math.abs(derivatives[k])) + Math.abs(difference(1e-6) - difference(2e-6));
        expect(Math.abs(derivatives[k] - difference(1e-6))).toBeLessThan(slack);
      });
    };
    fc.assert(fc.property(expression, point, agrees), { seed: 3, numRuns: 400 });
  });

  it("takes 0/0 as 0, with finite derivatives", () => {
    const { value, derivatives } = generated("monod(a / b, 0.1) * b", { a: 0, b: 0, c: 0 });
    expect(value).toBe(0);
    expect(derivatives.every(Number.isFinite)).toBe(true);
  });
});
