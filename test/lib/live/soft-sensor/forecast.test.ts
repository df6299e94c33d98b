import { expect, it } from "vitest";
import { filterBatch } from "../../../../lib/live/soft-sensor";
import { MINUTE } from "../../../../lib/measures/time-zone";
import { mean } from "../../../../lib/numerics/summary";
import { DEFAULT_TANK } from "../../../../lib/reactor/tank";
import { Signals } from "../../../../lib/signals/signals";
import { virtualMoments } from "../../../support/virtual-plant";

it("forecasts the fifth and sixth of like cycles from their own phase, and so does not zigzag", () => {
  const moments = virtualMoments(6, { parameters: { mu_AOB_AMO: 0.4, mu_NOB: 0.8, eta_HD: 0.08 } });
  const signals = new Signals();
  const samples = moments.flatMap(({ readings }) => signals.push({ payload: readings }));
  const truthAt = new Map(moments.map(({ truth }) => [truth.time, truth.values.emission]));
  const { estimates } = filterBatch({ config: { reactor: DEFAULT_TANK, settings: { members: 12 } }, samples });
  const points = estimates
    .slice((4 * samples.length) / 6)
    .flatMap(({ forecast }) => forecast)
    .filter(({ time }) => truthAt.has(time))
    .map(({ time, value }) => ({ value, truth: mean([0, 5, 10, 15].map((ago) => truthAt.get(time - ago * MINUTE))) }));
  const error = mean(points.map(({ value, truth }) => Math.abs(value - truth)));
  expect(error / mean(points.map(({ truth }) => truth))).toBeLessThan(0.12);
});
