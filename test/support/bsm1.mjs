// The IWA benchmark plant, for the tests and the benchmark of lanes.
import { readFileSync } from "node:fs";

export const BSM1 = JSON.parse(readFileSync(new URL("../cases/bsm1.lane.json", import.meta.url), "utf8"));
export const DRY_WEATHER = new URL("../../../shared/data/bsm1/dry-influent.csv", import.meta.url);

const COLUMNS = "S_I S_S X_I X_S X_BH X_BA X_P S_O2 S_NO S_NH S_ND X_ND S_ALK".split(" ");
const FLOW_COLUMN = 15;
const DAYS = 14;

/** The benchmark's job on its dry-weather file, run `repeats` times, with a result at each of the file's times. */
export function dryWeather(repeats = 1) {
  const file = readFileSync(DRY_WEATHER, "utf8").trim().split("\n");
  const rows = Array.from({ length: repeats }, (_, repeat) =>
    file.map((line) => line.split(",").map((cell, column) => Number(cell) + (column === 0 ? DAYS * repeat : 0))),
  ).flat();
  const time = rows.map((row) => row[0]);
  const signal = (column) => ({ time, values: rows.map((row) => row[column]) });
  const concentrations = Object.fromEntries(COLUMNS.map((name, k) => [name, signal(k + 1)]));
  return { ...BSM1.job, influent: { flow: signal(FLOW_COLUMN), concentrations }, time: [...time, DAYS * repeats] };
}

/** Oxygen is held in tank 5 by its kLa, and nitrate in tank 2 by the recycle. */
export const CLOSED_LOOP = {
  ...BSM1.job.lane,
  tanks: BSM1.job.lane.tanks.with(4, { name: "tank 5", volume: 1333, kLa: 360, oxygenSetPoint: 2 }),
  recycles: [{ from: "tank 5", to: "tank 1", flow: 92_230, nitrateControl: { tank: "tank 2", setPoint: 1 } }],
};

/** The benchmark's lane with each tank cut into `parts`. */
export function finerLane(parts) {
  const { lane } = BSM1.job;
  const tanks = lane.tanks
    .flatMap((tank) => Array.from({ length: parts }, () => ({ ...tank, volume: tank.volume / parts })))
    .map((tank, index) => ({ ...tank, name: `tank ${index + 1}` }));
  return { ...lane, tanks, recycles: [{ ...lane.recycles[0], from: tanks.at(-1).name }] };
}

/** The largest difference from the reference solver's series, each relative to its own peak, and where it is. */
export function worstDifference(result, expected) {
  const pairs = [
    ["effluent", result.effluent, expected.effluent],
    ...Object.entries(expected.tanks).map(([name, own]) => [name, result.tanks[name], own]),
  ];
  const differences = pairs.flatMap(([place, found, wanted]) =>
    Object.entries(wanted).map(([name, values]) => {
      // The reference prints six decimals.
      const peak = Math.max(1e-2, ...values.map(Math.abs));
      return {
        where: `${place}.${name}`,
        share: Math.max(...values.map((value, i) => Math.abs(found[name][i] - value))) / peak,
      };
    }),
  );
  return differences.reduce((worst, one) => (one.share <= worst.share ? worst : one));
}
