import { HOUR, MINUTE } from "../measures/time-zone";
import type { Tank } from "../reactor/tank";
import type { Sample } from "./sample";

export interface ReactorKind {
  kind: Tank["kind"];
  /** What it was told by. With "assumed" the data do not show it. */
  basis: "phase" | "level" | "rests" | "assumed";
  /** A sentence that says which kind was taken, and why. */
  text: string;
}

/** Running sums over one reactor's samples, in hours. Plain JSON. */
export interface KindEvidence {
  time?: number;
  /** In a settle or draw phase. */
  drawing: number;
  /** `swing` sums the level's distance from its running mean, as a part of that mean. */
  level: { hours: number; swing: number; mean?: number };
  /** Time with a reading of feed or aeration, that of it in rests with neither, and the rest under way. */
  rests: { hours: number; resting: number; current: number; seenFeed: boolean; seenAir: boolean };
}

const LONGEST_STEP = 65 * MINUTE;
/** Longer than most cycles. */
const LEAST_HOURS = 8;
const LEVEL_MEMORY_HOURS = 6;
/** Assumed: an SBR that exchanges a tenth of its volume swings by more, and the water behind a weir by less. */
const LEAST_SWING = 0.015;
/** Assumed: settling and drawing take at least this long, and this part of a cycle. */
const REST = { hours: 0.6, share: 0.1 };
/** mg/L. Probes in a still tank read up to about this. */
export const AERATED_ABOVE = 0.3;
/** m³/h. Meters read up to about this on a shut line. */
const NO_FLOW = 5;

export const startKindEvidence = (): KindEvidence => ({
  drawing: 0,
  level: { hours: 0, swing: 0 },
  rests: { hours: 0, resting: 0, current: 0, seenFeed: false, seenAir: false },
});

export function addKindEvidence(evidence: KindEvidence, { time, values, phase }: Sample): void {
  const elapsed = time - (evidence.time ?? time);
  const hours = elapsed > 0 && elapsed <= LONGEST_STEP ? elapsed / HOUR : 0;
  const { level, rests } = evidence;
  evidence.time = time;
  if (phase === "settle" || phase === "draw") evidence.drawing += hours;
  if (values.level !== undefined && values.level > 0) {
    level.mean ??= values.level;
    level.mean -= Math.expm1(-hours / LEVEL_MEMORY_HOURS) * (values.level - level.mean);
    level.swing += hours * Math.min(1, Math.abs(values.level / level.mean - 1));
    level.hours += hours;
  }
  const { inflow, airFlow, S_O2 } = values;
  if (inflow === undefined && airFlow === undefined && S_O2 === undefined) return;
  const aerated = airFlow === undefined ? (S_O2 ?? 0) > AERATED_ABOVE : airFlow > NO_FLOW;
  rests.seenFeed ||= inflow !== undefined;
  rests.seenAir ||= airFlow !== undefined || S_O2 !== undefined;
  rests.hours += hours;
  if (hours > 0 && !aerated && (inflow ?? 0) <= NO_FLOW) {
    rests.current += hours;
    return;
  }
  if (rests.current >= REST.hours) rests.resting += rests.current;
  rests.current = 0;
}

const taken = (kind: Tank["kind"], basis: ReactorKind["basis"], why: string): ReactorKind => ({
  kind,
  basis,
  text: `It is taken to be ${kind === "sbr" ? "an SBR" : "a continuous lane"}, because ${why}.`,
});

const KINDS = {
  swinging: taken("sbr", "level", "its level rises and falls"),
  steady: taken("continuous", "level", "its level is steady"),
  drawing: taken("sbr", "phase", "its phase signal shows settling and drawing"),
  resting: taken("sbr", "rests", "it often rests with neither feed nor air"),
  restless: taken("continuous", "rests", "it hardly ever rests long enough to settle"),
  unknown: taken("sbr", "assumed", "its level, feed and aeration do not show which kind it is"),
};

export function kindFrom({ drawing, level, rests }: KindEvidence): ReactorKind {
  // The level comes first, since the cycle node may have guessed the phases.
  if (level.hours >= LEAST_HOURS) return level.swing > LEAST_SWING * level.hours ? KINDS.swinging : KINDS.steady;
  if (drawing > 0) return KINDS.drawing;
  if (rests.hours < LEAST_HOURS) return KINDS.unknown;
  if (rests.resting + rests.current < REST.share * rests.hours) return KINDS.restless;
  // A lane may be aerated, or fed, by turns. Only an SBR stops both.
  return rests.seenFeed && rests.seenAir ? KINDS.resting : KINDS.unknown;
}

/** Tells an SBR from a continuous lane by one reactor's samples, oldest first. */
export function reactorKindOf(samples: Iterable<Sample>): ReactorKind {
  const evidence = startKindEvidence();
  for (const sample of samples) addKindEvidence(evidence, sample);
  return kindFrom(evidence);
}
