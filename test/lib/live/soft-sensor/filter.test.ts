import { describe, expect, it } from "vitest";
import { HOUR, MINUTE } from "../../../../lib/measures/time-zone";
import { mean } from "../../../../lib/numerics/summary";
import { Signals } from "../../../../lib/signals/signals";
import { filterBatch } from "../../../../lib/live/soft-sensor";
import { SENSORS } from "../../../../lib/live/virtual-plant/sensors";
import { DEFAULT_TANK } from "../../../../lib/reactor/tank";
import { virtualMoments } from "../../../support/virtual-plant";

// Generated data. The filter does not know that two pathways run at about three times their published rates.
const UNKNOWN = { eps_AOB: 0.01, eta_NIR: 0.6 };
const moments = virtualMoments(12, { sensors: SENSORS, interval: 10 * MINUTE, parameters: UNKNOWN });
const signals = new Signals();
const everything = moments.flatMap(({ readings }) => signals.push({ payload: readings }));
const truthAt = new Map(moments.map(({ truth }) => [truth.time, truth.values]));
const HALF = everything.length / 2;
const N2O = ["S_N2O", "offGasN2O", "emission"];

/** The samples with some quantities changed or, where `change` gives undefined, left out. */
const edited = (samples, quantities, change = (_value): number | undefined => undefined, from = 0) =>
  samples.map((sample, i) => {
    const entries = Object.entries(sample.values)
      .map(([name, value]) => [name, i >= from && quantities.includes(name) ? change(value) : value])
      .filter(([, value]) => value !== undefined);
    return { ...sample, values: Object.fromEntries(entries) };
  });
const without = (samples, quantities, from = 0) => edited(samples, quantities, undefined, from);

const config = { reactor: DEFAULT_TANK, settings: { members: 12 } };
const run = (samples, more = {}) => filterBatch({ config: { ...config, ...more }, samples }).estimates;
const emissions = (estimates) => estimates.map(({ emission }) => emission);
const errorOf = (estimates) =>
  mean(estimates.map(({ sample, emission }) => Math.abs(emission.value - truthAt.get(sample.time).emission)));
const covers = ({ lower, upper }, truth) => lower <= truth && truth <= upper;
const widthOf = (estimates) =>
  mean(estimates.map(({ dissolvedN2O: { lower, upper } }) => upper - lower)) /
  mean(estimates.map(({ dissolvedN2O }) => dissolvedN2O.value));

const withOffGas = without(everything, ["S_N2O", "emission"]);
const taught = run(withOffGas);
const blind = run(without(everything, N2O));

describe("an estimate", () => {
  it("uses neither later samples nor its own N2O reading, but does use earlier readings", () => {
    const at = withOffGas.findIndex(({ values }, i) => i > 60 && values.airFlow > 500);
    const changed = run(edited(withOffGas.slice(0, at + 2), N2O, (value) => 5 * value, at));
    expect(emissions(changed.slice(0, at + 1))).toEqual(emissions(taught.slice(0, at + 1)));
    expect(changed[at + 1].dissolvedN2O.value).toBeGreaterThan(1.2 * taught[at + 1].dissolvedN2O.value);
  });

  it("does not depend on how samples are batched", () => {
    let state;
    const singly = withOffGas.slice(0, 80).flatMap((sample) => {
      const result = filterBatch({ config, state: structuredClone(state), samples: [sample] });
      state = result.state;
      return result.estimates;
    });
    expect(singly).toEqual(taught.slice(0, 80));
  });

  it("has an interval around each number, and shares that sum to 1", () => {
    for (const { emission, dissolvedN2O, nitrite, shares, forecast } of taught.slice(HALF)) {
      for (const interval of [emission, dissolvedN2O, nitrite, ...Object.values(shares), ...forecast]) {
        expect(interval.lower).toBeGreaterThanOrEqual(0);
        expect(covers(interval, interval.value)).toBe(true);
      }
      expect(shares.NN.value + shares.ND.value + shares.HD.value).toBeCloseTo(1, 9);
    }
  });

  it("says that it rests on literature values until it has learned from N2O", () => {
    const ignoring = run(withOffGas.slice(0, 60), { settings: { members: 12, learnFromN2O: false } });
    for (const { basis, warnings } of [...blind, ...ignoring, taught[0]]) {
      expect(basis).toBe("literature");
      expect(warnings.join()).toContain("rests on literature values");
    }
    expect(taught.at(-1)).toMatchObject({ basis: "measured", health: "good", warnings: [] });
  });

  it("allows for sources that the model lacks while it has seen no N2O", () => {
    const dissolved = blind.slice(HALF).map(({ dissolvedN2O }) => dissolvedN2O);
    const usual = mean(dissolved.map(({ value }) => value));
    expect(Math.min(...dissolved.map(({ upper }) => upper))).toBeGreaterThan(5 * usual);
  });

  it("forecasts the next two hours better than the present rate does, within its interval", () => {
    const checks = taught.slice(HALF, -12).map(({ sample, emission, forecast }) => {
      const last = forecast.at(-1);
      expect(last.time - sample.time).toBeGreaterThan(1.5 * HOUR);
      const truth = mean([last.time - 10 * MINUTE, last.time].map((time) => truthAt.get(time).emission));
      return { miss: Math.abs(last.value - truth), naive: Math.abs(emission.value - truth), held: covers(last, truth) };
    });
    expect(mean(checks.map(({ miss }) => miss))).toBeLessThan(mean(checks.map(({ naive }) => naive)) / 2);
    expect(mean(checks.map(({ held }) => Number(held)))).toBeGreaterThan(0.85);
  });
});

