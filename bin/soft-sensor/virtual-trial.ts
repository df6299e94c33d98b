import { classRanges, uncertainParameters } from "../../lib/calibration/spread/classes";
import { DAY, MINUTE } from "../../lib/measures/time-zone";
import { resolveModel } from "../../lib/kinetics/library";
import { Random } from "../../lib/numerics/random";
import { Signals } from "../../lib/signals/signals";
import { filterBatch } from "../../lib/live/soft-sensor";
import { firstPosition, virtualCycle, type VirtualPlant } from "../../lib/live/virtual-plant/virtual-cycle";
import { DEFAULT_TANK, LIVE_MODEL } from "../../lib/reactor/tank";
import { score, type Score } from "./score";

const DAYS = { unscored: 1, all: 4 };
/** kgN/h and mgN/L. Lower values do not judge an interval. */
const TRIFLING = { emission: 0.005, nitrite: 0.05 };

/** Every uncertain parameter drawn evenly within its class. */
function unknownParameters(seed: number): Record<string, number> {
  const model = resolveModel(LIVE_MODEL);
  const { vary } = classRanges(model, {}, uncertainParameters(model), "model");
  const random = new Random(seed);
  return Object.fromEntries(Object.entries(vary).map(([name, { min, max }]) => [name, random.uniform(min, max)]));
}

/** Scores the soft sensor against the truth of a virtual plant that has no N2O or nitrite sensor. */
export function scoreVirtualPlant(seed: number): Record<"emission" | "nitrite", Score> {
  const virtual: VirtualPlant = {
    reactor: "virtual",
    tank: DEFAULT_TANK,
    model: LIVE_MODEL,
    parameters: unknownParameters(seed),
    sensors: ["S_O2", "S_NH", "S_NO3", "T", "pH", "airFlow", "inflow", "level"],
    phaseTag: false,
    noise: 1,
    loadSwing: 0.2,
    interval: 5 * MINUTE,
    seed,
  };
  let position = firstPosition(virtual, Date.UTC(2024, 0, 1), 0);
  const start = position.time;
  const moments = [];
  while (position.time < start + DAYS.all * DAY) {
    const cycle = virtualCycle(virtual, position);
    moments.push(...cycle.moments);
    position = cycle.next;
  }
  const signals = new Signals();
  const samples = moments.flatMap(({ readings }) => signals.push({ payload: readings }));
  const { estimates } = filterBatch({ config: { reactor: DEFAULT_TANK }, samples });
  const byTime = new Map(estimates.map((estimate) => [estimate.sample.time, estimate]));
  const scored = moments
    .map(({ truth: { time, values } }) => ({ time, values, day: Math.floor((time - start) / DAY) }))
    .filter(({ day }) => day >= DAYS.unscored);
  const scoreOf = (name: "emission" | "nitrite", quantity: "emission" | "S_NO2"): Score =>
    score(
      scored.map(({ time, values, day }) => ({
        truth: values[quantity] ?? NaN,
        estimate: byTime.get(time)?.[name],
        day,
      })),
      TRIFLING[name],
    );
  return { emission: scoreOf("emission", "emission"), nitrite: scoreOf("nitrite", "S_NO2") };
}
