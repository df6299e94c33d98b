// Lets the emission node learn which soft sensor made an estimate, so that the record can run the same one later.
import { digestOf } from "../../lib/base/json";
import type { Estimator } from "../../lib/inventory/totals/reestimate";
import type { PlantRecord } from "../../lib/record/record";
import type { Message } from "../framework/node";

const known = new WeakMap<PlantRecord, Map<string, Estimator>>();
const names = new WeakMap<Estimator["config"], string>();

/** What goes into `msg.estimator`. A model is too large to travel with every sample. */
export function nameOfEstimator(record: PlantRecord, estimator: Estimator): string {
  let name = names.get(estimator.config);
  if (name !== undefined) return name;
  names.set(estimator.config, (name = digestOf(estimator)));
  known.set(record, (known.get(record) ?? new Map<string, Estimator>()).set(name, estimator));
  return name;
}

export const estimatorOf = ({ estimator }: Message, record: PlantRecord): Estimator | undefined =>
  typeof estimator === "string" ? known.get(record)?.get(estimator) : undefined;
