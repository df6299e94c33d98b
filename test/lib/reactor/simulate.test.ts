import { describe, expect, it } from "vitest";
import { resolveModel } from "../../../lib/kinetics/library";
import { simulate } from "../../../lib/reactor/simulate";
import { Simulation } from "../../../lib/reactor/simulation";
import { Stepper } from "../../../lib/reactor/stepper";
import { casesOf, worstError } from "../../support/cases.mjs";
import { matrix, times } from "../../support/matrix";

const decay = matrix({ decay: ["k * A", { A: -1, B: 1 }] }, { k: 0.5 });
const inert = matrix({ none: [0, { A: 1, X_A: 1 }] });

/** Runs in days, and compares with closed-form solutions. */
function expectRun(model, experiment, solutions, more = {}) {
  const time = experiment.time ?? times(4, 16);
  const outputs = Object.keys(solutions);
  const result = simulate({ model, experiment: { timeUnit: "d", time, ...experiment }, outputs, ...more });
  const expected = Object.fromEntries(outputs.map((name) => [name, time.map(solutions[name])]));
  expect(worstError(result.series, expected)).toBeLessThan(2e-4);
  return result;
}

describe("an experiment", () => {
  it("runs the contract's matrix, with theta, a variable and a start that is an expression", () => {
    const model = {
      ...matrix({ decay: ["k * L", { L: -1 }] }),
      parameters: { k: { value: 0.3, theta: 0.05 }, L0: { value: 200 } },
      variables: { BOD: "L0 - L" },
    };
    const BOD = (t) => 150 * (1 - Math.exp(-0.3 * Math.exp(0.25) * t));
    expectRun(model, { initial: { L: "L0" }, inputs: { T: 25 } }, { BOD }, { parameters: { L0: 150 } });
  });

  it.each([
    ["s", 86_400],
    ["min", 1440],
    ["h", 24],
  ])("takes times in %s from any start", (timeUnit, perDay) => {
    const time = times(4 * perDay, 8).map((t) => t + 1000);
    expectRun(decay, { timeUnit, time, initial: { A: 1 } }, { A: (t) => Math.exp((-0.5 * (t - 1000)) / perDay) });
  });

  it("shows the state after an event, also at the first and last time", () => {
    const events = [4, 0, 1.1, 2].map((time) => ({ time, add: { A: 3 } }));
    const A = (t) => events.reduce((sum, { time }) => sum + (t >= time ? 3 * Math.exp(-0.5 * (t - time)) : 0), 0);
    expectRun(decay, { events }, { A });
  });

  it("holds a component on a ramp, whose end values hold outside its range", () => {
    const A = (t) => Math.min(3, Math.max(1, t));
    const area = (t) => Math.min(t, 1) + (A(t) ** 2 - 1) / 2 + 3 * Math.max(0, t - 3);
    expectRun(decay, { hold: { A: { time: [1, 3], values: [1, 3] } } }, { A, B: (t) => 0.5 * area(t) });
  });

  it("follows a temperature that ramps", () => {
    const model = { ...decay, parameters: { k: { value: 0.5, theta: 0.1 } } };
    const experiment = { initial: { A: 1 }, inputs: { T: { time: [0, 4], values: [20, 40] } } };
    expectRun(model, experiment, { A: (t) => Math.exp(1 - Math.exp(0.5 * t)) });
  });

  it("transfers gas with a kLa that steps", () => {
    const kLa = { time: [0, 1, 3], values: [0, 2, 0], interpolation: "step" };
    const A = (t) => 9 * (1 - Math.exp(-2 * Math.min(2, Math.max(0, t - 1))));
    expectRun(inert, { transfer: { A: { kLa, saturation: 9 } } }, { A, emitted_A: (t) => -A(t) });
  });

  it("does not miss a brief pulse in a long, quiet run", () => {
    const A = { time: [0, 700, 700.001, 700.002], values: [0, 0, 1000, 0] };
    expectRun(decay, { time: [0, 1000], hold: { A } }, { B: (t) => t / 2000 });
  });

  it("dilutes as the tank fills, and keeps solids in a draw", () => {
    const start = { volume: 10, initial: { A: 2, X_A: 6 } };
    const filling = {
      A: (t) => (20 + 35 * t) / (10 + 5 * t),
      X_A: (t) => 60 / (10 + 5 * t),
      volume: (t) => 10 + 5 * t,
    };
    expectRun(inert, { ...start, flows: { inflow: 5, influent: { A: 7 } } }, filling);
    expectRun(inert, { ...start, flows: { draw: 2 } }, { A: () => 2, X_A: (t) => 60 / (10 - 2 * t) });
  });

  it("washes out solutes by the inflow, and solids only by wasting, in a tank that overflows", () => {
    const flows = { inflow: 5, waste: 1, overflow: true };
    const solutions = { A: (t) => 2 * Math.exp(-0.5 * t), X_A: (t) => 6 * Math.exp(-0.1 * t), volume: () => 10 };
    expectRun(inert, { volume: 10, initial: { A: 2, X_A: 6 }, flows }, solutions);
  });
});