describe("learning", () => {
  it.each(N2O)("from %s halves the error on later days without it", (kept) => {
    const others = N2O.filter((name) => name !== kept);
    const estimates = run(without(without(everything, others), [kept], HALF));
    expect(errorOf(estimates.slice(HALF))).toBeLessThan(errorOf(blind.slice(HALF)) / 2);
  });
});

describe("sensors", () => {
  it.each([
    ["S_NH", "ammonium"],
    ["S_O2", "oxygen"],
  ])("widen the interval while %s is out, and are named", (quantity, label) => {
    const [from, to] = [HALF, HALF + 36];
    const estimates = run([...without(withOffGas.slice(0, to), [quantity], from), ...withOffGas.slice(to, to + 36)]);
    expect(widthOf(estimates.slice(from, to))).toBeGreaterThan(1.1 * widthOf(taught.slice(from, to)));
    expect(estimates[to - 1].health).toBe("degraded");
    expect(estimates[to - 1].warnings[0].toLowerCase()).toContain(label);
    expect(estimates.at(-1).health).toBe("good");
  });

  it.each(["airFlow", "S_O2"])("may be %s alone", (kept) => {
    const others = SENSORS.filter((name) => name !== kept);
    const estimates = run(without(everything.slice(0, 72), others));
    expect(mean(estimates.map(({ emission }) => emission.value))).toBeGreaterThan(0);
  });

  it("give no estimate, and the reason, with neither air flow nor oxygen", () => {
    const [estimate] = run(without(everything.slice(0, 1), ["airFlow", "S_O2"]));
    expect([estimate.health, estimate.emission]).toEqual(["no-estimate", undefined]);
    expect(estimate.warnings[0]).toContain("needs the air flow or the dissolved oxygen");
  });

  it("need not include nitrite: the interval holds the truth", () => {
    const estimates = run(without(everything, [...N2O, "S_NO2"])).slice(HALF);
    const held = estimates.map(({ sample, nitrite }) => Number(covers(nitrite, truthAt.get(sample.time).S_NO2)));
    expect(mean(held)).toBeGreaterThan(0.85);
  });
});

describe("a restart", () => {
  const [before, during, after] = [[0, HALF], [HALF, HALF + 36], [HALF + 36]].map((range) =>
    withOffGas.slice(...range),
  );

  it.each([
    ["a long gap", []],
    ["an empty tank", edited(during, ["level"], () => 0.1)],
  ])("after %s keeps what was learned", (_, between) => {
    const estimates = run([...before, ...between, ...without(after, N2O)]);
    for (const { health, warnings } of estimates.slice(HALF, -after.length)) {
      expect([health, warnings[0]]).toEqual(["no-estimate", "No estimate. The tank is empty."]);
    }
    const resumed = estimates.slice(-after.length);
    expect(resumed[0]).toMatchObject({ health: "starting", basis: "measured" });
    expect(resumed[7].health).not.toBe("starting");
    expect(errorOf(resumed)).toBeLessThan(errorOf(blind.slice(-after.length)) / 2);
  });
});

describe("models", () => {
  it.each(["two-pathway", "aob-a", "oho-a", { combine: ["aob-c", "circuit-m1", "nob"] }])("may be %j", (model) => {
    const estimates = run(withOffGas.slice(0, 72), { model });
    expect(mean(estimates.map(({ emission }) => emission.value))).toBeGreaterThan(0);
  });

  it("must have N2O", () => {
    expect(() => run([], { model: "asm3-two-step" })).toThrow("has no S_N2O");
  });
});
