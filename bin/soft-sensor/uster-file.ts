import { readFileSync } from "node:fs";
import Papa from "papaparse";
import { InputError, messageOf } from "../../lib/base/errors";
import { decodeText } from "../../lib/tables/text";
import { DAY } from "../../lib/measures/time-zone";
import type { LiveEstimate, Sample } from "../../lib/signals/sample";
import { TIME_FIELD } from "../../lib/signals/decode";
import { Signals } from "../../lib/signals/signals";
import { filterBatch, type SoftSensorConfig } from "../../lib/live/soft-sensor";
import { DEFAULT_TANK, type Tank } from "../../lib/reactor/tank";

/** The files hold the N2O of the off-gas alone, so the still surface is left out. */
export const USTER_REACTOR: Tank = { ...DEFAULT_TANK, surfaceKLa: 0 };

/** One entry per data row: what the signals code makes of that row, or undefined where it keeps the row out. */
export type Rows = (Sample | undefined)[];
/** Whether a cell is to be emptied. That happens before the signals code sees it. */
export type Hiding = (column: string, row: number) => boolean;

interface Reading {
  isHidden?: Hiding;
  onWarning?: (text: string) => void;
  checkColumns?: (columns: string[]) => void;
}

/** Reads one reactor's CSV file through the signals code. */
export function readRows(path: string, { isHidden = () => false, onWarning, checkColumns }: Reading = {}): Rows {
  const { data, meta, errors } = Papa.parse<Record<string, string>>(decodeText(readFileSync(path)), {
    header: true,
    skipEmptyLines: true,
  });
  const { fields = [] } = meta;
  checkColumns?.(fields);
  if (!fields.some((name) => TIME_FIELD.test(name)))
    throw new InputError(path, 'has no time column, such as "Time [-]"');
  const slipped = errors.find(({ code }) => code === "TooManyFields");
  if (slipped) throw new InputError(`${path}, line ${(slipped.row ?? 0) + 2}`, "has more cells than the header");
  const signals = new Signals({ dateOrder: "dmy" }, { onWarning });
  // The column without a name holds row numbers.
  return data.map(({ "": _number, ...payload }, row) => {
    for (const column of fields) if (isHidden(column, row)) payload[column] = "";
    try {
      return [...signals.push({ payload }), ...signals.flush()].at(-1);
    } catch (error) {
      throw new InputError(`${path}, line ${row + 2}`, messageOf(error));
    }
  });
}

export function readUster(path: string, isHidden?: Hiding, onWarning?: (text: string) => void): Rows {
  const checkColumns = (columns: string[]): void => {
    if (columns.some((name) => /^airflow_SB[1-6]\b/.test(name))) return;
    throw new InputError(path, "is no Uster file: it has no column from airflow_SB1 to airflow_SB6");
  };
  return readRows(path, { isHidden, onWarning, checkColumns });
}

/** Days since the first row. */
export function daysOf(rows: Rows): number[] {
  const first = rows.find((sample) => sample)?.time ?? NaN;
  return rows.map((sample) => Math.floor(((sample?.time ?? NaN) - first) / DAY));
}

export const ANALYSER_COLUMNS = /^(N2O|O2_Offgas)_SB/;

/** One analyser shared between reactors: it is here on every fourth day, from `firstDay` on. */
export const isShown = (day: number, firstDay = 0): boolean => day % 4 === firstDay;

export function sharedAnalyser(rows: Rows, firstDay = 0): Hiding {
  const days = daysOf(rows);
  return (column, row) => ANALYSER_COLUMNS.test(column) && !isShown(days[row], firstDay);
}

/** The soft sensor's estimate for each row, from that row and those before it. */
export function replay(rows: Rows, config: SoftSensorConfig = {}): (LiveEstimate | undefined)[] {
  const samples = rows.filter((sample) => sample !== undefined);
  const estimates = filterBatch({ config: { reactor: USTER_REACTOR, ...config }, samples }).estimates.values();
  return rows.map((sample) => sample && estimates.next().value);
}
