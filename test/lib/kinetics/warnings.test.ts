import { expect, it } from "vitest";
import { simulate } from "../../../lib";

function warningsOf(k, rate = "k * L") {
  const processes = [{ id: "decay", rate, stoichiometry: { L: -1 } }];
  const model = { format: 1, id: "bod", components: { L: { unit: "mg/L" } }, parameters: { k }, processes };
  return simulate({ model, experiment: { timeUnit: "d", time: [0, 1], initial: { L: 1 } } }).warnings;
}

it("warns of a temperature factor given as theta, and gives its logarithm", () => {
  expect(warningsOf({ value: 0.3, theta: 1.07 })).toEqual([expect.stringContaining("set theta to 0.0677")]);
  expect(warningsOf({ value: 0.3, theta: 0.12 })).toEqual([]);
});

it.each(["1/h", "h-1", "min⁻¹", "mgN/(gVSS·h)", "per hour"])(
  "warns of a constant in %s, unless the rate converts it",
  (unit) => {
    expect(warningsOf({ value: 0.3, unit })).toEqual([expect.stringContaining("rates are per day")]);
    expect(warningsOf({ value: 0.3, unit }, "24 * k * L")).toEqual([]);
  },
);

it.each(["1/d", "mgN/(gVSS·d)", "gCOD/gS", "h"])("does not warn of %s", (unit) => {
  expect(warningsOf({ value: 0.3, unit })).toEqual([]);
});
