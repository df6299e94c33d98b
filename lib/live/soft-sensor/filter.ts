import type { Warning } from "../../base/warning";
import { mean } from "../../numerics/summary";
import { measuredEmission } from "../../signals/measured-emission";
import type { Interval, LiveEstimate, Sample } from "../../signals/sample";
import { scaled } from "./errors";
import { extendPast, forecastFrom } from "./forecast";
import { farReach, intervalAt, novelty } from "./interval";
import { takeReading } from "./learning";
import { nitriteInterval, noteNitrite, takeLabNitrite } from "./nitrite";
import { observe, readN2O, type Running } from "./observe";
import { pooledEstimate, shareReading, type Alone } from "./plant-learning";
import { addGroup, forgetReactor, groupIn, groupKeyOf, type PlantState } from "./plant-state";
import { transferDeviation } from "./readings";
import { currentValue, outages } from "./sensors";
import type { Setup } from "./setup";
import { missingForShares, sharesOf } from "./shares";
import { isTankUnconfirmed, pathwayScales, type FilterState } from "./state";
import { describe, type Situation } from "./wording";

/** Assumed: the log-normal deviation that each of these adds to an estimate. */
const DEVIATION = { starting: 0.7, inferredAir: 0.4, novelConditions: 0.35, changedTank: 0.5 };

function situationOf(state: FilterState, setup: Setup, time: number, running: Running): Situation {
  const { run, stepped, starting, release } = running;
  const { sensors, dissolved, learning, readings } = state;
  const { pooled, latest } = run;
  const estimate = pooled?.estimate ?? dissolved.estimate;
  const out = outages(sensors, time);
  const novel = novelty(learning, dissolved, pooled);
  const isRead = currentValue(sensors, "airFlow", time) !== undefined;
  const isTested = !sensors.airFlow && readings.lastGas !== undefined;
  const air = isRead ? "read" : isTested ? "tested" : "inferred";
  const deviationOf = (quantity: "emission" | "dissolved"): number =>
    Math.hypot(
      out.deviation,
      starting ? DEVIATION.starting : 0,
      novel * DEVIATION.novelConditions,
      isTankUnconfirmed(state) ? DEVIATION.changedTank : 0,
      transferDeviation(readings, quantity, time),
      isRead ? 0 : DEVIATION.inferredAir,
    );
  const emissionDeviation = deviationOf("emission");
  const share = learning.readAt === undefined && !pooled ? running.untaughtShare : 1;
  const forEmission = (value: number, at: number): Interval =>
    scaled(intervalAt(learning, value, at, emissionDeviation, pooled), share);
  const missing = missingForShares(sensors, setup.tank.kind, time);

  if (stepped) {
    const { nitrite, course, from } = stepped;
    if (nitrite) {
      noteNitrite(state.nitrite, time, mean(nitrite));
      latest.nitrite = nitriteInterval(
        state.nitrite,
        nitrite,
        time,
        currentValue(sensors, "S_NO2", time) !== undefined,
      );
    }
    latest.shares =
      missing.length > 0
        ? undefined
        : sharesOf(state.members ?? [], learning, pathwayScales(state, setup), setup.kinetics);
    if (extendPast(state.past, { ...course, dissolved: estimate }, from, time)) {
      latest.forecast = forecastFrom(state.past, time, setup.settings.forecastHours, forEmission);
    }
  }
  return {
    numbers: {
      emission: scaled(forEmission(estimate, time), release),
      dissolvedN2O: intervalAt(learning, estimate, time, deviationOf("dissolved"), pooled),
      ...latest,
    },
    readAt: learning.readAt,
    pooled,
    starting,
    isNovel: novel > 0.5,
    out: out.labels,
    air,
    missingForShares: missing,
  };
}

function estimateAndLearn(
  state: FilterState,
  setup: Setup,
  sample: Sample,
  running: Running,
  plant?: PlantState,
): Situation {
  const { dissolved, learning } = state;
  const key = groupKeyOf(state, setup);
  const group = plant && groupIn(plant, key);
  const { moment, estimate } = dissolved;
  const alone: Alone = { name: sample.reactor, moment, estimate, readAt: learning.readAt };
  if (running.stepped) running.run.pooled = group && pooledEstimate(group, alone);
  const situation = situationOf(state, setup, sample.time, running);

  const reading = readN2O(state, setup, sample, running);
  if (!reading) return situation;
  takeReading(learning, dissolved, reading);
  if (plant) {
    const taught = group ?? addGroup(plant, key, setup);
    shareReading(taught, alone, reading);
    taught.reach = farReach(learning);
  }
  return situation;
}

/** Takes one sample into `state`, and its N2O into `plant` too. Without a plant, the reactor learns alone. */
export function takeSample(
  state: FilterState,
  given: Setup,
  sample: Sample,
  { plant, notice }: { plant?: PlantState; notice?: Warning } = {},
): LiveEstimate {
  const { setup, water, notices, forgot, running } = observe(state, given, sample);
  if (plant && forgot) forgetReactor(plant, sample.reactor);
  const unusedLab = (water ? (sample.lab ?? []) : []).filter(
    (lab) => lab.quantity !== "S_NO2" || !takeLabNitrite(state.nitrite, lab, sample.time),
  );
  const { learnFromN2O, learnAcrossReactors } = setup.settings;
  const shared = learnFromN2O && learnAcrossReactors ? plant : undefined;
  const situation = typeof running === "string" ? running : estimateAndLearn(state, setup, sample, running, shared);
  return describe(situation, {
    state,
    setup,
    sample,
    unusedLab,
    notices: notice ? [notice, ...notices] : notices,
    measuredEmission: measuredEmission(sample, { celsius: water?.T }),
  });
}
