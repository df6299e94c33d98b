import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { EmissionBooks } from "../../../lib/inventory/emission-books";
import { Accountant } from "../../../lib/inventory/accountant";
import { temporaryFolder } from "../../support/flow";
import { until } from "../../support/wait";

const sample = (hours) => ({
  kind: "sample",
  reactor: "A",
  time: Date.UTC(2025, 3, 1, hours),
  values: { emission: 2 },
  flags: {},
});

async function open(folder) {
  const [finished, warnings, failures] = [[], [], []];
  const books = new EmissionBooks(folder, "test", new Accountant(), {
    finished: ({ label, emitted }, resent) => finished.push([label, emitted.value, resent]),
    warn: (text) => warnings.push(text),
    failed: (error) => failures.push(error),
  });
  await books.open();
  async function enter(from, to) {
    for (let hours = from; hours <= to; hours++) await books.enter(sample(hours));
  }
  const total = async (period) => (await books.report({ period })).reactors[0].total;
  const ownFolder = () => join(folder, "n2o-flow", readdirSync(join(folder, "n2o-flow"))[0]);
  return { books, enter, total, finished, warnings, failures, ownFolder };
}

it("announces a day that ended during a shutdown after the next start, once", async () => {
  const folder = temporaryFolder();
  const first = await open(folder);
  await first.enter(0, 24);
  await first.books.close();
  const later = [];
  for (const hours of [25, 26]) {
    const run = await open(folder);
    await run.enter(hours, hours);
    expect((await run.total("2025-04-01")).emitted.value).toBe(48);
    await run.books.close();
    later.push(run.finished);
  }
  expect([first.finished, ...later]).toEqual([[], [["2025-04-01", 48, true]], []]);
});

it("reports a disk that cannot be written, announces nothing meanwhile, and loses nothing", async () => {
  const run = await open(temporaryFolder());
  await run.enter(0, 1);
  await run.total("all");
  const own = run.ownFolder();
  const blocked = join(own, `${readdirSync(own).find((name) => /^ledger.*\w{12}\.json$/.test(name))}.tmp`);
  mkdirSync(blocked);
  await run.enter(2, 24);
  await until(() => run.failures.length > 0);
  await expect(run.total("all")).rejects.toThrow("EISDIR");
  expect(run.finished).toEqual([]);

  rmSync(blocked, { recursive: true });
  await run.enter(25, 25);
  await run.total("all");
  expect(run.finished).toEqual([["2025-04-01", 48, false]]);
});

it("shows days whose file is beyond repair as a gap", async () => {
  const run = await open(temporaryFolder());
  await run.enter(0, 48);
  await run.total("all");
  for (const name of readdirSync(run.ownFolder()).filter((each) => each.startsWith("2025_04"))) {
    writeFileSync(join(run.ownFolder(), name), "");
  }
  expect(await run.total("2025-04-01 to 2025-04-02")).toMatchObject({ emitted: null, gapHours: 48 });
  expect(run.warnings).toEqual([expect.stringContaining("No good copy is left")]);
});
