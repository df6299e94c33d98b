import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { sql } from "kysely";
import { expect, it } from "vitest";
import { temporaryFolder } from "../../support/flow";
import { describeWith, root, sharedPath } from "../../support/needs";
import {
  APRIL,
  built,
  csvOf,
  DAY,
  describeOnBoth,
  HOUR,
  massesIn,
  opened,
  rateAt,
  rowsOf,
  timesOf,
} from "../../support/record";

const locationOf = ({ url, userDirectory }) => (url ? { url } : built("lib/record/database").fileIn(userDirectory));

async function select(place, text) {
  const { db } = await built("lib/record/database").connect(locationOf(place));
  return sql
    .raw(text)
    .execute(db)
    .then(({ rows }) => rows)
    .finally(() => db.destroy());
}

describeOnBoth("the record", (fresh) => {
  it("keeps an import apart until it is accepted, counts overlap once, and lets it be removed", async () => {
    const record = await opened(await fresh());
    await record.add("SBR1.csv", csvOf(rowsOf(0, 24, 0.5)));
    const trial = await record.importFile(csvOf(rowsOf(12, 48, 0.5)), { name: "sbr 1.csv" });
    const other = await record.importFile(csvOf(rowsOf(0, 24, 9)), { name: "Elsewhere.csv" });
    const before = await record.report();
    expect([massesIn(before), before.plant]).toEqual([{ SBR1: 12, "sbr 1 (trial)": 18, Elsewhere: 216 }, null]);

    await record.correct({ action: "remove", import: other.import });
    const { change } = await record.correct({ action: "accept", import: trial.import });
    expect(await record.masses()).toEqual({ SBR1: 24 });
    expect((await record.importFile(csvOf(rowsOf(12, 48, 0.5)), { name: "sbr 1.csv" })).status).toBe("accepted");
    await record.correct({ action: "remove", import: trial.import });
    expect(await record.masses()).toEqual({ SBR1: 12 });
    await record.correct({ action: "undo", change: change + 1 });
    expect(await record.masses()).toEqual({ SBR1: 24 });
  });

  it("counts a file with another step once, and takes from it the sensors that the first lacks", async () => {
    const record = await opened(await fresh());
    const air = timesOf(0, 24).map((time) => ({ time, air: 1000 * rateAt(time), T: 15 + rateAt(time) / 1e9 }));
    await record.add("A.csv", csvOf(air, { air: "Air flow [Nm³/h]", T: "Temperature [°C]" }));
    await record.add(
      "A.csv",
      csvOf(
        timesOf(0, 24).map((time) => ({ time, ppm: 100.335 + rateAt(time) / 1e9 })),
        { ppm: "Off-gas N2O [ppm]" },
      ),
    );
    // 1.25 g of nitrogen in a normal litre of N2O.
    expect((await record.masses()).A).toBeCloseTo(24 * 0.125, 2);
    await record.add("B.csv", csvOf(rowsOf(0, 24)));
    await record.add(
      "B.csv",
      csvOf(timesOf(0.05, 23.05, HOUR).map((time, i) => ({ time: Math.round(time), emission: 7 + (i % 2) }))),
    );
    expect((await record.masses()).B).toBe(24);
  });

  it("gives each reactor of a file with a Reactor column its own readings", async () => {
    const record = await opened(await fresh());
    const rows = timesOf(0, 24).flatMap((time) =>
      [
        ["SBR1", 0.5],
        ["SBR2", 5],
      ].map(([name, mean]) => ({ time, name, emission: rateAt(time, mean) })),
    );
    await record.add("export.csv", csvOf(rows, { name: "Reactor", emission: "N2O emission [kgN/h]" }));
    expect(await record.masses()).toEqual({ SBR1: 12, SBR2: 120 });
  });

  it("follows each correction, and its undoing, to the digit", async () => {
    const record = await opened({ ...(await fresh()), plant: { name: "Works", timeZone: "UTC" } });
    await record.add("A.csv", csvOf(rowsOf(0, 72)));
    await record.add("B.csv", csvOf(rowsOf(60, 96, 2)));
    const first = await record.report();
    const [day2, day3] = ["2025-04-02", "2025-04-03"];
    const ofA = { reactor: "a", quantity: "emission" };
    for (const [correction, masses] of [
      [
        { action: "exclude", ...ofA, from: `${day2} 06:00`, to: `${day2} 12:00` },
        { A: 66, B: 72 },
      ],
      [
        { action: "exclude", reactor: "*", from: day3, to: day3 },
        { A: 48, B: 72 - 24 + 0.25 },
      ],
      [
        { action: "rescale", ...ofA, factor: 2, offset: 0.5, from: day2, to: day2 },
        { A: 48 + 60, B: 72 },
      ],
      [
        { action: "unit", ...ofA, unit: "kgN/d", from: day2, to: day2 },
        { A: 49, B: 72 },
      ],
      [
        { action: "rename", reactor: "A", name: "North" },
        { North: 72, B: 72 },
      ],
      [{ action: "merge", reactor: "B", into: "A" }, { A: 72 + 48 }],
      [
        { action: "retire", reactor: "A", from: day3 },
        { A: 48, B: 72 },
      ],
      [{ action: "ignore", reactor: "B" }, { A: 72 }],
    ]) {
      const { change } = await record.correct({ ...correction, reason: "To see" });
      expect(await record.masses(), correction.action).toEqual(masses);
      await record.correct({ action: "undo", change });
      expect((await record.report()).reactors, `${correction.action} undone`).toEqual(first.reactors);
    }
    const { changes } = await record.log();
    expect(changes[3]).toMatchObject({ by: "a test", reason: "To see", undone: true });
    expect(changes[3].text).toBe("a: N2O emission is excluded from 2025-04-02 06:00 until 2025-04-02 12:00.");
  });

  it("says what a correction has done, and warns of a new reactor and of no effect", async () => {
    const record = await opened(await fresh());
    const read = (name, mean) => record.importFile(csvOf(rowsOf(0, 24, mean)), { name });
    for (const [name, mean] of [
      ["SBR1.csv", 1],
      ["export.csv", 2],
      ["SBR1.csv", 1],
    ])
      await read(name, mean);
    const said = async (correction) => {
      const { before, after, codedWarnings } = await record.correct(correction);
      return [Math.round(before), Math.round(after), ...codedWarnings.map(({ code }) => code)];
    };
    expect(await said({ action: "accept", import: "latest" })).toEqual([0, 24]);
    await read("export.csv", 2);
    expect(await said({ action: "accept", import: "latest" })).toEqual([24, 72, "new-reactor"]);
    expect(await said({ action: "exclude", reactor: "SBR1", quantity: "offGasN2O", from: "2025-04-01" })).toEqual([
      72,
      72,
      "no-effect",
    ]);
  });

  it("joins what a new name has gathered to the record under the earlier one", async () => {
    const place = await fresh();
    for (const [plant, from] of [
      ["Old", 0],
      ["New", 24],
    ]) {
      const record = await opened({ ...place, plant });
      await record.add("A.csv", csvOf(rowsOf(from, from + 24)));
      const { change } = await record.correct({ action: "exclude", reactor: "A", from: "2025-04-01" });
      await record.correct({ action: "undo", change });
      await record.close();
    }
    const joined = built("lib/record/record").PlantRecord.use(locationOf(place), "New", { names: ["Old"] });
    await joined.snapshot().finally(() => joined.release());
    expect(await (await opened({ ...place, plant: "New" })).masses()).toEqual({ A: 48 });
    expect(await select(place, "select name from record_plant")).toEqual([{ name: "New" }]);
  });

  it("corrects a tank from a date, and all days where the plant's setting changes", async () => {
    const place = await fresh();
    const plant = (area) => ({
      name: "Works",
      reactors: [{ name: "A", kind: "continuous", tank: { area, maxLevel: 7.55 } }],
    });
    const record = await opened({ ...place, plant: plant(462) });
    const still = timesOf(0, 48, HOUR).map((time, i) => ({ time, N2O: 0.25 + i / 1e12, air: 0, T: 15 + i / 1e9 }));
    await record.add(
      "A.csv",
      csvOf(still, { N2O: "Dissolved N2O [mgN/L]", air: "Air flow [m3/h]", T: "Temperature [°C]" }),
    );
    const days = async () =>
      (await record.report()).reactors[0].periods.map(({ emitted }) => emitted?.value).slice(0, 2);
    // Unisense's still tank of 3120 m³ gives 2.338 kg a day.
    const day = expect.closeTo((2.338 * 462 * 7.55) / 3120, 2);
    const twice = expect.closeTo((2 * 2.338 * 462 * 7.55) / 3120, 2);
    expect(await days()).toEqual([day, day]);
    const { change } = await record.correct({ action: "tank", reactor: "A", tank: { area: 924 }, from: "2025-04-02" });
    expect(await days()).toEqual([day, twice]);
    await record.correct({ action: "undo", change });
    await opened({ ...place, plant: plant(924) });
    expect(await days()).toEqual([twice, twice]);
    expect((await record.report()).changes.at(-1).text).toContain("Settings changed, for all days");
  });

  it("counts only listed reactors, under any alias, while they are in service, and shares the load", async () => {
    const reactors = [
      { name: "North", aliases: ["R1"] },
      { name: "South", from: "2025-04-02" },
    ];
    const record = await opened({ ...(await fresh()), plant: { name: "Works", reactors, plantNitrogenLoad: 4800 } });
    for (const name of ["r1", "South", "Test rig"]) await record.add(`${name}.csv`, csvOf(rowsOf(0, 48)));
    const result = await record.report({ period: "2025-04-01 to 2025-04-02" });
    expect(massesIn(result)).toEqual({ North: 48, South: 24 });
    expect(result.plant).toMatchObject({
      coverage: 1,
      factor: { nitrogen: expect.closeTo(9600, 6), value: expect.closeTo(0.75, 9) },
    });
    expect(result.codedWarnings.map(({ code }) => code)).toEqual(["unlisted-reactor", "out-of-service"]);
    expect(result.warnings[0]).toContain('"Test rig"');
  });

  it("freezes an issued report, reproduces it after later changes, and lists those in its revision", async () => {
    const place = await fresh();
    const record = await opened(place);
    await record.add("A.csv", csvOf(rowsOf(0, 48, Math.PI)));
    const first = await record.issue({ period: "2025-04", by: "The operator" });
    await record.correct({
      action: "rescale",
      reactor: "A",
      quantity: "emission",
      factor: 2,
      from: "2025-04-02 00:01",
    });
    await record.add("A.csv", csvOf(rowsOf(48, 72, Math.PI)));
    const second = await record.issue({ period: "2025-04" });
    expect(second.revises.changes.map(({ action }) => action)).toEqual(["rescale", "accept"]);
    expect(
      second.revises.differences.map(({ label, before, after }) => [
        label,
        Math.round(before / Math.PI),
        Math.round(after / Math.PI),
      ]),
    ).toEqual([
      ["2025-04", 48, 120],
      ["2025-04-02", 24, 48],
      ["2025-04-03", 0, 48],
    ]);
    expect(await record.reproduce(1)).toEqual({ ...first, reproduced: true, summary: expect.any(Array) });

    await select(place, `update record_reading set cells = '[9]' where time = ${APRIL + HOUR}`);
    expect(await record.reproduce(1)).toMatchObject({ reproduced: false, reactors: first.reactors });
    await select(place, "update record_report set result = replace(result, 'The operator', 'Nobody')");
    await expect(record.reproduce(1)).rejects.toThrow("has been altered");
  });

  it("keeps plants apart, and gives the same totals once all that is derived is deleted", async () => {
    const place = await fresh();
    const [north, south] = [
      await opened({ ...place, plant: "North" }),
      await opened({ ...place, plant: "South'; --" }),
    ];
    await north.add("SBR1.csv", csvOf(rowsOf(0, 96)));
    await south.add("SBR1.csv", csvOf(rowsOf(0, 24, 3)));
    expect([await north.masses(), await south.masses()]).toEqual([{ SBR1: 96 }, { SBR1: 72 }]);
    await select(place, "delete from record_computed");
    await north.correct({ action: "exclude", reactor: "SBR1", from: "2025-04-04", to: "2025-04-04" });
    expect(await north.masses()).toEqual({ SBR1: 72 });
  });

  it("shows readings, flags, hours, days, changes and reports in its views", async () => {
    const place = await fresh();
    const record = await opened({ ...place, plant: "Works" });
    await record.add("A.csv", csvOf(rowsOf(0, 36)));
    await record.correct({
      action: "exclude",
      reactor: "A",
      from: "2025-04-02 03:10",
      to: "2025-04-02 05:10",
      reason: "Pump",
    });
    await record.issue({ period: "2025" });
    expect(await select(place, `select * from n2o_readings where time_ms = ${APRIL}`)).toMatchObject([
      {
        plant: "Works",
        reactor: "A",
        kind: "real",
        quantity: "emission",
        value: 0.75,
        unit: "kgN/h",
        origin: "file",
        source: "A.csv",
        sha256: expect.stringMatching(/^\w{64}$/),
      },
    ]);
    expect(await select(place, "select flag, time_ms, end_ms from n2o_flags")).toEqual([
      { flag: "excluded", time_ms: APRIL + DAY + 190 * 60_000, end_ms: APRIL + DAY + 5 * HOUR },
    ]);
    const close = (value) => expect.closeTo(value, 9);
    expect(
      await select(
        place,
        "select label, finished, emitted_kg, excluded_hours from n2o_periods where unit = 'day' order by label",
      ),
    ).toEqual([
      { label: "2025-04-01", finished: 1, emitted_kg: close(24), excluded_hours: 0 },
      { label: "2025-04-02", finished: 0, emitted_kg: close(10), excluded_hours: 2 },
    ]);
    expect(
      await select(place, "select count(*) as hours, count(emitted_kg) as known, sum(emitted_kg) as kg from n2o_hours"),
    ).toEqual([{ hours: 36, known: 34, kg: close(34) }]);
    expect(await select(place, "select made_by, reason from n2o_changes where action = 'exclude'")).toEqual([
      { made_by: "a test", reason: "Pump" },
    ]);
    expect(await select(place, "select label from n2o_reports")).toEqual([{ label: "Totals of 2025" }]);
    for (const view of built("lib/record/views").VIEW_NAMES)
      await expect(select(place, `delete from ${view}`)).rejects.toThrow("view");
  });

  it("deletes readings at the set age, and keeps their totals, marked", async () => {
    const place = await fresh();
    const record = await opened({ ...place, plant: { name: "Works", timeZone: "Europe/Zurich" } });
    await record.add("A.csv", csvOf(rowsOf(0, 20 * 24)));
    const figures = async () =>
      (await record.report()).reactors[0].periods.map(({ label, emitted, coverage }) => [label, emitted, coverage]);
    const before = await figures();
    const stored = built("lib/record/record").PlantRecord.use(locationOf(place), "Works");
    const totals = built("lib/inventory/totals/plant-totals").PlantTotals.of(stored);
    for (const today of [36, 37, 41]) {
      await built("lib/inventory/totals/retention").applyRetention(totals, 30, APRIL + today * DAY);
      expect(await select(place, "select min(time) as first from record_reading")).toEqual([
        { first: APRIL + (today - 30) * DAY },
      ]);
      expect(await figures()).toEqual(before);
    }
    await stored.release();
    expect((await record.report({ period: "2025-04-02" })).warnings).toEqual([
      expect.stringContaining("deleted at the set age"),
    ]);
    expect((await record.report({ period: "2025-04-13" })).warnings).toEqual([]);
  });

  it("is backed up by one command, and restored from that into either database", async () => {
    const [place, empty, file] = [await fresh(), await fresh(), join(temporaryFolder(), "backup.db")];
    const command = ({ url, userDirectory }, ...words) =>
      execFileSync(
        process.execPath,
        [join(root, "dist/bin/record.js"), ...words, ...(url ? [] : ["--user-dir", userDirectory])],
        {
          env: { ...process.env, N2O_RECORD_URL: url ?? "" },
          encoding: "utf8",
          stdio: "pipe",
        },
      );
    const record = await opened(place);
    await record.add("A.csv", csvOf(rowsOf(0, 80 * 24)));
    await record.correct({ action: "exclude", reactor: "A", from: "2025-04-02", to: "2025-04-02" });
    await record.issue({ period: "2025" });
    expect(command(place, "backup", file)).toContain("11521 rows of readings and 1 issued report");
    command(empty, "restore", file);
    expect(() => command(empty, "restore", file)).toThrow("not empty");
    command(empty, "restore", file, "--replace");
    const restored = await opened(empty);
    expect([await restored.masses(), await restored.log()]).toEqual([{ A: 79 * 24 }, await record.log()]);
    expect((await restored.reproduce(1)).reproduced).toBe(true);
  });

  it("runs each migration once, in order, all or none, and refuses a newer record", async () => {
    const place = await fresh();
    const { connect, migrate } = built("lib/record/database");
    const steps = [
      ...built("lib/record/schema").MIGRATIONS,
      () => ["create table later (a integer)"],
      () => ["insert into later values (1)"],
    ];
    const connection = await connect(locationOf(place));
    await expect(migrate(connection, [...steps, () => ["no statement"]])).rejects.toThrow("syntax");
    await migrate(connection, steps);
    await migrate(connection, steps);
    expect((await sql`select * from later`.execute(connection.db)).rows).toEqual([{ a: 1 }]);
    await connection.db.destroy();
    await expect(opened(place)).rejects.toThrow("written by a newer N2O Flow");
  });

  it("refuses a bad correction, names the cause, and stores nothing of it", async () => {
    const record = await opened(await fresh());
    await record.add("A.csv", csvOf(rowsOf(0, 24)));
    await record.add("B.csv", csvOf(rowsOf(0, 25)));
    await record.importFile(csvOf(rowsOf(0, 2)), { name: "A.csv" });
    const period = { from: "2025-04-02", to: "2025-04-01 12:00" };
    for (const [correction, reason] of [
      [{ action: "delete" }, "action: must be"],
      [{ action: "exclude", reactor: "Ab", from: "2025-04-01" }, 'Did you mean "A"?'],
      [{ action: "exclude", reactor: "A", ...period }, "to: must be later"],
      [{ action: "exclude", reactor: "A", from: "01/04/2025" }, "from:"],
      [{ action: "exclude", reactor: "A", from: 1_743_465_600 }, "epoch milliseconds"],
      [{ action: "unit", reactor: "A", quantity: "emission", unit: "ppm" }, "not a known unit"],
      [{ action: "tank", reactor: "A", tank: { area: -1 } }, "tank.area"],
      [{ action: "tank", reactor: "A", tank: { volume: 9 } }, "tank.volume: unknown field"],
      [{ action: "rename", reactor: "A", name: "b" }, "Merge the two"],
      [{ action: "tank", reactor: "A (trial)", tank: { area: 9 } }, "Accept it first"],
      [{ action: "merge", reactor: "A", into: "a" }, "another reactor"],
      [{ action: "accept", import: "nothing" }, "unknown import"],
      [{ action: "undo", change: 9 }, "no change 9"],
    ]) {
      await expect(record.correct(correction)).rejects.toThrow(reason);
    }
    expect((await record.log()).changes).toHaveLength(2);
  });
});

