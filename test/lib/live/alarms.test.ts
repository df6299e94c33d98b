import { describe, expect, it } from "vitest";
import { acknowledge, clearUnwatched, noAlarms, observe } from "../../../lib/live/alarms/alarms";
import { againstLimit } from "../../../lib/live/alarms/limits";
import { sensorObservations } from "../../../lib/live/alarms/sensors";

const MINUTE = 60_000;
const LIMIT = { name: "", watch: "emission", reactor: "", side: "above", limit: 1, hysteresis: 0.25, delay: 10 };
const signed = { at: 0, by: "Ann", note: "" };

/** "minute event" for each event, of values five minutes apart. */
const eventsOf = (values, changes = {}, state = noAlarms(), step = 5) =>
  values.flatMap((value, index) => {
    const found = observe(state, againstLimit({ ...LIMIT, ...changes }, "R1", value, step * index * MINUTE));
    return found ? `${step * index} ${found.event}` : [];
  });

describe("a limit", () => {
  it.each([
    ["a peak shorter than the delay raises nothing", [0, 2, 2, 0.9, 2, 2, 0], {}, []],
    ["the limit itself is not above it", [1, 1, 1, 1], {}, []],
    [
      "wavering within the hysteresis is one alarm",
      [2, 2, 2, 0.9, 1.1, 0.8, 1.1, 0.75],
      {},
      ["10 raised", "35 cleared"],
    ],
    [
      "a gap neither clears it nor counts to the delay",
      [2, undefined, 2, 2, 2, undefined, 0],
      {},
      ["20 raised", "30 cleared"],
    ],
    ["with no delay it is raised at once", [0, 2, 0], { delay: 0 }, ["5 raised", "10 cleared"]],
    ["a lower limit mirrors it", [0.5, 0.5, 0.5, 1.2, 1.25], { side: "below" }, ["10 raised", "20 cleared"]],
  ])("%s", (_, values, changes, events) => expect(eventsOf(values, changes)).toEqual(events));

  it("does not take two readings a day apart for a lasting excess", () => {
    expect(eventsOf([2, 2], {}, noAlarms(), 1440)).toEqual([]);
  });
});

describe("an alarm", () => {
  it("counts its returns until it is acknowledged, and then the next is a new one", () => {
    const state = noAlarms();
    eventsOf([2, 0, 2, 0, 2, 0], { delay: 0 }, state);
    expect(state.open).toMatchObject([{ alarm: 1, count: 3, raised: 0, cleared: 25 * MINUTE }]);
    acknowledge(state, 1, signed);
    expect(state.open).toEqual([]);
    eventsOf([2], { delay: 0 }, state);
    expect(state.open).toMatchObject([{ alarm: 2, count: 1 }]);
  });

  it("stays open when it is acknowledged while active, and clears when its limit is removed", () => {
    const state = noAlarms();
    eventsOf([2], { delay: 0 }, state);
    acknowledge(state, 1, signed);
    expect(() => acknowledge(state, 1, signed)).toThrow("Ann has acknowledged it already");
    expect(state.open).toHaveLength(1);
    expect(clearUnwatched(state, () => false, 7)).toMatchObject([{ event: "cleared", cleared: 7 }]);
    expect(state.open).toEqual([]);
  });
});

describe("sensors", () => {
  const titlesOf = (states) => {
    const state = noAlarms();
    return states.flatMap((both, index) => {
      const sensors = ["S_O2", "S_NH"].map((quantity, at) => ({ quantity, source: "tag", state: both[at] }));
      const events = sensorObservations("R1", sensors, index * MINUTE, MINUTE).flatMap(
        (one) => observe(state, one) ?? [],
      );
      return events.map(({ event, title }) => `${index} ${event} ${title}`);
    });
  };

  it("that all fall silent give one alarm", () => {
    expect(
      titlesOf([
        ["stale", "stale"],
        ["stale", "stale"],
        ["stale", "stale"],
      ]),
    ).toEqual(["1 raised No readings"]);
  });

  it("that come and go keep their alarm until they have been good for the delay", () => {
    const states = ["stuck", "stuck", "good", "stuck", "good", "good"].map((state) => ["good", state]);
    expect(titlesOf(states)).toEqual(["1 raised Sensor fault: Ammonium", "5 cleared Sensor fault: Ammonium"]);
  });
});
