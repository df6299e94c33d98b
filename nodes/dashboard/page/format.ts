import { DAY, formatTime, HOUR, MINUTE } from "../../../lib/measures/time-zone";
import type { Interval } from "../../../lib/signals/sample";

const WHOLE = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });
const SMALL = new Intl.NumberFormat("en", { maximumSignificantDigits: 3 });
const LEAST = 1e-4;

/** Never with an exponent. Thousands are set apart by a space, which no country takes for a decimal sign. */
export function number(value: number | null | undefined): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return "–";
  if (Math.abs(value) < LEAST) return value > 1e-12 ? `< ${LEAST}` : "0";
  return (Math.abs(value) >= 100 ? WHOLE : SMALL).format(value).replaceAll(",", "\u202f");
}

export const bounds = ({ lower, upper }: Omit<Interval, "value">, by = 1): string =>
  `${number(lower * by)} to ${number(upper * by)}`;

/** Rounded down, so that 100 % means all. */
export function percent(share: number): string {
  const tenths = Math.floor(1000 * share + 1e-6) / 10;
  return `${tenths === 0 && share > 0 ? "< 0.1" : tenths}\u00a0%`;
}

export function stepName(step: number): string {
  if (step >= HOUR) return step === DAY ? "Daily" : "Hourly";
  return `${step / MINUTE}-minute`;
}

/** As a datetime-local field has it. */
export const fieldTime = (time: number, zone: string): string => formatTime(time, zone).replace(" ", "T");
