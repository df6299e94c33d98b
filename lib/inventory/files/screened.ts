// The analyser checks, on a file's columns.
import type { Warning } from "../../base/warning";
import { counted } from "../../base/words";
import type { Quantity } from "../../measures/quantity";
import { DAY } from "../../measures/time-zone";
import { AnalyserChecks, type Fresh } from "../../signals/analyser/checks";
import { driftAmongNeighbours } from "../../signals/analyser/drift";
import type { Sample } from "../../signals/sample";
import { READING_WARNINGS, type AnalyserFlag, type ReadingWarning } from "../../signals/warnings";
import type { ReactorData } from "../estimator/input";

type Flags = (AnalyserFlag | undefined)[];

/** The N2O signals corrected for drift, with NaN where a check keeps a reading out. */
export function screened({ name, time, values }: Pick<ReactorData, "name" | "time" | "values">): {
  values: ReactorData["values"];
  warnings: Warning[];
} {
  const [offGasN2O, emission, S_N2O] = [values.offGasN2O?.slice(), values.emission?.slice(), values.S_N2O?.slice()];
  const columns = Object.entries(values) as [Quantity, Float64Array][];
  const checks = new AnalyserChecks();
  const flags: Record<"gas" | "probe", Flags> = {
    gas: Array.from(time, () => undefined),
    probe: Array.from(time, () => undefined),
  };
  const found = new Set<ReadingWarning>();
  const now: Sample["values"] = {};
  const fresh: Fresh = { gas: false, probe: false, ppm: undefined, spanGas: undefined };
  for (let row = 0; row < time.length; row++) {
    for (const [quantity, list] of columns) now[quantity] = Number.isFinite(list[row]) ? list[row] : undefined;
    const isNew = time[row] !== time[row - 1];
    fresh.ppm = now.offGasN2O;
    fresh.gas = isNew && (now.offGasN2O ?? now.emission) !== undefined;
    fresh.probe = isNew;
    checks.judge(time[row], now, fresh);
    flags.gas[row] = checks.gasFlag;
    flags.probe[row] = checks.probeFlag;
    for (const { signal, from, to, flag } of checks.revisions.splice(0))
      for (let at = row; time[at] >= from; at--) if (time[at] < to) flags[signal][at] = flag;
    for (const code of checks.warningsAt(time[row])) found.add(code);
    const { gain, correction } = checks;
    if (!offGasN2O || fresh.ppm === undefined || (gain === 1 && correction.offset === 0)) continue;
    offGasN2O[row] = (fresh.ppm - correction.offset) / gain;
    if (emission && fresh.ppm > 0) emission[row] *= Math.max(0, offGasN2O[row]) / fresh.ppm;
  }
  const counts = new Map<ReadingWarning, number>();
  for (const [list, own] of [
    [offGasN2O, flags.gas],
    [emission, flags.gas],
    [S_N2O, flags.probe],
  ] as const) {
    own.forEach((flag, row) => {
      if (!flag || !list || Number.isNaN(list[row])) return;
      list[row] = NaN;
      counts.set(flag, (counts.get(flag) ?? 0) + 1);
    });
  }
  const warnings = [...counts.keys(), ...found].map((code) => {
    const count = counts.get(code);
    return { code, text: `${name}${count ? `, ${counted(count, "reading")}` : ""}: ${READING_WARNINGS[code]}` };
  });
  return { values: { ...values, offGasN2O, emission, S_N2O }, warnings };
}

/** Days count where most of their rows are measured. */
export function driftAmong(reactors: readonly Pick<ReactorData, "name" | "time" | "measured">[]): Warning[] {
  const daily = reactors.map(({ name, time, measured }) => {
    const means = new Map<number, number>();
    for (let row = 0; row < time.length;) {
      const [day, first] = [Math.floor(time[row] / DAY), row];
      while (row < time.length && time[row] < (day + 1) * DAY) row++;
      const own = measured.subarray(first, row).filter(Number.isFinite);
      if (own.length > (row - first) / 2) means.set(day, own.reduce((sum, value) => sum + value) / own.length);
    }
    return { name, means };
  });
  return driftAmongNeighbours(daily);
}
