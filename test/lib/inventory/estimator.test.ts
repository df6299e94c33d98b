import { beforeAll, describe, expect, it } from "vitest";
import { inventory } from "../../../lib";
import { rowHours } from "../../../lib/inventory/estimator/rows";
import { DAY, generatedPlant, massOf, rowsWhere, START, withAnalyser } from "../../support/generated-plant.mjs";

const codesOf = ({ codedWarnings }) => codedWarnings.map(({ code }) => code);
const widthOf = ({ value, lower, upper }) => (upper - lower) / value;
const sum = (values) => values.reduce((a, b) => a + b, 0);
const weekly = (day, k) => Math.floor(day / 7) % 2 === k;
const without = (one, ...names) => ({
  ...one,
  values: Object.fromEntries(Object.entries(one.values).filter(([name]) => !names.includes(name))),
});
function expectHeld({ lower, upper }, truth) {
  expect(lower).toBeLessThan(truth);
  expect(upper).toBeGreaterThan(truth);
}

describe("a generated year", () => {
  const year = generatedPlant({ days: 365, minutes: 120 });
  const readings = withAnalyser(year, weekly);
  let result;
  beforeAll(
    async () => void (result = await inventory({ plant: { plantNitrogenLoad: 200, gwp: 265 }, readings, rows: true })),
    120_000,
  );

  it("is recovered from an analyser that moves weekly", () => {
    expect(result.plant.wholePeriod.value / massOf(...year)).toBeCloseTo(1, 1);
    expectHeld(result.plant.wholePeriod, massOf(...year));
    expect(widthOf(result.plant.wholePeriod)).toBeLessThan(0.3);
    expect(result.annual).toEqual({ supported: true, reasons: [] });
    expect(result.reactors.R1.kind).toBe("sbr");
    expect(sum(Object.values(result.reactors.R1.pathways).map(({ value }) => value))).toBeCloseTo(1, 9);
  });

  it("has parts that add up", () => {
    const { plant, reactors, rows } = result;
    const whole = expect.closeTo(plant.wholePeriod.value, 6);
    expect(plant.measured).toBeCloseTo(massOf(...readings), 6);
    for (const parts of [plant.months, plant.years, Object.values(reactors)])
      expect(sum(parts.map((one) => one.wholePeriod.value))).toEqual(whole);
    expect(2 * sum([...rows.R1.estimate, ...rows.R2.estimate])).toEqual(whole);
    expect(plant.hours).toEqual({ measured: 8760, estimated: 8760, filled: 0 });
    expect(plant.years).toMatchObject([{ label: "2025", complete: true }]);
    expect(JSON.parse(JSON.stringify(result))).toEqual(result);
  });

  it("gives CO2e, the factor, the IPCC's default and the instrument's error", () => {
    const { wholePeriod, co2e, emissionFactor, ipcc, instrumentError } = result.plant;
    expect(co2e.upper).toBeCloseTo((wholePeriod.upper * 265 * 44) / 28, 4);
    expect(emissionFactor.value).toBeCloseTo((100 * wholePeriod.value) / 73_000, 9);
    expect(ipcc.emitted).toBeCloseTo(1168, 6);
    expect(instrumentError).toBeCloseTo(wholePeriod.value / 4, 9);
  });

  it("bounds single rows, and does not add those bounds up", () => {
    const { measured, lower, upper } = result.rows.R1;
    const hidden = [...measured.keys()].filter((row) => measured[row] === null && year[0].values.airFlow[row] > 0);
    const held = hidden.filter(
      (row) => lower[row] <= year[0].values.emission[row] && year[0].values.emission[row] <= upper[row],
    );
    expect(held.length / hidden.length).toBeGreaterThan(0.88);
    const own = result.reactors.R1.whereRecorded;
    expect(own.upper - own.lower).toBeLessThan(sum(upper) - sum(lower));
  });

  it("hides every measured week once in its back-test", () => {
    const { periods, hidden, realGapDays, nse } = result.backTest;
    expect([periods.length, hidden, realGapDays]).toEqual([53, "reactor-period", 7]);
    expect(sum(periods.map(({ measured }) => measured))).toBeCloseTo(massOf(...readings), 6);
    expect(nse).toBeGreaterThan(0.6);
  });

  it("says that summer alone gives no annual figure, and sends the analyser to the cold months", async () => {
    const summer = await inventory({ readings: withAnalyser(year, (day) => day >= 120 && day < 240) });
    expect(summer.annual.supported).toBe(false);
    expect(codesOf(summer)).toEqual(expect.arrayContaining(["temperature-range", "unmeasured-season"]));
    expectHeld(summer.plant.wholePeriod, massOf(...year));
    const [first, second] = summer.advice.campaigns;
    expect(first.from).toBeGreaterThanOrEqual(summer.period.to);
    expect([0, 1, 2, 9, 10, 11]).toContain(new Date(first.from).getUTCMonth());
    expect(second.widthPercent).toBeLessThan(first.widthPercent);
    expect(first.widthPercent).toBeLessThan(summer.advice.widthPercent);
  });
});

