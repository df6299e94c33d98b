import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { filterBatch } from "../../../../lib/live/soft-sensor";
import { migrateFilterState, STATE_FORMAT } from "../../../../lib/live/soft-sensor/migrate";
import { MINUTE } from "../../../../lib/measures/time-zone";
import { root } from "../../../support/needs";

const FIXTURE = join(root, "test/durability/fixtures/0.1.0/soft_sensor_sensor-3766a768f030/A-559aead08264.json");
const floats = (_key, value) =>
  value?.$float64 === undefined
    ? value
    : new Float64Array(Uint8Array.from(Buffer.from(value.$float64, "base64")).buffer);
const stored = () => JSON.parse(readFileSync(FIXTURE, "utf8"), floats).saved.state;

it("keeps all that format 1 had learned, and leaves its input alone", () => {
  const old = stored();
  const { learning, members, format } = migrateFilterState(old, 1);
  expect(old).toEqual(stored());
  expect(format).toBe(STATE_FORMAT);
  expect(members).toEqual(old.members);
  for (const part of ["evidence", "errors", "reach", "level", "taken", "readAt"])
    expect(learning[part]).toEqual(old.learning[part]);
  expect(learning.correction.activities).toEqual(old.learning.lesson.activities);
  expect(learning.cases.count).toBe(old.learning.cases.count);
  expect(learning.cases.rows.slice(-32)).toEqual(old.learning.cases.rows.slice(-32));
});

it("goes on with the estimates that release 0.1.0 makes from the same state", () => {
  const state = stored();
  const values = { S_O2: 2, S_NH: 6, S_NO2: 0.5, airFlow: 2000, level: 4.5, T: 15 };
  const samples = [1, 2, 3, 4, 5, 6].map((step) => ({
    kind: "sample" as const,
    reactor: "A",
    time: state.time + step * 5 * MINUTE,
    values,
    flags: {},
  }));
  const { estimates } = filterBatch({ config: {}, state, samples });
  const released = [0.3699, 0.3574, 0.3451, 0.3332, 0.3219, 0.3112];
  estimates.forEach(({ emission }, i) => expect(Math.abs(emission.value / released[i] - 1)).toBeLessThan(0.05));
});

it("leaves today's format as it is, and refuses a newer one", () => {
  const today = migrateFilterState(stored(), 1);
  expect(migrateFilterState(today, 1)).toBe(today);
  expect(() => migrateFilterState(stored(), STATE_FORMAT + 1)).toThrow("newer N2O Flow");
});
