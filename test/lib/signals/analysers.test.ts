import { describe, expect, it } from "vitest";
import { measuredOf } from "../../../lib/inventory/files/measured";
import { DEFAULT_TANK } from "../../../lib/reactor/tank";
import {
  AIR,
  isWithin,
  MINUTE,
  N2O,
  noise,
  OXYGEN,
  rateOf,
  roomAir,
  START,
  tankMessages,
  truePpm,
} from "../../support/off-gas";
import { totalsOf } from "../../support/totals";

const near = (value, expected, share) =>
  expect(Math.abs(value / expected - 1), `${value} for ${expected}`).toBeLessThan(share);
const codesOf = ({ codedWarnings }) => codedWarnings.map(({ code }) => code).filter((code) => code !== "temperature");
const noisy = (ppm, minute) => ({ [N2O]: ppm * (1 + 0.02 * noise(minute)) });

describe("a dead sample pump", () => {
  it.each([
    ["with off-gas oxygen", (dead, minute) => ({ [OXYGEN]: (dead ? 20.9 : 19) + 0.05 * noise(minute) })],
    ["without it", () => ({})],
  ])("is kept out from its first reading, across midnight, %s", (_, oxygen) => {
    const change = (minute) => ({ ...(minute > 360 && { [N2O]: roomAir(minute) }), ...oxygen(minute > 360, minute) });
    const { reactors, samples, health } = totalsOf(tankMessages(1.5, change));
    expect(samples.filter(({ values }) => values.offGasN2O < 1).length).toBe(0);
    expect(reactors.R1).toMatchObject({ hours: expect.closeTo(6, 6), warnings: ["room-air"] });
    near(reactors.R1.mass, 6 * rateOf(60), 0.01);
    expect(health.reactors[0].sensors[0]).toMatchObject({ state: "room-air", advice: expect.stringContaining("pump") });
  });

  it("is found when the line empties over some minutes", () => {
    const change = (minute) => minute > 360 && { [N2O]: roomAir(minute) + 60 * Math.exp((360 - minute) / 3) };
    expect(totalsOf(tankMessages(0.5, change)).reactors.R1.hours).toBeLessThan(6.3);
  });

  it("is found when it dies between two aerations, and counts again once it is mended", () => {
    const change = (minute) => {
      const isOn = minute % 120 < 60;
      return {
        ...(!isOn && { [AIR]: 0 }),
        ...((!isOn || (minute > 690 && minute < 1170)) && { [N2O]: roomAir(minute) }),
      };
    };
    const { samples } = totalsOf(tankMessages(1, change));
    const aerated = samples.filter(({ values }) => values.airFlow > 0);
    expect(aerated.filter(({ flags }) => flags.offGasN2O).length).toBe(240);
    expect(aerated.filter(({ values }) => values.offGasN2O < 1).length).toBe(0);
  });

  it.each([
    [
      "that comes slowly",
      (minute) => ({ [N2O]: roomAir(minute) + 60 * Math.max(0, Math.min(1, (480 - minute) / 120)) }),
    ],
    [
      "with spent air",
      (minute) => ({ [OXYGEN]: 19 + 0.1 * noise(minute), ...(minute > 360 && { [N2O]: roomAir(minute) }) }),
    ],
  ])("is not seen in a true spell without N2O %s", (_, change) => {
    expect(totalsOf(tankMessages(1, change)).reactors.R1.hours).toBeCloseTo(24, 6);
  });
});

