import { describe, expect, it } from "vitest";
import { simulate } from "../../../lib/reactor/simulate";
import { matrix, times } from "../../support/matrix";

const experiment = { timeUnit: "h", time: [0, 1], initial: { S_NH: 5 } };
const withJob = (change) => () => simulate({ model: "ndha", experiment, ...change });
const decay = matrix({ decay: ["k * A", { A: -1 }] }, { k: 1 });

describe("a bad job", () => {
  it.each([
    ['Did you mean "ndha"', { model: "ndah" }],
    ["experiment: is missing", { experiment: undefined }],
    ["parameter: unknown field", { parameter: {} }],
    ['parameters.mu_NOBB: unknown parameter "mu_NOBB". Did you mean "mu_NOB"', { parameters: { mu_NOBB: 1 } }],
    ["parameters.mu_NOB: must be at least 0, not -1", { parameters: { mu_NOB: -1 } }],
    ["parameters.mu_NOB: must be a finite number, not NaN", { parameters: { mu_NOB: NaN } }],
    ['unknown parameter "constructor"', { parameters: { constructor: 1 } }],
    ['"__proto__" cannot be used as a name', { parameters: JSON.parse('{"__proto__": 1}') }],
    ['outputs: unknown output "S_N20". Did you mean "S_N2', { outputs: ["S_N20"] }],
    ["solver.rtol: must be at least", { solver: { rtol: 0 } }],
  ])("is refused with: %s", (message, change) => expect(withJob(change)).toThrow(message));

  it.each([
    ['experiment.timeUnit: must be "s" or "min" or "h" or "d", not "hours"', { timeUnit: "hours" }],
    ["experiment.time[2]: times must be ascending, but 1 follows 2", { time: [0, 2, 1] }],
    ["experiment.time: must have at least 1 entries", { time: [] }],
    ["experiment.time: must have at most 1000000 entries", { time: times(1, 1_000_000) }],
    ['experiment.initial.S_NH4: unknown component "S_NH4"', { initial: { S_NH4: 1 } }],
    ["experiment.initial.S_NH: must be at least 0, not -1", { initial: { S_NH: -1 } }],
    ["experiment.inputs.T: must be from -50 to 150, not 293", { inputs: { T: 293 } }],
    ["experiment.inputs.ph: unknown field", { inputs: { ph: 7 } }],
    [
      "experiment.hold.S_O2.values: has a length of 1, but there are 2",
      { hold: { S_O2: { time: [0, 1], values: [1] } } },
    ],
    ["experiment.transfer.S_O2.saturation: is missing", { transfer: { S_O2: { kLa: 1 } } }],
    ["experiment.events[0].time: -1 is before the run starts", { events: [{ time: -1, add: { S_NH: 1 } }] }],
    ["experiment.events[0].add.S_NH: removes more than there is", { events: [{ time: 0.5, add: { S_NH: -9 } }] }],
    ["S_O2 is held, so nothing can be added", { hold: { S_O2: 2 }, events: [{ time: 0, add: { S_O2: 1 } }] }],
    ["experiment.observations.N2O: unknown output", { observations: { N2O: { time: [0], values: [1] } } }],
    ["experiment.volume: is missing, and flows need it", { flows: { inflow: 1 } }],
  ])("is refused with: %s", (message, change) => {
    expect(withJob({ experiment: { ...experiment, ...change } })).toThrow(message);
  });

  it("is refused if it is no object", () => expect(() => simulate(null)).toThrow("job: must be an object, not null"));

  it("is refused past the limit on output values", () => {
    const variables = Object.fromEntries(times(30, 30).map((k) => [`v${k}`, "A"]));
    const job = { model: { ...decay, variables }, experiment: { timeUnit: "d", time: times(1, 900_000) } };
    expect(() => simulate(job)).toThrow("asks for more than 20000000 values");
  });
});

