// The IWA benchmark plant: its steady state, its 14 dry days, the reference solver on the same jobs, and longer lanes.
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { simulateLane } from "../../dist/lib/index.js";
import { BSM1, DRY_WEATHER, dryWeather, finerLane, worstDifference } from "../support/bsm1.mjs";
import { runPython } from "./peers.mjs";

/** The reference solver takes minutes for all 14. */
const PEER_DAYS = Number(process.env.PEER_DAYS ?? 14);

const PEER = `
import json, os, sys, time
os.environ["OMP_NUM_THREADS"] = "1"
from bsm1 import solve
job = json.load(open(sys.argv[1]))
start = time.process_time()
result = solve(job)
print(json.dumps({"result": result, "time": time.process_time() - start}))`;

/** Processor time, over all threads. */
function seconds(run) {
  const start = process.cpuUsage();
  const result = run();
  const { user, system } = process.cpuUsage(start);
  return { result, time: (user + system) / 1e6 };
}

/** The first call, which compiles, and the median of five more. */
function timed(job) {
  const [first, ...later] = Array.from({ length: 6 }, () => seconds(() => simulateLane(job)));
  return { result: first.result, first: first.time, time: later.map(({ time }) => time).sort((a, b) => a - b)[2] };
}

function besidePeer(name, job, own) {
  const folder = mkdtempSync(join(tmpdir(), "n2o-lane-"));
  writeFileSync(join(folder, "job.json"), JSON.stringify(job));
  const peer = runPython("-c", PEER, join(folder, "job.json"));
  rmSync(folder, { recursive: true });
  if (!peer) return [];
  return [
    { name: `${name}: SciPy`, value: peer.time, unit: "s" },
    { name: `${name}: faster than SciPy`, value: peer.time / own.time, unit: "times" },
    { name: `${name}: largest difference`, value: worstDifference(own.result, peer.result).share, unit: "of the peak" },
  ];
}

const rowsOf = (name, { time, first }) => [
  { name, value: time, unit: "s" },
  { name: `${name}: more in the first call`, value: first - time, unit: "s" },
];

export default function measure() {
  const steady = timed(BSM1.job);
  const rows = [...rowsOf("Steady state", steady), ...besidePeer("Steady state", BSM1.job, steady)];
  if (!existsSync(DRY_WEATHER)) {
    console.error("  Skipped the dry weather: ../shared/data not found");
    return rows;
  }
  const job = dryWeather();
  const shared = { ...job, time: job.time.filter((time) => time <= PEER_DAYS) };
  rows.push(...rowsOf("14 dry days", timed(job)), ...besidePeer(`${PEER_DAYS} dry days`, shared, timed(shared)));
  for (const parts of [2, 4, 10]) {
    const lane = finerLane(parts);
    rows.push(
      ...rowsOf(`${5 * parts} tanks, steady state`, timed({ ...BSM1.job, lane })),
      ...rowsOf(`${5 * parts} tanks, 14 dry days`, timed({ ...job, lane })),
    );
  }
  return rows;
}
