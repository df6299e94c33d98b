import { describe, expect, test } from "vitest";
import { assaysOf } from "../../../lib/calibration/design/assays";
import { design } from "../../../lib/calibration/design/design";
import { monteCarlo } from "../../../lib/calibration/monte-carlo/monte-carlo";
import { estimate } from "../../../lib/calibration/estimate/estimate";
import { resolveModel } from "../../../lib/kinetics/library";
import { days, decay, formula, runaway } from "./small-models";

const daily = (sigma) => ({ sigma, everyMinutes: 1440 });
const lasting = (last) => ({ ...days(last), name: `${last} days` });
const job = {
  model: formula("a + b * t", { a: { value: 4, uncertaintyClass: 3 }, b: { value: 2, uncertaintyClass: 2 } }),
  assays: [1, 5, 2].map(lasting),
  sensors: { rough: { y: daily(2) }, fine: { y: daily(0.5) } },
};

/** The relative information on a and b of daily readings, with that of their classes, by hand. */
function informationOf(last, sigma) {
  const over = (term) => days(last).time.reduce((total, t) => total + term(t), 0) / sigma ** 2;
  const [aa, ab, bb] = [over(() => 16) + 3 / 0.25, over((t) => 8 * t), over((t) => 4 * t * t) + 3 / 0.0625];
  const determinant = aa * bb - ab * ab;
  const spread = Math.sqrt((aa + bb) ** 2 - 4 * determinant);
  return { aa, ab, bb, determinant, least: (aa + bb - spread) / 2, largest: (aa + bb + spread) / 2 };
}

describe("criteria", () => {
  test.each([
    ["D", ({ determinant }) => Math.sqrt(determinant), -1],
    ["E", ({ least }) => least, -1],
    ["modE", ({ least, largest }) => largest / least, 1],
    // y(10) = a + 10 b has the relative slopes 4 and 20.
    ["prediction", ({ aa, ab, bb, determinant }) => Math.sqrt((16 * bb - 160 * ab + 400 * aa) / determinant), 1],
  ])("%s of a straight line is that of its normal equations", async (criterion, exact, direction) => {
    const { ranking } = await design({ ...job, criterion, predict: { experiment: days(10), output: "y" } });
    const expected = [1, 5, 2]
      .flatMap((last) => [2, 0.5].map((sigma) => exact(informationOf(last, sigma))))
      .sort((a, b) => direction * (a - b));
    expect(ranking).toHaveLength(6);
    ranking.forEach((one, place) => expect(one[criterion] / expected[place]).toBeCloseTo(1, 5));
  });

  test("a parameter that is not asked about still counts as unknown", async () => {
    const { ranking, now } = await design({ ...job, names: ["b"] });
    const { aa, determinant } = informationOf(5, 0.5);
    expect(ranking[0]).toMatchObject({ assay: "5 days", sensors: "fine", readings: 6 });
    expect(ranking[0].cv.b).toBeCloseTo(Math.sqrt(aa / determinant), 6);
    expect(now.cv).toEqual({ b: expect.closeTo(0.25 / Math.sqrt(3), 8) });
  });

  test("what a fit has settled is not worth another assay", async () => {
    const model = { ...formula("a", { a: 1, b: 1 }), variables: { y: "a", z: "b" } };
    const fitted = { names: ["a"], values: [1], min: [0], max: [2], covariance: [[1e-6]] };
    const sensors = { first: { y: daily(0.01) }, second: { z: daily(0.1) } };
    const bestOf = async (more) => (await design({ model, assays: [days(3)], sensors, ...more })).ranking[0].sensors;
    expect([await bestOf({}), await bestOf({ fitted })]).toEqual(["first", "second"]);
  });

  test("the forecast spread is what a fit to that assay and Monte-Carlo then give", async () => {
    const predict = { experiment: days(8), output: "L" };
    const { ranking } = await design({
      model: decay,
      assays: [days(5)],
      sensors: { probe: { L: daily(0.5) } },
      predict,
    });
    const { time } = days(5);
    const observations = { L: { time, values: time.map((t) => 200 * Math.exp(-0.3 * t)), sigma: 0.5 } };
    const { uncertainty } = await estimate({
      model: decay,
      experiments: [{ ...days(5), observations }],
      fit: { k: {}, L0: {} },
    });
    const { L } = (await monteCarlo({ model: decay, experiment: days(8), fitted: uncertainty, samples: 5000 })).series;
    expect((L.upper[8] - L.lower[8]) / 3.92 / ranking[0].prediction).toBeCloseTo(1, 1);
  });
});

describe("assays from a batch", () => {
  const batch = {
    duration: 60,
    timeUnit: "min",
    temperature: 20,
    pH: 7.5,
    oxygen: "held",
    setPoint: 1,
    kLa: 100,
    initial: [],
    pulses: [],
  };
  const { definition } = resolveModel("ndha");

  test("every combination is tried, and no extra pulse too", () => {
    const pulses = [{ time: 10, component: "S_NO2", amount: 5 }];
    const assays = assaysOf(batch, { pulses, oxygen: [0.5, 2], pH: [7, 8] }, definition);
    expect(new Set(assays.map(({ name }) => name)).size).toBe(8);
    expect(assays[0]).toMatchObject({ name: "No extra pulse, DO 0.5, pH 7", events: [] });
    expect(assays[7]).toMatchObject({
      name: "S_NO2 +5 mgN/L at 10 min, DO 2, pH 8",
      hold: { S_O2: 2 },
      inputs: { T: 20, pH: 8 },
      events: [{ time: 10, add: { S_NO2: 5 } }],
    });
  });

  test("too many are refused", () => {
    const many = days(39).time;
    expect(() => assaysOf(batch, { pulses: [], oxygen: many, pH: many }, definition)).toThrow(
      "1600 assays, and the limit is 1000",
    );
  });
});

describe("trouble", () => {
  test("an assay that cannot be simulated is counted, and the rest are ranked", async () => {
    const { ranking, failedAssays, warnings } = await design({ ...job, model: runaway, assays: [1, 5].map(lasting) });
    expect([ranking.length, failedAssays]).toEqual([2, 1]);
    expect(warnings.join()).toMatch(/1 of 2 assays could not be simulated/);
  });

  test("sensors that teach nothing are pointed out", async () => {
    const { warnings } = await design({ ...job, sensors: { clock: { t: daily(1) } } });
    expect(warnings).toEqual(["The best candidate teaches next to nothing of a and b."]);
  });

  test.each([
    [{ criterion: "prediction" }, /^predict: is missing/],
    [{ predict: { experiment: days(1), output: "t" } }, /t does not change with any parameter/],
    [{ predict: { experiment: days(1), output: "yy" } }, /^predict\.output: unknown output "yy"/],
    [{ sensors: { probe: { yy: daily(1) } } }, /^sensors\.probe: unknown output "yy"/],
    [{ sensors: {} }, /^sensors: must hold 1 to 20 sets/],
    [{ sensors: { probe: { y: { sigma: 1, everyMinutes: 1e-9 } } } }, /the limit is 20000/],
    [{ names: ["c"] }, /^names: unknown parameter "c"/],
    [{ names: ["a"], criterion: "modE" }, /needs two/],
    [{ assays: [{ ...days(1), events: [{ time: 0.5, add: { S_NH: 1 } }] }] }, /^assays\[0\]\.events.*S_NH/],
  ])("a bad job is refused with its cause (%#)", async (change, message) => {
    await expect(design({ ...job, ...change })).rejects.toThrow(message);
  });
});
