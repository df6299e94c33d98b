import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Signals } from "../../dist/lib/signals/signals.js";
import { filterBatch } from "../../dist/lib/live/soft-sensor/index.js";
import { readRows } from "../../dist/bin/soft-sensor/uster-file.js";
import { inline } from "../../dist/lib/base/task.js";
import { liveReplayTask } from "../../dist/lib/live/soft-sensor/replay.js";
import { readingsOf } from "./live/readings.mjs";

const command = fileURLToPath(new URL("../../dist/bin/uster.js", import.meta.url));
const year = fileURLToPath(new URL("../../../shared/data/uster/uster_1.csv", import.meta.url));
const MINUTES_PER_DAY = 1440;
const WEEK = 7 * 86_400_000;

/** One sample a minute, so that each steps the whole ensemble. The first day warms up. */
function updatesPerSecond() {
  const signals = new Signals();
  const samples = Array.from({ length: 4 * MINUTES_PER_DAY }, (_, minute) => {
    const time = Date.UTC(2024, 0, 1, 0, minute);
    return signals.push({ payload: { time, ...readingsOf(0, time) } });
  }).flat();
  const { state } = filterBatch({ config: {}, samples: samples.splice(0, MINUTES_PER_DAY) });
  const began = performance.now();
  const { estimates } = filterBatch({ config: {}, state, samples });
  const seconds = (performance.now() - began) / 1000;
  const failed = estimates.find(({ emission }) => !emission);
  if (failed) throw new Error(failed.warnings[0]);
  return estimates.length / seconds;
}

function secondsForYear() {
  const folder = mkdtempSync(join(tmpdir(), "n2o-bench-"));
  try {
    const began = performance.now();
    const { status, stderr } = spawnSync(process.execPath, [command, year, join(folder, "out.csv"), "--hide"]);
    if (status !== 0) throw new Error(String(stderr));
    return (performance.now() - began) / 1000;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** Each Uster file twice, with the analyser moving weekly. On one thread, so that it is the processor time. */
async function secondsForPlant() {
  const files = [1, 2, 3].map((reactor) => readRows(year.replace("_1.csv", `_${reactor}.csv`)).filter(Boolean));
  const reactors = [...files, ...files].map((samples, k) => ({
    name: String(k),
    samples: samples.map((sample) => {
      const { emission: _emission, ...others } = sample.values;
      return Math.floor(sample.time / WEEK) % 6 === k ? sample : { ...sample, values: others };
    }),
  }));
  const began = process.cpuUsage();
  await liveReplayTask.run({ reactors }, inline);
  return process.cpuUsage(began).user / 1e6;
}

export default async function softSensor() {
  const plant = "replay of six reactor-years, processor time";
  const name = "a year of Uster reactor 1, from file to file";
  return [
    { name: "filter updates, NDHA with 24 members", value: updatesPerSecond(), unit: "per s" },
    existsSync(year) ? { name, value: secondsForYear(), unit: "s" } : { name, value: "skipped: no ../shared" },
    ...(existsSync(year) ? [{ name: plant, value: await secondsForPlant(), unit: "s" }] : []),
  ];
}
