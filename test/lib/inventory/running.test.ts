import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { emissionReport, sumReactor } from "../../../lib/inventory/report";
import { spanOf } from "../../../lib/inventory/request";
import { emissionNow } from "../../../lib/inventory/results";
import { addSample, startRunning } from "../../../lib/inventory/running";
import { calendarSums } from "../../../lib/inventory/sums";
import { ALWAYS } from "../../../lib/record/rules";
import { describeWith } from "../../support/needs";
import { usterSamples } from "../../support/uster-samples";

const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
const APRIL = Date.UTC(2025, 3, 1);
const sample = (time, values, more = {}) => ({ kind: "sample", reactor: "A", time, values, flags: {}, ...more });
const estimate = (of, more = {}) => {
  const emission = { value: 1, lower: 0.5, upper: 3 };
  return { kind: "live-estimate", sample: of, emission, health: "good", basis: "measured", ...more };
};
const every = (step, from, to, make) => Array.from({ length: (to - from) / step + 1 }, (_, i) => make(from + i * step));
const steady = (from, to) => every(20 * MINUTE, from, to, (time) => sample(time, { emission: 1 }));

/** Adds the inputs that are in order, from the start or from an earlier run's `running`. */
function account(inputs, { gwp = 273, ...given } = {}, running?) {
  const settings = { timeZone: "UTC", measuredUncertainty: 25, service: ALWAYS, ...given };
  const { timeZone } = settings;
  const sampleOf = (input) => input.sample ?? input;
  const first = sampleOf(inputs[0]).time;
  const finished = [];
  let last;
  for (const input of inputs) {
    if (running && sampleOf(input).time <= running.time) continue;
    running ??= startRunning(first, settings);
    const added = addSample(running, sampleOf(input), input.sample && input, settings);
    finished.push(...added.finished);
    last = [sampleOf(input), added.rate];
  }
  const all = [...finished, ...Object.values(running.open)];
  const [days, cycles] = ["day", "cycle"].map((unit) => all.filter((total) => total.unit === unit));
  const [month, year] = ["month", "year"].map((unit) => calendarSums(unit, days, ALWAYS, timeZone).at(-1));
  function report(period, now = running.time) {
    const span = spanOf(period, { first, last: running.time }, timeZone);
    const reactor = { name: "A", days, cycles, service: ALWAYS, last: running.time };
    const result = emissionReport([sumReactor(reactor, span, { timeZone, gwp, now })], span, { timeZone, gwp, now });
    const of = (unit) => result.reactors[0].periods.filter((each) => each.unit === unit);
    return { ...result, total: result.reactors[0].total, of };
  }
  return { now: emissionNow("A", { ...running.open, month, year }, ...last, gwp), report, running, finished };
}
const rateOf = (values, settings?) => account([sample(APRIL, values)], settings).now;

describe("the rate", () => {
  it("takes off-gas ppm above the background, at 1.25 g of N per normal litre", () => {
    // 1073.03 m³/h at 15 °C are 1000 Nm³/h.
    expect(rateOf({ offGasN2O: 100.335, airFlow: 1073.03, T: 15 }).rate.value).toBeCloseTo(0.125, 4);
  });

  it("meets Unisense's still tank, and says that the tank is assumed", () => {
    const { rate, warnings } = rateOf({ S_N2O: 0.25, airFlow: 0, T: 15, level: 3120 / 468 });
    expect(24 * rate.value).toBeCloseTo(2.338, 3);
    expect(warnings).toEqual([expect.stringContaining("assumed tank")]);
  });

  it("is null, not zero, without the air flow", () => {
    const now = rateOf({ offGasN2O: 50 });
    expect([now.rate, now.day.emitted, now.day.co2e]).toEqual([null, null, null]);
    expect(now.warnings[0]).toContain("the air flow is not");
  });

  it("prefers a reading to an estimate, unless it is old or the analyser is blind", () => {
    const held = (minutes) => estimate(sample(APRIL + minutes * MINUTE, { emission: 7 }, { carried: ["emission"] }));
    const fresh = estimate(sample(APRIL, { emission: 7 }));
    expect(account([fresh, held(5)]).now).toMatchObject({ source: "measured", rate: { value: 7 } });
    expect(account([fresh, held(15)]).now).toMatchObject({ source: "estimated", rate: { value: 1 } });
    expect(account([estimate(sample(APRIL, { offGasN2O: 3, airFlow: 0 }))]).now.source).toBe("estimated");
    const sourceAt = (airFlow) =>
      account([2000, airFlow].map((air, i) => estimate(sample(APRIL + i * HOUR, { offGasN2O: 3, airFlow: air })))).now
        .source;
    expect([sourceAt(15), sourceAt(200)]).toEqual(["estimated", "measured"]);
  });
});

