import { warningFields, type Warning } from "../../base/warning";
import { QUANTITIES } from "../../measures/quantity";
import { DAY } from "../../measures/time-zone";
import { DEFAULT_TANK } from "../../reactor/tank";
import type { LiveEstimate, Sample } from "../../signals/sample";
import { kindFrom } from "../../signals/reactor-kind";
import { LONGEST_GAP } from "../cycle/phase-detector";
import type { Pooled } from "./plant-learning";
import type { Sensor } from "./sensors";
import type { Setup } from "./setup";
import { isTankUnconfirmed, type FilterState } from "./state";
import { INFERRED_AIR } from "./tuned";

/** The numbers of an estimate, and what they rest on. */
export interface Situation {
  numbers: Required<Pick<LiveEstimate, "emission" | "dissolvedN2O">> &
    Pick<LiveEstimate, "nitrite" | "shares" | "forecast">;
  /** Of the reactor's own last N2O reading. */
  readAt?: number;
  pooled?: Pooled;
  starting: boolean;
  /** The tank is far from the conditions in which N2O was read. */
  isNovel: boolean;
  /** The labels of the sensors that are out. */
  out: string[];
  /** "tested" where there is no meter, and readings of the gas have set the scale. */
  air: "read" | "inferred" | "tested";
  missingForShares: Sensor[];
}

interface Context {
  state: FilterState;
  setup: Setup;
  sample: Sample;
  measuredEmission?: number;
  /** What holds for this sample alone. */
  notices: Warning[];
  unusedLab: NonNullable<Sample["lab"]>;
}

const OLD_READING_DAYS = 14;
const short = (value: number): string => (value < 1e-6 ? "0" : String(Number(value.toPrecision(2))));

const when = (applies: boolean, code: string, text: string): Warning[] => (applies ? [{ code, text }] : []);

function assumedTankText({ state: { assumed, learning, run }, setup: { tank } }: Context): string {
  const isSized = tank.area !== DEFAULT_TANK.area && (learning.readAt !== undefined || run?.pooled);
  const size = isSized ? "of a usual size for its flow," : `${DEFAULT_TANK.area} m²`;
  const kind = assumed ? kindFrom(assumed.evidence).text : "It is taken to be an SBR.";
  return `No reactor is chosen, so the tank is taken to be ${size} with municipal sludge and feed. ${kind}`;
}

function standingWarnings(context: Context): Warning[] {
  const { state, setup, sample, unusedLab } = context;
  const { tankIsDefault, tank, kinetics } = setup;
  return [
    ...when(tankIsDefault, "assumed-tank", tankIsDefault ? assumedTankText(context) : ""),
    ...when(
      (sample.values.level ?? 0) > 2 * tank.maxLevel,
      "level-too-high",
      `The level is over twice the reactor's full level of ${tank.maxLevel} m. Check its settings and the unit.`,
    ),
    ...when(
      !state.sensors.S_NO2 && kinetics.indexOf("X_NOB") < 0,
      "no-nitrite-oxidisers",
      "There is no nitrite sensor, and the model has no nitrite oxidisers, so its nitrite may be far off.",
    ),
    ...when(
      sample.values.offGasN2O !== undefined && !state.sensors.airFlow,
      "off-gas-unused",
      "Off-gas N2O is not used, because there is no air flow to go with it.",
    ),
    ...unusedLab.map(({ quantity }) => ({
      code: "lab-value-unused",
      text: `A late laboratory value (${QUANTITIES[quantity].label}) was not used: only nitrite from the last 3 days can be.`,
    })),
  ];
}

/** Each of these makes the health "degraded". */
function degradingWarnings({ readAt, pooled, out, air, isNovel }: Situation, { state, sample }: Context): Warning[] {
  const age = sample.time - (readAt ?? pooled?.readAt ?? sample.time);
  return [
    ...when(out.length > 0, "sensors-out", `The interval is wider while these sensors are out: ${out.join(", ")}.`),
    ...when(
      isNovel,
      "novel-conditions",
      "The tank is outside the conditions in which N2O was read, so the estimate may be too low.",
    ),
    ...when(
      air === "inferred",
      "air-inferred",
      `The air flow is worked out from the oxygen. Aeration at under ${INFERRED_AIR.off} mg/L of oxygen is missed.`,
    ),
    ...when(
      readAt === undefined && pooled !== undefined,
      "never-measured",
      "N2O was never read on this reactor, so the estimate rests on its neighbours. It is off if they are run differently.",
    ),
    ...when(age > OLD_READING_DAYS * DAY, "old-reading", `The last N2O reading is over ${OLD_READING_DAYS} days old.`),
    ...when(
      age < -LONGEST_GAP,
      "later-reading",
      "The last N2O reading is dated after this sample, and may not hold for its time.",
    ),
    ...when(
      isTankUnconfirmed(state),
      "tank-changed",
      "The tank's settings have changed, which may shift the estimate. The interval is wider until N2O has been read for some hours.",
    ),
  ];
}

function summaryOf(situation: Situation, { setup, sample }: Context): string[] {
  const { numbers, starting, readAt, pooled, air, missingForShares } = situation;
  const { emission } = numbers;
  const summary = [
    `${sample.reactor}${sample.simulated ? " (simulated)" : ""}: ${short(emission.value)} kgN/h of N2O ` +
      `(95 % interval ${short(emission.lower)} to ${short(emission.upper)}).`,
  ];
  if (starting) summary.push("The filter has only just started, and does not know what N2O was in the water before.");
  if (setup.settings.learnedCorrection && (readAt !== undefined || pooled)) {
    summary.push(
      `It includes the learned correction.${numbers.shares ? " Pathway shares come from the model alone." : ""}`,
    );
  }
  if (pooled) summary.push(`It also learns from the plant's other reactors, most lately ${pooled.neighbour}.`);
  if (air === "tested") summary.push("There is no air flow signal, so the oxygen tells when the air is on.");
  if (missingForShares.length > 0) {
    const labels = missingForShares.map((sensor) => QUANTITIES[sensor].label.toLowerCase()).join(", ");
    summary.push(`It gives no pathway shares, since it cannot tell the pathways apart without: ${labels}.`);
  }
  if (setup.version !== undefined) summary.push(`It uses parameter set ${setup.version}.`);
  return summary;
}

/** The message for one sample. A text in place of the situation says why there is no estimate. */
export function describe(situation: Situation | string, context: Context): LiveEstimate {
  const { state, setup, sample, measuredEmission, notices } = context;
  const learnedUpTo =
    typeof situation === "string" ? state.learning.readAt : (situation.readAt ?? situation.pooled?.readAt);
  const basis = learnedUpTo === undefined ? "literature" : "measured";
  const common = { kind: "live-estimate", sample, measuredEmission, basis, learnedUpTo } as const;
  const standing = standingWarnings(context);
  if (typeof situation === "string") {
    const why = { code: "no-estimate", text: `No estimate. ${situation}` };
    const summary = [`${sample.reactor}: no estimate.`];
    return { ...common, health: "no-estimate", summary, ...warningFields([...notices, why, ...standing]) };
  }
  const values = setup.version ? "the model's parameters" : "literature values";
  const untaught = when(
    basis === "literature",
    "literature-basis",
    `It has learned from no N2O reading, so it rests on ${values} and may be off tenfold or more.`,
  );
  const degrading = degradingWarnings(situation, context);
  return {
    ...common,
    ...situation.numbers,
    health: situation.starting ? "starting" : degrading.length > 0 ? "degraded" : "good",
    summary: summaryOf(situation, context),
    ...warningFields([...notices, ...degrading, ...untaught, ...standing]),
  };
}
