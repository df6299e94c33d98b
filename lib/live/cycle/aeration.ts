import type { Warning } from "../../base/warning";
import { warning } from "../../calibration/warning-codes";
import type { Experiment } from "../../reactor/experiment";
import type { Tank } from "../../reactor/tank";
import { isMixed, type Row } from "./recorder";
import { type Timeline, UnusableCycle } from "./timeline";

/** mg/L. Probes seldom reach zero, and holding an unaerated tank at their offset would feed it oxygen from nowhere. */
const OXYGEN_OFFSET = 0.15;
/** The air counts as on above this part of the most air flow or, with no air flow meter, above this many mg/L. */
const ON_ABOVE = { airFlow: 0.02, oxygen: 0.3 };

export function isAerated(row: Row, tank: Tank): boolean {
  const { airFlow, S_O2 = 0 } = row.values;
  if (airFlow === undefined) return isMixed(row) && S_O2 > ON_ABOVE.oxygen;
  return airFlow > ON_ABOVE.airFlow * tank.maxAirFlow;
}

/** The air of a measured cycle. With `follow`, the model is held to the measured oxygen where it can be. */
export function aerationOf(
  timeline: Timeline,
  tank: Tank,
  follow: boolean,
  warnings: Warning[],
): Pick<Experiment, "aeration" | "hold"> {
  const geometry = { area: tank.area, kLaFactor: tank.kLaFactor, surfaceKLa: tank.surfaceKLa };
  const airFlow = timeline.series(({ values }) => values.airFlow && Math.max(0, values.airFlow));
  const oxygen = timeline.series((row) => {
    const { S_O2 } = row.values;
    // Early in a reaction the sludge takes up oxygen as fast as it comes, so a low reading there may be real.
    const mayBeReal = airFlow ? isAerated(row, tank) : row.phase === "react";
    return S_O2 && (S_O2 > (mayBeReal ? 0 : OXYGEN_OFFSET) ? S_O2 : 0);
  });
  if (airFlow) {
    if (!oxygen) {
      warnings.push(
        warning(
          "no-oxygen",
          "There is no oxygen reading, so oxygen rests on the air flow and the reactor node's kLa factor.",
        ),
      );
    }
    return { aeration: { ...geometry, airFlow }, ...(oxygen && follow && { hold: { S_O2: oxygen } }) };
  }
  if (!oxygen) throw new UnusableCycle("it has neither air flow nor dissolved oxygen");
  if (!follow) throw new UnusableCycle("it has no air flow to predict oxygen from");
  warnings.push(
    warning("assumed-air", "There is no air flow reading, so stripping assumes the reactor node's most air flow."),
  );
  const values = timeline.rows.map((row) => (isAerated(row, tank) ? tank.maxAirFlow : 0));
  return { aeration: { ...geometry, airFlow: { time: timeline.minutes, values } }, hold: { S_O2: oxygen } };
}
