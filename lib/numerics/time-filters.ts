// Filters for series with uneven times. `time` ascends, and lengths are in its unit.

/** The exponentially weighted mean of the values before each one, or of those after it. */
export function exponentialMean(time: Float64Array, values: Float64Array, length: number, ahead = false): Float64Array {
  const means = new Float64Array(values.length);
  const move = ahead ? -1 : 1;
  let row = ahead ? values.length - 1 : 0;
  let [mean, lastWait, share] = [values[row], NaN, 0];
  for (let done = 0; done < values.length; done++, row += move) {
    means[row] = mean;
    const wait = Math.abs(time[row + move] - time[row]);
    if (wait !== lastWait) [lastWait, share] = [wait, -Math.expm1(-wait / length)];
    mean += share * (values[row] - mean);
  }
  return means;
}

/** The mean of the values within half of `length` either way. NaN is passed over. */
export function centredMean(time: Float64Array, values: Float64Array, length: number): Float64Array {
  const means = new Float64Array(values.length);
  let [from, to, sum, count] = [0, 0, 0, 0];
  for (let row = 0; row < values.length; row++) {
    for (; to < values.length && time[to] <= time[row] + length / 2; to++) {
      if (Number.isNaN(values[to])) continue;
      sum += values[to];
      count++;
    }
    for (; time[from] < time[row] - length / 2; from++) {
      if (Number.isNaN(values[from])) continue;
      sum -= values[from];
      count--;
    }
    // Rounded, or a run of equal values would differ by what earlier ones left in the sum.
    means[row] = count > 0 ? Math.round((1e9 * sum) / count) / 1e9 : NaN;
  }
  return means;
}

/** Linear interpolation at ascending times. The end values hold outside the range. */
export function interpolated(time: ArrayLike<number>, values: ArrayLike<number>, at: Float64Array): Float64Array {
  const result = new Float64Array(at.length);
  for (let row = 0, next = 0; row < at.length; row++) {
    while (next < time.length && time[next] < at[row]) next++;
    if (next === 0 || next === time.length) result[row] = values[Math.max(0, next - 1)];
    else {
      const share = (time[next] - at[row]) / (time[next] - time[next - 1]);
      result[row] = values[next] + share * (values[next - 1] - values[next]);
    }
  }
  return result;
}

/** With each NaN replaced by interpolation between the values around it. */
export function withoutGaps(time: Float64Array, values: Float64Array): Float64Array {
  if (!values.some(Number.isNaN)) return values;
  const isKnown = (_: number, row: number): boolean => !Number.isNaN(values[row]);
  return interpolated(time.filter(isKnown), values.filter(isKnown), time);
}
