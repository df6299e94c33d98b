// From the file's columns to a table with one column per sensor, in order of time.
import { counted } from "../base/words";
import { splitUnit } from "../measures/names";
import { formatTime } from "../measures/time-zone";
import type { Readings } from "./attributes";
import { countNumbers, holdsReadings, labelAt, overlap } from "./column";
import type { TimeAxis } from "./time-axis";
import { checkSize, fileError, type Heading, type Notes, type Table, warn } from "./table";

/** Columns that share their times. Most files are one block; some give each sensor a time column of its own. */
export interface Block {
  axis: TimeAxis;
  readings: Readings[];
}

type Columns = Omit<Table, "summary" | "warnings" | "codedWarnings">;
type PlacedHeading = Heading & { place?: string };

export const tagAt = ({ tags = [] }: Readings, row: number): string =>
  tags.length === 1
    ? labelAt(tags[0], row)
    : tags
        .map((tag) => labelAt(tag, row))
        .join(" ")
        .trim();

/** Rows of the file that make one or more columns of the table. */
interface Strand {
  axis: TimeAxis;
  rows: number[];
  readings: (Readings & { heading: PlacedHeading })[];
}

const keyOf = ({ time, elapsed }: TimeAxis): Float64Array | undefined => time ?? elapsed;

function timedRows({ axis, readings }: Block, lines: readonly number[], notes: Notes): number[] {
  const key = keyOf(axis);
  const rows = lines.map((_, row) => row);
  if (!key) return rows;
  const timed = rows.filter((row) => Number.isFinite(key[row]));
  const hasReading = (row: number): boolean => readings.some(({ column }) => !Number.isNaN(column.numbers[row]));
  const lost = rows.filter((row) => !Number.isFinite(key[row]) && hasReading(row));
  if (timed.length < lost.length || timed.length === 0) {
    throw fileError(`most rows have no time that can be read, as in line ${lines[lost[0] ?? 0]}. Set the time column.`);
  }
  if (lost.length > 0)
    warn(
      notes,
      "rows-without-time",
      `${counted(lost.length, "row")} without a time left out, from line ${lines[lost[0]]}.`,
    );
  return timed.sort((a, b) => key[a] - key[b]);
}

/** The rows of each sensor and unit. An empty unit cell goes with the sensor's last unit. */
function groupsOf(readings: Readings, rows: readonly number[]): { heading: PlacedHeading; rows: number[] }[] {
  const { column, units, tags, places = [] } = readings;
  const groups = new Map<string, { heading: PlacedHeading; rows: number[] }>();
  const lastUnits = new Map<string, string>();
  const unitAt = (row: number): string => (units?.texts?.[row] ?? "").replace(/^-+$/, "");
  for (const row of rows.toReversed()) if (unitAt(row)) lastUnits.set(tagAt(readings, row), unitAt(row));
  for (const row of rows) {
    const tag = tagAt(readings, row);
    if (unitAt(row)) lastUnits.set(tag, unitAt(row));
    const key = `${tag}\n${lastUnits.get(tag) ?? ""}`;
    if (!groups.has(key)) {
      const own = tags ? splitUnit(tag) : column;
      const unit = lastUnits.get(tag) ?? own.unit ?? column.unit;
      const place = tagAt({ column, tags: places }, row);
      groups.set(key, { heading: { name: own.name, ...(unit && { unit }), ...(place && { place }) }, rows: [] });
      checkSize(0, groups.size);
    }
    groups.get(key)?.rows.push(row);
  }
  return [...groups.values()];
}

function strandsOf(block: Block, rows: number[]): Strand[] {
  const { axis } = block;
  const long = block.readings.find(({ tags }) => tags);
  if (long) {
    const firstRow = (group: { rows: number[] }): number => group.rows.reduce((a, b) => Math.min(a, b));
    // WinCC logs its own stops and starts as tags.
    return groupsOf(
      long,
      rows.filter((row) => !tagAt(long, row).startsWith("$RT_")),
    )
      .sort((a, b) => firstRow(a) - firstRow(b))
      .map((group) => ({ axis, rows: group.rows, readings: [{ ...long, heading: group.heading }] }));
  }
  const readings = block.readings.flatMap((one): Strand["readings"] => {
    const { column } = one;
    if (!one.units)
      return [
        { ...one, heading: { name: column.name, label: column.label, ...(column.unit ? { unit: column.unit } : {}) } },
      ];
    // A unit that changes on the way makes a column of its own.
    return groupsOf(one, rows).map(({ heading, rows: own }) => {
      const only = (all: Float64Array): Float64Array => {
        const kept = new Float64Array(all.length).fill(NaN);
        for (const row of own) kept[row] = all[row];
        return kept;
      };
      const { numbers, rejected } = column;
      return { column: { ...column, numbers: only(numbers), rejected: rejected && only(rejected) }, heading };
    });
  });
  return [{ axis, rows, readings }];
}

