import { expect, it } from "vitest";
import { Signals } from "../../../lib/signals/signals";
import { describeWith } from "../../support/needs";
import { usterRows } from "./uster-rows";

function replay(reactor) {
  const signals = new Signals({ dateOrder: "dmy" });
  const rows = usterRows(reactor);
  const samples = rows.map((payload) => signals.push({ payload })[0]);
  const sensors = Object.fromEntries(
    signals.health().reactors[0].sensors.map(({ quantity, counts }) => [quantity, counts]),
  );
  return { rows, samples, sensors };
}

describeWith(["shared"], "signals on a year at Uster", () => {
  it.each([1, 2])("answers every row of reactor %i, and keeps its N2O, air and feed readings", (reactor) => {
    const { rows, samples, sensors } = replay(reactor);
    const stated = rows.map((row) => Number(row[`N2O_SB${reactor} [kgN/h]`]));
    const sum = (list) => list.reduce((total, value) => total + value, 0);
    const changed = stated.filter((value, row) => samples[row].values.emission !== value);
    // The analyser checks may keep out a little: reactor 2 is aerated while it stands empty.
    expect(changed.length / rows.length).toBeLessThan(0.01);
    expect(sum(changed) / sum(stated)).toBeLessThan(0.001);
    for (const name of ["airFlow", "inflow", "ammoniumLoad"]) expect(sensors[name]).toEqual({ good: rows.length });
    for (const counts of Object.values(sensors)) expect(counts.spike ?? 0).toBeLessThan(rows.length / 1000);
    expect(sensors.S_NO2.stuck).toBeGreaterThan(1000);

    const deadPH = samples.filter((_, i) => Number(rows[i][`pH_SB${reactor} [-]`]) < 4);
    expect(new Set(deadPH.map(({ flags }) => flags.pH))).toEqual(new Set(["out-of-range"]));
    const working = samples.filter(({ values }) => values.level > 3);
    expect(working.filter(({ flags }) => flags.S_NH || flags.S_O2).length).toBeLessThan(working.length / 100);
  });
});
