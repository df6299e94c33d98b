// What the checks find in a reactor's readings. Each text is shown beside the total, and says what to do.
import { QUANTITIES, type Quantity } from "../measures/quantity";
import { OTHER_UNITS } from "../measures/usual-ranges";
import type { Flag } from "./sample";

const FINDINGS = {
  "room-air":
    "The off-gas analyser read room air while the tank was aerated. Those readings are kept out. Check the sample pump, the line, its water trap and the hood.",
  "zero-check":
    "An N2O signal dropped to zero as in a zero check. Those readings are kept out. If none was due, check the instrument.",
  "span-check":
    "An N2O signal jumped to a flat level as on span gas or a standard. Those readings are kept out. If no check was due, check the instrument and its gas valves.",
  "no-n2o":
    "Off-gas N2O fell to that of room air, though the off-gas oxygen shows that the sample is the tank's. It counts as measured. Check the N2O cell and its own sample line.",
  "drift-corrected":
    "N2O readings are corrected for the drift that the analyser's zero and span checks show. Recalibrate the analyser.",
  "span-changed":
    "The span check changed too much to be drift, so a new gas bottle is assumed. Check it, and enter its concentration under Span gas.",
  drift:
    "N2O has moved steadily for days while air, oxygen and load have not. The instrument may be drifting: check it against span gas or a standard.",
  "probe-step":
    "Dissolved N2O stepped to a new level, as after a cap change or a recalibration. If so, the readings before it had drifted: rescale them with a correction.",
  "valve-stuck":
    "The shared analyser has stayed on this reactor far longer than before. Check the valve and its channel tag.",
} as const;

export type ReadingWarning = keyof typeof FINDINGS | `unit-${string}`;

/** `likelyUnit` is one in which the same numbers would be usual. */
export const unitCode = (quantity: Quantity, isHigh: boolean, likelyUnit = ""): ReadingWarning =>
  `unit-${`${quantity} ${isHigh ? "high" : "low"} ${likelyUnit}`
    .replace("µ", "u")
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .filter(Boolean)
    .join("-")}`;

const unitTexts = (Object.keys(QUANTITIES) as Quantity[]).flatMap((quantity) =>
  [undefined, ...(OTHER_UNITS[quantity] ?? [])].flatMap((unit) =>
    [true, false].map((isHigh) => {
      const finding = `${QUANTITIES[quantity].label} is too ${isHigh ? "high" : "low"} to be believed in its stated unit.`;
      const advice = unit ? `It may be in ${unit}. If so, correct its unit.` : "Check its unit and the sensor.";
      return [unitCode(quantity, isHigh, unit), `${finding} ${advice}`];
    }),
  ),
);

export const READING_WARNINGS: Record<ReadingWarning, string> = {
  ...FINDINGS,
  ...(Object.fromEntries(unitTexts) as Record<`unit-${string}`, string>),
};

export type AnalyserFlag = Extract<Flag, ReadingWarning>;

export const isAnalyserFlag = (flag: unknown): flag is AnalyserFlag =>
  flag === "room-air" || flag === "zero-check" || flag === "span-check";

/** What to check while a sensor is in this state. */
export const ADVICE: Partial<Record<Flag, string>> = {
  "room-air": FINDINGS["room-air"],
  "zero-check": FINDINGS["zero-check"],
  "span-check": FINDINGS["span-check"],
  stale: "Nothing has come from it. Check the sensor, its gateway and the network.",
  stuck: "It repeats one value. Check the sensor and its transmitter.",
  spike: "It jumped further than the process can. Check the wiring if that recurs.",
  "out-of-range": "It reads an impossible value. Check its unit, and the transmitter for an error code.",
  unreadable: "It sends no number, or marks it as bad. Check the sensor's status at the gateway.",
  future: "Its readings are dated in the future. Check the sender's clock and the time zone.",
};