describe("the solver", () => {
  it("keeps the phase of an oscillation over ten periods", () => {
    const spring = matrix({ move: ["v", { x: 1 }], pull: ["x", { v: -1 }] });
    const model = { ...spring, components: { x: { signed: true }, v: { signed: true } } };
    expectRun(model, { time: times(63, 100), initial: { x: 1 } }, { x: Math.cos });
  });

  it("integrates atan and tanh, also beside parameters of those names", () => {
    const processes = { clock: [1, { t: 1 }], a: ["atan * atan(t)", { A: 1 }], b: ["tanh * tanh(t)", { B: 1 }] };
    const A = (t) => 2 * (t * Math.atan(t) - Math.log(1 + t * t) / 2);
    expectRun(matrix(processes, { atan: 2, tanh: 3 }), {}, { A, B: (t) => 3 * Math.log(Math.cosh(t)) });
  });

  it("grows a tiny inoculum on time", () => {
    const model = matrix({ growth: ["A * (1 - A)", { A: 1 }] });
    expectRun(model, { time: times(40, 40), initial: { A: 1e-10 } }, { A: (t) => 1 / (1 + (1e10 - 1) * Math.exp(-t)) });
  });

  it("is right for a product's own size at times far earlier than the run's end", () => {
    const model = matrix({ first: ["A", { A: -1, B: 1 }], second: ["B", { B: -1, C: 1 }] });
    const time = [0, 0.01, 0.1, 1, 1e4];
    const { C } = simulate({ model, experiment: { timeUnit: "d", time, initial: { A: 100 } } }).series;
    for (const [row, t] of [...time.entries()].slice(1)) {
      expect(C[row] / (100 * (1 - (1 + t) * Math.exp(-t)))).toBeCloseTo(1, 4);
    }
  });

  it("is right where a steep rise ends long before the next output", () => {
    const model = matrix({ clock: [1, { t: 1 }], burst: ["1 / (1 + t)^3", { B: 2 }] });
    const experiment = { time: [0, 1e4, 1e5], initial: { t: 0 } };
    expectRun(model, experiment, { B: (t) => 1 - (1 + t) ** -2 }, { solver: { rtol: 1e-4 } });
  });

  it.each([
    ["rational", "0.001 / (0.001^2 + (t - 2.7)^2)", (t) => Math.atan((t - 2.7) / 0.001) + Math.atan(2700)],
    ["Gaussian", "exp(-((t - 2.7) / 0.03)^2)", (t) => (t > 2.7 ? 0.03 * Math.sqrt(Math.PI) : 0)],
  ])("does not step over a %s pulse in a rate", (_, rate, B) => {
    expectRun(matrix({ clock: [1, { t: 1 }], pulse: [rate, { B: 1 }] }), { time: [0, 2, 4] }, { B });
  });

  it("resolves a component that never passes 1e-8", () => {
    expectRun(decay, { initial: { A: 1e-8 } }, { B: (t) => 1e-8 * (1 - Math.exp(-0.5 * t)) });
  });

  it.each([1e-2, 1e-4, 1e-8])("stops at zero on a sharp switch, and loses no mass, at rtol %d", (rtol) => {
    const model = matrix({ uptake: ["3 * monod(A, 1e-12)", { A: -1, B: 1 }] });
    const experiment = { timeUnit: "d", time: times(4, 40), initial: { A: 5 } };
    const { A, B } = simulate({ model, experiment, solver: { rtol } }).series;
    expect(Math.min(...A)).toBeGreaterThanOrEqual(0);
    expect(B.at(-1)).toBeCloseTo(5, 9);
    A.forEach((value, i) => expect(value + B[i]).toBeCloseTo(5, 9));
  });

  it.each(["rosenbrock", "odex"])("slows a process that ignores its substrate, and says so (%s)", (method) => {
    const model = matrix({ uptake: [3, { A: -1, B: 1 }] });
    const solutions = { A: (t) => Math.max(0, 5 - 3 * t), B: (t) => Math.min(5, 3 * t) };
    const { warnings } = expectRun(model, { initial: { A: 5 } }, solutions, { solver: { method } });
    expect(warnings).toEqual([expect.stringMatching(/^A ran out at time 1\.\d+ d, but "uptake"/)]);
  });

  it.each(["ndha", "two-pathway", "asm3-two-step"])("gives zero rates in %s without biomass", (model) => {
    const initial = { S_NH: 20, S_NO2: 5, S_O2: 2 };
    const { series, warnings } = simulate({ model, experiment: { timeUnit: "h", time: [0, 5], initial } });
    for (const [name, value] of Object.entries(initial)) expect(series[name]).toEqual([value, value]);
    expect(Object.values(series).flat().every(Number.isFinite)).toBe(true);
    expect(warnings).toEqual([]);
  });

  it("keeps the nitrogen of a sealed vessel whose ammonium runs out", () => {
    const { job } = casesOf("simulate").find(({ name }) => name === "two-pathway-depletion");
    const { series } = simulate({ ...job, experiment: { ...job.experiment, transfer: {} } });
    const { i_NXB: inBiomass } = Object.fromEntries(resolveModel("two-pathway").parameters);
    const dissolved = Object.keys(series).filter((name) => name.startsWith("S_N"));
    const total = (i) => dissolved.reduce((sum, name) => sum + series[name][i], inBiomass.value * series.X_AOB[i]);
    expect(series.S_NH.at(-1)).toBeLessThan(1e-6);
    series.S_NH.forEach((_, i) => expect(total(i)).toBeCloseTo(total(0), 9));
  });

  it("gives smooth differences between runs that take the same steps", () => {
    const experiment = { timeUnit: "d", time: [0, 3], initial: { A: 1 } };
    const simulation = new Simulation(resolveModel(decay), experiment, { solver: { rtol: 1e-4 } });
    const { series, steps } = simulation.run();
    const nudged = simulation.run({ k: 0.5 + 1e-8 }, { follow: steps });
    expect((nudged.series.A[1] - series.A[1]) / 1e-8).toBeCloseTo(-3 * Math.exp(-1.5), 3);
  });

  it("steps a filter's member with settings that change between steps", () => {
    const stepper = new Stepper(
      resolveModel(decay),
      { timeUnit: "d", time: [0], initial: { A: 1 } },
      { outputs: ["B"] },
    );
    stepper.advance(1);
    stepper.settings[stepper.settingIndex("k")] = 2;
    stepper.advance(0.5);
    expect(stepper.read()[0]).toBeCloseTo(1 - Math.exp(-1.5), 5);
  });
});
