// A new user's path: a 25-row assay with N2O, through nodes at their defaults, to a report.
import { describe, expect, it } from "vitest";
import { diagnose } from "../../lib/calibration/diagnose/diagnose";
import { monteCarlo } from "../../lib/calibration/monte-carlo/monte-carlo";
import { resolveModel } from "../../lib/kinetics/library";
import { present } from "../../lib/report/present";
import { batchExperiment } from "../../lib/reactor/batch";
import { simulate } from "../../lib/reactor/simulate";
import { decayExperiment, decayModel, noisy } from "../lib/calibration/estimate/decay";
import { startFlow } from "../support/flow";

const time = Array.from({ length: 25 }, (_, row) => 5 * row);
const BATCH = {
  duration: 120,
  timeUnit: "min",
  temperature: 20,
  pH: 7.5,
  oxygen: "held",
  setPoint: 1,
  kLa: 100,
  initial: [],
  pulses: [],
};
const experiment = { ...batchExperiment(BATCH, resolveModel("ndha").definition), time };
const truth = simulate({
  model: "ndha",
  parameters: { mu_AOB_AMO: 0.6, mu_NOB: 0.5, eta_NIR: 0.7 },
  experiment,
  outputs: ["S_NH", "S_NO2", "S_N2O", "EF_N2O"],
}).series;

function assay(n2o = truth.S_N2O) {
  const columns = [truth.S_NH, truth.S_NO2, n2o].map((values, k) =>
    noisy([...values], 0.01 * Math.max(...values), k + 1),
  );
  return [
    "Time (min),NH4-N (mg/L),NO2-N (mg/L),N2O-N (mg/L)",
    ...time.map((at, row) => [at, ...columns.map((values) => values[row].toPrecision(4))].join()),
  ].join("\n");
}

async function calibrate(payload, more = {}) {
  const chain = ["data", "estimate", "diagnose", "monte-carlo", "report"];
  const own = { "monte-carlo": { samples: 200 }, report: { folder: "" } };
  const flow = await startFlow(
    chain.map((id, i) => ({ id, type: `n2o-${id}`, wires: [chain.slice(i + 1, i + 2)], ...own[id] })),
  );
  await flow.send("data", { payload, ...more });
  const { study, payload: html } = await flow.next("report");
  const opening = html.slice(html.indexOf("<body"), html.indexOf("<section"));
  return { flow, study, html, opening, ...Object.fromEntries(study.results.map((result) => [result.kind, result])) };
}

const codesOf = ({ codedWarnings }) => codedWarnings.map(({ code }) => code);

describe("an assay at the nodes' defaults", () => {
  it("gets a parameter for each series, the true emission factor in its band, and its kLa listed as assumed", async () => {
    const { estimate, "monte-carlo": band, opening, html } = await calibrate(assay());
    expect(Object.keys(estimate.estimates).slice(0, 3)).toEqual(["mu_AOB_AMO", "mu_NOB", "eta_NIR"]);
    for (const { bias } of estimate.errors) expect(Math.abs(bias)).toBeLessThan(0.03);
    const { lower, upper } = band.totals.EF_N2O;
    expect(lower).toBeLessThan(truth.EF_N2O.at(-1));
    expect(upper).toBeGreaterThan(truth.EF_N2O.at(-1));
    // The factor is about proportional to a kLa that is known to 25 %.
    expect(upper / lower).toBeGreaterThan(2);
    expect(codesOf(band)).toContain("assumed-kla");
    expect(opening).toMatch(
      /Verdict.*can be used for.*What to measure next.*kLa, by a reaeration.*Assumed, not measured/s,
    );
    expect(opening).not.toMatch(/Lilliefors|PUCI|ARIL|Beale/);
    expect(html.split("The kLa of N2O is assumed")).toHaveLength(2);
  }, 120_000);

  it("withholds the emission factor where the model cannot follow the N2O", async () => {
    const peak = time.map((at) => 0.5 * Math.exp(-(((at - 60) / 10) ** 2)));
    const { diagnosis, "monte-carlo": band, opening, html } = await calibrate(assay(peak));
    expect(diagnosis.verdict).toBe("poor");
    expect(diagnosis.advice.uses[0]).toMatchObject({ answer: "no", reason: expect.stringContaining("dissolved N2O") });
    expect(band.withheld).toContain("EF_N2O");
    expect(present(band).map(({ id }) => id)).not.toContain("factor");
    expect(html).not.toMatch(/emission factor [\d.]+ %/);
    expect(opening.match(/(Even fitted, the|The) model misses dissolved N2O[^<]*(rely|systematic)/g)).toHaveLength(1);
  }, 120_000);

  it("takes the unknowns, the MLSS and the kLa from the message", async () => {
    const calibration = { unknowns: ["mu_AOB_AMO"], mlss: 3600, kLa: 200 };
    const { flow, estimate, study, data } = await calibrate(assay(), { calibration });
    expect(Object.keys(estimate.estimates)).toEqual(["mu_AOB_AMO"]);
    // Twice the default reactor's 1800 mg/L, and the root of the gases' diffusivities.
    expect(study.experiments[0].initial).toMatchObject({ X_AOB: 90, X_NOB: 30, X_HB: 1800 });
    expect(study.experiments[0].transfer.S_N2O.kLa).toBeCloseTo(200 * Math.sqrt(1.77 / 2.12), 1);
    expect(codesOf(estimate)).toContain("assumed-sludge");
    expect(codesOf(estimate)).not.toContain("assumed-kla");
    expect(data.warnings.join()).not.toContain("X_AOB 100");

    await expect(flow.send("estimate", { study, calibration: { mlss: -1 } })).rejects.toThrow("msg.calibration.mlss");
  }, 120_000);
});

describe("a misfit", () => {
  it("leads with the bias where R² is blind to it", () => {
    const observed = time.map((at) => 1 + at);
    const { r2, bias, nse, summary, verdict } = diagnose({ observed, simulated: observed.map((value) => value / 4) });
    expect([r2, bias, verdict]).toEqual([expect.closeTo(1, 9), expect.closeTo(-0.75, 9), "poor"]);
    // The readings have a mean of 61 and a variance of 1300.
    expect(nse).toBeCloseTo(1 - (0.75 ** 2 * (61 ** 2 + 1300)) / 1300, 9);
    expect(summary[1]).toContain("4 times too low");
  });

  it("widens the emission factor's band by its own size", async () => {
    const fitted = { names: ["eta_NIR"], values: [0.7], min: [0.01], max: [1], covariance: [[1e-10]] };
    const bandWith = (misfit) =>
      monteCarlo({ model: "ndha", experiment, fitted: { ...fitted, misfit }, samples: 20, brief: true });
    const { totals, withheld } = await bandWith({ S_N2O: { relative: 0.2, poor: false } });
    expect(totals.EF_N2O.upper / totals.EF_N2O.median).toBeCloseTo(1.2 ** 1.96, 2);
    expect(withheld).toBeUndefined();
    expect(codesOf(await bandWith({ S_NH: { relative: 0, poor: false } }))).toContain("n2o-not-fitted");
  });

  it.each([
    [0.2, true],
    [0.5, false],
  ])("of a band around a rate of %f to readings without a sigma warns: %s", async (k, warns) => {
    const vary = { k: { distribution: "uniform", min: 0.99 * k, max: 1.01 * k } };
    const band = await monteCarlo({
      model: decayModel,
      parameters: { A0: 10 },
      experiment: decayExperiment(),
      vary,
      samples: 100,
    });
    expect(codesOf(band).includes("band-misses")).toBe(warns);
  });
});
