import { describe, expect, it } from "vitest";
import { simulate } from "../../../lib/reactor/simulate";
import { casesOf, worstError } from "../../support/cases.mjs";

/** Steps and rate evaluations. A change here is a change in speed. */
const WORK = {
  "asm3-aerobic-anoxic": [198, 1322],
  "ndha-aerobic-anoxic": [186, 1233],
  "ndha-respirometer": [119, 800],
  robertson: [238, 1452],
  "two-pathway-batch": [65, 456],
  "two-pathway-depletion": [93, 709],
};

describe.each(casesOf("simulate"))("$name", ({ name, job, expected }) => {
  it("is met at default settings, with no negative value and no warning", () => {
    const { time, series, warnings } = simulate(job);
    expect(time).toEqual(job.experiment.time);
    expect(worstError(series, expected)).toBeLessThan(1e-4);
    expect(Math.min(...Object.keys(expected).flatMap((component) => series[component]))).toBeGreaterThanOrEqual(0);
    expect(warnings).toEqual([]);
  });

  it("takes the usual work", () => {
    const { steps, rateEvaluations } = simulate(job).statistics;
    // The last digit of exp and pow differs between versions of Node.js, and can move a few steps.
    expect(Math.abs(steps / WORK[name][0] - 1)).toBeLessThan(0.03);
    expect(Math.abs(rateEvaluations / WORK[name][1] - 1)).toBeLessThan(0.03);
  });

  it("comes closer at a tighter tolerance", () => {
    expect(worstError(simulate({ ...job, solver: { rtol: 1e-8 } }).series, expected)).toBeLessThan(2e-6);
  });

  it("is met by odex, or refused as too stiff", () => {
    const run = () => simulate({ ...job, solver: { method: "odex" } });
    if (name === "robertson") expect(run).toThrow("too stiff for odex");
    else expect(worstError(run().series, expected)).toBeLessThan(1e-4);
  });

  it("does not depend on the runs before it", () => {
    const first = simulate(job);
    simulate({ ...job, experiment: { ...job.experiment, initial: {} }, solver: { rtol: 1e-2 } });
    expect(simulate(job)).toEqual(first);
  });
});

it.each(["short", "held-out"].flatMap((folder) => casesOf("simulate", folder)))(
  "meets $name at default settings, with a margin of five",
  ({ job, expected }) => expect(worstError(simulate(job).series, expected)).toBeLessThan(2e-4),
);
