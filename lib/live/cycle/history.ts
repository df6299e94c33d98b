import type { Result } from "../../base/result";
import { warningFields } from "../../base/warning";
import { warning } from "../../calibration/warning-codes";
import { formatTime, HOUR } from "../../measures/time-zone";
import type { Experiment } from "../../reactor/experiment";
import type { Sample } from "../../signals/sample";
import { cycleExperiment, type CycleOptions, type LabValue } from "./cycle-experiment";
import { CYCLE_LIMITS } from "./limits";
import { type CycleRecord, type RecorderState, recordSample } from "./recorder";
import { UnusableCycle } from "./timeline";

const SLUDGE_ASSUMED = warning(
  "assumed-sludge",
  "The sludge and the influent's COD are the reactor node's, not measured. Fitted rates make up for any error in them, " +
    "so they and their predictions hold only for the sludge and the load of these cycles.",
);

export interface HistoryOptions extends CycleOptions {
  /** How many cycles to fit to, and how many newer ones to hold back for validation. */
  fitCycles: number;
  validationCycles: number;
}

/** One reactor's cycles. Plain JSON. */
export interface CycleHistory {
  recorder: RecorderState;
  /** The latest that give an experiment, oldest first. */
  records: CycleRecord[];
  lab: LabValue[];
  /** How many have given an experiment, ever. */
  count: number;
}

export interface CycleResult extends Result<"cycle"> {
  reactor: string;
  /** Of the newest cycle, in epoch milliseconds: from its fill to the next. */
  start: number;
  end: number;
  experiment: Experiment;
}

export interface Step {
  /** With its phase and cycle start. */
  sample: Sample;
  finished: boolean;
  /** Why the cycle that ended with this sample gives no experiment. */
  skipped?: string;
}

export const emptyHistory = (): CycleHistory => ({ recorder: { recent: [] }, records: [], lab: [], count: 0 });

function attempt(
  record: CycleRecord,
  lab: LabValue[],
  options: CycleOptions,
): ReturnType<typeof cycleExperiment> | UnusableCycle {
  try {
    return cycleExperiment(record, lab, options);
  } catch (error) {
    if (error instanceof UnusableCycle) return error;
    throw error;
  }
}

/** Takes a reactor's next sample, and changes `history` in place. */
export function addSample(history: CycleHistory, next: Sample, options: HistoryOptions): Step {
  const { sample, finished, lost } = recordSample(history.recorder, next, options.tank.kind === "continuous");
  if (next.lab) history.lab = [...history.lab, ...next.lab].slice(-CYCLE_LIMITS.labValues);
  if (!finished) return { sample, finished: false, skipped: lost };
  const built = attempt(finished, history.lab, options);
  if (built instanceof UnusableCycle) return { sample, finished: false, skipped: built.message };
  // A replay starts the history again, and a real cycle is never fitted along with simulated ones.
  const kept = history.records.filter(
    ({ end, simulated }) => end <= finished.start && simulated === finished.simulated,
  );
  history.records = [...kept, finished].slice(-(options.fitCycles + options.validationCycles));
  history.count++;
  return { sample, finished: true };
}

/** The recent cycles as experiments, the newest held back for validation. Undefined while there is none. */
export function recentCycles(
  reactor: string,
  { records, lab }: CycleHistory,
  options: HistoryOptions,
): { result: CycleResult; experiments: Experiment[]; validation: Experiment[] } | undefined {
  // Built afresh each time, so that late laboratory values and changed settings count.
  const cycles = records.slice(-(options.fitCycles + options.validationCycles)).flatMap((record) => {
    const built = attempt(record, lab, options);
    return built instanceof UnusableCycle ? [] : [{ record, ...built }];
  });
  const newest = cycles.at(-1);
  if (!newest) return undefined;
  const all = cycles.map(({ experiment }) => experiment);
  const fitted = Math.max(1, all.length - options.validationCycles);
  const { start, end, simulated } = newest.record;
  const length = `${((end - start) / HOUR).toFixed(1)} h`;
  const summary = [
    `${reactor}: a ${simulated ? "simulated " : ""}cycle of ${length} from ${formatTime(start, "UTC")} UTC.`,
    `The study holds ${fitted} to fit to and ${all.length - fitted} to validate on.`,
  ];
  const warnings = warningFields([...cycles.flatMap((cycle) => cycle.warnings), SLUDGE_ASSUMED]);
  return {
    result: { kind: "cycle", summary, ...warnings, reactor, start, end, experiment: newest.experiment },
    experiments: all.slice(0, fitted),
    validation: all.slice(fitted),
  };
}
