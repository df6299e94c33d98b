// Historians and lab sheets may write "time, value, time, value …": each sensor or batch with times of its own.
import type { RawColumn } from "./column";
import { durationOf, isMostly, isTimeHeading } from "./elapsed";

const wordsIn = ({ name }: RawColumn): number => name.split(" ").length;

function timeColumnsIn(columns: readonly RawColumn[]): RawColumn[] {
  const dates = columns.filter((column) => isMostly("date", column));
  if (dates.length > 0) return dates;
  const first = columns.find(isTimeHeading);
  // "Batch 2 time" goes with "Batch 1 time", but "Settling time" not with "Time".
  const isAlike = (column: RawColumn): boolean =>
    first !== undefined &&
    isTimeHeading(column) &&
    (column.name === first.name ||
      (wordsIn(column) === wordsIn(first) &&
        durationOf(column) === durationOf(first) &&
        !column.numbers.some((value, row, all) => value <= all[row - 1])));
  return columns.filter(isAlike);
}

/** A sensor's name may stand over its times, with none over its values. */
function withSensorName(block: RawColumn[]): RawColumn[] {
  const [time, value, ...rest] = block;
  return value.name === ""
    ? [{ ...time, name: "" }, { ...value, name: time.name, unit: value.unit ?? time.unit }, ...rest]
    : block;
}

export function splitAtTimeColumns(columns: readonly RawColumn[]): RawColumn[][] {
  const times = timeColumnsIn(columns);
  const starts = times.map((column) => columns.indexOf(column));
  if (starts.length < 2) return [[...columns]];
  const size = starts[1] - starts[0];
  const isRegular =
    size > 1 &&
    columns.length === starts.length * size &&
    starts.every((start, index) => start === starts[0] + index * size);
  const blocks = starts.map((start, index) =>
    isRegular
      ? columns.slice(index * size, (index + 1) * size)
      : columns.slice(index > 0 ? start : 0, starts[index + 1]),
  );
  const isRepeated = times.every(({ name }) => name === times[0].name) && blocks.every((block) => block.length > 1);
  if (!isRegular && !isRepeated) return [[...columns]];
  return starts[0] === 0 ? blocks.map(withSensorName) : blocks;
}
