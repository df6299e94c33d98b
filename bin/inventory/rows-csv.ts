import type { ReactorRows } from "../../lib/inventory/files";
import { coveringRows } from "../../lib/inventory/files/overlap";
import type { FileRows } from "../../lib/inventory/files/plant-data";
import { toCsv } from "../../lib/report/csv";

const cell = (value = NaN): string => (Number.isFinite(value) ? String(Number(value.toPrecision(7))) : "");

/** For each of a file's rows, the reactor's row. Rows that share a time keep their order. */
function rowsAt(own: Float64Array, times: Float64Array): Int32Array {
  const taken = new Map<number, number>();
  return coveringRows(own, times).map((last, place) => {
    if (last < 0 || own[last - 1] !== times[place]) return last;
    const row = Math.min(last, taken.get(last) ?? own.indexOf(times[place]));
    taken.set(last, row + 1);
    return row;
  });
}

/** A row for each of the file's rows, in kgN/h. A file of several reactors has them one after another. */
export function rowsCsv(file: FileRows, reactors: readonly ReactorRows[]): string {
  const hasLive = reactors.some(({ live }) => live);
  const isShared = file.reactors.length > 1;
  const lines = [
    ["time,measured,estimate,lower,upper", ...(hasLive ? ["live"] : []), ...(isShared ? ["reactor"] : [])].join(","),
  ];
  for (const { index, time: times } of file.reactors) {
    const { name, time, measured, estimate, lower, upper, live } = reactors[index];
    const columns = [measured, estimate, lower, upper, ...(live ? [live] : [])];
    const label = isShared ? `,${toCsv([[name]]).trimEnd()}` : "";
    rowsAt(time, times).forEach((row, place) => {
      const stamp = Number.isNaN(times[place]) ? "" : new Date(times[place]).toISOString().replace(".000Z", "Z");
      lines.push(`${stamp},${columns.map((column) => cell(column[row])).join(",")}${label}`);
    });
  }
  return `${lines.join("\n")}\n`;
}