describeWith(["shared"], "Uster's unedited files", () => {
  it("give an inventory whose measured part is their own sum, which is issued and reproduced", async () => {
    const record = await opened({ userDirectory: temporaryFolder() });
    const [file, laboratory] = ["uster_1.csv", "laboratory.csv"].map((name) =>
      readFileSync(sharedPath("data/uster", name)),
    );
    await record.add("uster_1.csv", file);
    await record.add("laboratory.csv", laboratory);
    const [heading, ...lines] = file
      .toString()
      .trim()
      .split(/\r?\n/)
      .map((line) => line.split(","));
    const column = heading.findIndex((name) => /^"?(F_)?N2O/.test(name));
    const own = lines.reduce((sum, cells) => sum + Number(cells[column]) / 3, 0);
    const issued = await record.issue({ period: "all", inventory: true, loadShare: 1 / 6 });
    expect(Math.abs(issued.plant.measured / own - 1)).toBeLessThan(0.001);
    expect(issued.plant.wholePeriod.value).toBeGreaterThan(own);
    expect(issued.plant.emissionFactor.value).toBeGreaterThan(0);
    await record.correct({ action: "rescale", reactor: "*", quantity: "emission", factor: 2 });
    expect((await record.reproduce(1)).reproduced).toBe(true);
  });
});
