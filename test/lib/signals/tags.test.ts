import { describe, expect, it } from "vitest";
import { Signals } from "../../../lib/signals/signals";
import { MOST_TAGS, SeenTags } from "../../../lib/signals/tags/seen-tags";
import { listTags } from "../../../lib/signals/tags/tag-list";

const NOW = Date.UTC(2025, 3, 1);

function heard(messages, settings = {}) {
  const seen = new SeenTags();
  const signals = new Signals(settings, { onRow: (row, now) => seen.add(row, now) });
  const samples = [...messages.flatMap((message, at) => signals.push(message, NOW + at)), ...signals.flush()];
  return { seen, samples, list: (apart?) => listTags(seen.all, signals.settings, apart) };
}
const on = (topic, ...values) => values.map((payload) => ({ topic, payload }));

describe("a proposal", () => {
  it.each([
    ["TT-204", [14.9, 15.2], "T", "°C", "likely"],
    ["TIT204", [61, 62], "T", "°F", "guess"],
    ["LIT301", ["420 cm", "450 cm"], "level", "cm", "likely"],
    ["LIT301", [3.5, 4.5], "level", "m", "guess"],
    ["LIT301", [70, 90], undefined, "", "unknown"],
    ["FIT101", ["0 Nm3/h", "2100 Nm3/h"], "airFlow", "Nm3/h", "likely"],
    ["FIT101", [0, 2100], "airFlow", "Nm³/h", "guess"],
    ["FIT102", [60, 90], "inflow", "m³/h", "guess"],
    ["QIRC110", [0.1, 2.1], "S_O2", "mg/L", "guess"],
    ["AIT103", [7, 7.2], "pH", "", "guess"],
    ["AIT105", [3400, 3500], "solids", "mg/L", "guess"],
    ["AIT106", [0.01, 0.15], "S_N2O", "mgN/L", "guess"],
    ["AIT107", [...Array(40).fill([0.1, 2]).flat(), 32767], "S_O2", "mg/L", "guess"],
    ["AIC101.SP", [2], "ignore", "", "likely"],
    ["FQI101", [1200], "ignore", "", "likely"],
    ["LSH101", [1], "ignore", "", "likely"],
    ["STEP", ["settle"], "phase", "", "likely"],
    ["AI_204", [2], undefined, "", "unknown"],
  ])("for %s, case %#", (tag, values, quantity, unit, confidence) => {
    const [{ proposal }] = heard(on(`plant/SBR1/${tag}`, ...values)).list();
    expect([proposal.quantity, proposal.unit, proposal.confidence]).toEqual([quantity, unit, confidence]);
  });

  it("is only a guess for a thermometer outside the reactors, which gets no + row", () => {
    const tags = heard([...on("plant/SBR1/TIT101", 15), ...on("plant/Blower1/TIT101", 30)]).list();
    expect(tags.map(({ topic, proposal }) => [topic, proposal.confidence])).toEqual([
      ["plant/Blower1/TIT101", "guess"],
      ["plant/SBR1/TIT101", "likely"],
    ]);
  });

  it("says so where one tag differs between reactors, which can be listed apart", () => {
    const { list } = heard([...on("plant/SBR1/AIT101", 0.1, 2), ...on("plant/SBR2/AIT101", 3, 25)]);
    expect(list()).toMatchObject([{ proposal: { reason: expect.stringContaining("values differ") } }]);
    expect(list(["plant/+/AIT101"]).map(({ proposal }) => proposal.quantity)).toEqual(["S_O2", "S_NH"]);
  });
});

describe("an accepted row gives each reactor its reading", () => {
  const metrics = (value) => ({ metrics: [{ name: "TIT101", value }] });
  it.each([
    ["bare topics", 1, [...on("plant/SBR1/TIT101", 15), ...on("plant/SBR2/TIT101", 17)]],
    ["JSON fields", 1, [...on("plant/SBR1", { TIT101: 15 }), ...on("plant/SBR2", { TIT101: 17 })]],
    ["a stated reactor", 1, on("plant", { reactor: "SBR1", TIT101: 15 }, { reactor: "SBR2", TIT101: 17 })],
    ["the reactor in the tag", 2, [...on("plant/SBR1_TIT101", 15), ...on("plant/SBR2_TIT101", 17)]],
    ["Sparkplug", 2, [...on("spBv1.0/g/DBIRTH/plc/SBR1", metrics(15)), ...on("spBv1.0/g/DDATA/plc/SBR2", metrics(17))]],
  ])("%s", (_, rows, messages) => {
    const before = heard(messages);
    expect(before.samples).toEqual([]);
    const mapping = before
      .list()
      .map(({ topic, field, reactor, proposal: { quantity, unit } }) => ({ topic, field, reactor, quantity, unit }));
    expect(mapping).toHaveLength(rows);
    const after = heard(messages, { mapping });
    expect(Object.fromEntries(after.samples.map(({ reactor, values }) => [reactor, values.T]))).toEqual({
      SBR1: 15,
      SBR2: 17,
    });
    expect(after.list().map(({ state }) => state)).toEqual(Array(rows).fill("mapped"));
  });
});

it("keeps a bounded number of tags, and values from the whole of each", () => {
  const seen = new SeenTags();
  const add = (topic, value) => seen.add({ topic, whole: false, entries: [{ field: "", value }] }, NOW);
  for (let value = 0; value < 10_000; value++) add("first", value);
  for (let tag = 0; tag < MOST_TAGS; tag++) add(`tag${tag}`, 1);
  const [{ values, last }] = seen.all;
  expect([seen.all.length, seen.isFull, last]).toEqual([MOST_TAGS, true, 9999]);
  expect(values.length).toBeLessThanOrEqual(64);
  expect(values[0]).toBeLessThan(500);
  expect(values.at(-1)).toBeGreaterThan(9500);
});
