// What to fit when the user has not said. As in Domingo-Félez et al. (2017), it goes from oxygen uptake through the
// nitrogen species to N2O, since each step feeds the next.
import { InputError } from "../../base/errors";
import { resolveModel } from "../../kinetics/library";
import { isFarOff, isN2O } from "../misfit";
import { selected } from "../selection";
import { uncertainParameters } from "../spread/classes";
import { fewEnoughToDraw } from "./curves";
import { errorsOf } from "./estimates";
import { joinersOf, problemOf, type Spec, type Values } from "./joiners";
import { collectObservations } from "./observations";
import { descend } from "./search/local";

const ORDER = ["S_O2", "OUR", "S_NH", "S_NH2OH", "S_NO2", "S_NO3"];
const MOST_EACH = { n2o: 3, other: 2, alone: 4 } as const;
const READINGS_EACH = 3;
/** Of the experiments that measure a quantity, so many serve to choose. All serve to fit. */
const MOST_EXPERIMENTS = 6;
/** Among effects within this share of the largest, the model's own order decides: it lists its usual unknowns first. */
const NEAR_TIE = 0.7;
/** A further parameter is tried while the misfit is above this, and stays if it cuts the error to `share`. */
const FURTHER = { misfit: 0.02, share: 0.85, trials: 2, tie: 1.1 } as const;

export interface Choice {
  quantity: string;
  names: string[];
  /** Why nothing is fitted for it. */
  reason?: string;
}

/** Yields and compositions (class 1) stay fixed, as in Domingo-Félez et al. (2017). */
export function candidatesOf({ model: reference, parameters }: Spec): string[] {
  const model = resolveModel(reference);
  return uncertainParameters(model, parameters).filter((name) => {
    const { uncertaintyClass, min = -Infinity, max = Infinity } = model.parameters.get(name) ?? {};
    return uncertaintyClass !== 1 && min < max;
  });
}

function rankOf(quantity: string): number {
  if (ORDER.includes(quantity)) return ORDER.indexOf(quantity);
  return ORDER.length + (isN2O(quantity) ? 2 : quantity.endsWith("_NO") ? 1 : 0);
}

/** A rough fit of `names`, and how it leaves `quantity`. */
function tryFit(spec: Spec, names: string[], from: Values, quantity: string) {
  const { problem, x } = problemOf(spec, names, from);
  problem.limitSteps();
  const point = descend(problem, x, "rough")?.point;
  const error = point && errorsOf({ problem, point }, undefined).find(({ name }) => name === quantity);
  if (!point || !error) return undefined;
  const values = Object.fromEntries(problem.valuesAt(point.x).map((value, i) => [names[i], value]));
  const { rmseAfter, bias = null, misfit } = error;
  // Where the readings scatter widely, a level that is far off hardly shows in the RMSE.
  const offBy = bias !== null && isFarOff(bias) ? 1 + Math.abs(Math.log(Math.max(1 + bias, Number.EPSILON))) : 1;
  return { values, loss: rmseAfter * offBy, misfit: misfit?.relative ?? 0 };
}

/** Chooses up to `room` parameters for one quantity, and brings `values` up to date. */
function chooseFor(spec: Spec, values: Values, quantity: string, room: number): Choice {
  if (room < 1) return { quantity, names: [], reason: "there are too few readings for one more unknown" };
  const { joiners, isAffected } = joinersOf(spec, candidatesOf(spec), values, quantity);
  const largest = Math.max(...joiners.map(({ own }) => own));
  const first = joiners.find(({ own }) => own >= NEAR_TIE * largest);
  if (!first) {
    const reason = isAffected
      ? "the parameters chosen before set it, and what any other could add is lost in the noise"
      : "no parameter moves it under these conditions. Check the biomass and the start values";
    return { quantity, names: [], reason };
  }
  const withOneMore = (name: string) => tryFit(spec, [...Object.keys(values), name], values, quantity);
  const names = [first.name];
  let fit = withOneMore(first.name);
  Object.assign(values, fit?.values);
  while (fit && fit.misfit > FURTHER.misfit && names.length < room) {
    const all = joinersOf(spec, candidatesOf(spec), values, quantity).joiners;
    const promising = all.toSorted((a, b) => b.gain - a.gain).slice(0, FURTHER.trials);
    const usual = all.filter(({ gain }) => gain >= promising[0].gain / 2).slice(0, FURTHER.trials);
    const trials = [...new Set([...usual, ...promising])].flatMap(({ name }) => {
      const trial = withOneMore(name);
      return trial ? { name, ...trial } : [];
    });
    const best = trials.find(({ loss }) => trials.every((other) => loss <= FURTHER.tie * other.loss));
    if (!best || best.loss > FURTHER.share * fit.loss) break;
    names.push(best.name);
    fit = best;
    Object.assign(values, best.values);
  }
  return { quantity, names };
}

/** For each measured quantity in the papers' order, the parameters to fit for it. */
export function defaultUnknowns(spec: Spec): Choice[] {
  const { series } = collectObservations(spec.experiments, "experiments");
  const quantities = [...new Set(series.map(({ name }) => name))].sort((a, b) => rankOf(a) - rankOf(b));
  const readings = series.reduce((count, { values }) => count + values.length, 0);
  const mostInAll = Math.max(Math.floor(readings / READINGS_EACH), 1);
  const values: Values = {};
  const used = new Set<number>();
  const choices = quantities.map((quantity, step) => {
    const measuring = series.flatMap(({ name, experiment }) => (name === quantity ? experiment : []));
    const isCovered = measuring.filter((experiment) => used.has(experiment)).length >= MOST_EXPERIMENTS / 2;
    if (!isCovered) for (const experiment of fewEnoughToDraw(measuring, MOST_EXPERIMENTS)) used.add(experiment);
    const sofar = selected(spec.experiments, { experiments: [], quantities: quantities.slice(0, step + 1) });
    const experiments = sofar.map((one, index) => (used.has(index) ? one : { ...one, observations: {} }));
    const most = quantities.length === 1 ? MOST_EACH.alone : isN2O(quantity) ? MOST_EACH.n2o : MOST_EACH.other;
    // Each later quantity keeps its turn.
    const free = mostInAll - Object.keys(values).length;
    const room = Math.min(most, Math.max(free - (quantities.length - step - 1), Math.min(free, 1)));
    return chooseFor({ ...spec, experiments }, values, quantity, room);
  });
  if (choices.some(({ names }) => names.length > 0)) return choices;
  throw new InputError(
    "fit",
    "no parameter of the model affects these observations. Give the experiment its biomass, or choose what to fit.",
  );
}
