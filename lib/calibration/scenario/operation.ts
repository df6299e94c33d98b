import { co2ePerNitrogen } from "../../measures/co2e";
import { resolveModel } from "../../kinetics/library";
import { DEFAULT_TANK, type Tank } from "../../reactor/tank";
import { stagesOf } from "../../reactor/tank-experiment";
import { adjustTank, minutesOf } from "./adjust-tank";
import type { ScenarioJob } from "./job";
import { FACTOR_OUTPUTS, type Mode, PLANT_OUTPUTS, type Values } from "./mode";
import { TankCycle, type CycleTotals } from "./tank-cycle";
import { OPERATED } from "./settings";

/** A sample runs until no more than this part of the water that it started with is left, or this many cycles. */
const FLUSH = { left: 0.1, cycles: 30 };
/** A plant has not settled if, in the last third of its run, CO2e or ammonium moves by this part; ammonium also by this many mgN/L. */
const DRIFT = { part: 0.05, ammonium: 0.1 };

function cyclesOf(tank: Tank, days: number): { settling: number; flushing: number } {
  const hours = (stagesOf(tank).at(-1)?.end ?? 0) / 60;
  const exchange =
    tank.kind === "sbr" ? Math.log(tank.maxLevel / tank.minLevel) : (tank.flow * hours) / tank.area / tank.maxLevel;
  return {
    settling: Math.max(3, Math.round((24 * days) / hours)),
    flushing: Math.min(FLUSH.cycles, Math.ceil(-Math.log(FLUSH.left) / exchange)),
  };
}

function figuresOf({ factors, effluent, emitted, discharged, air }: CycleTotals, tank: Tank, job: ScenarioJob): Values {
  // N2O that leaves dissolved escapes downstream. Leaving it out would reward a setting that only exports it.
  const fromN2O = (emitted + discharged) * co2ePerNitrogen(job.gwp);
  const energy = (air * tank.maxLevel * job.blowerEnergy) / 1000;
  const { N2O: _dissolved, ...nitrogen } = effluent;
  return { co2e: fromN2O + energy * job.gridIntensity, emitted, discharged, energy, ...nitrogen, ...factors };
}

/** A plant that runs at each setting until its sludge has adapted. */
export const operation: Mode = {
  settings: OPERATED,
  outputs: { ...PLANT_OUTPUTS, ...FACTOR_OUTPUTS },
  defaultAxes({ reactor = DEFAULT_TANK }) {
    const oxygen = { name: "oxygenSetPoint", values: [0.5, 1, 1.5, 2, 3] };
    const aerated = reactor.kind === "sbr" ? minutesOf(reactor.phases, "aeratedMinutes") : 0;
    const lengths = [0.6, 0.8, 1, 1.2].map((part) => Math.round(part * aerated));
    return aerated > 0 ? [oxygen, { name: "aeratedMinutes", values: lengths }] : [oxygen];
  },
  runsPerPoint({ reactor = DEFAULT_TANK, days, samples }) {
    const { settling, flushing } = cyclesOf(reactor, days);
    return settling + samples * (flushing + 1);
  },
  solve(job, settings, parameters) {
    const tank = adjustTank(job.reactor ?? DEFAULT_TANK, settings);
    const cycle = new TankCycle(tank, resolveModel(job.model));
    const { settling, flushing } = cyclesOf(tank, job.days);
    const lastThird = Math.ceil(settling / 3);
    const earlier = cycle.advance(parameters, {}, settling - lastThird - 1);
    const settled = cycle.advance(parameters, earlier, lastThird);
    const [before, figures] = [earlier, settled].map((start) => figuresOf(cycle.totals(parameters, start), tank, job));
    const moved = (name: string, least = 0): boolean =>
      Math.abs(figures[name] - before[name]) > Math.max(least, DRIFT.part * figures[name]);
    return {
      figures,
      unsettled: moved("co2e") || moved("ammonium", DRIFT.ammonium),
      // Samples share the settled sludge. Growing each its own would cost ten times as much.
      vary: (values) => figuresOf(cycle.totals(values, cycle.advance(values, settled, flushing)), tank, job),
    };
  },
};
