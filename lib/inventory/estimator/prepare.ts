// From a plant's data to the table that the models learn from.
import { InputError } from "../../base/errors";
import { mapAll, defineTask, type TaskContext } from "../../base/task";
import { HOUR } from "../../measures/time-zone";
import { featureMatrix } from "../../numerics/boosting/bins";
import { Calendar } from "./calendar";
import { featuresOf } from "./features";
import { type Idleness, idlenessOf } from "./idle";
import { imputedSensors } from "./imputation";
import type { PlantData, ReactorData, Span } from "./input";
import { ceilingOf } from "./outliers";
import { indicesUpTo, joined, type Panel } from "./panel";
import { modelledN2O, type ModelledN2O } from "./process-model";
import { rowHours } from "./rows";
import { atUnitSize, sizesOf } from "./sizes";
import { type Sensors, type Steps, stepsOf } from "./steps";
import { spanWords } from "./summary";

const MOST_REACTORS = 40;
const MOST_REACTOR_YEARS = 100;
/** These change too slowly to say anything of one step. */
const SLOW = new Set(["T", "pH", "solids"]);

export interface Prepared {
  period: Required<Span>;
  calendar: Calendar;
  reactors: { data: ReactorData; rowHours: Float64Array; steps: Steps; modelled: ModelledN2O; firstStep: number }[];
  panel: Panel;
  /** The steps with sensors, by whether N2O was read. */
  measured: Int32Array;
  unmeasured: Int32Array;
  hasSensors: boolean;
  /** The panel's flows and emissions are each reactor's own over its size, and its emissions stop at the ceiling. */
  sizes: number[];
  ceiling: number;
  idleness: Idleness[];
}

function checkReactors(reactors: readonly ReactorData[]): void {
  if (reactors.length === 0) throw new InputError("reactors", "there is none");
  if (reactors.length > MOST_REACTORS)
    throw new InputError("reactors", `there are ${reactors.length}, and the limit is ${MOST_REACTORS}`);
  for (const [index, { name, time, values, measured }] of reactors.entries()) {
    const refuse = (reason: string): InputError => new InputError(`Reactor "${name}"`, reason);
    if (reactors.findIndex((other) => other.name === name) < index) throw refuse("is given twice");
    if (time[0] === time.at(-1)) throw refuse("needs rows at two or more times");
    if (time.some((at, row) => !Number.isFinite(at) || at < time[row - 1])) throw refuse("its times must ascend");
    if ([measured, ...Object.values(values)].some(({ length }) => length !== time.length))
      throw refuse("needs one value of each quantity for each time");
  }
  if (!reactors.some(({ measured }) => measured.some(Number.isFinite))) {
    throw new InputError(
      "",
      "No reactor has any N2O reading. The other sensors cannot give the level of N2O by themselves: measure at least one reactor, or report the IPCC's default.",
    );
  }
}

export const processModelTask = defineTask(
  "inventory-process-model",
  ({ sensors, hours, tank }: { sensors: Sensors; hours: Float64Array; tank: ReactorData["tank"] }) =>
    modelledN2O(sensors, hours, tank),
);

/** For each step, whether a sensor that follows the process was read. */
function sensedSteps({ time, sensors }: Steps): Float64Array {
  const fast = Object.entries(sensors).flatMap(([name, values]) => (SLOW.has(name) ? [] : [values]));
  return time.map((_, step) => Number(fast.some((values) => !Number.isNaN(values[step]))));
}

export async function prepare(plant: PlantData, context: TaskContext): Promise<Prepared> {
  checkReactors(plant.reactors);
  const hours = plant.reactors.map(({ time }) => rowHours(time));
  const first = Math.min(...plant.reactors.map(({ time }) => time[0]));
  const end = Math.max(
    ...plant.reactors.map(({ time }, at) => {
      const last = time[time.length - 1];
      return last + Math.round(HOUR * hours[at][time.length - 1] * (time.length - time.indexOf(last)));
    }),
  );
  const period = { from: plant.period?.from ?? first, to: plant.period?.to ?? end };
  if (period.to <= first || period.from >= end || period.to <= period.from) {
    throw new InputError(
      "period",
      `holds no rows. They reach from ${spanWords({ from: first, to: end }, plant.timeZone)}.`,
    );
  }
  const calendar = new Calendar({ from: Math.min(first, period.from), to: Math.max(end, period.to) }, plant.timeZone);
  const years = Math.round((calendar.days * plant.reactors.length) / 365);
  if (years > MOST_REACTOR_YEARS) {
    throw new InputError(
      "",
      `The rows span ${years} reactor-years, and the limit is ${MOST_REACTOR_YEARS}. Give fewer years at once.`,
    );
  }
  const steps = plant.reactors.map((data, at) => stepsOf(data, hours[at]));
  const sizes = sizesOf(
    steps,
    plant.reactors.map(({ tank }) => tank),
  );
  const scaled = steps.map((own, at) => atUnitSize(own, sizes[at]));
  const sensors = imputedSensors(scaled);
  const jobs = steps.map((own, at) => ({ sensors: sensors[at], hours: own.hours, tank: plant.reactors[at].tank }));
  const modelled = await mapAll(context, processModelTask, jobs, "Running the process model");
  const { columns, pace } = featuresOf(
    steps.map((own, at) => ({ ...own, sensors: sensors[at], modelled: modelled[at] })),
  );
  const column = (of: (own: Steps, at: number) => Float64Array): Float64Array => joined(steps.map(of));
  const rates = joined(scaled.map(({ measured }) => measured));
  const ceiling = ceilingOf(rates);
  const panel: Panel = {
    reactors: steps.length,
    days: calendar.days,
    reactor: Uint16Array.from(column(({ time }, at) => time.map(() => at))),
    position: column(({ time }) => time.map((at) => calendar.positionOf(at))),
    hours: column((own) => own.hours),
    measured: rates.map((rate) => Math.min(rate, ceiling)),
    features: featureMatrix(columns),
    pace,
  };
  const sensed = column(sensedSteps);
  // With no sensor beside any N2O reading, the date and the hour are all there is to learn from.
  const hasSensors = sensed.some((flag, step) => flag && !Number.isNaN(panel.measured[step]));
  const usable = indicesUpTo(sensed.length).filter((step) => sensed[step] || !hasSensors);
  let firstStep = 0;
  return {
    period,
    calendar,
    reactors: plant.reactors.map((data, at) => ({
      data,
      rowHours: hours[at],
      steps: steps[at],
      modelled: modelled[at],
      firstStep: (firstStep += steps[at].time.length) - steps[at].time.length,
    })),
    panel,
    measured: usable.filter((step) => !Number.isNaN(panel.measured[step])),
    unmeasured: usable.filter((step) => Number.isNaN(panel.measured[step])),
    hasSensors,
    sizes,
    ceiling,
    idleness: steps.map(({ time }, at) => idlenessOf(time, sensors[at])),
  };
}