/** Every time that any strand has, as often as one strand has it. */
function mergedTimes(strands: readonly Strand[]): Float64Array {
  const [{ axis: first, rows: own }] = strands;
  if (strands.length === 1) return new Float64Array(own).map((row, index) => keyOf(first)?.[row] ?? index);
  const once: number[] = [];
  const repeats = new Map<number, number>();
  for (const { axis, rows } of strands) {
    const key = keyOf(axis);
    let run = 0;
    for (const [index, row] of rows.entries()) {
      const time = key?.[row] ?? index;
      run = index > 0 && time === key?.[rows[index - 1]] ? run + 1 : 0;
      if (run === 0) once.push(time);
      else repeats.set(time, Math.max(run, repeats.get(time) ?? 0));
    }
  }
  const distinct = Float64Array.from(once)
    .sort()
    .filter((time, index, all) => time !== all[index - 1]);
  if (repeats.size === 0) return distinct;
  const times: number[] = [];
  for (const time of distinct) for (let count = repeats.get(time) ?? 0; count >= 0; count--) times.push(time);
  return Float64Array.from(times);
}

/** For each row of the table, the strand's row in the file, or -1. */
function sourcesOf({ axis, rows }: Strand, times: Float64Array): Int32Array {
  const key = keyOf(axis);
  const sources = new Int32Array(times.length).fill(-1);
  for (let row = 0, next = 0; row < times.length && next < rows.length; row++) {
    if ((key?.[rows[next]] ?? next) === times[row]) sources[row] = rows[next++];
  }
  return sources;
}

/** Most files are in order already, and their columns are not copied. */
function picker(sources: Int32Array): (numbers: Float64Array) => Float64Array {
  const isInOrder = sources.every((source, row) => source === row);
  return (numbers) => {
    if (isInOrder && numbers.length === sources.length) return numbers;
    const picked = new Float64Array(sources.length);
    for (let row = 0; row < sources.length; row++) picked[row] = sources[row] < 0 ? NaN : numbers[sources[row]];
    return picked;
  };
}

function uniqueName({ name, unit }: Heading, taken: Map<string, number>): string {
  const base = name || `Column ${taken.size + 1}`;
  let unique = taken.has(base) && unit && !taken.has(`${base} ${unit}`) ? `${base} ${unit}` : base;
  while (taken.has(unique)) {
    const count = (taken.get(base) ?? 1) + 1;
    taken.set(base, count);
    unique = `${base} #${count}`;
  }
  taken.set(unique, 1);
  return unique;
}

function repeatWarning({ time, elapsed }: Columns, zone: string): string | undefined {
  const key = time ?? elapsed;
  const repeated = key?.filter((value, row) => value === key[row - 1]) ?? [];
  if (repeated.length === 0) return undefined;
  const first = time ? formatTime(repeated[0], zone, "second") : `${repeated[0]} s`;
  const advice = time && zone === "UTC" ? " If the clocks went back then, set the time zone." : "";
  return `${counted(repeated.length, "row")} with the same time as another, from ${first}. All are kept.${advice}`;
}

export function assemble(blocks: readonly Block[], lines: readonly number[], zone: string, notes: Notes): Columns {
  const strands = blocks.flatMap((block) => strandsOf(block, timedRows(block, lines, notes)));
  const times = strands.length > 0 ? mergedTimes(strands) : new Float64Array();
  checkSize(
    times.length,
    strands.reduce((count, { readings }) => count + readings.length, 0),
  );
  const table: Columns = { rowCount: times.length, columns: [], textColumns: [] };
  const taken = new Map<string, number>();
  for (const strand of strands) {
    const sources = sourcesOf(strand, times);
    const pick = picker(sources);
    const { time, elapsed } = strand.axis;
    if (time) table.time = times;
    if (elapsed && (!time || strands.length === 1)) table.elapsed = time ? pick(elapsed) : times;
    for (const { column, heading, tags } of strand.readings) {
      const name = uniqueName(heading, taken);
      if (column.name === strand.axis.elapsedColumn?.name && !tags) table.elapsedColumn ??= name;
      if (tags || holdsReadings(column)) {
        const values = pick(column.numbers);
        const rejected = column.rejected && { rejected: pick(column.rejected) };
        const earlier = name === heading.name ? undefined : table.columns.find((other) => other.name === heading.name);
        const follows = earlier && earlier.unit !== heading.unit && !overlap(earlier.values, values);
        table.columns.push({
          ...heading,
          ...(follows && { continues: earlier.name }),
          name,
          values,
          ...rejected,
          missing: values.length - countNumbers({ numbers: values }),
        });
      } else
        table.textColumns.push({ name, values: Array.from(sources, (row) => (row < 0 ? "" : labelAt(column, row))) });
    }
  }
  const repeats = repeatWarning(table, zone);
  if (repeats) warn(notes, "repeated-times", repeats);
  return table;
}