describe("zero and span gas", () => {
  const checks = (minute) =>
    isWithin(minute, 600, 15) ? 0.05 * noise(minute) : isWithin(minute, 615, 15) ? 500 : truePpm(minute);

  it.each([
    ["an hour of zero gas", (minute) => (isWithin(minute, 600, 60) ? 0.03 * noise(minute) : truePpm(minute)), 60],
    ["a zero on room air", (minute) => (isWithin(minute, 600, 30) ? roomAir(minute) : truePpm(minute)), 30],
    ["span gas", (minute) => (isWithin(minute, 600, 20) ? 800 : truePpm(minute)), 20],
    ["three minutes of span gas", (minute) => (isWithin(minute, 600, 3) ? 800 : truePpm(minute)), 3],
    ["one after the other", checks, 30],
  ])("keeps out %s, live and in the total", (_, ppm, minutes) => {
    const { reactors, samples } = totalsOf(tankMessages(2, (minute) => noisy(ppm(minute), minute)));
    expect(samples.filter(({ flags }) => flags.offGasN2O).length).toBe(2 * minutes);
    expect(reactors.R1.hours).toBeCloseTo(48 - minutes / 30, 6);
    near(reactors.R1.mass / reactors.R1.hours, rateOf(60), 0.02);
  });

  it("follows an analyser that responds slowly", () => {
    let shown = 60;
    const { reactors } = totalsOf(tankMessages(2, (minute) => noisy((shown += (checks(minute) - shown) / 2), minute)));
    near(reactors.R1.mass / reactors.R1.hours, rateOf(60), 0.02);
    expect(reactors.R1.hours).toBeGreaterThan(46.5);
  });

  it.each([
    ["a sudden peak that decays", (minute) => (minute < 600 ? 0 : 500 * Math.exp((600 - minute) / 20))],
    ["a rounded peak", (minute) => 500 * Math.exp(-(((minute - 600) / 8) ** 2))],
    ["a lasting step", (minute) => (minute < 600 ? 0 : 200)],
  ])("counts %s", (_, extra) => {
    const { reactors } = totalsOf(tankMessages(1, (minute) => noisy(truePpm(minute) + extra(minute), minute)));
    expect(reactors.R1).toMatchObject({ hours: expect.closeTo(24, 6), warnings: [] });
  });

  it("corrects a drift of 30 % in six days", () => {
    const drifted = (minute) => noisy(checks(minute) * (1 - (0.05 * minute) / 1440), minute);
    for (const [settings, within] of [
      [{}, 0.035],
      [{ mapping: [{ field: "Off-gas N2O", quantity: "offGasN2O", spanGas: 500 }] }, 0.015],
    ]) {
      const { R1 } = totalsOf(tankMessages(6, drifted), { settings }).reactors;
      near(R1.mass / R1.hours, rateOf(60), within);
      expect(R1.warnings).toContain("drift-corrected");
    }
  });

  it("warns of a drift with no checks, against steady conditions and the neighbours", () => {
    const tank = (name, loss) =>
      tankMessages(6, (minute) => noisy(truePpm(minute) * (1 - (loss * minute) / 1440), minute), name).filter(
        (_, row) => row % 5 === 0,
      );
    const { reactors, health } = totalsOf([...tank("R1", 0.05), ...tank("R2", 0), ...tank("R3", 0)]);
    expect(Object.values(reactors).map(({ warnings }) => warnings)).toEqual([["drift"], [], []]);
    expect(codesOf(health)).toEqual(["drift", "drift-neighbours"]);
    expect(health.warnings[1]).toMatch(/^R1: /);
  });

  it("applies to a file's columns too", () => {
    const time = Float64Array.from({ length: 1440 }, (_, minute) => START + minute * MINUTE);
    const offGasN2O = time.map((_, minute) => (minute >= 1200 ? roomAir(minute) : checks(minute)));
    const { measured, warnings } = measuredOf({
      name: "R1",
      time,
      values: { offGasN2O, airFlow: time.map(() => 2000) },
    });
    expect(measured.filter(Number.isNaN).length).toBe(30 + 240);
    expect(warnings.map(({ code }) => code)).toEqual(["span-check", "room-air"]);
  });
});

