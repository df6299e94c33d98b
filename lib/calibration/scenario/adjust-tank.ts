import { check } from "../../base/check";
import { InputError } from "../../base/errors";
import { sum } from "../../numerics/summary";
import { cycleMinutes, type Tank, type TankPhase, tankSchema } from "../../reactor/tank";

const MOST_FEED_STEPS = 10;
/** The draw must leave this part of the depth to the settled sludge. Assumed. */
const LEAST_DEPTH_LEFT = 0.4;

const LENGTHS = {
  fillMinutes: ({ phase }: TankPhase) => phase === "fill",
  anoxicMinutes: ({ phase, oxygenSetPoint }: TankPhase) => phase === "react" && oxygenSetPoint === undefined,
  aeratedMinutes: ({ phase, oxygenSetPoint }: TankPhase) => phase === "react" && oxygenSetPoint !== undefined,
  settleMinutes: ({ phase }: TankPhase) => phase === "settle",
};
type Length = keyof typeof LENGTHS;

export function minutesOf(phases: readonly TankPhase[], length: Length): number {
  return sum(phases.filter(LENGTHS[length]).map(({ minutes }) => minutes));
}

/** Stretches the phases of one kind alike, so that together they last `minutes`. */
function withLength(phases: TankPhase[], length: Length, minutes: number): TankPhase[] {
  const now = minutesOf(phases, length);
  if (minutes < 0) throw new InputError(length, "must not be negative");
  if (minutes === 0) return phases.filter((phase) => !LENGTHS[length](phase));
  if (now > 0)
    return phases.map((one) => (LENGTHS[length](one) ? { ...one, minutes: (one.minutes * minutes) / now } : one));
  if (length !== "anoxicMinutes") throw new InputError(length, "the reactor has no such phase to stretch");
  const fills = phases.filter(LENGTHS.fillMinutes).length;
  return phases.flatMap((one) => (one.phase === "fill" ? [one, { phase: "react", minutes: minutes / fills }] : [one]));
}

/** Regroups the feeding and reacting into `steps` equal rounds of fill, unaerated reaction and aerated reaction. */
function withFeedSteps(phases: TankPhase[], steps: number): TankPhase[] {
  if (!Number.isInteger(steps) || steps < 1 || steps > MOST_FEED_STEPS) {
    throw new InputError("feedSteps", `must be a whole number from 1 to ${MOST_FEED_STEPS}, not ${steps}`);
  }
  if (phases.filter(LENGTHS.fillMinutes).length === steps) return phases;
  const kinds = ["fillMinutes", "anoxicMinutes", "aeratedMinutes"] as const;
  const round = kinds.flatMap((kind) => {
    const [longest] = phases.filter(LENGTHS[kind]).sort((a, b) => b.minutes - a.minutes);
    return longest ? [{ ...longest, minutes: minutesOf(phases, kind) / steps }] : [];
  });
  const rest = phases.filter((phase) => !kinds.some((kind) => LENGTHS[kind](phase)));
  return [...Array.from({ length: steps }, () => round).flat(), ...rest];
}

/** The plant with some settings changed. It treats the same water per day, so a longer cycle draws the tank lower. */
export function adjustTank(tank: Tank, settings: Record<string, number>): Tank {
  const { oxygenSetPoint, feedSteps, ...others } = settings;
  const adjusted = { ...tank, oxygenSetPoint: oxygenSetPoint ?? tank.oxygenSetPoint };
  for (const name of ["sludgeAge", "temperature", "pH"] as const) adjusted[name] = others[name] ?? tank[name];
  if (tank.kind === "continuous") {
    const phased = ["feedSteps", ...Object.keys(LENGTHS)].find((name) => name in settings);
    if (phased) throw new InputError(phased, "applies only to an SBR");
    return check(tankSchema, adjusted, "reactor");
  }

  for (const length of Object.keys(LENGTHS) as Length[]) {
    if (length in settings) adjusted.phases = withLength(adjusted.phases, length, settings[length]);
  }
  if (feedSteps !== undefined) adjusted.phases = withFeedSteps(adjusted.phases, feedSteps);
  if (oxygenSetPoint !== undefined) {
    adjusted.phases = adjusted.phases.map((one) =>
      one.oxygenSetPoint === undefined ? one : { ...one, oxygenSetPoint },
    );
  }
  const exchange = ((tank.maxLevel - tank.minLevel) * cycleMinutes(adjusted)) / cycleMinutes(tank);
  adjusted.minLevel = tank.maxLevel - exchange;
  if (adjusted.minLevel < Math.min(tank.minLevel, LEAST_DEPTH_LEFT * tank.maxLevel) - 1e-9) {
    throw new InputError(
      "",
      "a cycle this long would have to draw the tank down into its sludge to treat the same flow",
    );
  }
  return check(tankSchema, adjusted, "reactor");
}
