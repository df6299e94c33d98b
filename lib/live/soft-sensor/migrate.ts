import { startAeration } from "./air";
import type { FittedCorrection } from "./fitted-correction";
import { noResidual, type Cases } from "./learned-residual";
import { timeOfDay } from "./learned-sources";
import type { Learning } from "./learning";
import type { FilterState } from "./state";

interface Format1 extends Omit<FilterState, "format" | "aeration" | "learning"> {
  learning: Omit<Learning, "correction" | "held"> & { lesson: FittedCorrection; held?: { time: number } };
}

/** In format 1 a case starts with its time, reading and strength, and 15 features. */
const FEATURES_END = 3 + 15;

function withTimeOfDay({ rows, count }: Cases): Cases {
  const width = rows.length / count;
  const widened = Array.from({ length: count }, (_, i) => {
    const row = rows.subarray(i * width, (i + 1) * width);
    return [...row.subarray(0, FEATURES_END), ...timeOfDay(row[0]), ...row.subarray(FEATURES_END)];
  });
  return { rows: Float64Array.from(widened.flat()), count };
}

/** The residual is left empty, and the next step fits it again to the same cases. */
function toFormat2({ learning: { lesson, held, ...learning }, dissolved, ...rest }: Format1): FilterState {
  const { moment } = dissolved;
  const features =
    moment.features.length > 0 ? Float64Array.of(...moment.features, ...timeOfDay(moment.time)) : moment.features;
  return {
    ...rest,
    format: 2,
    aeration: startAeration(),
    dissolved: { ...dissolved, moment: { ...moment, features } },
    learning: {
      ...learning,
      cases: withTimeOfDay(learning.cases),
      correction: { ...lesson, residual: noResidual() },
      held: held && { time: held.time },
    },
  };
}

/** The first step leads from format 1 to 2, the next from 2 to 3, and so on. */
const STEPS: ((state: never) => unknown)[] = [toFormat2];

/** Numbers the shape of FilterState and PlantState. */
export const STATE_FORMAT = STEPS.length + 1;

/** A reactor's stored state in today's shape. A state says its own format from 2 on, and that counts over `format`. */
export function migrateFilterState(state: object, format = 1): FilterState {
  const from = "format" in state ? Number(state.format) : format;
  if (from > STATE_FORMAT) {
    throw new Error(`The soft sensor's state was written by a newer N2O Flow (format ${from}). Update the package.`);
  }
  return STEPS.slice(from - 1).reduce<unknown>((older, step) => step(older as never), state) as FilterState;
}
