// One fit on all measured steps, and one more for each fold of the back-test.
import { mapAll, type TaskContext } from "../../base/task";
import { mean } from "../../numerics/summary";
import type { Recovery } from "./back-test";
import { IDLE } from "./constants";
import { type Folds, foldsOf } from "./folds";
import { cellOf, indicesUpTo, joined, partOf } from "./panel";
import { blended, type Fit, predictTask } from "./predictor";
import type { Prepared } from "./prepare";
import { quantileMapping } from "./quantile-mapping";

export interface Fitted {
  folds?: Folds;
  /** kgN/h for each step, measured or estimated. NaN where it is to be filled. */
  rates: Float64Array;
  /** With no back-test, each step is recovered by the mean of all. */
  recovery: Recovery;
}

export async function fitted(
  { panel, measured, unmeasured, reactors, sizes, idleness }: Prepared,
  context: TaskContext,
): Promise<Fitted> {
  const folds = foldsOf(panel, measured, unmeasured);
  const oftenIdle = idleness.map(({ idle }) => mean(idle) > IDLE.share);
  const mapping = quantileMapping(panel, oftenIdle);
  // Each fit is copied to a thread, and the back-test's need only the measured steps.
  const [part, places] = [partOf(panel, measured), indicesUpTo(measured.length)];
  const foldOf = (place: number): number | undefined => folds?.foldOfCell[cellOf(part, place)];
  const tests = Array.from(indicesUpTo(folds?.count ?? 0), (fold): Fit => ({
    panel: part,
    mapping,
    train: places.filter((place) => foldOf(place) !== fold),
    wanted: places.filter((place) => foldOf(place) === fold),
  }));
  const final = unmeasured.length > 0 ? [{ panel, mapping, train: measured, wanted: unmeasured }] : [];
  const fits: Fit[] = [...final, ...tests];
  const outputs = await mapAll(context, predictTask, fits, "Estimating, and testing on hidden periods");
  const rates = joined(reactors.map(({ steps }) => steps.measured));
  const recovered = new Float64Array(measured.length).fill(Math.max(0, mean(part.measured)));
  for (const [index, { panel: own, wanted }] of fits.entries()) {
    const target = index < final.length ? rates : recovered;
    blended(outputs[index]).forEach(
      (rate, place) => (target[wanted[place]] = rate * sizes[own.reactor[wanted[place]]]),
    );
  }
  // On an idle day, no more leaves than was measured in the pauses of aeration.
  const [idle, still] = [joined(idleness.map((own) => own.idle)), joined(idleness.map((own) => own.still))];
  const unaerated = Math.max(0, mean(part.measured.filter((_, place) => still[measured[place]])));
  for (const step of unaerated >= 0 ? unmeasured : []) {
    if (idle[step] && still[step]) rates[step] = Math.min(rates[step], unaerated * sizes[panel.reactor[step]]);
  }
  const readings = part.measured.map((rate, place) => rate * sizes[part.reactor[place]]);
  return { folds, rates, recovery: { measured: readings, recovered } };
}
