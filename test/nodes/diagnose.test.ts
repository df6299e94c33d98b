import { describe, expect, it } from "vitest";
import { present } from "../../lib/report/present";
import { viewHtml } from "../../lib/report/view-html";
import { decayExperiment, decayModel } from "../lib/calibration/estimate/decay";
import { startFlow } from "../support/flow";

const diagnose = { id: "diagnose", type: "n2o-diagnose" };

async function afterFit(settings, experiment, validation = []) {
  const flow = await startFlow([{ id: "fit", type: "n2o-estimate", ...settings, wires: [["diagnose"]] }, diagnose]);
  await flow.send("fit", { study: { format: 1, model: decayModel, experiments: [experiment], validation } });
  return flow.next("diagnose");
}

describe("the diagnose node", () => {
  it("tests a fit and its validation data", async () => {
    const { payload, study } = await afterFit({}, decayExperiment(), [decayExperiment({ seed: 5 })]);
    expect(payload.verdict).toBe("good");
    expect(payload.janus[0].coefficient).toBeCloseTo(1, 0);
    // The two runs are solved to different tolerances.
    expect(payload.series[0].rmse).toBeCloseTo(study.results[0].errors[0].rmseAfter, 5);
    const views = present(payload);
    expect(new Set(views.map(({ id }) => id))).toEqual(
      new Set(["summary", "uses", "tests", "validation", "residuals", "acf"]),
    );
    for (const view of views) expect(viewHtml(view)).not.toMatch(/NaN|undefined/);
  });

  it.each([
    ["none", true],
    ["ar1", false],
  ])("with the correction %s, warning of narrow intervals is %s", async (autocorrelation, warns) => {
    const { payload } = await afterFit({ autocorrelation }, decayExperiment({ points: 150, memory: 0.8 }));
    expect(payload.series[0].faults).toContain("autocorrelated");
    expect(payload.warnings.join().includes("too narrow")).toBe(warns);
  });

  it("takes plain lists, and goes on after bad ones", async () => {
    const flow = await startFlow([diagnose]);
    await expect(flow.send("diagnose", {})).rejects.toThrow("holds no experiments");
    await expect(flow.send("diagnose", { payload: { observed: [1], simulated: [2] } })).rejects.toThrow(
      "too few points",
    );
    const { payload } = await flow.ask("diagnose", { payload: { observed: [1, 2, 3, 4], simulated: [2, 1, 4, 3] } });
    expect(payload).toMatchObject({ rmse: 1, r2: expect.closeTo(0.36, 12) });
  });
});
