import { describe, expect, it } from "vitest";
import { continuityOf } from "../../../lib/kinetics/continuity/check";
import { modelWarnings } from "../../../lib/kinetics/warnings";
import { evaluatorAt } from "../../../lib/kinetics/continuity/point";
import { resolveModel } from "../../../lib/kinetics/library";

/** ASM1's autotrophs, whose coefficients every textbook prints. */
const matrix = (stoichiometry, change = {}) => ({
  format: 1,
  id: "autotrophs",
  components: {
    S_O2: { cod: -1, nitrogen: 0 },
    S_NH: { cod: 0, nitrogen: 1 },
    S_NO3: { cod: "-32/7", nitrogen: 1 },
    S_N2: { cod: "-12/7", nitrogen: 1 },
    S_S: { cod: 1, nitrogen: 0 },
    S_ALK: { cod: 0, nitrogen: 0 },
    X: { cod: 1, nitrogen: "i" },
    ...change,
  },
  parameters: { Y: { value: 0.24 }, i: { value: 0.086 } },
  processes: [{ id: "growth", rate: "X", stoichiometry }],
});
const GROWTH = { S_O2: "-(32/7 - Y)/Y", S_NH: "-i - 1/Y", S_NO3: "1/Y", X: 1 };
const rowOf = (...given) => continuityOf(resolveModel(matrix(...given)))[0];

describe("continuity", () => {
  it("tells exact, rounded and open rows apart", () => {
    expect(rowOf(GROWTH)).toMatchObject({ cod: { state: "closed" }, nitrogen: { state: "closed" } });
    expect(rowOf({ ...GROWTH, S_O2: "-(4.57 - Y)/Y" }).cod.state).toBe("rounded");
    const { cod, nitrogen } = rowOf({ ...GROWTH, S_O2: "-(24/7 - Y)/Y" });
    expect([cod.state, nitrogen.state]).toEqual(["open", "closed"]);
    expect(cod.residual).toBeCloseTo(-8 / 7 / 0.24, 10);
  });

  it("sees a row that closes only until a parameter moves", () => {
    expect(modelWarnings(resolveModel(matrix({ ...GROWTH, S_NO3: "1/0.24" })))).toContain(
      'In process "growth", nitrogen closes only at the default parameter values.',
    );
  });

  it("does not take a missing content for zero", () => {
    expect(rowOf(GROWTH, { X: { cod: 1 } })).toMatchObject({
      cod: { state: "closed" },
      nitrogen: { state: "unknown" },
    });
  });

  it("gives NDHA's declared row its printed gap", () => {
    const { cod } = continuityOf(resolveModel("ndha")).find((row) => row.process === "HAO_NO");
    expect(cod.residual).toBeCloseTo(1 - 12 / (7 * 0.18), 10);
  });
});

describe('"?"', () => {
  const solved = (stoichiometry, parameters) => {
    const model = resolveModel(matrix(stoichiometry));
    const at = evaluatorAt(model, parameters);
    return Object.fromEntries([...model.processes[0].stoichiometry].map(([name, syntax]) => [name, at(syntax)]));
  };

  it.each([[["S_O2"]], [["S_NH"]], [["X"]], [["S_O2", "S_NH"]], [["S_NO3", "S_O2"]], [["X", "S_NO3"]]])(
    "finds %j, and follows the parameters",
    (unknowns) => {
      const row = solved(
        { ...GROWTH, ...Object.fromEntries(unknowns.map((name) => [name, "?"])) },
        { Y: 0.1, i: 0.05 },
      );
      for (const [name, value] of Object.entries({ S_O2: 1 - 320 / 7, S_NH: -10.05, S_NO3: 10, X: 1 })) {
        expect(row[name], name).toBeCloseTo(value, 10);
      }
    },
  );

  it("finds the 2.86 of denitrification", () => {
    const row = solved({ S_S: -1, S_NO3: " ? ", S_N2: "?" });
    expect(1 / row.S_N2).toBeCloseTo(20 / 7, 12);
    expect(row.S_NO3).toBeCloseTo(-row.S_N2, 12);
  });

  it.each([
    [{ S_O2: "?", S_NH: "?", X: "?" }, {}, "two coefficients of a row, not 3"],
    [
      { ...GROWTH, S_ALK: "?" },
      {},
      'processes[0].stoichiometry.S_ALK: "?" cannot be solved: COD and nitrogen do not settle S_ALK',
    ],
    [{ S_O2: "?", S_S: "?", X: 1 }, {}, "do not settle S_O2 and S_S"],
    [{ ...GROWTH, S_O2: "?" }, { S_NO3: { nitrogen: 1 } }, "give S_NO3 its COD content"],
    [{ ...GROWTH, S_02: "?" }, {}, 'Did you mean "S_O2"?'],
  ])("refuses %j", (stoichiometry, change, message) => {
    expect(() => resolveModel(matrix(stoichiometry, change))).toThrow(message);
  });
});
