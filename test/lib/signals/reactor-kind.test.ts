import { expect, it } from "vitest";
import { MINUTE } from "../../../lib/measures/time-zone";
import { reactorKindOf } from "../../../lib/signals/reactor-kind";
import type { Sample } from "../../../lib/signals/sample";

// Generated data: two days at a sample every 10 minutes, in cycles of 6 hours.
const samplesOf = (valuesAt, count = 288): Sample[] =>
  Array.from({ length: count }, (_, i) => ({
    kind: "sample",
    reactor: "A",
    time: Date.UTC(2024, 0, 1) + i * 10 * MINUTE,
    values: valuesAt(i % 36, i),
    flags: {},
  }));
const batch = (at) => ({ inflow: at < 4 ? 700 : 0, S_O2: at >= 4 && at < 27 ? 2 : 0.05 });

it.each([
  ["a level that rises and falls", (at) => ({ level: at < 3 || at > 32 ? 3.6 : 4.5 }), "sbr", "level"],
  ["a level that follows the flow", (_, i) => ({ level: 4.5 + 0.05 * Math.sin(i / 23) }), "continuous", "level"],
  ["batches with no level sensor", batch, "sbr", "rests"],
  ["a steady feed with air by turns", (at) => ({ inflow: 300, S_O2: at % 12 < 6 ? 2 : 0 }), "continuous", "rests"],
  ["feed and air in alternation", (at) => (at % 12 < 6 ? { inflow: 600 } : { S_O2: 2 }), "continuous", "rests"],
  ["air that never stops", () => ({ airFlow: 900 }), "continuous", "rests"],
  ["air by turns and nothing else", (at) => ({ S_O2: batch(at).S_O2 }), "sbr", "assumed"],
  ["a temperature alone", () => ({ T: 12 }), "sbr", "assumed"],
])("tells the kind from %s", (_, valuesAt, kind, basis) => {
  expect(reactorKindOf(samplesOf(valuesAt))).toMatchObject({ kind, basis });
});

it("goes by a phase signal where there is no level", () => {
  const samples = samplesOf(() => ({ T: 12 })).map((sample, i) => ({
    ...sample,
    phase: i % 36 > 30 ? "draw" : "react",
  }));
  expect(reactorKindOf(samples as Sample[])).toMatchObject({ kind: "sbr", basis: "phase" });
});

it("does not judge by less than a cycle", () => {
  expect(reactorKindOf(samplesOf(() => ({ level: 4.5 }), 20)).basis).toBe("assumed");
});
