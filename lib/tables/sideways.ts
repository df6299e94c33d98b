// Laboratory sheets often run sideways: a row per quantity, and a column per time.
import { splitUnit } from "../measures/names";
import { isValue, kindOf, widthOf } from "./cells";
import { isTimeHeading } from "./elapsed";
import { checkSize, type Grid, type Notes, type Row } from "./table";

const MOST_QUANTITIES = 200;

function isTimeRow({ cells }: Row): boolean {
  const kinds = cells.slice(1, widthOf(cells)).map(kindOf);
  const isTimes = kinds.every(isValue) && isTimeHeading(splitUnit(String(cells[0])));
  return kinds.length > 1 && !isValue(kindOf(cells[0])) && (isTimes || kinds.every((kind) => kind === "date"));
}

/** The grid turned upright, if it runs sideways. Its line numbers are then those of the columns. */
export function upright(grid: Grid, notes: Notes): Grid {
  const { head } = grid;
  const top = head.length > MOST_QUANTITIES || !grid.isShort ? -1 : head.findIndex(isTimeRow);
  const rows = head.slice(top);
  const isQuantity = ({ cells }: Row): boolean =>
    kindOf(cells[0]) === "text" &&
    cells.slice(1).every((cell) => kindOf(cell) !== "text" || /^[<>]/.test(String(cell)));
  if (top < 0 || rows.length < 2 || !rows.slice(1).every(isQuantity)) return grid;
  // "Min" and "Max" below a table are its statistics.
  const isData = ({ cells }: Row): boolean =>
    isValue(kindOf(cells[0])) && cells.slice(1).some((cell) => isValue(kindOf(cell)));
  if (head.slice(0, top).some(isData)) return grid;
  const width = Math.max(...rows.map(({ cells }) => widthOf(cells)));
  checkSize(0, width);
  notes.summary.push("The table runs sideways, so each row was read as a column.");
  const turned = Array.from({ length: width }, (_, column) => ({
    line: column + 1,
    cells: rows.map(({ cells }) => cells[column] ?? ""),
  }));
  return { separator: grid.separator, head: turned, isShort: true, each: (visit) => turned.forEach(visit) };
}
