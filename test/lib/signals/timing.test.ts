import { describe, expect, it } from "vitest";
import { Signals } from "../../../lib/signals/signals";

const T0 = Date.UTC(2024, 4, 1);
const MINUTE = 60_000;
const row = (minute, fields) => ({ topic: "R1", payload: { time: T0 + minute * MINUTE, ...fields } });
const single = (minute, name, value, more) => ({
  topic: `R1/${name}`,
  payload: { time: T0 + minute * MINUTE, value, ...more },
});
const range = (count) => Array.from({ length: count }, (_, i) => i);
const minutesOf = (samples) => samples.map(({ time }) => (time - T0) / MINUTE);
const countsOf = (signals, name) =>
  signals.health().reactors[0].sensors.find(({ quantity }) => quantity === name).counts;

function run(messages, settings, options) {
  const signals = new Signals(settings, options);
  return { signals, samples: messages.flatMap((message) => signals.push(message)) };
}

describe("alignment", () => {
  it("answers each whole row at once, also after a long gap", () => {
    const signals = new Signals();
    for (const minute of [0, 20, 40, 50_000, 50_020]) {
      expect(minutesOf(signals.push(row(minute, { DO: 1, NH4: null })))).toEqual([minute]);
    }
  });

  it("joins sensors of different rates without waiting for the next reading", () => {
    const messages = range(21).flatMap((minute) => [
      single(minute, "DO", minute / 10),
      ...(minute % 5 === 0 ? [single(minute, "NH4", 20 - minute)] : []),
    ]);
    const { samples } = run(messages);
    expect(minutesOf(samples)).toEqual(range(21));
    expect(samples[19]).toMatchObject({ values: { S_O2: 1.9, S_NH: 5 }, carried: ["S_NH"] });
    expect(samples[20].values).toEqual({ S_O2: 2, S_NH: 0 });
    expect(samples.filter(({ carried }) => !carried)).toHaveLength(5);
  });

  it("joins two devices that report at the same times", () => {
    const messages = range(4).flatMap((i) => [
      row(20 * i, { DO: i, pH: 7 }),
      { ...row(20 * i, { NH4: i }), topic: "R1/analyser" },
    ]);
    expect(
      run(messages)
        .samples.slice(2)
        .map(({ values, carried }) => [values.S_O2, values.S_NH, carried]),
    ).toEqual([
      [2, 2, undefined],
      [3, 3, undefined],
    ]);
  });

  it("averages what comes faster than the interval", () => {
    const { samples } = run(
      range(121).map((second) => row(second / 60, { air: second })),
      { intervalSeconds: 60 },
    );
    expect(samples.map(({ values }) => values.airFlow)).toEqual([0, 30.5, 90.5]);
  });

  it("warns where N2O and air flow are averaged over long enough to bias their product", () => {
    const messages = range(130).map((minute) => row(minute, { air: 900 + minute, "N2O [ppm]": minute }));
    const warningsAt = (intervalSeconds) => run(messages, { intervalSeconds }).signals.health().warnings;
    expect([warningsAt(3600), warningsAt(120)]).toEqual([[expect.stringContaining("Shorten the interval")], []]);
  });

  it("names the topics of two tanks that it takes for one", () => {
    const { signals } = run(["plant1/north", "plant1/south"].map((topic) => ({ ...row(0, { DO: 1 }), topic })));
    expect(signals.health().warnings).toEqual([expect.stringMatching(/plant1\/north.*plant1\/south/)]);
  });

  it("gives the same samples live and in a replay", () => {
    const messages = range(60).flatMap((minute) => [
      single(minute, "DO", minute === 30 ? 15 : 2 + (minute % 3) / 10),
      ...(minute < 20 ? [single(minute - 0.1, "NH4", minute)] : []),
      ...(minute === 40 ? [single(3000, "DO", 1)] : []),
    ]);
    const live = new Signals({}, { confirmLeaps: true });
    const liveSamples = messages.flatMap((message) =>
      live.push(message, Math.min(message.payload.time, T0 + 59 * MINUTE)),
    );
    const replay = run(messages, {}, { confirmLeaps: true });
    expect(replay.samples).toEqual(liveSamples);
    expect(countsOf(replay.signals, "S_O2")).toEqual({ good: 59, spike: 1, future: 1 });
    expect(replay.signals.health()).toEqual(live.health());
  });

  it("believes a leap that the next message confirms, or at the end of the data", () => {
    const { signals, samples } = run(
      [0, 1, 900, 901, 5000].map((minute) => row(minute, { DO: 1 })),
      {},
      { confirmLeaps: true },
    );
    expect([minutesOf(samples), minutesOf(signals.flush())]).toEqual([[0, 1, 900, 901], [5000]]);
  });

  it("puts a reading without a time on the clock of the others", () => {
    const { samples } = run([row(0, { DO: 1 }), { topic: "R1/temp", payload: 12 }, row(1, { DO: 2 })]);
    expect(samples.at(-1)).toMatchObject({ time: T0 + MINUTE, values: { S_O2: 2, T: 12 } });
  });

  it("hands on a late laboratory value once, with its own time", () => {
    const lab = single(-600, "NO2", 3.284, { lab: true, unit: "mg NO2/L" });
    const { samples } = run([row(0, { DO: 1 }), lab, lab, row(1, { DO: 1 }), row(2, { DO: 1 })]);
    const expected = [{ quantity: "S_NO2", time: T0 - 600 * MINUTE, value: expect.closeTo(1, 3) }];
    expect(samples.map((sample) => sample.lab)).toEqual([undefined, expected, undefined]);
  });
});

