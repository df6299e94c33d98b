import { expect, test } from "vitest";
import { ZHU_PARAMETERS } from "../../lib/kinetics/library";
import { resultsOf } from "../support/example";

test("choose what to fit: finds the three generating values, and narrows the emission factor", async () => {
  const { identify, estimate, "monte-carlo": bands } = await resultsOf("Choose what to fit", "choose-bands");
  const truth = { mu_AOB_AMO: 0.65, mu_NOB: 0.45, eta_NIR: 0.25 };
  expect(identify.chosen.toSorted()).toEqual(Object.keys(truth).toSorted());
  for (const [name, value] of Object.entries(truth)) {
    expect(Math.abs(estimate.estimates[name].value - value), name).toBeLessThan(
      3 * estimate.estimates[name].standardError,
    );
  }
  expect(bands.totals.EF_N2O.cv).toBeLessThan(bands.before.totals.EF_N2O.cv / 10);
});

test("Zhu's loop: judges all 40 parameters, fits to the noise, and predicts another cycle", async () => {
  const { estimate, diagnosis } = await resultsOf("Zhu's loop on an SBR cycle", "zhu-diagnose");
  const { kept, insensitive, correlated, surplus } = estimate.rounds.find(({ best }) => best);
  const judged: string[] = [...kept, ...insensitive, ...Object.keys(correlated), ...surplus];
  expect(judged.toSorted()).toEqual(ZHU_PARAMETERS.toSorted());
  expect(Object.keys(estimate.estimates)).toEqual(kept);
  const noise = { S_NH: 0.2, S_NO2: 0.1, S_NO3: 0.2, S_S: 1 };
  for (const { name, rmseAfter } of estimate.errors) expect(rmseAfter, name).toBeLessThan(1.5 * noise[name]);
  for (const { name, validation } of diagnosis.janus) expect(validation, name).toBeLessThan(2 * noise[name]);
});

test("plan the next assay: the best candidate narrows the emission factor most", async () => {
  const { ranking, now } = (await resultsOf("Plan the next assay", "plan-design")).design;
  expect(ranking).toHaveLength(5 * 3 * 2);
  expect(ranking[0].prediction).toBeLessThan(0.8 * now.prediction);
  expect(ranking[0].prediction).toBeLessThan(ranking.at(-1).prediction);
});