describe("an analyser behind a valve", () => {
  const PPM = [20, 100, 300];
  const tankAt = (minute) => Math.floor(Math.max(0, minute) / 15) % 3;
  const minutes = Array.from({ length: 721 }, (_, minute) => {
    const ppm = PPM[tankAt(minute - 3)] * (1 + 0.01 * noise(minute));
    return {
      time: START + minute * MINUTE,
      ppm,
      channel: tankAt(minute) + 1,
      air: 2000 + noise(minute),
      isSwitch: minute % 15 === 0,
    };
  });
  const tanks = ({ time, air }) => [1, 2, 3].map((n) => ({ topic: `plant/SBR${n}`, payload: { time, [AIR]: air } }));
  const mapping = [1, 2, 3].map((n) => ({
    field: "XV7",
    quantity: "valve",
    reactor: `SBR${n}`,
    channel: "cab"[n - 1],
    purgeMinutes: 3,
  }));

  it.each([
    [
      "in one message",
      (row) => [
        ...tanks(row),
        { topic: "plant/analyser", payload: { time: row.time, [N2O]: row.ppm, channel: row.channel } },
      ],
      {},
      10,
    ],
    [
      "on two topics, the channel by name and only when it changes",
      (row) => [
        ...tanks(row),
        ...(row.isSwitch
          ? [{ topic: "plant/analyser/valve", payload: { time: row.time, value: `SBR ${row.channel}` } }]
          : []),
        { topic: "plant/analyser/n2o", payload: { time: row.time, value: row.ppm, unit: "ppm" } },
      ],
      {},
      10,
    ],
    [
      "in one row with all tanks",
      ({ time, ppm, channel, air }) => [
        {
          payload: {
            time,
            [N2O]: ppm,
            "Analyser channel": channel,
            ...Object.fromEntries([1, 2, 3].map((n) => [`Air flow SBR${n} [Nm³/h]`, air])),
          },
        },
      ],
      {},
      10,
    ],
    [
      "by the mapping",
      (row) => [
        { topic: "plant/gas", payload: { time: row.time, [N2O]: row.ppm, XV7: "cab"[row.channel - 1] } },
        ...tanks(row),
      ],
      { mapping },
      12,
    ],
  ])("gives each tank its own gas %s", (_, messagesOf, settings, counted) => {
    const { reactors, health } = totalsOf(minutes.flatMap(messagesOf), { settings });
    expect(Object.keys(reactors)).toEqual(["SBR1", "SBR2", "SBR3"]);
    Object.values(reactors).forEach(({ mass, hours }, tank) => {
      near(mass / hours, rateOf(PPM[tank]), 0.005);
      near(hours, (16 * counted) / 60, 0.02);
    });
    expect(codesOf(health)).toEqual([]);
  });

  it("leaves a tank's own analyser alone, whatever a field called channel says", () => {
    expect(totalsOf(tankMessages(0.25, () => ({ channel: 4 }))).reactors.R1.hours).toBeCloseTo(6, 6);
  });
});

describe("a dissolved-N2O probe", () => {
  const probe = (value, name = "R1", air = { [AIR]: 2000 }) =>
    tankMessages(0.5, undefined, name).map(({ topic, payload: { time } }, minute) => ({
      topic,
      payload: { time, "Dissolved N2O": value(minute) + 0.002 * noise(minute), Temperature: 20, ...air },
    }));
  const row = (more) => ({ mapping: [{ field: "Dissolved N2O", quantity: "S_N2O", unit: "mgN/L", ...more }] });

  it("is corrected for temperature where that is asked for", () => {
    const { samples } = totalsOf(
      probe(() => 0.5),
      { settings: row({ calibratedAt: 10 }) },
    );
    near(samples[0].values.S_N2O, 0.5 / 1.3836, 0.01);
  });

  it("keeps out a calibration, and warns of the step that follows it", () => {
    const value = (minute) => (minute < 300 ? 0.2 : minute < 315 ? 0.003 : minute < 330 ? 1 : 0.3);
    const { R1 } = totalsOf(probe(value)).reactors;
    expect(R1.hours).toBeCloseTo(11.5, 6);
    expect(R1.warnings).toEqual(expect.arrayContaining(["span-check", "probe-step"]));
    expect(totalsOf(probe((minute) => (minute < 300 ? 0.2 : 0.3))).reactors.R1).toMatchObject({
      hours: expect.closeTo(12, 6),
      warnings: ["geometry", "probe-step"],
    });
  });

  it.each([
    ["Anoxic 1", {}, 3],
    ["Ditch", row({ surfaceKLa: 80 }), 80],
  ])("gives the emission of %s, which has no air flow", (name, settings, kLa) => {
    const tank = { ...DEFAULT_TANK, area: 500, maxLevel: 4 };
    const { mass, warnings } = totalsOf(
      probe(() => 0.5, name, {}),
      { settings, tank },
    ).reactors[name];
    // Half a day of 0.5 g/m³ in 2000 m³.
    near(mass, (0.5 * kLa * 0.5 * 2000) / 1000, 0.01);
    expect(warnings).toEqual(["surface"]);
  });
});

it("names the likely unit of an emission that is too low for the inflow", () => {
  const rows = (unit) =>
    Array.from({ length: 97 }, (_, row) => ({
      payload: {
        time: START + row * 15 * MINUTE,
        [`N2O emission [${unit}]`]: 0.3 + 0.1 * noise(row),
        "Inflow [l/s]": 700 + row,
      },
    }));
  const { reactors, health } = totalsOf(rows("gN/h"));
  expect(reactors.reactor.warnings).toEqual(["unit-emission-low-kgn-h"]);
  expect(health.codedWarnings).toEqual([{ code: "implausibly-low", text: expect.stringContaining("kgN/h") }]);
  expect(totalsOf(rows("kgN/h")).reactors.reactor.warnings).toEqual([]);
});
