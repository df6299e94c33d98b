// Where and when more measuring would narrow the interval most, in a year like this one.
import { DAY } from "../../measures/time-zone";
import { sum } from "../../numerics/summary";
import type { Interval } from "../../signals/sample";
import { ERROR } from "./constants";
import { type ErrorModel, errorVariance } from "./error-model";
import { levelProcess } from "./level";
import type { Campaign, InventoryResult } from "./result";
import { seasonalErrors } from "./season";
import { type Accounts, daysIn } from "./totals";

const CAMPAIGN_DAYS = 14;
const CAMPAIGNS = 3;
/** Only this many, those that bear most on the total, are worked out in full. */
const SHORTLIST = 24;
/** Of the width. A campaign that gains less is not worth naming. */
const LEAST_GAIN = 0.01;
const YEAR = 365.25 * DAY;

interface Plan {
  /** By cell: the hours measured, and the kgN that an error would multiply. */
  hours: Float64Array;
  weights: Float64Array;
}

/** `shown` are the hours measured in each cell. */
export function adviceOf(
  accounts: Accounts,
  { kernel, floor }: ErrorModel,
  shown: Float64Array,
  { names, total }: { names: readonly string[]; total: Interval },
): InventoryResult["advice"] {
  const { cells, calendar, period } = accounts;
  const { reactors } = cells;
  const widthPercent = total.value > 0 ? (100 * (total.upper - total.lower)) / total.value : 0;
  function deviationOf({ hours, weights }: Plan): number {
    const found = Math.sqrt(errorVariance(levelProcess(kernel, { reactors, hours }), kernel, weights));
    const seasonal = sum(seasonalErrors(reactors, hours).map((error, cell) => error * weights[cell]));
    return Math.hypot(found, seasonal, ERROR.bias * sum(weights));
  }
  const days = daysIn(accounts).slice(-365);
  const candidates = names.flatMap((_, reactor) =>
    days
      .filter((_day, index) => index % 7 === 0 && (index === 0 || index + CAMPAIGN_DAYS <= days.length))
      .map((first) => {
        const own = days.filter((day) => day >= first && day < first + CAMPAIGN_DAYS);
        return { reactor, first, last: own[own.length - 1], cells: own.map((day) => day * reactors + reactor) };
      }),
  );
  function withCampaign(plan: Plan, added: number[]): Plan {
    const [hours, weights] = [plan.hours.slice(), plan.weights.slice()];
    for (const cell of added) [hours[cell], weights[cell]] = [hours[cell] + cells.hours.estimated[cell], 0];
    return { hours, weights };
  }

  let plan: Plan = {
    hours: shown,
    weights: cells.masses.estimated.map((mass, cell) => mass + floor * cells.hours.estimated[cell]),
  };
  const now = deviationOf(plan);
  const campaigns: Campaign[] = [];
  for (let deviation = now; campaigns.length < CAMPAIGNS && deviation > 0;) {
    const { weights } = plan;
    const bearing = levelProcess(kernel, { reactors, hours: plan.hours }).posteriorCovarianceWith(weights);
    const promiseOf = (own: number[]): number => sum(own.map((cell) => bearing[cell] * Math.sqrt(weights[cell])));
    const [best] = candidates
      .map((candidate) => ({ ...candidate, promise: promiseOf(candidate.cells) }))
      .sort((a, b) => b.promise - a.promise)
      .slice(0, SHORTLIST)
      .map((candidate) => ({ ...candidate, deviation: deviationOf(withCampaign(plan, candidate.cells)) }))
      .sort((a, b) => a.deviation - b.deviation);
    if (best.deviation > (1 - LEAST_GAIN) * deviation) break;
    [plan, deviation] = [withCampaign(plan, best.cells), best.deviation];
    const ahead = Math.round((YEAR * Math.ceil((period.to - calendar.starts[best.first]) / YEAR - 1e-9)) / DAY);
    const [from, to] = [best.first, best.last + 1].map((day) => calendar.later(day, ahead));
    campaigns.push({ reactor: names[best.reactor], from, to, widthPercent: (widthPercent * deviation) / now });
  }
  return { widthPercent, campaigns };
}
