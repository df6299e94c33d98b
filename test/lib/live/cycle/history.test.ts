import { describe, expect, it } from "vitest";
import { estimate } from "../../../../lib/calibration/estimate/estimate";
import { holdOutTest } from "../../../../lib/calibration/parameter-sets/hold-out-test";
import { resolveModel } from "../../../../lib/kinetics/library";
import { quantiles } from "../../../../lib/numerics/summary";
import { addSample, emptyHistory, recentCycles } from "../../../../lib/live/cycle/history";
import { Signals } from "../../../../lib/signals/signals";
import { DEFAULT_TANK, LIVE_MODEL as model } from "../../../../lib/reactor/tank";
import { simulate } from "../../../../lib/reactor/simulate";
import { describeWith } from "../../../support/needs";
import { virtualSamples } from "../../../support/virtual-plant";
import { usterRows } from "../../signals/uster-rows";

const HOUR = 3_600_000;
const OPTIONS = {
  tank: DEFAULT_TANK,
  model: resolveModel(model).definition,
  oxygen: "follow",
  errorPercent: 3,
  fitCycles: 3,
  validationCycles: 1,
};
const TRUTH = { mu_AOB_AMO: 0.4, mu_NOB: 0.8, eta_HD: 0.08 };
const fit = { mu_AOB_AMO: {}, mu_NOB: {}, eta_HD: {} };

function record(samples, changes = {}) {
  const [history, options] = [emptyHistory(), { ...OPTIONS, ...changes }];
  const skipped = samples.flatMap((sample) => addSample(history, sample, options).skipped ?? []);
  return { history, skipped, ...recentCycles("R", history, options) };
}

const without = (samples, ...names) =>
  samples.map((sample) => ({
    ...sample,
    values: Object.fromEntries(Object.entries(sample.values).filter(([name]) => !names.includes(name))),
  }));

describe("cycles of the virtual plant", () => {
  const samples = virtualSamples(6, { parameters: TRUTH });
  const untagged = samples.map(({ phase: _phase, ...sample }) => sample);
  const stepFed = [
    ...[1, 2].flatMap(() => [
      { phase: "fill", minutes: 20 },
      { phase: "react", minutes: 25 },
      { phase: "react", minutes: 90, oxygenSetPoint: 2 },
    ]),
    ...DEFAULT_TANK.phases.slice(2),
  ];

  it.each([
    ["a phase tag", samples, {}],
    ["inferred phases", untagged, {}],
    ["no tag and no level", without(untagged, "level"), {}],
    ["no air flow meter", without(samples, "airFlow"), {}],
    ["no oxygen probe", without(samples, "S_O2"), {}],
    ["oxygen predicted", samples, { oxygen: "fit" }],
    ["a reading every 20 min", virtualSamples(6, { parameters: TRUTH, interval: 1_200_000 }), {}],
    ["a reading every 30 s", virtualSamples(6, { parameters: TRUTH, interval: 30_000 }), {}],
    [
      "an untagged step feed",
      virtualSamples(6, { parameters: TRUTH, phaseTag: false, tank: { ...DEFAULT_TANK, phases: stepFed } }),
      {},
    ],
  ])("give back the true parameters within 8 percent, with %s", async (_, given, changes) => {
    const { experiments, validation, skipped } = record(given, changes);
    expect([experiments.length, validation.length, skipped]).toEqual([3, 1, []]);
    const { estimates } = await estimate({ model, experiments, fit, starts: 1 });
    for (const [name, value] of Object.entries(TRUTH)) {
      expect(Math.abs(estimates[name].value / value - 1), name).toBeLessThan(0.08);
    }
  });

  it("hold the plant's water balance, and are labelled as generated", () => {
    const { result } = record(samples);
    const { volume } = simulate({ model, experiment: result.experiment, outputs: ["volume"] }).series;
    expect(Math.min(...volume) / 468).toBeCloseTo(3.5, 1);
    expect(volume.at(-1) / 468).toBeCloseTo(4.5, 1);
    expect(result).toMatchObject({ warnings: [expect.stringMatching(/^The sludge/)], experiment: { generated: true } });
    expect(result.end - result.start).toBe(6 * HOUR);
  });

  it("take laboratory values that arrive a cycle late", () => {
    const lab = [{ quantity: "S_NO2", time: samples[72 * 4 + 20].time, value: 0.7 }];
    const given = without(samples, "S_NO2");
    const { result } = record([...given.slice(0, -1), { ...given.at(-1), lab }]);
    expect(result.experiment.observations.S_NO2.values).toEqual([0.7]);
    expect(result.warnings[0]).toMatch(/^Nitrite was not read .* assumed/);
  });

  it("say what is assumed, and why a cycle is left out", () => {
    expect(record(without(samples, "ammoniumLoad", "pH")).result.warnings.join()).toMatch(/influent is assumed.*pH/);
    const holed = record(samples.filter((_, i) => i < 72 * 2 + 2 || i > 72 * 2 + 9));
    expect([holed.history.count, holed.skipped]).toEqual([3, ["its data have a gap"]]);
    expect(record(without(samples, "airFlow", "S_O2")).skipped[0]).toMatch(/neither air flow nor/);
    expect(record(samples, { tank: { ...DEFAULT_TANK, area: 46.8 } }).skipped[0]).toMatch(/does not fit a tank/);
  });

  it("say when the ammonium probe reads more than the load can have brought", () => {
    const halved = samples.map((one) => ({
      ...one,
      values: { ...one.values, ammoniumLoad: one.values.ammoniumLoad / 2 },
    }));
    expect(record(halved).result.codedWarnings.map(({ code }) => code)).toEqual(["above-load", "assumed-sludge"]);
  });

  it("start again on a replay, and are never mixed with real ones", () => {
    expect(record([...samples, ...samples.slice(0, 72 * 3)]).history.records).toHaveLength(1);
    const real = samples.map((sample) => ({ ...sample, time: sample.time + 48 * HOUR, simulated: false }));
    expect(record([...samples, ...real.slice(0, 72 * 3)]).history.records).toMatchObject([{ simulated: false }]);
  });

  it.each([
    ["ten minutes", 2],
    ["two cycles and a half", 180],
  ])("go on after a clock that was a year ahead for %s, across a restart", (_, count) => {
    const ahead = samples.slice(0, count).map((sample) => ({ ...sample, time: sample.time + 8760 * HOUR }));
    const history = JSON.parse(JSON.stringify(record(ahead).history));
    for (const sample of samples) addSample(history, sample, OPTIONS);
    expect(history.records).toEqual(record(samples).history.records);
    expect(history.records).toHaveLength(4);
  });

  it("cut a continuous tank into six-hour periods", () => {
    const tank = { ...DEFAULT_TANK, kind: "continuous" };
    const { result } = record(virtualSamples(3, { tank }), { tank });
    expect([result.start % (6 * HOUR), result.end - result.start]).toEqual([0, 6 * HOUR]);
    const { volume } = simulate({ model, experiment: result.experiment, outputs: ["volume"] }).series;
    expect(volume.at(-1) / 468).toBeCloseTo(4.5, 1);
  });
});

