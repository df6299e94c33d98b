import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterEach, beforeEach, describe, expect, it } from "vitest";
import { StateStore } from "../../../lib/record/state-store";

let directory;
beforeEach(() => void (directory = mkdtempSync(join(tmpdir(), "n2o-state-"))));
afterEach(() => rmSync(directory, { recursive: true }));

const files = (pattern) =>
  readdirSync(directory, { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => join(directory, name));

describe("StateStore", () => {
  it("gives a new store what was last saved, even while the save is under way", async () => {
    const store = new StateStore(directory, "owner");
    expect(await store.load("R1")).toEqual({ warnings: [] });
    const state = { total: 0, values: new Float64Array([1, NaN, 0.1]).subarray(1) };
    const saves = [1, 2, 3].map((total) => store.save("R1", Object.assign(state, { total })));
    state.total = 4;
    const loaded = await new StateStore(directory, "owner").load("R1");
    expect(loaded.state).toEqual({ total: 3, values: new Float64Array([NaN, 0.1]) });
    await Promise.all(saves);
  });

  it.each([
    ["cut short", (text) => text.slice(0, 100)],
    ["empty", () => ""],
    ["changed in one digit", (text) => text.replace("12345", "12346")],
  ])("sets aside a file that is %s, says so, and loses nothing", async (_, damage) => {
    const store = new StateStore(directory, "owner");
    await store.save("R1", { total: 1 });
    await store.save("R1", { total: 12345 });
    const [path] = files(/[\da-f]{12}\.json$/);
    writeFileSync(path, damage(readFileSync(path, "utf8")));
    expect(await store.load("R1")).toEqual({
      state: { total: 12345 },
      warnings: [expect.stringMatching(/good copy is used/)],
    });
    expect(files(/damaged/)).toHaveLength(1);
  });

  it("says when no copy is sound", async () => {
    const store = new StateStore(directory, "owner");
    await store.save("R1", 1);
    for (const path of files(/json$/)) writeFileSync(path, "{}");
    expect(await store.load("R1")).toEqual({ warnings: [expect.stringMatching(/starts afresh/)] });
  });

  it("refuses a newer format and leaves it alone", async () => {
    const newer = new StateStore(directory, "owner", 2);
    await newer.save("R1", 5);
    await expect(new StateStore(directory, "owner").load("R1")).rejects.toThrow(/newer N2O Flow \(format 2\)/);
    expect((await newer.load("R1")).state).toBe(5);
  });

  it("keeps any key apart from the others and inside its folder", async () => {
    const store = new StateStore(directory, "../owner");
    const keys = ["../../x", "a/b", "a_b", "A_B", "", "__proto__", "ü".repeat(500)];
    for (const key of keys) await store.save(key, key);
    for (const key of keys) expect((await store.load(key)).state).toBe(key);
    expect(files(/^n2o-flow.[\w-]+.[\w.-]+json$/)).toHaveLength(2 * keys.length);
  });
});
