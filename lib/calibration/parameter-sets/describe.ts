import { type Warning, warningFields } from "../../base/warning";
import { listed } from "../../base/words";
import type { Experiment } from "../../reactor/experiment";
import type { DiagnosisResult } from "../diagnose/result";
import { experimentLabel } from "../estimate/observations";
import { isExperimentConstant, latestResult, type Study } from "../study";
import { prefixed, warning, warningsOf } from "../warning-codes";
import { type ParameterHistory, type ParameterSet, type Register, setInUse, versionsInUse } from "./register";

const namesOf = (experiments: Experiment[]): string[] => experiments.map((_, i) => experimentLabel(experiments, i));

/** What a study tells of the set that it ends with. */
export function provenanceOf(
  study: Study,
): Pick<ParameterSet, "fittedTo" | "validatedOn" | "generated" | "verdict" | "warnings" | "codedWarnings"> {
  const { experiments, validation, uncertainty } = study;
  const diagnosis = latestResult<DiagnosisResult>(study, "diagnosis");
  const found = [latestResult(study, "cycle"), latestResult(study, "estimate"), diagnosis];
  const warnings = found.flatMap((result) => (result ? warningsOf(result) : []));
  const constants = uncertainty?.names.filter(isExperimentConstant) ?? [];
  if (constants.length > 0) {
    warnings.push(
      warning(
        "constants-left-out",
        `A set holds model parameters only. Enter the fitted ${listed(constants)} in the reactor node.`,
      ),
    );
  }
  return {
    fittedTo: namesOf(experiments),
    validatedOn: namesOf(validation),
    generated: [...experiments, ...validation].some(({ generated }) => generated),
    ...(diagnosis && { verdict: diagnosis.verdict }),
    ...warningFields(warnings),
  };
}

export const forWhom = (reactor?: string): string => (reactor === undefined ? "" : ` for ${reactor}`);

/** The gravest reasons to distrust a set, which bear repeating for as long as it is in use. */
function gravestWarnings({ version, generated, contest, verdict }: ParameterSet): Warning[] {
  return [
    generated &&
      warning("generated", `Version ${version} was fitted to generated data. It says nothing about a real plant.`),
    !contest.better && warning("forced", `Version ${version} was forced into use. ${contest.reason}`),
    verdict === "poor" && warning("misses", `The diagnosis of version ${version} is poor: the model misses its data.`),
  ].filter((one) => one !== false);
}

export const warningsOn = (set: ParameterSet): string[] => gravestWarnings(set).map(({ text }) => text);

/** The register after `action`, which `said` puts into words. */
export function historyOf(
  register: Register,
  reactor: string | undefined,
  action: ParameterHistory["action"],
  said: string[],
): ParameterHistory {
  const inUse = versionsInUse(register);
  const set = setInUse(register, reactor);
  const now = set ? `Version ${set.version} is in use` : "The model's own values are in use";
  const others = register.sets.filter((one) => inUse.includes(one.version) && one.reactor && one.reactor !== reactor);
  return {
    kind: "parameter-history",
    summary: [
      ...said,
      `${now}${forWhom(reactor)}.`,
      ...others.map((one) => `Version ${one.version} stays in use${forWhom(one.reactor)}.`),
    ],
    ...warningFields(
      set && action !== "rejected"
        ? [...gravestWarnings(set), ...prefixed(`Version ${set.version}: `, warningsOf(set))]
        : [],
    ),
    action,
    version: set?.version ?? 0,
    sets: register.sets.map((one) => ({ ...one, inUse: inUse.includes(one.version) })).reverse(),
    ...(register.log && { log: register.log }),
  };
}
