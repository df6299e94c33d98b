import { describe, expect, it } from "vitest";
import { check } from "../../../lib/base/check";
import { DEFAULT_TANK, tankSchema } from "../../../lib/reactor/tank";
import { contentsAtLevel, tankContents } from "../../../lib/reactor/tank-contents";

const phases = (...names) => names.map((phase) => ({ phase, minutes: 30 }));
const modelWith = (...names) => ({ components: Object.fromEntries(names.map((name) => [name, {}])) });

describe("plantSchema", () => {
  it.each([
    [{ minLevel: 5 }, /minLevel: must be below the full level/],
    [{ phases: phases("react", "fill", "draw") }, /must start with a fill/],
    [{ phases: phases("fill", "react") }, /needs a draw/],
    [{ phases: phases("fill", "draw", "fill") }, /every fill must come before the draw/],
    [{ phases: [...phases("fill"), { phase: "draw", minutes: 9, oxygenSetPoint: 2 }] }, /draw phase cannot be aerated/],
    [{ sludgeAge: 0.5 }, /sludgeAge: is shorter than the time that the water stays/],
    [{ kind: "continuous", flow: 0 }, /flow: must be above 0/],
    [{ depth: 4 }, /depth: unknown field/],
  ])("refuses %j", (change, message) => {
    expect(() => check(tankSchema, { ...DEFAULT_TANK, ...change }, "reactor")).toThrow(message);
  });
});

describe("plantContents", () => {
  const tank = {
    ...DEFAULT_TANK,
    maxLevel: 4,
    sludge: { X_HB: 900, X_NOB: 9, S_NH: 2 },
    influent: { S_NH: 30, S_S: 9 },
  };

  it("gives heterotrophs the model's name, leaves out what it lacks, and thickens only solids", () => {
    expect(tankContents(tank, modelWith("X_H", "S_NH")).influent).toEqual({ S_NH: 30 });
    expect(contentsAtLevel(tank, modelWith("X_H", "S_NH"), 3)).toEqual({ X_H: 1200, S_NH: 2 });
  });

  it("does not drop a misspelt component, or run a tank without sludge", () => {
    expect(() => tankContents({ ...tank, sludge: { X_AOb: 1 } }, modelWith("X_AOB"))).toThrow(/mean "X_AOB"/);
    expect(() => tankContents(tank, modelWith("X_PAO"))).toThrow(/holds none of the model's solids \(X_PAO\)/);
  });
});
