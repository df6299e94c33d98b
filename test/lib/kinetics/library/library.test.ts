import { describe, expect, it } from "vitest";
import { continuityOf } from "../../../../lib/kinetics/continuity/check";
import { namesIn } from "../../../../lib/kinetics/expression/evaluate";
import { modelWarnings } from "../../../../lib/kinetics/warnings";
import { resolveModel } from "../../../../lib/kinetics/library";
import { LIBRARY } from "../../../../lib/kinetics/library/library";

const withRole = (role) => [...LIBRARY].filter(([, { roles }]) => roles.join() === role).map(([id]) => id);

const variants = [...LIBRARY].flatMap(([builtIn, { parameterSets = {}, options = {} }]) => [
  { builtIn },
  ...Object.keys(parameterSets)
    .slice(1)
    .map((parameterSet) => ({ builtIn, parameterSet })),
  ...(Object.keys(options).length > 0 ? [{ builtIn, options: Object.keys(options) }] : []),
]);

const DECLARED = {
  ndha: ["HAO_NO cod declared"],
  "ndha-aob": ["HAO_NO cod declared"],
  asm1: ["growth_H_NO3 cod declared", "growth_H_NO3 nitrogen declared"],
};

/** Rows that do not close exactly, as "process balance state". */
const notClosed = (model) =>
  continuityOf(model).flatMap((row) =>
    ["cod", "nitrogen"]
      .filter((balance) => row[balance].state !== "closed")
      .map((balance) => `${row.process} ${balance} ${row[balance].state}`),
  );

describe.each(variants.map((reference) => [JSON.stringify(reference), reference]))("%s", (_, reference) => {
  const model = resolveModel(reference);

  it("closes COD and nitrogen in every row, but for the declared ones", () => {
    expect(notClosed(model)).toEqual(DECLARED[reference.builtIn] ?? []);
    expect(modelWarnings(model)).toEqual([]);
  });

  it("describes every parameter, keeps it within its bounds, and uses it", () => {
    const expressions = [
      ...model.variables.values(),
      ...model.processes.flatMap(({ rate, stoichiometry }) => [rate, ...stoichiometry.values()]),
      ...[...model.components.values()].map(({ nitrogen }) => nitrogen),
    ];
    const used = expressions.reduce((names, syntax) => namesIn(syntax, names), new Set());
    for (const [name, parameter] of model.parameters) {
      for (const key of ["unit", "description", "uncertaintyClass", "origin", "source"])
        expect(parameter[key], `${name}.${key}`).toBeTruthy();
      expect(parameter.value, name).toBeGreaterThanOrEqual(parameter.min);
      expect(parameter.value, name).toBeLessThanOrEqual(parameter.max);
      expect(used).toContain(name);
    }
  });
});

describe("combinations", () => {
  const rest = ["nob", "aerobic-heterotrophs", "decay"];
  const pairs = withRole("AOB").flatMap((aob) =>
    withRole("denitrification").map((denitrification) => [aob, denitrification]),
  );

  it.each(pairs)("%s with %s closes, and shares only names that mean the same", (...pair) => {
    const parts = [...pair, ...rest];
    const model = resolveModel({ combine: parts });
    expect(notClosed(model)).toEqual(pair[0] === "ndha-aob" ? ["HAO_NO cod declared"] : []);
    for (const part of parts.map((id) => resolveModel(id))) {
      for (const [name, { description, unit }] of part.parameters)
        expect(model.parameters.get(name)).toMatchObject({ description, unit });
      expect(model.definition.variables).toMatchObject(part.definition.variables ?? {});
    }
  });

  it("takes a shared parameter from the AOB model, in any order", () => {
    expect(resolveModel({ combine: ["two-pathway", "nob"] }).parameters.get("i_NXB").value).toBe(0.07);
    expect(resolveModel({ combine: ["nob", "two-pathway"] }).parameters.get("i_NXB").value).toBe(0.07);
  });

  it("keeps the values of a parameter set that was asked for", () => {
    const combine = ["oho-a", { builtIn: "aerobic-heterotrophs", parameterSet: "mixed-liquor" }];
    expect(resolveModel({ combine }).parameters.get("mu_HB").value).toBe(5.15);
  });

  it("leaves ammonium out of denitrification on its own", () => {
    for (const id of ["oho-a", "oho-b", "circuit-m1", "circuit-m2"])
      expect(resolveModel(id).components.has("S_NH")).toBe(false);
  });
});

describe("references", () => {
  it.each([
    ["ndah", 'model: unknown model "ndah". Did you mean "ndha"?'],
    ["constructor", 'unknown model "constructor"'],
    [undefined, "model: is missing"],
    [7, "model: must be a built-in id"],
    [{ builtIn: "ndha", parameterSet: "mixed" }, "model.parameterSet: unknown parameter set"],
    [{ builtIn: "ndha", parameterSet: "__proto__" }, "unknown parameter set"],
    [{ builtIn: "ndha", options: ["abiotik"] }, 'Did you mean "abiotic"?'],
    [{ builtIn: "ndha", option: [] }, "model.option: unknown field"],
    [{ combine: ["ndha", "oho-a"] }, 'model.combine[1]: "oho-a" and "ndha" both describe denitrification'],
    [{ combine: ["aob-a", { builtIn: "oho" }] }, "model.combine[1].builtIn: unknown model"],
  ])("refuses %j", (reference, message) => {
    expect(() => resolveModel(reference)).toThrow(message);
  });

  it("gives one object for equal references, and sees a matrix change", () => {
    const matrix = structuredClone(resolveModel("aob-b").definition);
    const first = resolveModel(matrix);
    expect(resolveModel(structuredClone(matrix))).toBe(first);
    matrix.parameters.mu_AOB.value = 0.5;
    expect(resolveModel(matrix).parameters.get("mu_AOB").value).toBe(0.5);
    expect(first.parameters.get("mu_AOB").value).not.toBe(0.5);
  });
});
