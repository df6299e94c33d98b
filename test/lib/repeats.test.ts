import { expect, it } from "vitest";
import { RepeatCounter } from "../../lib/base/repeats";
import { Notices } from "../../lib/report/live/notices";

const MINUTE = 60_000;
const logOf = (texts, step = 5 * MINUTE) => {
  const counter = new RepeatCounter();
  return texts.flatMap((text, index) => counter.add(text, index * step) ?? []);
};

it("logs a warning that comes 403 times once, and then its count", () => {
  expect(logOf(Array(403).fill("No air."))).toEqual([
    "No air.",
    "No air. (10 times so far)",
    "No air. (100 times so far)",
  ]);
  expect(logOf(["No air.", "No air."], 61 * MINUTE)).toHaveLength(2);
});

it("counts warnings that differ in their figures as one, and those of other reactors apart", () => {
  expect(logOf(Array.from({ length: 403 }, (_, index) => `A gap of ${index}.5 h.`))).toHaveLength(13);
  expect(logOf(Array.from({ length: 50 }, (_, index) => `SBR${index}: no air.`))).toHaveLength(50);
  expect(logOf(Array.from({ length: 50 }, (_, index) => `Lane ${index}: "AI ${index}" is skipped.`))).toHaveLength(50);
});

it("shows a repeated warning once with its count, until it has stopped coming", () => {
  const notices = new Notices();
  for (let index = 0; index < 403; index++) notices.add("R1", [{ code: "gap", text: `A gap of ${index} h.` }], index);
  expect(notices.list(403, () => true)).toEqual([{ code: "gap", text: "R1: A gap of 402 h.", count: 403, last: 402 }]);
  for (let index = 0; index < 200; index++) notices.add("R1", [], 500);
  expect(notices.list(500, () => true)).toEqual([]);
});
