// What the report says of each reactor, apart from its totals.
import type { Warning } from "../../base/warning";
import { listed } from "../../base/words";
import { QUANTITIES } from "../../measures/quantity";
import { DAY } from "../../measures/time-zone";
import { Random } from "../../numerics/random";
import { median, quantiles, sum } from "../../numerics/summary";
import { centredMean } from "../../numerics/time-filters";
import { reactorKindOf } from "../../signals/reactor-kind";
import type { Sample } from "../../signals/sample";
import { PATHWAY_SPREAD } from "./constants";
import type { ReactorData } from "./input";
import { MODELLED_PATHWAYS, type ModelledN2O } from "./process-model";
import type { InventoryReactor, InventoryTotals } from "./result";
import type { Sensor, Steps } from "./steps";

/** Oxygen and ammonium drive one pathway, nitrite the second, and nitrate without oxygen the third. */
const PATHWAY_SENSORS: readonly Sensor[] = ["S_O2", "S_NH", "S_NO2", "S_NO3"];
const DRAWS = 400;

function* samplesOf({ time, sensors }: Steps): Generator<Sample> {
  const used = (["level", "inflow", "airFlow", "S_O2"] as const).filter((name) => sensors[name]);
  for (let step = 0; step < time.length; step++) {
    const values: Sample["values"] = {};
    for (const name of used) if (!Number.isNaN(sensors[name]?.[step])) values[name] = sensors[name]?.[step];
    yield { kind: "sample", reactor: "", time: time[step], values, flags: {} };
  }
}

/** The model's split of each day's production, weighted by that day's emission. */
function pathwaysOf(
  { time, hours, sensors }: Steps,
  { production }: ModelledN2O,
  emission: Float64Array,
): InventoryReactor["pathways"] {
  const works = (values?: Float64Array): boolean => (values?.filter(Number.isFinite).length ?? 0) > time.length / 2;
  if (!PATHWAY_SENSORS.every((name) => works(sensors[name]) && sensors[name]?.some((value) => value > 0)))
    return undefined;
  const daily = production.map((rates) => centredMean(time, rates, DAY));
  const all = time.map((_, step) => daily.reduce((total, rates) => total + rates[step], 0));
  const made = daily.map((rates) =>
    sum(rates.map((rate, step) => Math.max(0, (rate / all[step]) * emission[step] * hours[step]) || 0)),
  );
  if (!(sum(made) > 0)) return undefined;
  const random = new Random(5);
  const draws = Array.from({ length: DRAWS }, () =>
    made.map((mass) => mass * Math.exp(random.normal(0, PATHWAY_SPREAD))),
  );
  const [NN, ND, HD] = MODELLED_PATHWAYS.map((_, k) => {
    const [lower, upper] = quantiles(
      draws.map((draw) => draw[k] / sum(draw)),
      [0.025, 0.975],
    );
    return { value: made[k] / sum(made), lower, upper };
  });
  return { NN, ND, HD };
}

export interface Worked {
  data: ReactorData;
  rowHours: Float64Array;
  steps: Steps;
  modelled: ModelledN2O;
  /** kgN/h for each step, measured or estimated. */
  emission: Float64Array;
}

export function reactorFacts(
  { data, rowHours, steps, modelled, emission }: Worked,
  totals: InventoryTotals,
): InventoryReactor {
  const given = data.kind;
  const { kind, text } = given
    ? { kind: given, text: `It is ${given === "sbr" ? "an SBR" : "a continuous lane"}, as its settings say.` }
    : reactorKindOf(samplesOf(steps));
  const pathways = pathwaysOf(steps, modelled, emission);
  let [longestGapDays, run] = [0, 0];
  for (const share of totals.daily.measuredShare)
    longestGapDays = Math.max(longestGapDays, (run = share > 0 ? 0 : run + 1));
  return {
    ...totals,
    kind,
    kindReason: text,
    sensors: (Object.keys(steps.sensors) as Sensor[]).map((name) => QUANTITIES[name].label),
    stepMinutes: 60 * median(rowHours),
    longestGapDays,
    ...(pathways && { pathways }),
  };
}

/** Sensors that the plant's model leans on, and that this reactor had to do without. */
export function missingSensors({ data, steps }: Worked, all: readonly Worked[]): Warning[] {
  const lacking = (["airFlow", "S_O2", "S_NH", "S_NO2"] as const).filter((name) => {
    const values = steps.sensors[name];
    const unread = steps.measured.filter(
      (value, step) => Number.isNaN(value) && Number.isNaN(values?.[step] ?? NaN),
    ).length;
    return all.some((other) => other.steps.sensors[name]) && unread > steps.time.length / 4;
  });
  if (lacking.length === 0) return [];
  const labels = lacking.map((name) => QUANTITIES[name].label.toLowerCase());
  const text = `${data.name} has no ${listed(labels)} for much of the time in which it is estimated. That is inferred from its other sensors, so its figure is less sure than the back-test shows.`;
  return [{ code: "missing-sensor", text }];
}
