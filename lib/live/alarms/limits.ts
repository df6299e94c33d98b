// Limits on a value, as observations.
import { digestOf } from "../../base/json";
import { figure, withUnit } from "../../base/words";
import { MINUTE } from "../../measures/time-zone";
import type { Observation } from "./alarms";
import { WATCHED, type Watched } from "./watched";

export interface Limit {
  name: string;
  watch: Watched;
  /** Empty for each. */
  reactor: string;
  side: "above" | "below";
  limit: number;
  /** How far back past the limit the value must come to clear the alarm. */
  hysteresis: number;
  /** Minutes. */
  delay: number;
}

/** Begins the keys of a limit's alarms. A limit that is only renamed or retimed keeps them. */
export const prefixOf = ({ watch, reactor, side, limit }: Limit): string =>
  `limit ${digestOf([watch, reactor, side, limit]).slice(0, 8)} `;

/** `value` is undefined in a gap. */
export function againstLimit(rule: Limit, reactor: string, value: number | undefined, time: number): Observation {
  const { label, unit } = WATCHED[rule.watch];
  const excess = ((value ?? NaN) - rule.limit) * (rule.side === "above" ? 1 : -1);
  const [seen, limit] = [value ?? NaN, rule.limit].map((one) => withUnit(figure(one, 4), unit));
  return {
    key: prefixOf(rule) + reactor,
    title: rule.name || `${label} ${rule.side} ${limit}`,
    reactor,
    verdict: excess > 0 ? "bad" : excess <= -rule.hysteresis ? "good" : "unclear",
    text: `${label} is ${seen}, ${rule.side} the limit of ${limit}.`,
    time,
    delay: rule.delay * MINUTE,
  };
}
