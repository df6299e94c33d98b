import { figure } from "../../lib/base/words";
import { GUIDED, STARTS_FOR_CYCLES } from "../../lib/calibration/estimate/guided";
import { fitStage, type StageJob } from "../../lib/calibration/estimate/stage";
import { mean, sum } from "../../lib/numerics/summary";
import { LIVE_MODEL } from "../../lib/reactor/tank";
import { UNKNOWNS } from "./generated-plant";
import { type Fortnight, JUDGED, type Score, scoreModel, scoreRepeat } from "./uster-weeks";

type Method = (week: Fortnight) => Promise<{ score: Score; isAtBound?: boolean }>;

const fitOf = (names: string[]): Record<string, object> => Object.fromEntries(names.map((name) => [name, {}]));
const guided = { ...GUIDED, starts: STARTS_FOR_CYCLES };

/** To the week's last `cycles`. */
const fitted =
  (settings: StageJob["settings"], cycles = Infinity): Method =>
  async ({ fit, following }) => {
    const start = { model: LIVE_MODEL, parameters: {}, experiments: fit.slice(-cycles) };
    const { result, calibration } = await fitStage({ calibration: start, settings });
    const isAtBound = Object.values(result.estimates).some(({ atBound }) => atBound);
    return { score: scoreModel(calibration.parameters, following), isAtBound };
  };

const METHODS: Record<string, Method> = {
  "unfitted model": async ({ following }) => ({ score: scoreModel({}, following) }),
  "the week's last cycle": async ({ fit, following }) => ({ score: scoreRepeat(following, () => fit[fit.length - 1]) }),
  "each cycle's previous one": async ({ fit, following }) => ({
    score: scoreRepeat(following, (index) => (index > 0 ? following[index - 1] : fit[fit.length - 1])),
  }),
  "3 rates, 3 cycles, no prior": fitted({ fit: fitOf(UNKNOWNS.slice(0, 3)), starts: 1 }, 3),
  "automatic choice, the week": fitted(guided),
  "7 unknowns, the week": fitted({ ...guided, fit: fitOf([...UNKNOWNS, "K_AOB_NH3", "eta_NIR", "mu_HB_NOS"]) }),
};

const geometricMean = (values: number[]): number => Math.exp(mean(values.map(Math.log)));

/** A row per method. An RMSE is the geometric mean over the weeks, since N2O differs a hundredfold between them. */
export async function usterTable(weeks: Fortnight[]): Promise<Record<string, Record<string, string | number>>> {
  const table: Record<string, Record<string, string | number>> = {};
  let unfitted: Score[] | undefined;
  for (const [name, method] of Object.entries(METHODS)) {
    const found: Awaited<ReturnType<Method>>[] = [];
    for (const week of weeks) found.push(await method(week));
    const scores = found.map(({ score }) => score);
    const base = (unfitted ??= scores);
    const columns = JUDGED.flatMap((quantity, k) => [
      [`RMSE ${quantity}`, figure(geometricMean(scores.map((score) => score[k].rmse)))] as const,
      [`weeks better ${quantity}`, scores.filter((score, week) => score[k].rmse < base[week][k].rmse).length] as const,
    ]);
    table[name] = {
      ...Object.fromEntries<string | number>(columns),
      "N2O mean within 2x": scores.filter(([, { ratio }]) => ratio > 0.5 && ratio < 2).length,
      "at a bound": sum(found.map(({ isAtBound }) => Number(isAtBound ?? false))),
    };
  }
  return table;
}
