import { describe, expect, it } from "vitest";
import { evaluatorAt } from "../../../../lib/kinetics/continuity/point";
import { resolveModel, ZHU_PARAMETERS } from "../../../../lib/kinetics/library";
import reference from "./fixtures/reference-rates.json";

describe.each(Object.entries(reference.models))("%s against the SciPy transcription", (id, expected) => {
  const model = resolveModel(id);

  it("has the same names and defaults", () => {
    expect(Object.fromEntries([...model.parameters].map(([name, { value }]) => [name, value]))).toEqual(
      expected.defaults,
    );
    expect([...model.components.keys()].toSorted()).toEqual(Object.keys(expected.net).toSorted());
    expect(model.processes.map((row) => row.id).toSorted()).toEqual(expected.processes.toSorted());
  });

  it("has the same net rates where every parameter is moved", () => {
    const at = evaluatorAt(model, expected.point);
    for (const [name, net] of Object.entries(expected.net)) {
      const terms = model.processes.map(({ rate, stoichiometry }) =>
        stoichiometry.has(name) ? at(rate) * at(stoichiometry.get(name)) : 0,
      );
      expect(terms.reduce((a, b) => a + b) / net, name).toBeCloseTo(1, 10);
    }
  });
});

it("numbers Zhu's 40 parameters as the table does", () => {
  expect(ZHU_PARAMETERS).toHaveLength(40);
  expect([1, 16, 40].map((number) => ZHU_PARAMETERS[number - 1])).toEqual(["i_NSS", "mu_AOB", "K_N_ALK"]);
});

it("gives NDHA the thesis's values for mixed liquor", () => {
  const { parameters } = resolveModel({ builtIn: "ndha", parameterSet: "mixed-liquor" });
  const printed = {
    mu_NOB: 1.04,
    mu_HB: 5.15,
    K_AOB_NH3: 7e-3,
    K_NOB_HNO2: 0.027e-3,
    eps_AOB: 0.0031,
    K_HB_N2O: 0.078,
  };
  for (const [name, value] of Object.entries(printed)) {
    expect(parameters.get(name)).toMatchObject({
      value,
      unit: expect.any(String),
      source: expect.stringContaining("mixed liquor"),
    });
  }
  expect(resolveModel("ndha").parameters.get("mu_NOB").value).toBe(0.66);
});
