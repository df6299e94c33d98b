// From a file to experiments.
import { defineTask } from "../../base/task";
import { warningFields } from "../../base/warning";
import { counted } from "../../base/words";
import { type ModelReference, resolveModel } from "../../kinetics/library";
import { Simulation } from "../../reactor/simulation";
import { loadTable } from "../../tables/load";
import { PLACE } from "../../tables/long-form";
import { fileError, type Notes, quoted, type Table, warn } from "../../tables/table";
import type { Conditions } from "./conditions";
import { experimentsIn } from "./experiments-file";
import { type Measured, measuredExperiment } from "./measured-experiment";
import { type Listing, type Plan, planOf } from "./plan";
import { averaged, keepWhere, type Readings, readingsOf } from "./readings";
import { type Data, MOST_READINGS } from "./result";
import { type FileSource, openFile } from "./source";
import { type Selection, type Stretch, stretchesOf } from "./stretches";

export interface ReadJob extends Listing {
  source: FileSource;
  /** Empty for the file's name. */
  name: string;
  model: ModelReference;
  selection: Omit<Selection, "timeUnit">;
  /** Readings are averaged over intervals of this length. */
  average?: number;
  conditions: Conditions;
  /** The file holds a model's output, not measurements. */
  generated: boolean;
}

/** Outside these a probe is out of the water or broken, and the run must not follow it. */
const PLAUSIBLE: Partial<Record<string, [number, number]>> = { T: [0.5, 60], pH: [2, 12] };

/** The temperature at each row: the latest reading, or before the first, that one. */
function temperatures({ time, values }: Readings, stretch: Stretch): (at: number) => number {
  let next = 0;
  const known = stretch.time.map((now) => {
    while (time[next + 1] <= now) next++;
    return values[next];
  });
  return (at) => known[at];
}

function measuredIn(
  stretch: Stretch,
  { channels, conditions }: Plan,
  interval: number | undefined,
  notes: Notes,
): Measured {
  const measured: Measured = { fit: new Map(), follow: new Map() };
  const breaks = conditions.batch.pulses.map(({ time }) => time);
  let celsius: (at: number) => number = () => (conditions.tank ?? conditions.batch).temperature;
  // The temperature comes first, since % saturation depends on it.
  for (const quantity of new Set(["T", ...channels.map((channel) => channel.quantity)])) {
    for (const role of ["fit", "follow"] as const) {
      const own = channels.filter((channel) => channel.quantity === quantity && channel.role === role);
      if (own.length === 0) continue;
      const all = readingsOf(own, stretch, celsius);
      const [low, high] = PLAUSIBLE[quantity] ?? [-Infinity, Infinity];
      const readings = keepWhere(all, (value) => value >= low && value <= high);
      const dropped = all.time.length - readings.time.length;
      if (dropped > 0)
        warn(
          notes,
          "out-of-range",
          `${counted(dropped, "reading")} of ${quantity} outside ${low} to ${high} left out.`,
        );
      if (readings.time.length === 0) {
        warn(
          notes,
          "no-readings",
          `Column ${quoted(own[0].column)} has no readings in ${stretch.label || "this period"}.`,
        );
        continue;
      }
      if (quantity === "T") celsius = temperatures(readings, stretch);
      measured[role].set(quantity, interval ? averaged(readings, interval, breaks) : readings);
    }
  }
  if (measured.fit.size + measured.follow.size > 0) return measured;
  throw fileError(`the chosen columns have no readings in ${stretch.label || "this period"}.`);
}