describe("an inventory", () => {
  const plant = generatedPlant({ days: 42, minutes: 120, seed: 2 });

  it("gives the same on threads, and reports progress", async () => {
    const [job, fractions] = [{ readings: withAnalyser(plant, weekly) }, []];
    const built = await import("../../../dist/lib/index.js");
    expect(await built.inventory(job, { threads: 2, onProgress: (fraction) => fractions.push(fraction) })).toEqual(
      await inventory(job),
    );
    expect(fractions.length).toBeGreaterThan(2);
    expect(fractions).toEqual(fractions.toSorted((a, b) => a - b));
  });

  it("cannot recover in its back-test what no sensor shows", async () => {
    const surprise = withAnalyser(plant, weekly);
    const { emission } = surprise[0].values;
    for (let row = 14 * 12; row < 21 * 12; row++) emission[row] *= 20;
    const { periods } = (await inventory({ readings: surprise })).backTest;
    const { measured, estimate } = periods.find(({ from }) => from === START + 14 * DAY);
    expect(estimate.value).toBeLessThan(measured / 5);
  });

  it("estimates a reactor that was never measured and has no air meter, and says so", async () => {
    const [first, second] = withAnalyser(plant, (_, k) => k === 0);
    const result = await inventory({ readings: [first, without(second, "airFlow", "emission", "S_NO3")] });
    expectHeld(result.reactors.R2.wholePeriod, massOf(plant[1]));
    expect(widthOf(result.reactors.R2.wholePeriod)).toBeGreaterThan(0.4);
    expect(widthOf(result.reactors.R1.wholePeriod)).toBe(0);
    expect(codesOf(result)).toEqual(expect.arrayContaining(["unmeasured-reactor", "missing-sensor"]));
    expect(result.reactors.R2.pathways).toBeUndefined();
  });

  it("scales a never measured reactor by its flows, and gives an idle one nothing", async () => {
    async function totalWith(change) {
      const other = structuredClone(plant[1]);
      for (const name of ["airFlow", "inflow"]) other.values[name] = other.values[name].map(change);
      return (await inventory({ readings: withAnalyser([plant[0], other], (_, k) => k === 0) })).reactors.R2;
    }
    const alike = await totalWith((flow) => flow);
    expect((await totalWith((flow) => 4 * flow)).estimated / alike.estimated / 4).toBeCloseTo(1, 1);
    const idle = await totalWith((flow, row) => (row < 36 ? flow : 0));
    expect(sum(idle.daily.value.slice(4))).toBe(0);
  });

  it("counts a wild reading, but does not spread it", async () => {
    const readings = withAnalyser(plant, weekly);
    readings[0].values.emission[1] = 500;
    const result = await inventory({ readings });
    expect(result.plant.measured).toBeCloseTo(massOf(...readings), 6);
    expect(result.plant.estimated / (massOf(...plant) - massOf(...withAnalyser(plant, weekly)))).toBeLessThan(1.25);
    expect(codesOf(result)).toContain("outlier");
  });

  it("fills a steady emission with itself", async () => {
    const { time } = rowsWhere(plant[0], (day) => day < 10 || day >= 30);
    const result = await inventory({ readings: [{ reactor: "R", time, values: { emission: time.map(() => 0.1) } }] });
    expect(result.plant.wholePeriod.value).toBeCloseTo(100.8, 0);
  });

  it("fills time with no rows, and with empty ones, but not time out of service", async () => {
    const gapped = rowsWhere(plant[0], (day) => day < 10 || day >= 13);
    for (const list of Object.values(gapped.values)) list.fill(null, 24, 36);
    const result = await inventory({
      plant: { reactors: [{ name: "R2", to: "2025-01-21" }, { name: "R3" }] },
      readings: [gapped, plant[1]],
    });
    const { R1, R2 } = result.reactors;
    expect(result.annual.reasons).toContainEqual(expect.stringContaining("R3 is listed"));
    expect([R1.hours.filled, R2.hours]).toEqual([96, { measured: 504, estimated: 0, filled: 0 }]);
    expect(R1.whereRecorded.value).toBeGreaterThan(R1.measured);
    expect(R1.wholePeriod.value).toBeGreaterThan(R1.whereRecorded.value);
    expectHeld(R1.wholePeriod, massOf(plant[0]));
    expect(R2.wholePeriod.value).toBeCloseTo(massOf(rowsWhere(plant[1], (day) => day < 21)), 9);
  });

  it("counts a period by the plant's clock", async () => {
    const result = await inventory({
      plant: { timeZone: "UTC+2" },
      readings: [plant[0]],
      from: "2025-01-10",
      to: "2025-02-02",
    });
    const between = (from, to) => massOf(rowsWhere(plant[0], (day) => day >= from - 0.1 && day < to - 0.1));
    expect(result.plant.months.map(({ wholePeriod }) => wholePeriod.value)).toEqual(
      [between(9, 31), between(31, 33)].map((mass) => expect.closeTo(mass, 9)),
    );
  });

  it("works from N2O alone, from a single day, and from nothing but zeros", async () => {
    const [{ time, values }] = withAnalyser(plant, (day) => day % 2 === 0);
    const of = (emission) => inventory({ readings: [{ reactor: "R", time, values: { emission } }] });
    const alone = await of(values.emission);
    expectHeld(alone.plant.wholePeriod, massOf(plant[0]));
    expect(codesOf(alone)).toContain("no-sensors");
    const oneDay = await of(values.emission.map((value, row) => (row < 12 ? value : null)));
    expect(codesOf(oneDay)).toContain("no-back-test");
    expect(widthOf(oneDay.plant.wholePeriod)).toBeGreaterThan(1);
    const zeros = await of(values.emission.map((value) => value && 0));
    expect(zeros.plant.wholePeriod.value).toBeCloseTo(0, 6);
    expect(codesOf(zeros)).toContain("implausible-total");
  });

  it.each([
    [{}, "files: give"],
    [{ readings: plant, period: 1 }, "period: unknown field"],
    [{ readings: plant, from: "2026-01-01" }, "holds no rows"],
    [{ readings: [{ ...plant[0], values: { emision: plant[0].values.emission } }] }, 'Did you mean "emission"'],
    [{ readings: [{ ...plant[0], values: { emission: [1] } }] }, "has 1 values for 504 times"],
    [{ readings: [{ ...plant[0], time: plant[0].time.with(0, 4e10) }] }, "Look for a wrong date"],
    [{ readings: plant, plant: { gpw: 265 } }, "plant.gpw: unknown field"],
  ])("refuses a bad job, and names the cause (%#)", (job, cause) => expect(inventory(job)).rejects.toThrow(cause));
});

describe("the time that a row stands for", () => {
  const hoursOf = (minutes) => [...rowHours(Float64Array.from(minutes, (at) => at * 60_000))];
  const run = (from, step, count) => Array.from({ length: count }, (_, k) => from + k * step);

  it("is the usual step before a gap, and is shared by rows of one time", () => {
    expect(hoursOf([0, 30, 60, 60, 90, 600, 630])).toEqual([0.5, 0.5, 0.25, 0.25, 0.5, 0.5, 0.5]);
  });

  it("follows a logger that changes its step", () => {
    expect(sum(hoursOf([...run(0, 1, 600), ...run(600, 15, 40), ...run(1200, 1, 60)]))).toBeCloseTo(21, 9);
  });
});
