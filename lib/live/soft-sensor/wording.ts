import { QUANTITIES } from "../../measures/quantity";
import { DAY } from "../../measures/time-zone";
import type { LiveEstimate, Sample } from "../../signals/sample";
import { AERATED_ABOVE } from "../../signals/reactor-kind";
import type { Setup } from "./setup";
import type { FilterState } from "./state";

/** The numbers of an estimate, and what they rest on. */
export interface Situation {
  numbers: Required<Pick<LiveEstimate, "emission" | "dissolvedN2O">> &
    Pick<LiveEstimate, "nitrite" | "shares" | "forecast">;
  learnedUpTo?: number;
  starting: boolean;
  /** The tank is far from the conditions in which N2O was read. */
  isStrange: boolean;
  /** The labels of the sensors that are out. */
  out: string[];
  airIsInferred: boolean;
}

interface Context {
  state: FilterState;
  setup: Setup;
  sample: Sample;
  measuredEmission?: number;
  unusedLab: NonNullable<Sample["lab"]>;
}

const OLD_READING_DAYS = 14;
const short = (value: number): string => (value < 1e-6 ? "0" : String(Number(value.toPrecision(2))));

function standingWarnings({ state: { sensors }, setup: { tankIsDefault, tank, kinetics }, sample }: Context): string[] {
  const warnings: string[] = [];
  if (tankIsDefault) {
    warnings.push(`No reactor is chosen, so the tank is taken to be ${tank.area} m² with municipal sludge and feed.`);
  }
  if ((sample.values.level ?? 0) > 2 * tank.maxLevel) {
    warnings.push(
      `The level is over twice the reactor's full level of ${tank.maxLevel} m. Check its settings and the unit.`,
    );
  }
  if (!sensors.S_NO2 && kinetics.indexOf("X_NOB") < 0) {
    warnings.push("There is no nitrite sensor, and the model has no nitrite oxidisers, so its nitrite may be far off.");
  }
  if (sample.values.offGasN2O !== undefined && !sensors.airFlow) {
    warnings.push("Off-gas N2O is not used, because there is no air flow to go with it.");
  }
  return warnings;
}

function doubtsOf({ learnedUpTo, out, airIsInferred, isStrange }: Situation, { sample }: Context): string[] {
  const doubts: string[] = [];
  if (out.length > 0) doubts.push(`The interval is wider while these sensors are out: ${out.join(", ")}.`);
  if (isStrange)
    doubts.push("The tank is outside the conditions in which N2O was read, so the estimate may be too low.");
  if (airIsInferred) {
    doubts.push(
      `The air flow is worked out from the oxygen uptake. Aeration at under ${AERATED_ABOVE} mg/L of oxygen is missed.`,
    );
  }
  if (sample.time - (learnedUpTo ?? Infinity) > OLD_READING_DAYS * DAY) {
    doubts.push(`The last N2O reading is over ${OLD_READING_DAYS} days old.`);
  }
  return doubts;
}

function summaryOf({ numbers: { emission }, starting, learnedUpTo }: Situation, { setup, sample }: Context): string[] {
  const summary = [
    `${sample.reactor}${sample.simulated ? " (simulated)" : ""}: ${short(emission.value)} kgN/h of N2O ` +
      `(95 % interval ${short(emission.lower)} to ${short(emission.upper)}).`,
  ];
  if (starting) summary.push("The filter has only just started, and does not know what N2O was in the water before.");
  if (setup.settings.learnedCorrection && learnedUpTo !== undefined) {
    summary.push("It includes the learned correction. Pathway shares come from the model alone.");
  }
  if (setup.version !== undefined) summary.push(`It uses parameter set ${setup.version}.`);
  return summary;
}

/** The message for one sample. A text in place of the situation says why there is no estimate. */
export function describe(situation: Situation | string, context: Context): LiveEstimate {
  const { state, setup, sample, measuredEmission, unusedLab } = context;
  const learnedUpTo = typeof situation === "string" ? state.learning.readAt : situation.learnedUpTo;
  const basis = learnedUpTo === undefined ? "literature" : "measured";
  const common = { kind: "live-estimate", sample, measuredEmission, basis, learnedUpTo } as const;
  const warnings = standingWarnings(context);
  for (const { quantity } of unusedLab) {
    const { label } = QUANTITIES[quantity];
    warnings.push(`A late laboratory value (${label}) was not used: only nitrite from the last 3 days can be.`);
  }
  if (typeof situation === "string") {
    const summary = [`${sample.reactor}: no estimate.`];
    return { ...common, health: "no-estimate", summary, warnings: [`No estimate. ${situation}`, ...warnings] };
  }
  if (basis === "literature") {
    const values = setup.version ? "the model's parameters" : "literature values";
    warnings.unshift(`It has learned from no N2O reading, so it rests on ${values} and may be off tenfold or more.`);
  }
  const doubts = doubtsOf(situation, context);
  return {
    ...common,
    ...situation.numbers,
    health: situation.starting ? "starting" : doubts.length > 0 ? "degraded" : "good",
    summary: summaryOf(situation, context),
    warnings: [...doubts, ...warnings],
  };
}