describeWith(["shared"], "cycles of a year at Uster", () => {
  it.each([1, 2])(
    "nearly all run, follow the level of reactor %i, and fits to them mostly validate",
    async (reactor) => {
      const [signals, history] = [new Signals({ dateOrder: "dmy" }), emptyHistory()];
      const [misses, wins] = [[], []];
      let skipped = 0;
      for (const sample of usterRows(reactor).flatMap((payload) => signals.push({ payload }))) {
        const step = addSample(history, sample, OPTIONS);
        if (step.skipped) skipped++;
        if (!step.finished || history.count % 10 !== 0) continue;
        const { result, experiments, validation } = recentCycles("SB", history, OPTIONS);
        const { time, series } = simulate({ model, experiment: result.experiment, outputs: ["volume"] });
        const { rows } = history.records.at(-1);
        const reacted = rows.slice(0, rows.findLastIndex(({ phase }) => /fill|react/.test(phase)) + 1);
        // Half-way through the fill, where neither end of the water balance pins it.
        const row = reacted[1]?.values.level;
        if (row) misses.push(Math.abs(series.volume[time.length - reacted.length + 1] / 468 - row));
        if (history.count % 200 !== 0) continue;
        const { estimates } = await estimate({ model, experiments, fit, starts: 1 });
        const parameters = Object.fromEntries(Object.entries(estimates).map(([name, { value }]) => [name, value]));
        const sets = { candidate: { model, parameters }, active: { model, parameters: {} } };
        wins.push(holdOutTest({ ...sets, experiments, validation, margin: 5 }).better);
      }
      expect(history.count).toBeGreaterThan(2000);
      expect(skipped / history.count).toBeLessThan(0.03);
      expect(quantiles(misses, [0.5])[0]).toBeLessThan(0.15);
      expect(wins.filter(Boolean).length).toBeGreaterThan(wins.length / 2);
    },
  );
});
