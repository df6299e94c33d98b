import { describe, expect, it } from "vitest";
import { inline } from "../../../../lib/base/task";
import { filterBatch, filterPlant } from "../../../../lib/live/soft-sensor";
import { liveReplayTask, replayConfig, replayOrder } from "../../../../lib/live/soft-sensor/replay";
import { DAY, HOUR, MINUTE } from "../../../../lib/measures/time-zone";
import { mean, sum } from "../../../../lib/numerics/summary";
import { DEFAULT_TANK } from "../../../../lib/reactor/tank";
import type { Sample } from "../../../../lib/signals/sample";

// Generated data: lanes aerated by turns, whose emission is a known function of their sensors and of a level.
const START = Date.UTC(2024, 0, 1);
const STEP = 20 * MINUTE;
const YEAR = 365 * DAY;
const dayOf = (time) => (time - START) / DAY;
const config = replayConfig();

function lane(name, days, levelAt = (_day) => 1, isShown = (_day) => true, more = {}) {
  const truth: number[] = [];
  const samples = Array.from({ length: (days * DAY) / STEP }, (_, i): Sample => {
    const time = START + i * STEP;
    const isAerated = (i + name.charCodeAt(0)) % 6 < 4;
    const S_NH = 3 + 1.5 * Math.sin((2 * Math.PI * i) / 72);
    const emission = isAerated ? 0.1 * S_NH * levelAt(dayOf(time)) : 0;
    truth.push(emission);
    const values = { S_O2: isAerated ? 2 : 0.05, S_NH, S_NO2: 0.4, inflow: 800, ...more };
    return {
      kind: "sample",
      reactor: name,
      time,
      values: isShown(dayOf(time)) ? { ...values, emission } : values,
      flags: {},
    };
  });
  return { name, samples, truth };
}

function together(lanes, own = config) {
  const order = replayOrder(lanes);
  const samples = order.map(({ reactor, index }) => ({ reactor, sample: lanes[reactor].samples[index] }));
  const { estimates, ...states } = filterPlant({ reactors: lanes.map(() => ({ config: own })), samples });
  return { ...states, estimates: lanes.map((_, k) => estimates.filter((_estimate, i) => order[i].reactor === k)) };
}
const valuesOf = (estimates) => estimates.map(({ emission }) => emission.value);
const lastDayRatio = (estimates, { truth }) => sum(valuesOf(estimates.slice(-72))) / sum(truth.slice(-72));
const codesOf = ({ codedWarnings }) => codedWarnings.map(({ code }) => code);
const never = () => false;

describe("a plant's reactors", () => {
  it("give one that was never measured its neighbour's emission, and say so", () => {
    const lanes = [lane("A", 4), lane("B", 4, undefined, never)];
    const estimates = together(lanes).estimates[1];
    expect(lastDayRatio(estimates, lanes[1])).toBeCloseTo(1, 1);
    expect(estimates.at(-1)).toMatchObject({ basis: "measured", health: "degraded" });
    expect(codesOf(estimates.at(-1))).toContain("never-measured");
  });

  it("follow a rise that only the neighbour's analyser sees", () => {
    const rising = (day) => (day < 3 ? 1 : 4);
    const lanes = [lane("A", 8, rising, (day) => day >= 2), lane("B", 8, rising, (day) => day < 2)];
    expect(lastDayRatio(filterBatch({ config, samples: lanes[1].samples }).estimates, lanes[1])).toBeLessThan(0.3);
    expect(lastDayRatio(together(lanes).estimates[1], lanes[1])).toBeGreaterThan(0.6);
  });

  it("keep their own level beside a neighbour that always emits ten times as much", () => {
    const isOnA = (day) => Math.floor(day / 2) % 2 === 1;
    const lanes = [lane("A", 20, () => 10, isOnA), lane("B", 20, undefined, (day) => !isOnA(day))];
    const ratio = lastDayRatio(together(lanes).estimates[1], lanes[1]);
    expect(ratio).toBeGreaterThan(0.75);
    expect(ratio).toBeLessThan(1.33);
  });

  it("do not learn from a reactor whose air flow is read where their own is inferred", () => {
    const lanes = [lane("A", 1, undefined, undefined, { airFlow: 3000 }), lane("B", 1, undefined, never)];
    expect(together(lanes).estimates[1].at(-1).basis).toBe("literature");
  });

  it("are not disturbed by a neighbour whose clock is a year ahead", () => {
    const [a, b, c] = [lane("A", 4), lane("B", 4), lane("C", 4, undefined, never)];
    const samples = a.samples.flatMap((sample, i) => [
      { reactor: 0, sample: { ...sample, time: sample.time + YEAR } },
      { reactor: 1, sample: b.samples[i] },
      { reactor: 2, sample: c.samples[i] },
    ]);
    const { estimates } = filterPlant({ reactors: [{ config }, { config }, { config }], samples });
    expect(
      lastDayRatio(
        estimates.filter(({ sample }) => sample.reactor === "C"),
        c,
      ),
    ).toBeCloseTo(1, 1);
    expect(codesOf(estimates.at(-1))).not.toContain("later-reading");
  });
});

