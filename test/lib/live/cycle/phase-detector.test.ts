import { describe, expect, it } from "vitest";
import { Random } from "../../../../lib/numerics/random";
import { detectPhase } from "../../../../lib/live/cycle/phase-detector";
import { describeWith } from "../../../support/needs";
import { usterSamples } from "../../../support/uster-samples";

const MINUTE = 60_000;
/** Phase, minutes, change of level in m, air in m³/h: 300 minutes with two feeds and an anoxic spell between them. */
const STEP_FEED = [
  ["fill", 20, 0.5, 0],
  ["react", 60, 0, 3000],
  ["react", 30, 0, 0],
  ["fill", 20, 0.5, 0],
  ["react", 70, 0, 1500],
  ["settle", 50, 0, 0],
  ["draw", 30, -1, 0],
  ["idle", 20, 0, 0],
];

/** Four generated cycles, joined in the middle of the first. Bubbles lift the level by 12 cm. */
function generated(seconds) {
  const random = new Random(4);
  const samples = [];
  for (let minute = 100.01; minute < 1200; minute += seconds / 60) {
    let [left, level] = [minute % 300, 3.5];
    const [phase, minutes, rise, air] = STEP_FEED.find(([, length, change]) => {
      level += change * Math.min(1, left / length);
      return (left -= length) < 0;
    });
    const values = {
      level: level + (air ? 0.12 : 0) + random.normal(0, 0.01),
      inflow: (rise > 0 ? (rise * 468 * 60) / minutes : 0) + random.uniform(0, 8),
      airFlow: air + random.uniform(0, 5),
    };
    samples.push({ time: minute * MINUTE, values, phase });
  }
  return samples;
}

function follow(samples, sensors, tagged = false) {
  let state;
  return samples.map(({ time, values, phase }) => {
    const seen = Object.fromEntries(sensors.map((name) => [name, values[name]]));
    // Through JSON, as after a restart.
    state = JSON.parse(JSON.stringify(detectPhase(state, { time, values: seen, phase: tagged ? phase : undefined })));
    return state;
  });
}

const startsOf = (states) => [...new Set(states.flatMap(({ cycleStart }) => cycleStart ?? []))];

describe("detectPhase", () => {
  it("believes a PLC tag, and starts a cycle only at the first fill after a draw", () => {
    const samples = generated(60);
    const states = follow(samples, [], true);
    expect(states.map(({ phase }) => phase)).toEqual(samples.map(({ phase }) => phase));
    expect(startsOf(states).map((time) => Math.round(time / MINUTE))).toEqual([300, 600, 900]);
  });

  for (const seconds of [2, 60, 300]) {
    for (const sensors of [
      ["level", "inflow", "airFlow"],
      ["level", "airFlow"],
      ["inflow", "airFlow"],
    ]) {
      it(`finds step-fed cycles from ${sensors.join(" and ")} read every ${seconds} s`, () => {
        const starts = startsOf(follow(generated(seconds), sensors));
        expect(starts).toHaveLength(3);
        starts.forEach((time, i) => expect(Math.abs(time / MINUTE - 300 * (i + 1))).toBeLessThan(6));
      });
    }
  }

  it("names the phases, except that an anoxic spell after air looks like settling", () => {
    const samples = generated(60).map((sample) => ({ ...sample, minute: (sample.time / MINUTE) % 300 }));
    const states = follow(samples, ["level", "inflow", "airFlow"]);
    const judged = samples.flatMap(({ minute, phase }, i) =>
      i > 200 && (minute < 80 || minute > 110) ? [phase === states[i].phase] : [],
    );
    expect(judged.filter(Boolean).length / judged.length).toBeGreaterThan(0.95);
  });

  it("gives a cycle up after a long gap, and says nothing without a sensor", () => {
    const samples = generated(60).filter(({ time }) => time < 400 * MINUTE || time > 480 * MINUTE);
    const states = follow(samples, ["level", "inflow", "airFlow"]);
    expect(states.find(({ time }) => time > 480 * MINUTE).cycleStart).toBeUndefined();
    expect(startsOf(states)).toHaveLength(3);
    expect(follow(samples, []).every(({ phase, cycleStart }) => !phase && !cycleStart)).toBe(true);
  });
});

describeWith(["shared"], "detectPhase on a year at Uster", () => {
  it.each([1, 2])("starts one cycle between any two settlings that the solids probe of reactor %i saw", (reactor) => {
    const samples = usterSamples(reactor);
    // The detector never sees this probe, which stands in clear water once the sludge has settled.
    let clear = false;
    const settlings = samples.flatMap(({ values: { solids } }, row) => {
      const cleared = !clear && solids < 0.6;
      clear = solids < (clear ? 2 : 0.6);
      return cleared ? [row] : [];
    });
    for (const sensors of [["level", "inflow", "airFlow"], ["level"], ["inflow", "airFlow"]]) {
      const starts = follow(samples, sensors).map(({ time, cycleStart }) => time === cycleStart);
      const single = settlings
        .slice(1)
        .filter((end, i) => starts.slice(settlings[i], end).filter(Boolean).length === 1);
      expect(single.length / (settlings.length - 1)).toBeGreaterThan(0.94);
    }
  });
});