describe("a bad matrix", () => {
  const many = (count, entry) => Object.fromEntries(times(count, count).map((k) => [`n${k}`, entry]));
  it.each([
    [
      'model.processes[0].rate: in process "p", unknown name "kk". Did you mean "k"',
      matrix({ p: ["kk", { A: 1 }] }, { k: 1 }),
    ],
    ['unknown name "constructor"', matrix({ p: ["constructor", { A: 1 }] })],
    ['unknown name "__proto__"', matrix({ p: ["__proto__", { A: 1 }] })],
    ['"constructor" is a reserved name', matrix({ p: [1, { constructor: 1 }] })],
    ['"toString" is a reserved name', matrix({ p: [1, { A: 1 }] }, { toString: 1 })],
    ['"__proto__" cannot be used as a name', { ...decay, components: JSON.parse('{"A": {}, "__proto__": {}}') }],
    ['"A;B" is no valid name', matrix({ p: [1, { "A;B": 1 }] })],
    ['"T" is already a name among the inputs', matrix({ p: [1, { T: 1 }] })],
    ['uses the variable "w" before it is defined', { ...decay, variables: { v: "w", w: "v" } }],
    ["model.format", { ...decay, format: 2 }],
    ["model.components: must have at most 60 entries", { ...decay, components: many(60, {}) }],
    ["more than 100000 characters", { ...decay, variables: many(99, `${"A+".repeat(900)}A`) }],
  ])("is refused with: %s", (message, model) => {
    expect(() => simulate({ model, experiment: { timeUnit: "d", time: [0, 1] } })).toThrow(message);
  });

  it("keeps a process id that looks like code as text", () => {
    const id = '"); throw 1; /*';
    const model = matrix({ [id]: [2, { A: 1 }] });
    const { series } = simulate({ model, experiment: { timeUnit: "d", time: [0] }, outputs: [`rate_${id}`] });
    expect(series).toEqual({ [`rate_${id}`]: [2] });
  });
});

describe.each(["rosenbrock", "odex"])("a run that cannot go on, with %s,", (method) => {
  it.each([
    [/time 1 d: A .* process "runaway"/, matrix({ runaway: ["A^2", { A: 1 }] }), {}],
    [
      /time 0 d: process "root" changes A at a rate that is no finite number/,
      matrix({ root: ["sqrt(-A)", { A: 1 }] }),
      {},
    ],
    [/time 0 d: process "split" changes A .* division by zero/, matrix({ split: ["1 / B", { A: 1, B: 0 }] }), {}],
    [/time 2 d: .* process "late"/, matrix({ clock: [1, { B: 1 }], late: ["sqrt(2 - B)", { A: 1 }] }), {}],
    [/time 2\.5 d: the tank is empty/, matrix({ none: [0, { A: 1, X_A: 1 }] }), { volume: 5, flows: { draw: 2 } }],
    [/time 0\.70\d* d: A grows without bound/, matrix({ boom: ["1000 * A", { A: 1 }] }), {}],
    [/time 2 d: .* process "pole"/, matrix({ clock: [1, { B: 1 }], pole: ["(2 - B)^-2", { A: 1 }] }), {}],
    [/time 1 d: .* process "drain"/, matrix({ clock: [1, { B: 1 }], drain: ["log(1 - B)^2", { A: 1 }] }), {}],
    [
      /time 0\.5 d: A .* may grow without bound/,
      matrix({ grow: ["2 * A * A", { A: 1 }] }),
      { time: [0, 0.25, 0.5, 0.75, 1] },
    ],
  ])("says when and where: %s", (message, model, more) => {
    const job = { model, experiment: { timeUnit: "d", time: [0, 4], initial: { A: 1 }, ...more } };
    expect(() => simulate({ ...job, solver: { method } })).toThrow(message);
  });
});

it("stops a run at the limit on steps", () => {
  const model = matrix({ clock: [1, { B: 1 }], hum: ["1e9 * (1 + sin(1e9 * B) - A)", { A: 1 }] });
  const job = { model, experiment: { timeUnit: "d", time: [0, 4], initial: { A: 1 } } };
  expect(() => simulate(job)).toThrow("limit of 2000000 steps");
});
