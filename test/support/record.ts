// Generated readings with a sum that can be worked out by hand, and records to put them in.
import { createRequire } from "node:module";
import { afterAll, beforeAll, describe, onTestFinished } from "vitest";
import { temporaryFolder } from "./flow";
import { describeWith } from "./needs";
import { startPostgres } from "./postgres";

export const built = (path) => createRequire(import.meta.url)(`../../dist/${path}.js`);

export const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
export const APRIL = Date.UTC(2025, 3, 1);
export const STEP = 10 * MINUTE;

/** kgN/h. Each pair of steps averages `mean`, and no sensor looks stuck. */
export const rateAt = (time, mean = 1) => mean * (Math.round(time / STEP) % 2 ? 1.25 : 0.75);
export const timesOf = (fromHour, toHour, step = STEP) =>
  Array.from(
    { length: Math.round(((toHour - fromHour) * HOUR) / step) + 1 },
    (_, i) => APRIL + Math.round(fromHour * HOUR) + i * step,
  );
export const rowsOf = (fromHour, toHour, mean = 1) =>
  timesOf(fromHour, toHour).map((time) => ({ time, emission: rateAt(time, mean) }));

export function csvOf(rows, headings = { emission: "N2O emission [kgN/h]" }) {
  const lines = rows.map((row) => [new Date(row.time).toISOString(), ...Object.keys(headings).map((key) => row[key])]);
  return [["Time", ...Object.values(headings)], ...lines].join("\n");
}

/** kgN by reactor, rounded off the last digits of a sum. */
export const massesIn = ({ reactors }) =>
  Object.fromEntries(
    reactors.map(({ reactor, total }) => [reactor, total.emitted && Number(total.emitted.value.toFixed(9))]),
  );

export async function opened(options) {
  const record = await built("lib/index").openRecord({ by: "a test", ...options });
  onTestFinished(() => record.close());
  record.add = async (name, content, reading = {}) => {
    const { import: id } = await record.importFile(content, { name, ...reading });
    await record.correct({ action: "accept", import: id });
    return id;
  };
  record.masses = async (period = "all") => massesIn(await record.report({ period }));
  return record;
}

/** Runs a suite on both databases. `body` gets a function that gives the options for a new, empty one. */
export function describeOnBoth(title, body) {
  describe(`${title}, on SQLite`, () => body(async () => ({ userDirectory: temporaryFolder() })));
  describeWith(["postgres"], `${title}, on PostgreSQL`, () => {
    let server;
    beforeAll(async () => void (server = await startPostgres()));
    afterAll(() => server?.stop());
    body(async () => ({ url: await server.database() }));
  });
}
