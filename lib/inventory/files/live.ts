// What the live soft sensor would have shown at each row, from all reactors' rows up to that time.
import type { TaskContext } from "../../base/task";
import { liveReplayTask } from "../../live/soft-sensor/replay";
import type { Quantity } from "../../measures/quantity";
import type { Sample } from "../../signals/sample";
import type { ReactorData } from "../estimator/input";

function samplesOf({ name, time, values }: ReactorData): { samples: Sample[]; sampleOfRow: Int32Array } {
  const columns = Object.entries(values) as [Quantity, Float64Array][];
  const samples: Sample[] = [];
  const sampleOfRow = Int32Array.from(time, (at, row) => {
    if (at === time[row - 1]) return samples.length - 1;
    const own: Sample["values"] = {};
    for (const [quantity, list] of columns) if (Number.isFinite(list[row])) own[quantity] = list[row];
    return samples.push({ kind: "sample", reactor: name, time: at, values: own, flags: {} }) - 1;
  });
  return { samples, sampleOfRow };
}

/** kgN/h for each reactor's rows, with NaN where the soft sensor has no estimate. */
export async function liveEstimates(reactors: readonly ReactorData[], context: TaskContext): Promise<Float64Array[]> {
  const sampled = reactors.map(samplesOf);
  const job = { reactors: reactors.map(({ name, tank }, at) => ({ name, tank, samples: sampled[at].samples })) };
  const estimates = await liveReplayTask.run(job, context);
  return sampled.map(({ sampleOfRow }, at) => Float64Array.from(sampleOfRow, (sample) => estimates[at][sample]));
}
