import { z } from "zod";
import { check, fieldOf } from "../../base/check";
import { InputError } from "../../base/errors";
import { defineTask } from "../../base/task";
import { counted } from "../../base/words";
import { MOST_TIME_POINTS } from "../../reactor/experiment";
import { assess, type Pairs } from "./assess";
import type { DiagnosisResult } from "./result";
import { FEWEST_TO_DIAGNOSE, type ResidualStatistics } from "./statistics";

/** Squares of larger numbers would overflow. */
const LARGEST = 1e70;
const values = z.array(z.number().min(-LARGEST).max(LARGEST).nullable()).max(MOST_TIME_POINTS);
const pairsSchema = z.strictObject({ observed: values, simulated: values });

const diagnoseJobSchema = pairsSchema.extend({
  /** Data that the model was not fitted to, for the Janus coefficient. */
  validation: pairsSchema.optional(),
});
/** A pair with a null is left out. */
export type DiagnoseJob = z.infer<typeof diagnoseJobSchema>;
export type DiagnoseResult = DiagnosisResult & ResidualStatistics;

function pairsOf({ observed, simulated }: z.infer<typeof pairsSchema>, role: Pairs["role"]): Pairs {
  const field = role === "validation" ? role : "";
  if (observed.length !== simulated.length) {
    throw new InputError(
      fieldOf(field, "simulated"),
      `must have the length of observed, ${observed.length}, but has ${counted(simulated.length, "value")}`,
    );
  }
  const complete = [...observed.keys()].filter((i) => observed[i] !== null && simulated[i] !== null);
  if (complete.length < FEWEST_TO_DIAGNOSE) {
    throw new InputError(
      fieldOf(field, "observed"),
      `too few points: the tests take at least ${FEWEST_TO_DIAGNOSE} pairs of values, not ${complete.length}`,
    );
  }
  return {
    label: role === "validation" ? "the validation data" : "the data",
    name: "the series",
    unit: "",
    role,
    observed: complete.map((i) => observed[i] ?? NaN),
    simulated: complete.map((i) => simulated[i] ?? NaN),
    time: complete.map((i) => i + 1),
    isSequence: true,
  };
}

/** Tests how well `simulated` predicts `observed`. */
export function diagnose(job: DiagnoseJob): DiagnoseResult {
  const { validation, ...calibration } = check(diagnoseJobSchema, job);
  const result = assess([
    pairsOf(calibration, "calibration"),
    ...(validation ? [pairsOf(validation, "validation")] : []),
  ]);
  const { points, rmse, bias, nse, r2, acf, acfBound, fTest, lilliefors, msep } = result.series[0];
  return { ...result, points, rmse, bias, nse, r2, acf, acfBound, fTest, lilliefors, msep };
}

export const diagnoseTask = defineTask("diagnose", diagnose);
