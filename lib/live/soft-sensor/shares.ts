import { Random } from "../../numerics/random";
import { quantiles, sum } from "../../numerics/summary";
import type { Tank } from "../../reactor/tank";
import type { LiveEstimate } from "../../signals/sample";
import { commonActivity } from "./activities";
import type { Member } from "./ensemble";
import type { Kinetics } from "./kinetics";
import type { Learning } from "./learning";
import { hasSensor, type Sensor, type Sensors } from "./sensors";

/** Assumed: the log-normal deviation of each pathway's activity. N2O readings give the sum, and little of its split. */
const ACTIVITY_DEVIATION = 0.6;
/** A fit may put a pathway at zero, which no reading of the sum can prove. */
const LEAST_ACTIVITY = 0.1;
const DRAWS = 200;

const random = new Random(0);
const MULTIPLIERS = Float64Array.from({ length: DRAWS * 4 }, () => Math.exp(random.normal(0, ACTIVITY_DEVIATION)));

/**
 * The sensors that the reactor lacks for telling the pathways apart. Oxygen and ammonium drive nitrification, nitrite
 * splits its two pathways, and nitrate shows denitrification. Over an SBR's batch, either of the last two implies the other.
 */
export function missingForShares(sensors: Sensors, kind: Tank["kind"], time: number): Sensor[] {
  const lacking = (names: Sensor[]): Sensor[] => names.filter((name) => !hasSensor(sensors, name, time));
  const oxidised = lacking(["S_NO2", "S_NO3"]);
  return [...lacking(["S_O2", "S_NH"]), ...(kind === "sbr" && oxidised.length < 2 ? [] : oxidised)];
}

/** Each pathway's part of the last hours' production, by the model and its fitted activities. */
export function sharesOf(
  members: Member[],
  { evidence, correction }: Learning,
  scales: number[],
  { sources }: Kinetics,
): LiveEstimate["shares"] {
  const least = LEAST_ACTIVITY * commonActivity(evidence);
  const active = correction.ofPathways.map((activity, k) => scales[k] * Math.max(activity, least));
  const made = active.map((activity, k) => activity * sum(members.map((member) => member.made[k])));
  const all = sum(made);
  if (sources[0] === "all" || !(all > 0)) return undefined;

  const draws = sources.map(() => new Float64Array(DRAWS));
  for (let draw = 0; draw < DRAWS; draw++) {
    const member = members[draw % members.length];
    let total = Number.MIN_VALUE;
    for (let k = 0; k < draws.length; k++)
      total += draws[k][draw] = active[k] * member.made[k] * MULTIPLIERS[4 * draw + k];
    for (const values of draws) values[draw] /= total;
  }
  return Object.fromEntries(
    sources.map((pathway, k) => {
      const value = made[k] / all;
      const [lower, upper] = quantiles(draws[k], [0.025, 0.975]);
      return [pathway, { value, lower: Math.min(lower, value), upper: Math.max(upper, value) }];
    }),
  );
}
