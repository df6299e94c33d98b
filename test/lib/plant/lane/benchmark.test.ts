import { describe, expect, it } from "vitest";
import { simulateLane } from "../../../../lib";
import layouts from "../../../cases/other-layouts.lanes.json";
import { BSM1, CLOSED_LOOP, dryWeather, worstDifference } from "../../../support/bsm1.mjs";
import { describeWith } from "../../../support/needs";

const WARNED = {
  washout: ["washout"],
  "overloaded settler": ["settler-overloaded"],
};

describe("a lane beside the independent SciPy solver", () => {
  it.each(Object.entries({ BSM1, ...layouts }))(
    "%s is within 1e-3, and its balances close",
    (name, { job, expected }) => {
      const result = simulateLane(job);
      const { where, share } = worstDifference(result, expected);
      expect(share, where).toBeLessThan(1e-3);
      expect(result.codedWarnings.map(({ code }) => code)).toEqual(WARNED[name] ?? []);
      expect(Math.abs(result.balances.nitrogen.residual)).toBeLessThan(1e-6);
      expect(Math.abs(result.balances.cod.residual)).toBeLessThan(1e-6);
      expect(JSON.parse(JSON.stringify(result)).effluent.TSS).toEqual(result.effluent.TSS);
    },
  );

  it("gives the same in hours as in days", () => {
    const { job, expected } = layouts.storm;
    const inHours = JSON.parse(JSON.stringify(job), (key, value) =>
      key === "time" ? value.map((at) => 24 * at) : value,
    );
    expect(worstDifference(simulateLane({ ...inHours, timeUnit: "h" }), expected).share).toBeLessThan(1e-3);
  });
});

describeWith(["shared"], "BSM1 in dry weather, beside Alex et al. (2008)", () => {
  it.each([
    ["open", BSM1.job.lane, 0.01, [4.7589, 8.8238, 15.5686, 12.9917, 6690.1, 3341.39, 388.17, 240]],
    ["closed", CLOSED_LOOP, 0.03, [2.5392, 12.4199, 16.9245, 13.0038, 6123.0, 3698.34]],
  ])("in %s loop", (_, lane, tolerance, published) => {
    const { performance, balances } = simulateLane({ ...dryWeather(2), lane, evaluateFrom: 21 });
    const { effluent, qualityIndex, energy } = performance;
    const found = [
      effluent.ammonium,
      effluent.nitrate,
      effluent.totalNitrogen,
      effluent.TSS,
      qualityIndex,
      energy.aeration,
      energy.pumping,
      energy.mixing,
    ];
    published.forEach((value, k) => expect(Math.abs(found[k] / value - 1)).toBeLessThan(tolerance));
    for (const { residual } of Object.values(balances)) expect(Math.abs(residual)).toBeLessThan(1e-6);
  });
});
