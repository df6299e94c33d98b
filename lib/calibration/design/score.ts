import { InputError } from "../../base/errors";
import { defineTask } from "../../base/task";
import { gram } from "../../numerics/statistics/information";
import { sum } from "../../numerics/summary";
import { UNITS_PER_DAY } from "../../measures/time-units";
import { type Experiment } from "../../reactor/experiment";
import { attemptEach } from "../ensemble/failures";
import { Runner, stretchesOf } from "../ensemble/runner";
import { type Aim, type Prior, covarianceAfter, knowledgeOf } from "./prior";
import type { DesignJob, RankedAssay } from "./job";
import { DESIGN_LIMITS } from "./limits";

export interface ScoreJob extends Pick<DesignJob, "model" | "sensors"> {
  parameters: Record<string, number>;
  assays: (Experiment & { name: string })[];
  prior: Prior;
  aim: Aim;
}

interface Sensor {
  set: string;
  name: string;
  sigma: number;
  time: number[];
}

/** Every sensor of every set, with the times at which it reads in this assay, from the start on. */
export function scheduleOf({ time, timeUnit }: Experiment, sensors: DesignJob["sensors"]): Sensor[] {
  const span = time[time.length - 1] - time[0];
  const plans = Object.entries(sensors).flatMap(([set, members]) =>
    Object.entries(members).map(([name, { sigma, everyMinutes }]) => {
      const step = (everyMinutes * UNITS_PER_DAY[timeUnit]) / UNITS_PER_DAY.min;
      return { set, name, sigma, step, length: Math.floor(span / step + 1e-9) + 1 };
    }),
  );
  const readings = sum(plans.map(({ length }) => length));
  if (readings > DESIGN_LIMITS.readings) {
    throw new InputError(
      "sensors",
      `they take ${readings} readings in one assay, and the limit is ${DESIGN_LIMITS.readings}`,
    );
  }
  return plans.map(({ step, length, ...sensor }) => ({
    ...sensor,
    time: Array.from({ length }, (_, i) => time[0] + i * step),
  }));
}

/** One run and its derivatives serve all sets of sensors. */
function score({ model, parameters, sensors, prior, aim }: ScoreJob, assay: ScoreJob["assays"][number]): RankedAssay[] {
  const schedule = scheduleOf(assay, sensors);
  const readings = schedule.map(({ name, time }) => ({ experiment: 0, name, time }));
  const subject = { model, parameters, experiments: [assay], readings };
  const { slopes } = new Runner(subject, prior.names).slopes(prior.values);
  const stretches = stretchesOf(subject).map(({ from, to }, i) => ({ ...schedule[i], from, to }));
  return Object.keys(sensors).map((set) => {
    const own = stretches.filter((stretch) => stretch.set === set);
    const columns = slopes.map((slope) =>
      own.flatMap(({ from, to, sigma }) => Array.from(slope.subarray(from, to), (entry) => entry / sigma)),
    );
    const knowledge = knowledgeOf(prior, covarianceAfter(prior, gram(columns)), aim);
    return { assay: assay.name, sensors: set, readings: columns[0].length, ...knowledge };
  });
}

export const scoreTask = defineTask("design/score", (job: ScoreJob) =>
  attemptEach(job.assays, (assay) => score(job, assay)),
);