/** The user's interval, or a longer one where the readings would pass the limit. */
function intervalFor(
  job: ReadJob,
  stretches: readonly Stretch[],
  { channels }: Plan,
  notes: Notes,
): number | undefined {
  const present = (values: Float64Array): number =>
    stretches.reduce(
      (sum, { rows }) => rows.reduce((count, row) => (Number.isNaN(values[row]) ? count : count + 1), sum),
      0,
    );
  const count = channels.reduce((sum, { values }) => sum + present(values), 0);
  const span = stretches.reduce((sum, { time }) => sum + time[time.length - 1] - time[0], 0);
  const needed = (span * channels.length) / MOST_READINGS;
  const { timeUnit } = job.conditions.batch;
  if (count <= MOST_READINGS || (job.average ?? 0) >= needed) {
    if (job.average) notes.summary.push(`Readings are averaged over ${job.average} ${timeUnit}.`);
    return job.average;
  }
  const step = 10 ** Math.floor(Math.log10(needed));
  const interval = Number((Math.ceil(needed / step) * step).toPrecision(2));
  warn(
    notes,
    "averaged",
    `The file has ${count} readings, and experiments hold ${MOST_READINGS}, so they are averaged over ${interval} ${timeUnit}. ` +
      "To keep them all, choose a shorter period.",
  );
  return interval;
}

function describeChannel({ column, unit, quantity, role }: Plan["channels"][number], modelUnit = ""): string {
  const units = unit
    ? `${unit}${unit === modelUnit || !modelUnit ? "" : ` to ${modelUnit}`}, `
    : modelUnit && `no unit, taken as ${modelUnit}, `;
  return `${quoted(column)} is ${quantity} (${units}${role === "fit" ? "compared with the model" : "followed"})`;
}

function warnOfMixedPlaces({ columns, textColumns }: Table, { rows }: Stretch, notes: Notes): void {
  for (const { name, values } of [...textColumns, ...columns].filter((column) => PLACE.test(column.name))) {
    if (rows.every((row) => !values[row] || values[row] === values[rows[0]])) continue;
    warn(
      notes,
      "mixed-places",
      `Column ${quoted(name)} names several places, whose rows were taken as one experiment. To part them, set "One experiment per".`,
    );
  }
}

async function readData(job: ReadJob): Promise<Data> {
  const { source } = job;
  const opened = await openFile(source);
  const whole = experimentsIn(opened, job.generated);
  if (whole) return whole;
  const model = resolveModel(job.model);
  const { file, content } = opened;
  const table = await loadTable(content, source.options);
  const stretches = stretchesOf(table, { ...job.selection, timeUnit: job.conditions.batch.timeUnit }, source.options);
  const unexplained = table.codedWarnings.filter(({ code }) => stretches.length === 1 || code !== "repeated-times");
  const notes: Notes = { summary: [], warnings: unexplained };
  if (job.selection.splitBy === "") warnOfMixedPlaces(table, stretches[0], notes);
  const plan = planOf(table, job, job.conditions, model, notes);
  const interval = intervalFor(job, stretches, plan, notes);
  const experiments = stretches.map((stretch) => {
    const name = [job.name || (stretch.label ? "" : file.name), stretch.label].filter(Boolean).join(": ").slice(0, 200);
    const experiment = measuredExperiment(measuredIn(stretch, plan, interval, notes), plan.conditions, model, notes);
    if (stretch.start) notes.summary.push(`Time 0 of ${quoted(name)} is ${stretch.start}.`);
    return { ...experiment, name, ...(job.generated && { generated: true }) };
  });
  // Refuses unknown components and impossible values now, where the user set them, and not later in a fit.
  const [{ units }] = experiments.map((experiment) => new Simulation(model, experiment, { outputs: observedIn(plan) }));
  const summary = [
    `${plan.channels.map((channel) => describeChannel(channel, plan.units.get(channel.quantity))).join("; ")}.`,
    ...new Set([...table.summary, ...notes.summary]),
  ];
  const columns = plan.channels.map(({ values: _values, conversion: _conversion, sigma: _sigma, ...column }) => column);
  return {
    origin: `from ${file.name}`,
    summary,
    ...warningFields(notes.warnings),
    experiments,
    units: { ...units },
    file,
    columns,
  };
}

function observedIn({ channels }: Plan): string[] {
  return [...new Set(channels.map(({ quantity }) => quantity))];
}

export const readDataTask = defineTask("read-data", readData);
