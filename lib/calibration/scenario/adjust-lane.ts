import { InputError } from "../../base/errors";
import { sum } from "../../numerics/summary";
import { aeratorOf, type Lane, type LaneTank } from "../../plant/lane/lane";
import { weightedMean } from "../../plant/lane/series";
import type { LanePlant } from "../../plant/lane/sources";

const isAerated = (tank: LaneTank): boolean => {
  const aerator = aeratorOf(tank);
  return aerator !== undefined && tank[aerator] !== 0;
};

/** The tanks that have an oxygen set-point; where none has, all that are aerated. */
export function controlledTanks({ tanks }: Lane): LaneTank[] {
  const controlled = tanks.filter(({ oxygenSetPoint }) => oxygenSetPoint !== undefined);
  return controlled.length > 0 ? controlled : tanks.filter(isAerated);
}

/** How a step feed is divided over the tanks: as it is now, or else equally over the later unaerated ones. */
export function stepFeedWeights({ tanks }: Lane): number[] {
  const fed = tanks.map(({ feedShare = 0 }, index) => (index > 0 ? feedShare : 0));
  return sum(fed) > 0 ? fed : tanks.map((tank, index) => Number(index > 0 && !isAerated(tank)));
}

export const meanInflow = ({ influent }: LanePlant): number => weightedMean(influent.flow, 1);

function withTanks(
  lane: Lane,
  chosen: readonly LaneTank[],
  change: (tank: LaneTank) => Partial<LaneTank>,
  refusal: InputError,
): Lane {
  if (chosen.length === 0) throw refusal;
  return { ...lane, tanks: lane.tanks.map((tank) => (chosen.includes(tank) ? { ...tank, ...change(tank) } : tank)) };
}

const CHANGES: Record<string, (lane: Lane, value: number, inflow: number) => Lane> = {
  oxygenSetPoint: (lane, oxygenSetPoint) =>
    withTanks(
      lane,
      controlledTanks(lane),
      () => ({ oxygenSetPoint }),
      new InputError("oxygenSetPoint", "the lane has no aerated tank"),
    ),
  lastOxygenSetPoint: (lane, oxygenSetPoint) =>
    withTanks(
      lane,
      controlledTanks(lane).slice(-1),
      () => ({ oxygenSetPoint }),
      new InputError("lastOxygenSetPoint", "the lane has no aerated tank"),
    ),
  ammoniumSetPoint(lane, setPoint) {
    if (!lane.ammoniumControl) throw new InputError("ammoniumSetPoint", "the lane has no ammonium control");
    return { ...lane, ammoniumControl: { ...lane.ammoniumControl, setPoint } };
  },
  aeratedShare(lane, percent) {
    if (!(percent > 0 && percent < 100))
      throw new InputError("aeratedShare", `must be between 0 and 100 %, not ${percent}`);
    const retimed = ({ intermittent }: LaneTank): Partial<LaneTank> => {
      if (!intermittent) return {};
      const length = intermittent.on + intermittent.off;
      const on = Math.min(length - 1, Math.max(1, Math.round((length * percent) / 100)));
      return { intermittent: { ...intermittent, on, off: length - on } };
    };
    const chosen = lane.tanks.filter(({ intermittent }) => intermittent);
    return withTanks(lane, chosen, retimed, new InputError("aeratedShare", "the lane has no intermittent aeration"));
  },
  recycleRatio(lane, ratio, inflow) {
    const [first, ...others] = lane.recycles ?? [];
    if (!first) throw new InputError("recycleRatio", "the lane has no recycle");
    return { ...lane, recycles: [{ ...first, flow: ratio * inflow }, ...others] };
  },
  stepFeed(lane, percent) {
    if (!(percent >= 0 && percent <= 100)) throw new InputError("stepFeed", `must be from 0 to 100 %, not ${percent}`);
    const weights = stepFeedWeights(lane);
    if (sum(weights) === 0)
      throw new InputError("stepFeed", "no later tank is unaerated or fed. Give the tanks that could be fed a share");
    return {
      ...lane,
      tanks: lane.tanks.map((tank, index) => ({ ...tank, feedShare: (weights[index] * percent) / 100 / sum(weights) })),
    };
  },
  returnRatio: (lane, ratio, inflow) => ({ ...lane, settler: { ...lane.settler, returnFlow: ratio * inflow } }),
  wasteFlow: (lane, wasteFlow) => ({ ...lane, settler: { ...lane.settler, wasteFlow } }),
};

/** The plant with some settings changed. */
export function adjustLane(plant: LanePlant, settings: Partial<Record<string, number>>): LanePlant {
  const inflow = meanInflow(plant);
  const lane = Object.entries(CHANGES).reduce((changed, [name, change]) => {
    const value = settings[name];
    return value === undefined ? changed : change(changed, value, inflow);
  }, plant.lane);
  return { ...plant, lane, temperature: settings.temperature ?? plant.temperature, pH: settings.pH ?? plant.pH };
}
