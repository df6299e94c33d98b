// From a job's files and readings to what the estimator takes.
import { InputError } from "../../base/errors";
import { mapAll, type TaskContext } from "../../base/task";
import type { Warning } from "../../base/warning";
import { listed } from "../../base/words";
import { joinedTank, type ListedReactor } from "../../plant/definition";
import { nameKey } from "../../plant/names";
import type { PlantData, ReactorData } from "../estimator/input";
import { indicesUpTo } from "../estimator/panel";
import { type CheckedJob, quantityNamed, spanOf } from "./job";
import { laboratoryLoad } from "./laboratory";
import { measuredOf } from "./measured";
import { countedTwice, joinedReadings } from "./overlap";
import { type Readings, readInventoryFileTask } from "./read-file";
import { driftAmong } from "./screened";

/** For each file: its rows' times in its own order, and the places of its reactors in the plant's list. */
export interface FileRows {
  name: string;
  reactors: { index: number; time: Float64Array }[];
}

function givenReadings({ reactor, time, values }: CheckedJob["readings"][number], index: number): Readings {
  const order = indicesUpTo(time.length).sort((a, b) => time[a] - time[b]);
  const columns = Object.entries(values).map(([quantity, list]) => {
    const field = `readings[${index}].values.${quantity}`;
    if (list.length !== time.length) throw new InputError(field, `has ${list.length} values for ${time.length} times`);
    return [quantityNamed(quantity, field), Float64Array.from(order, (row) => list[row] ?? NaN)] as const;
  });
  return { reactor, time: Float64Array.from(order, (row) => time[row]), values: Object.fromEntries(columns) };
}

/** A row that holds a time and nothing else still stands for its step, and is filled. */
function withEmptyRows(readings: Readings, rowTimes?: Float64Array): Readings {
  const time = rowTimes?.filter(Number.isFinite).sort();
  if (!time || time.length === readings.time.length) return readings;
  let next = 0;
  const rows = Int32Array.from(time, (at) => (readings.time[next] === at ? next++ : -1));
  const columns = Object.entries(readings.values).map(
    ([quantity, list]) => [quantity, time.map((_, row) => list[rows[row]] ?? NaN)] as const,
  );
  return { ...readings, time, values: Object.fromEntries(columns) };
}

function settingsOf(plant: CheckedJob["plant"], own?: ListedReactor): Pick<ReactorData, "tank" | "kind" | "inService"> {
  const layers = [plant.tank, own?.tank];
  const isDescribed = layers.some((layer = {}) => Object.values(layer).some((value) => value !== undefined));
  const kind = own?.kind ?? own?.tank?.kind ?? plant.tank?.kind;
  return {
    kind,
    tank: isDescribed ? joinedTank([...layers, { kind }]) : undefined,
    inService: own && spanOf(own, plant.timeZone),
  };
}

/** `concentration` is the inflow's total nitrogen, in mgN/L. */
function withNitrogenLoad(values: Readings["values"], concentration?: number): Readings["values"] {
  if (!concentration || !values.inflow) return values;
  return { nitrogenLoad: values.inflow.map((flow) => (flow * concentration) / 1000), ...values };
}

const leftOut = ({ reactors }: CheckedJob["plant"], names: string[]): Warning[] =>
  reactors
    .filter(({ name }) => !names.includes(name))
    .map(({ name }) => ({
      code: "silent-reactor",
      text: `${name} is listed, but the files are of ${listed(names)}. The total leaves it out.`,
    }));

export async function plantDataOf(
  job: CheckedJob,
  context: TaskContext,
): Promise<{ plant: PlantData; files: FileRows[] }> {
  const { plant, units, dateOrder } = job;
  const { timeZone } = plant;
  const options = { ...(timeZone !== "UTC" && { timeZone }), ...(dateOrder && { dateOrder }) };
  const jobs = job.files.map((file) => ({
    file: typeof file === "string" ? { path: file } : file,
    options,
    units,
  }));
  const files = await mapAll(context, readInventoryFileTask, jobs, "Reading the files");
  const parts = [
    ...files.flatMap(({ readings, rowTimes }) => readings.map((one) => withEmptyRows(one, rowTimes))),
    ...job.readings.map(givenReadings),
  ];
  const listedAs = (own: string): ListedReactor | undefined =>
    plant.reactors.find(({ name, aliases }) => [name, ...aliases].some((one) => nameKey(one) === nameKey(own)));
  const nameOf = ({ reactor, heading = reactor }: Readings): string =>
    (listedAs(reactor) ?? listedAs(heading))?.name ?? reactor;
  const names = [...new Set(parts.map(nameOf))];
  if (names.length === 0) throw new InputError("files", "hold only laboratory values. Give the reactors' files too.");

  const notes = files.flatMap((file) => file.notes);
  const warnings: Warning[] = files.flatMap((file) => file.warnings);
  const reactors = names.map((name): ReactorData & { heading?: string } => {
    const own = parts.filter((part) => nameOf(part) === name);
    const settings = listedAs(name);
    const { time, values, ...joining } = joinedReadings(name, own);
    const data = {
      name,
      time,
      values: withNitrogenLoad(values, plant.influentNitrogen),
      ...settingsOf(plant, settings),
    };
    const { measured, warnings: ofN2O } = measuredOf(data);
    notes.push(...joining.notes);
    warnings.push(...joining.warnings, ...ofN2O);
    return { ...data, measured, heading: settings ? undefined : own[0].heading };
  });
  if (!reactors.some(({ measured }) => measured.some(Number.isFinite))) {
    const causes = warnings.filter(({ text }) => /N2O/i.test(text)).map(({ text }) => ` ${text}`);
    throw new InputError(
      "",
      `There is no N2O reading of ${listed(names)}. The other sensors cannot give the level of N2O by themselves, so at least one reactor needs a column such as "N2O [kgN/h]" with values.${causes.slice(0, 3).join("")}`,
    );
  }
  warnings.push(...driftAmong(reactors));
  const laboratories = files.flatMap(({ laboratory }) => laboratory);
  const daily = plant.plantNitrogenLoad ?? (plant.dailyNitrogenLoad && plant.dailyNitrogenLoad * reactors.length);
  const nitrogen = laboratoryLoad(laboratories) ?? (daily ? { daily } : undefined);
  if (laboratories.length > 0 && !nitrogen) {
    const text =
      "There is no emission factor: the laboratory's values hold no day with the plant's total nitrogen load, or with its flow and total nitrogen.";
    warnings.push({ code: "no-nitrogen", text });
  }
  return {
    plant: {
      name: plant.name,
      timeZone,
      gwp: plant.gwp,
      instrumentUncertainty: plant.measuredUncertainty,
      period: spanOf(job, timeZone),
      nitrogen,
      loadShare: job.loadShare,
      reactors,
      exclusions: files.flatMap((file) => file.exclusions),
      sources: files.map(({ record, readings }) => ({ ...record, use: listed(readings.map(nameOf)) || "laboratory" })),
      notes,
      warnings,
      objections: [...countedTwice(reactors), ...leftOut(plant, names)],
    },
    files: files.map(({ record, readings, rowTimes }) => ({
      name: record.name,
      reactors: readings.map((one) => ({ index: names.indexOf(nameOf(one)), time: rowTimes ?? one.time })),
    })),
  };
}