describe("a replay", () => {
  const lanes = [
    lane(
      "A",
      3,
      (day) => 1 + day,
      (day) => day < 2,
    ),
    lane("B", 3, undefined, (day) => day >= 1.5),
  ];
  const replay = async (reactors) => (await liveReplayTask.run({ reactors }, inline)).map((values) => [...values]);

  it("gives what the node's filter gives", async () => {
    const expected = together(lanes).estimates.map(valuesOf);
    const given = await replay(lanes);
    given.forEach((values, k) => values.forEach((value, i) => expect(value).toBeCloseTo(expected[k][i], 12)));
  });

  it("uses no later row of any reactor, and not the sample's own N2O", async () => {
    const at = lanes[0].truth.findIndex((emission, i) => i > 80 && emission > 0);
    const raised = lanes[0].samples.map((sample, i) =>
      i >= at ? { ...sample, values: { ...sample.values, emission: 9 } } : sample,
    );
    const [before, after] = [await replay(lanes), await replay([{ name: "A", samples: raised }, lanes[1]])];
    expect(after[0].slice(0, at + 1)).toEqual(before[0].slice(0, at + 1));
    expect(after[1].slice(0, at)).toEqual(before[1].slice(0, at));
    expect(sum(after[1].slice(at, at + 18))).toBeGreaterThan(1.5 * sum(before[1].slice(at, at + 18)));
  });
});

describe("a lane with no air flow signal or temperature", () => {
  const shown = lane("A", 3, undefined, (day) => day < 2);
  const { estimates } = filterBatch({ config, samples: shown.samples });

  it("is told from an SBR, learns its emission, and is in good health", () => {
    expect(lastDayRatio(estimates, shown)).toBeCloseTo(1, 1);
    expect(estimates.at(-1).health).toBe("good");
    expect(estimates.at(-1).warnings.join()).toContain("taken to be a continuous lane");
  });

  it("has pathway shares only with the sensors that tell them apart", () => {
    expect(estimates.at(-1).shares).toBeUndefined();
    expect(estimates.at(-1).summary.join()).toContain("apart without: nitrate");
    const { samples } = lane("A", 1, undefined, undefined, { S_NO3: 8 });
    expect(Object.keys(filterBatch({ config, samples }).estimates.at(-1).shares)).toEqual(["NN", "ND", "HD"]);
  });
});

describe("a clock that goes back", () => {
  const ahead = lane("A", 2).samples.map((sample) => ({ ...sample, time: sample.time + YEAR }));

  it("keeps what was learned, and says that it is dated later", () => {
    const hidden = lane("A", 2, undefined, never);
    const estimates = filterBatch({ config, samples: [...ahead, ...hidden.samples] }).estimates.slice(ahead.length);
    expect(estimates[0]).toMatchObject({ health: "starting", basis: "measured" });
    expect(codesOf(estimates[0])).toContain("clock-went-back");
    expect(codesOf(estimates.at(-1))).toContain("later-reading");
    expect(lastDayRatio(estimates, hidden)).toBeCloseTo(1, 1);
  });

  it("lets later readings count at least as much as after a clock that was right", () => {
    const tripled = lane(
      "A",
      4,
      () => 3,
      (day) => day < 3,
    );
    const before = ahead.map((sample) => ({ ...sample, time: sample.time - YEAR - 2 * DAY }));
    const [wrong, right] = [ahead, before].map(
      (first) => filterBatch({ config, samples: [...first, ...tripled.samples] }).estimates,
    );
    expect(lastDayRatio(wrong, tripled)).toBeGreaterThan(Math.max(0.8, lastDayRatio(right, tripled) - 0.02));
    expect(wrong.at(-1).health).toBe("good");
  });

  it("by up to an hour changes nothing", () => {
    const late = { ...ahead.at(-1), time: ahead.at(-1).time - HOUR };
    expect(filterBatch({ config, samples: [...ahead, late] }).estimates.at(-1).health).toBe("no-estimate");
  });
});

it("widens the interval and warns after the tank's settings change, until N2O has been read again", () => {
  const reactor = { ...DEFAULT_TANK, kind: "continuous" as const };
  const { samples } = lane("A", 4, undefined, (day) => day < 2 || day >= 3, { inflow: 80 });
  const { state } = filterBatch({ config: { ...config, reactor }, samples: samples.slice(0, 144) });
  const [same, deeper] = [reactor, { ...reactor, maxLevel: 6 }].map(
    (tank) =>
      filterBatch({ config: { ...config, reactor: tank }, state: structuredClone(state), samples: samples.slice(144) })
        .estimates,
  );
  const widthOf = (estimates) =>
    mean(estimates.slice(0, 72).map(({ dissolvedN2O: { upper, value } }) => upper / value));
  expect(widthOf(deeper)).toBeGreaterThan(1.3 * widthOf(same));
  expect([same[70], deeper[70], deeper.at(-1)].map((one) => codesOf(one).includes("tank-changed"))).toEqual([
    false,
    true,
    false,
  ]);
});
