import { expect, it } from "vitest";
import { estimate } from "../../../../lib/calibration/estimate/estimate";
import { casesOf } from "../../../support/cases.mjs";
import { describeWith } from "../../../support/needs";
import { NIST_EQUATIONS, nistProblem } from "./nist-problems";

const relativeError = (found, wanted) => Math.abs(found / wanted - 1);

it.each(casesOf("estimate"))("meets $name", async ({ job, expected }) => {
  const { estimates, warnings } = await estimate(job);
  for (const [name, { value, standardError }] of Object.entries(expected)) {
    expect(Math.abs(estimates[name].value - value), name).toBeLessThan(0.02 * standardError);
    expect(relativeError(estimates[name].standardError, standardError), name).toBeLessThan(0.01);
  }
  expect(warnings).toEqual([]);
});

// NIST made both from this sum of exponentials: Lanczos1 to 14 digits, and Lanczos2 to 6.
function lanczos(digits) {
  const time = Array.from({ length: 24 }, (_, i) => i / 20);
  const values = time.map((x) =>
    Number((0.0951 * Math.exp(-x) + 0.8607 * Math.exp(-3 * x) + 1.5576 * Math.exp(-5 * x)).toPrecision(digits)),
  );
  const starts = { b1: 1.2, b2: 0.3, b3: 5.6, b4: 5.5, b5: 6.5, b6: 7.6 };
  const each = (entryOf) => Object.fromEntries(Object.entries(starts).map(([name, value]) => [name, entryOf(value)]));
  const model = {
    format: 1,
    id: "lanczos",
    components: { A: {}, B: {}, C: {} },
    parameters: each((value) => ({ value })),
    variables: { y: "A + B + C" },
    processes: ["A", "B", "C"].map((name, i) => ({
      id: `loss${i}`,
      rate: `b${2 * i + 2} * ${name}`,
      stoichiometry: { [name]: -1 },
    })),
  };
  const experiment = {
    timeUnit: "d",
    time,
    initial: { A: "b1", B: "b3", C: "b5" },
    observations: { y: { time, values } },
  };
  return estimate({ model, experiments: [experiment], fit: each(() => ({})), starts: 1 });
}

it("gives Lanczos2's certified standard errors, though its noise is a millionth of the readings", async () => {
  const certified = [
    6.6770575477e-4, 3.3989646176e-3, 1.7185846685e-3, 4.1707005856e-3, 2.3744381417e-3, 1.3958787284e-3,
  ];
  const { estimates, summary } = await lanczos(6);
  Object.values(estimates).forEach(({ standardError }, i) =>
    expect(relativeError(standardError, certified[i])).toBeLessThan(1e-3),
  );
  expect(summary.join()).not.toContain("upper limits");
});

it("says that Lanczos1's standard errors rest on the solver's accuracy", async () => {
  const { estimates, summary } = await lanczos(14);
  expect(relativeError(estimates.b1.value, 0.0951)).toBeLessThan(1e-6);
  expect(summary.join()).toContain("they are upper limits");
});

const BOUNDS = {
  "a factor of 1000 around the start": (start) => ({ min: start / 1000, max: start * 1000 }),
  "from zero to 10 000": () => ({ min: 0, max: 1e4 }),
  "from 1e-9 to 1e9": () => ({ min: 1e-9, max: 1e9 }),
  "of either sign": () => ({ min: -1e4, max: 1e4 }),
};

describeWith(["shared"], "NIST's certified regressions", () => {
  const runs = Object.keys(NIST_EQUATIONS).flatMap((name) =>
    [1, 2].flatMap((start) => Object.keys(BOUNDS).map((bounds) => [name, start, bounds])),
  );
  it.each(runs)("%s from start %i, with bounds %s", async (name, start, bounds) => {
    const { certified, model, experiments } = nistProblem(name);
    const fit = Object.fromEntries(
      certified.map(({ key, starts }) => [key, { start: starts[start - 1], ...BOUNDS[bounds](starts[start - 1]) }]),
    );
    const { estimates } = await estimate({ model, experiments, fit });
    const worst = (field) => Math.max(...certified.map((one) => relativeError(estimates[one.key][field], one[field])));
    console.info(
      `${(-Math.log10(worst("value"))).toFixed(1)} digits; standard errors off by ${worst("standardError")}`,
    );
    expect(worst("value")).toBeLessThan(5e-5);
    expect(worst("standardError")).toBeLessThan(0.01);
  });
});