describe("quality", () => {
  it("keeps out and counts duplicate, retained, late and future readings", () => {
    const { signals, samples } = run([
      { ...row(0, { DO: 9 }), retain: true },
      row(10, { DO: 1 }),
      row(10, { DO: 9 }),
      row(5, { DO: 9 }),
      row(1e8, { DO: 9 }),
      row(11, { DO: 2 }),
    ]);
    expect(samples.map(({ values, flags }) => [values.S_O2, flags])).toEqual([
      [1, {}],
      [2, {}],
    ]);
    expect(countsOf(signals, "S_O2")).toEqual({ retained: 1, good: 2, duplicate: 1, late: 1, future: 1 });
  });

  it("lets only simulated data run ahead of the wall clock", () => {
    expect(run([row(1e8, { DO: 1, simulated: true })]).samples).toMatchObject([{ simulated: true }]);
  });

  it("reads a slightly negative value as zero, and refuses the impossible", () => {
    const [sample] = run([row(0, { NH4: -0.09, NO3: -5, pH: 0, air: -9999, inflow: 32767 })]).samples;
    expect(sample.values).toEqual({ S_NH: 0 });
    expect(Object.values(sample.flags)).toEqual(Array(4).fill("out-of-range"));
  });

  it("drops a lone spike, follows a real step, and learns a step that recurs", () => {
    const { samples } = run([2, 60, 2, 2, 40, 39, 30, 20, 10, 2, 41].map((NH4, minute) => row(minute, { NH4 })));
    expect(samples.map(({ values, flags }) => values.S_NH ?? flags.S_NH)).toEqual([
      2,
      "spike",
      2,
      2,
      "spike",
      39,
      30,
      20,
      10,
      2,
      41,
    ]);
  });

  it("finds a frozen sensor, but no fault in a true zero", () => {
    const { samples } = run(
      range(73).map((i) => row(20 * i, { DO: i < 72 ? 2.13 : 2.2, air: 0, NH4: 0, "N2O [ppm]": 0, T: 15 })),
    );
    expect([17, 18, 71, 72].map((i) => samples[i].flags)).toEqual([{}, { S_O2: "stuck" }, { S_O2: "stuck" }, {}]);
  });

  it("finds an N2O sensor that froze at a low value, but lets it read plain air", () => {
    const flagsAt = (fields) => run(range(26).map((hour) => row(60 * hour, fields))).samples.map(({ flags }) => flags);
    const low = flagsAt({ "N2O [ppm]": 1.87, "Dissolved N2O": 0.02, emission: 0.02 });
    expect([low[23], low[24]]).toEqual([{}, { offGasN2O: "stuck", S_N2O: "stuck", emission: "stuck" }]);
    expect(flagsAt({ "N2O [ppm]": 0.33, "Dissolved N2O": 0, emission: 0 }).at(-1)).toEqual({});
  });

  it.each(["1970-01-01T00:00:07Z", 631_152_000])("refuses the unset clock %s", (time) => {
    expect(() => run([row(0, { time, DO: 1 })])).toThrow("clock is not set");
  });

  it("carries a silent sensor for three of its periods, then calls it stale", () => {
    const { signals, samples } = run(range(12).map((i) => row(5 * i, { DO: i / 10, ...(i < 4 && { NH4: i }) })));
    expect([samples[6].values.S_NH, samples[7].values.S_NH, samples[11].flags]).toEqual([
      3,
      undefined,
      { S_NH: "stale" },
    ]);
    expect(countsOf(signals, "S_NH")).toEqual({ good: 4, stale: 1 });
  });

  it("never carries N2O into a row that says there is none", () => {
    const { samples } = run([row(0, { emission: 1, NH4: 2 }), row(20, { emission: null, NH4: null })]);
    expect([samples[1].values, samples[1].flags]).toEqual([{ S_NH: 2 }, {}]);
  });
});
