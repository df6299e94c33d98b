import { unknownName } from "../../base/names";
import type { Result } from "../../base/result";
import { counted, listed } from "../../base/words";
import { type Study, withExperiments } from "../study";
import type { Experiment } from "../../reactor/experiment";
import type { FileRecord } from "./source";

/** In all experiments of one data node. More would slow every message and every fit, and teach little. */
export const MOST_READINGS = 100_000;

export interface ColumnUse {
  column: string;
  unit: string;
  quantity: string;
  role: "fit" | "follow";
  readings: number;
  missing: number;
  /** In a few words, where its values do not fit its unit. */
  warning?: string;
}

export interface DataResult extends Result<"data"> {
  /** For fitting. */
  experiments: Experiment[];
  validation: Experiment[];
  /** Of each observed quantity. */
  units: Record<string, string>;
  /** For data from a file. */
  file?: FileRecord;
  columns?: ColumnUse[];
  /** For generated data: the values that differ from the model's defaults. */
  truth?: Record<string, number>;
  seed?: number;
}

/** Data before it is shared out between fitting and validation. `origin` ends a sentence, as "from assay.csv". */
export type Data = Omit<DataResult, "kind" | "validation"> & { origin: string };

/** `heldOut` names the experiments that are kept for validation. */
export function dataResult({ origin, ...data }: Data, heldOut: readonly string[] | "all"): DataResult {
  const all = data.experiments;
  const names = all.map(({ name = "" }) => name);
  const stray = heldOut === "all" ? undefined : heldOut.find((name) => !names.includes(name));
  if (stray !== undefined) throw unknownName("Keep for validation", "experiment", stray, names);
  const validation = all.filter((_, index) => heldOut === "all" || heldOut.includes(names[index]));
  const readings = all
    .flatMap(({ observations = {} }) => Object.values(observations))
    .reduce((count, { time }) => count + time.length, 0);
  const label = all.some(({ generated }) => generated) ? "Generated, not measured: " : "";
  const kept = heldOut === "all" ? "" : listed(heldOut);
  const summary = [
    `${label}${counted(all.length, "experiment")} with ${counted(readings, "reading")} ${origin}.`,
    ...(validation.length > 0 ? [`Kept for validation, and out of every fit${kept && `: ${kept}`}.`] : []),
    ...data.summary,
  ];
  return { kind: "data", ...data, summary, experiments: all.filter((one) => !validation.includes(one)), validation };
}

export const dataResults = (results: readonly Result[]): DataResult[] =>
  results.filter((result): result is DataResult => result.kind === "data");

/** "automatic" keeps what data nodes have gathered since the last fit: a chain of them adds up, and a stage starts afresh. */
export function withData(study: Study, data: DataResult, earlier: "automatic" | "keep" | "replace"): Study {
  const sinceFit = dataResults(study.results.slice(study.results.findLastIndex(({ kind }) => kind === "estimate") + 1));
  const joined = (list: "experiments" | "validation"): Experiment[] => {
    const isGathering = earlier === "automatic" && sinceFit.some((result) => result[list].length > 0);
    return earlier === "keep" || isGathering || data[list].length === 0 ? [...study[list], ...data[list]] : data[list];
  };
  const validation = joined("validation");
  return data.experiments.length > 0
    ? withExperiments(study, joined("experiments"), validation)
    : { ...study, validation };
}
