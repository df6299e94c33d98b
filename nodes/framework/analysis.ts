// How an analysis node gets its inputs from a message, and how it hands its result on.
import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import { check, namedValues } from "../../lib/base/check";
import { InputError } from "../../lib/base/errors";
import type { Result } from "../../lib/base/result";
import { readStudy, type Study, withExperiments, withResult } from "../../lib/calibration/study";
import { type ModelReference, modelReferenceSchema } from "../../lib/kinetics/library";
import { experimentSchema } from "../../lib/plant/lane/experiment";
import type { ModelConfig } from "./config-node";
import type { Job, Message, NodeContext } from "./node";

const DEFAULT_MODEL = "ndha";

const payloadJobSchema = z.looseObject({
  model: modelReferenceSchema.optional(),
  parameters: namedValues(z.number()).optional(),
  experiment: experimentSchema.optional(),
  experiments: z.array(experimentSchema).optional(),
});

export interface Analysis {
  /** With the model, parameters and experiments that this node is to use. */
  study: Study & { model: ModelReference };
  /** The further fields of a job in `msg.payload`, such as `fit` or `seed`. Spread them over the node's settings. */
  given: Record<string, unknown>;
}

type Analyst = Pick<NodeContext<unknown>, "model" | "warn">;

function isJob(payload: unknown): boolean {
  if (typeof payload !== "object" || payload === null || "kind" in payload) return false;
  return "experiment" in payload || "experiments" in payload || "model" in payload;
}

/** What earlier nodes learnt outranks the model node's overrides, but only if they learnt it of the same model. */
function withModel(study: Study, { reference, parameters }: ModelConfig, node: Analyst): Analysis["study"] {
  if (study.model !== undefined && !isDeepStrictEqual(study.model, reference)) {
    if (Object.keys(study.parameters).length > 0) {
      node.warn("This node's model differs from the study's, so the study's parameter values are not used.");
    }
    return { ...study, model: reference, parameters, uncertainty: undefined, chosen: undefined, results: [] };
  }
  for (const [name, value] of Object.entries(study.parameters)) {
    if (Object.hasOwn(parameters, name) && parameters[name] !== value && !study.uncertainty?.names.includes(name)) {
      node.warn(`${name} is ${value} from the study, not ${parameters[name]} from the model node.`);
    }
  }
  return { ...study, model: reference, parameters: { ...parameters, ...study.parameters } };
}

/** A job in `msg.payload` comes first, then the node's model, then `msg.study`. */
export function analysisOf(node: Analyst, msg: Message): Analysis {
  const job = isJob(msg.payload) ? check(payloadJobSchema, msg.payload, "msg.payload") : {};
  const { model, parameters, experiment, experiments, ...given } = job;
  if (experiment && experiments) throw new InputError("msg.payload", 'give "experiment" or "experiments", not both');

  let incoming = readStudy(msg.study);
  const data = experiment ? [experiment] : experiments;
  if (data) incoming = withExperiments(incoming, data);
  const reference = model ?? node.model?.reference ?? incoming.model ?? DEFAULT_MODEL;
  const overrides = node.model && isDeepStrictEqual(node.model.reference, reference) ? node.model.parameters : {};
  const study = withModel(incoming, { reference, parameters: overrides }, node);
  return { study: { ...study, parameters: { ...study.parameters, ...parameters } }, given };
}

/** Shows the result, and sends it as `msg.payload` with `msg.study` extended by it. Other properties pass through. */
export function sendResult(job: Job, msg: Message, result: Result, study: Study, status?: string): void {
  job.show(result, status);
  job.send({ ...msg, payload: result, study: withResult(study, result) });
}