describe("totals", () => {
  it("give the shares, the bounds, the factor and the IPCC default", () => {
    const inputs = every(HOUR, APRIL, APRIL + DAY, (time) =>
      estimate(sample(time, { inflow: 1000, ...(time <= APRIL + 6 * HOUR && { emission: 2 }) })),
    );
    const { total } = account(inputs, { influentNitrogen: 50, measuredUncertainty: 10, gwp: 265 }).report("yesterday");
    const close = (value) => expect.closeTo(value, 6);
    expect(total).toMatchObject({
      emitted: { value: 30, lower: close(10.8 + 9), upper: close(13.2 + 54) },
      co2e: { value: close((30 * 44 * 265) / 28) },
      shares: { time: { measured: 0.25, estimated: 0.75 }, mass: { measured: 0.4, estimated: 0.6 } },
      factor: { value: 2.5, nitrogen: 1200, relativeTo: expect.stringContaining("inflow") },
      ipcc: { factor: 1.6, emitted: close(19.2) },
      warnings: [],
    });
  });

  it("follow the plant's clock through its changes", () => {
    const { report } = account(steady(Date.UTC(2024, 11, 31), Date.UTC(2026, 0, 2)), { timeZone: "Europe/Zurich" });
    const hours = (period) => Math.round(report(period).total.emitted.value * 1e6) / 1e6;
    expect(["2025-03-30", "2025-10-26", "2025-03", "2025-10", "last year"].map(hours)).toEqual([
      23, 25, 743, 745, 8760,
    ]);
    expect(report("2025").start).toBe(Date.UTC(2024, 11, 31, 23));
    expect(["year", "month", "day"].map((unit) => report("2025").of(unit).length)).toEqual([1, 12, 365]);
  });

  it.each(["America/New_York", "Asia/Tokyo"])("keep their names and their sum when the zone becomes %s", (timeZone) => {
    const before = account(steady(APRIL, APRIL + 1.5 * DAY));
    const after = account(steady(APRIL + DAY, APRIL + 4.5 * DAY), { timeZone }, before.running);
    const days = [...before.finished, ...after.finished, after.running.open.day];
    expect(days.map(({ label }) => label.slice(-2))).toEqual(["01", "02", "03", "04", "05"]);
    expect(days.reduce((sum, { emitted }) => sum + emitted.value, 0)).toBeCloseTo(108, 6);
    expect(after.now.month.warnings).toContainEqual(expect.stringContaining("time zone was changed"));
  });

  it("count the time after the data stopped as a gap", () => {
    const { total } = account(steady(APRIL, APRIL + 18 * DAY)).report("2025-04", Date.UTC(2025, 5));
    expect(total).toMatchObject({
      coverage: 0.6,
      gapHours: 288,
      gaps: [{ start: APRIL + 18 * DAY, end: Date.UTC(2025, 4) }],
    });
    expect([total.emitted.value, total.emittedWithGapsFilled]).toEqual([
      expect.closeTo(432, 6),
      expect.closeTo(720, 6),
    ]);
  });

  it("bridge a restart, but not an outage", () => {
    const seconds = (from, to) =>
      every(1000, APRIL + from * 1000, APRIL + to * 1000, (time) => sample(time, { emission: 3600 }));
    const { day } = account([...seconds(0, 20), ...seconds(110, 120), ...seconds(721, 730)]).now;
    expect([day.emitted.value, day.gapHours]).toEqual([expect.closeTo(130, 6), expect.closeTo(1 / 6, 9)]);
  });

  it("carry the soft sensor's doubts, and notice a dead analyser", () => {
    const guessed = every(HOUR, APRIL, APRIL + HOUR, (time) => estimate(sample(time, {}), { basis: "literature" }));
    expect(account(guessed).now.day.warnings).toEqual([expect.stringContaining("literature values")]);
    const zeros = every(HOUR, APRIL, APRIL + 4 * DAY, (time) => sample(time, { emission: 0 }));
    expect(account(zeros).now.month.warnings).toEqual([expect.stringContaining("exactly zero")]);
  });

  it("notice an analyser that reads zero while air flows, but not a weekend without air", () => {
    const hours = (count, values) => every(HOUR, APRIL, APRIL + count * HOUR, (time) => sample(time, values));
    const warningsOf = (samples) => account(samples).now.month.warnings;
    expect(warningsOf(hours(20, { offGasN2O: 0, airFlow: 1000 }))).toEqual([expect.stringContaining("exactly zero")]);
    expect(warningsOf(hours(60, { emission: 0, airFlow: 0 }))).toEqual([]);
  });

  it("notice an air meter that reads zero in a tank that keeps its oxygen", () => {
    const warningsAt = (S_O2) =>
      account(every(HOUR, APRIL, APRIL + 8 * HOUR, (time) => estimate(sample(time, { airFlow: 0, S_O2 })))).now.day
        .warnings;
    expect([warningsAt(2), warningsAt(0.1)]).toEqual([[expect.stringContaining("air meter")], []]);
  });

  it("say that a frozen N2O signal was counted, also where estimates take over", () => {
    const frozen = estimate(sample(APRIL + 2 * HOUR, {}, { flags: { emission: "stuck" } }));
    const { day } = account([...steady(APRIL, APRIL + HOUR + 40 * MINUTE), frozen]).now;
    expect(day).toMatchObject({ coverage: 1, warnings: [expect.stringContaining("frozen")] });
  });

  it("end each cycle where the next begins, and mark one that the data broke off", () => {
    const phaseAt = (time) => ["fill", "react", "react", "draw"][((time - APRIL) / HOUR) % 4];
    const hourly = (from, to) =>
      every(HOUR, APRIL + from * HOUR, APRIL + to * HOUR, (time) =>
        sample(time, { emission: (time - APRIL) / HOUR }, { phase: phaseAt(time) }),
      );
    const cycles = account([...hourly(3, 14), ...hourly(19, 21)])
      .report("all")
      .of("cycle");
    expect(
      cycles.map(({ label, emitted, finished, warnings }) => [
        label.slice(11),
        emitted.value,
        finished,
        warnings.length,
      ]),
    ).toEqual([
      ["04:00", 5 + 6 + 7 + 8, true, 0],
      ["08:00", 9 + 10 + 11 + 12, true, 0],
      ["12:00", 13 + 14, true, 1],
      ["20:00", 21, false, 0],
    ]);
  });

  it("account for every moment once, whatever the samples' times", () => {
    const steps = fc.array(fc.tuple(fc.oneof(fc.integer({ min: -HOUR, max: HOUR }), fc.nat(40 * DAY)), fc.boolean()), {
      minLength: 1,
    });
    const zones = fc.constantFrom("UTC", "Australia/Lord_Howe", "America/Santiago");
    const property = fc.property(steps, zones, (list, timeZone) => {
      let time = APRIL;
      const inputs = list.map(([step, known]) => sample((time += step), known ? { emission: 1 } : {}));
      const { total, of } = account(inputs, { timeZone }).report("2025 to 2030");
      const last = Math.max(...inputs.map((input) => input.time));
      const covered = total.emitted?.value ?? 0;
      expect(covered + total.gapHours).toBeCloseTo((last - total.start) / HOUR, 6);
      for (const unit of ["month", "year"]) {
        expect(of(unit).reduce((sum, { emitted }) => sum + (emitted?.value ?? 0), 0)).toBeCloseTo(covered, 6);
      }
    });
    fc.assert(property, { seed: 4, numRuns: 40 });
  });
});

describeWith(["shared"], "a measured year at Uster", () => {
  it("sums to the file's own readings, with its outages as gaps", () => {
    const samples = usterSamples(1).map((one) => ({
      ...one,
      values: { ...one.values, emission: Math.max(0, one.values.emission) },
    }));
    const { total, of } = account(samples).report("all");
    const byRows = samples.slice(1).reduce((sum, { values }) => sum + values.emission / 3, 0);
    expect(total.emitted.value / byRows).toBeCloseTo(1, 3);
    expect(Math.max(...total.gaps.map(({ start, end }) => (end - start) / DAY))).toBeCloseTo(35, -0.5);
    expect(total.coverage).toBeCloseTo((samples.length * 20 * MINUTE) / (samples.at(-1).time - total.start), 3);
    expect(total.factor.relativeTo).toContain("ammonium");
    expect(of("cycle").reduce((sum, { emitted }) => sum + (emitted?.value ?? 0), 0) / byRows).toBeGreaterThan(0.95);
  });
});
