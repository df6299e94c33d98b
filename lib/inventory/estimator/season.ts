// A back-test sees only the seasons that were measured. For the others an error is assumed, on top of the one it found.
import { SEASON } from "./constants";

/** By cell: the standard deviation of an error in the logarithm, which all cells share. `hours` are those measured. */
export function seasonalErrors(reactors: number, hours: Float64Array): Float64Array {
  const distances = new Float64Array(hours.length / reactors).fill(Infinity);
  hours.forEach((length, cell) => length > 0 && (distances[Math.floor(cell / reactors)] = 0));
  for (let day = 1; day < distances.length; day++) distances[day] = Math.min(distances[day], distances[day - 1] + 1);
  for (let day = distances.length - 2; day >= 0; day--)
    distances[day] = Math.min(distances[day], distances[day + 1] + 1);
  const { from, to, deviation } = SEASON;
  return hours.map(
    (_, cell) => deviation * Math.max(0, Math.min(1, (distances[Math.floor(cell / reactors)] - from) / (to - from))),
  );
}
