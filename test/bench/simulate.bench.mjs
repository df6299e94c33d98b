// Warm `simulate`, input checks included, beside CVODE, SciPy and odex. As in the peers' script, each solver runs at
// the loosest tolerance that meets the case, and its best time counts.
import { join } from "node:path";
import { simulate } from "../../dist/lib/index.js";
import { casesOf, worstError } from "../support/cases.mjs";
import { reference, runPython } from "./peers.mjs";

const TARGET = 1e-3;
const TOLERANCES = Array.from({ length: 14 }, (_, k) => 10 ** (-(k + 5) / 2));
const SECONDS_EACH = 0.3;
const OURS = ["N2O Flow", "N2O Flow, default tolerance"];

function bestTime(job) {
  if (!job) return undefined;
  let best = Infinity;
  for (const end = performance.now() + 1000 * SECONDS_EACH; performance.now() < end;) {
    const start = performance.now();
    simulate(job);
    best = Math.min(best, performance.now() - start);
  }
  return best;
}

function loosest({ job, expected }, method) {
  const jobs = TOLERANCES.map((rtol) => ({ ...job, solver: { method, rtol } }));
  try {
    return jobs.find((one) => worstError(simulate(one).series, expected) < TARGET);
  } catch {
    return undefined;
  }
}

const peerTime = ({ path }, name) => runPython(join(reference, "peers.py"), path, name)?.[name]?.ms;

/** Ours is timed before and after CVODE, so that both meet the machine under the same load. */
function besideCvode(one) {
  const jobs = [loosest(one, "rosenbrock"), one.job];
  const before = jobs.map(bestTime);
  const CVODE = peerTime(one, "cvode");
  return { ...Object.fromEntries(jobs.map((job, k) => [OURS[k], Math.min(before[k], bestTime(job))])), CVODE };
}

const geometricMean = (values) => Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

function ratioRows(group, cases) {
  if (cases.some(({ times }) => !times.CVODE)) return [];
  return OURS.flatMap((ours) => {
    const ratios = cases.map(({ times }) => times.CVODE / times[ours]);
    return [
      { name: `CVODE / ${ours}, ${group}: geometric mean`, value: geometricMean(ratios), unit: "×" },
      { name: `CVODE / ${ours}, ${group}: least`, value: Math.min(...ratios), unit: "×" },
    ];
  });
}

export default async function measure() {
  const [long, short, heldOut] = [".", "short", "held-out"].map((folder) => casesOf("simulate", folder));
  const all = [...long, ...short, ...heldOut];
  for (const one of all) one.times = besideCvode(one);
  // odex comes last, as it would leave the engine's own code compiled for two integrators.
  for (const one of long)
    Object.assign(one.times, { SciPy: peerTime(one, "scipy"), odex: bestTime(loosest(one, "odex")) });

  const rows = all.flatMap(({ name, times }) =>
    Object.entries(times).map(([solver, ms]) => ({ name: `${name}: ${solver}`, value: ms ?? "none", unit: "ms" })),
  );
  const wastewater = all.filter(({ job }) => typeof job.model === "string");
  return [...rows, ...ratioRows("wastewater cases", wastewater), ...ratioRows("held out", heldOut)];
}
