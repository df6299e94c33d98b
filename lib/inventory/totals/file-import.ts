// A plant's file into the record, as a trial.
import { setImmediate as breathe } from "node:timers/promises";
import { InputError } from "../../base/errors";
import { digestOf } from "../../base/json";
import type { PlantFile } from "../../calibration/data/plant-file";
import type { RawSeries } from "../../calibration/data/plant-readings";
import { LABORATORY_QUANTITIES, type LaboratoryQuantity } from "../../calibration/data/laboratory";
import type { Quantity } from "../../measures/quantity";
import { importsIn } from "../../record/documents";
import { sourceOf, type Layout } from "../../record/layout";
import { WHOLE_PLANT } from "../../record/reactors";
import type { PlantRecord } from "../../record/record";
import type { ReactorName } from "../../signals/sample";

/** Between these the event loop gets a turn. */
const ROWS_AT_ONCE = 2000;
/** A second: a file's rows are averaged only where they are closer than that. */
const INTERVAL = 1000;

interface Part {
  named: ReactorName;
  origin: Layout["origin"];
  time: Float64Array;
  series: [string, RawSeries][];
}

async function addPart(
  record: PlantRecord,
  { named, origin, time, series }: Part,
  onRows: (count: number) => void,
): Promise<void> {
  const sensors = series.map(([quantity, { unit }]) => ({
    quantity: quantity as Quantity,
    name: quantity,
    id: quantity,
    unit,
  }));
  const source = sourceOf({ origin, source: "", whole: true, stamped: false, interval: INTERVAL, sensors });
  for (let start = 0; start < time.length; start += ROWS_AT_ONCE) {
    const end = Math.min(start + ROWS_AT_ONCE, time.length);
    for (let row = start; row < end; row++) {
      const cells = series.map(([, { values, bad }]) => (bad?.[row] ? "bad" : values[row]));
      record.addRow(named, Math.round(time[row]), source, JSON.stringify(cells));
    }
    onRows(end - start);
    await Promise.all([record.writer.keepPace(), breathe()]);
    refuseIfUnwritable(record);
  }
}

/** A file can be read again, so it must not fill the buffer that live readings need. */
function refuseIfUnwritable({ writer: { alarm } }: PlantRecord): void {
  if (alarm) throw new Error(`The import was stopped, and nothing of it counts. ${alarm.text}`);
}

/**
 * Gives the import's id. The same file, read in the same way, is the same import. An import is listed, and can be
 * accepted, only once all its rows are stored.
 */
export async function storeFile(
  record: PlantRecord,
  { file, reactors, laboratory }: PlantFile,
  { options, by, onProgress }: { options: unknown; by: string; onProgress?: (fraction: number) => void },
): Promise<string> {
  const trial = digestOf([file.sha256, options, reactors.map(({ reactor }) => reactor)]).slice(0, 8);
  if ((await importsIn(await record.connection())).some((one) => one.import === trial)) return trial;
  const parts: Part[] = [
    ...reactors.map(({ reactor, time, quantities }): Part => ({
      named: { reactor, trial },
      origin: "file",
      time,
      series: Object.entries(quantities),
    })),
    ...laboratory.map(({ reactor = WHOLE_PLANT, time, quantities }): Part => {
      const series = Object.entries(quantities).map(([name, values]): [string, RawSeries] => [
        name,
        { values, unit: LABORATORY_QUANTITIES[name as LaboratoryQuantity].unit },
      ]);
      return { named: { reactor, trial }, origin: "laboratory", time, series };
    }),
  ];
  const count = parts.reduce((sum, { time }) => sum + time.length, 0);
  if (count === 0) throw new InputError("file", "no column of it is used. Set the quantity of those that should be.");
  let done = 0;
  refuseIfUnwritable(record);
  for (const part of parts) await addPart(record, part, (rows) => onProgress?.((done += rows) / count));
  await record.writer.flush();
  refuseIfUnwritable(record);
  record.writer.addImport({ import: trial, ...file, made_at: Date.now(), made_by: by });
  await record.writer.flush();
  return trial;
}
