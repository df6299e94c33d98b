import { InputError } from "../../base/errors";
import { withUnit } from "../../base/words";
import type { ModelDefinition } from "../../kinetics/definition";
import { type Batch, batchExperiment } from "../../reactor/batch";
import type { Experiment } from "../../reactor/experiment";
import { DESIGN_LIMITS } from "./limits";

/** What to try. Every combination is an assay; an empty list leaves the batch as it is. */
export interface Variations {
  /** Each is tried alone, and so is no pulse. */
  pulses: Batch["pulses"];
  /** The set-point, or where oxygen is not held its start value. */
  oxygen: number[];
  pH: number[];
}

type Change = [words: string, apply: (experiment: Experiment) => Experiment];
const NO_PULSE: Change = ["No extra pulse", (experiment) => experiment];

export function assaysOf(batch: Batch, { pulses, oxygen, pH }: Variations, model: ModelDefinition): Experiment[] {
  const ofPulses = pulses.map(({ time, component, amount }): Change => {
    const size = withUnit(String(amount), model.components[component]?.unit ?? "");
    const events = (experiment: Experiment) => [...(experiment.events ?? []), { time, add: { [component]: amount } }];
    return [
      `${component} +${size} at ${time} ${batch.timeUnit}`,
      (experiment) => ({ ...experiment, events: events(experiment).sort((a, b) => a.time - b.time) }),
    ];
  });
  const section = batch.oxygen === "held" ? "hold" : "initial";
  const ofOxygen = (Object.hasOwn(model.components, "S_O2") ? oxygen : []).map((S_O2): Change => [
    `DO ${S_O2}`,
    (experiment) => ({ ...experiment, [section]: { ...experiment[section], S_O2 } }),
  ]);
  const ofPH = pH.map((value): Change => [
    `pH ${value}`,
    (experiment) => ({ ...experiment, inputs: { ...experiment.inputs, pH: value } }),
  ]);
  const axes = [pulses.length > 0 ? [NO_PULSE, ...ofPulses] : [], ofOxygen, ofPH].filter(
    (changes) => changes.length > 0,
  );
  const count = axes.reduce((product, { length }) => product * length, 1);
  if (count > DESIGN_LIMITS.assays) {
    throw new InputError("", `Pulses × oxygen × pH give ${count} assays, and the limit is ${DESIGN_LIMITS.assays}.`);
  }
  const base = { ...batchExperiment(batch, model), time: [0, batch.duration] };
  return axes.reduce<Experiment[]>(
    (assays, changes, axis) =>
      assays.flatMap((assay) =>
        changes.map(([words, apply]) => ({ ...apply(assay), name: axis === 0 ? words : `${assay.name}, ${words}` })),
      ),
    [base],
  );
}
