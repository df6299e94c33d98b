import { SimulationError } from "../../base/errors";
import { HUGE, interpret } from "../../kinetics/code/graph";
import { MOST_STEPS, type Failure } from "../../numerics/ode/integrator";
import { VOLUME } from "./balances";
import type { Limit } from "./layout";
import type { State } from "./scope";
import type { System } from "./system";

type Change = State["changes"][number] & { value: number };

/** What was changing a state when the run stopped, largest first. */
function changesOf(system: System, index: number): Change[] {
  const { changes } = system.states[index];
  const values = interpret(
    changes.map(({ term }) => term),
    system.memory,
  );
  const size = ({ value }: Change): number => (Number.isFinite(value) ? Math.abs(value) : Number.MAX_VALUE);
  return changes.map((change, k) => ({ ...change, value: values[k] })).sort((a, b) => size(b) - size(a));
}

/** The processes to slow, so that a component which has run out is no longer consumed. */
export function limitsToAdd(system: System, { reason, index }: Failure): Limit[] {
  if (reason !== "negative") return [];
  const component = system.states[index].name;
  const isNew = (process: string): boolean =>
    !system.layout.limits.some((limit) => limit.process === process && limit.component === component);
  return changesOf(system, index).flatMap(({ process, value }) =>
    process !== undefined && value < 0 && isNew(process) ? [{ process, component }] : [],
  );
}

export function limitWarning(limits: readonly Limit[], when: string): string {
  const names = limits.map(({ process }) => `"${process}"`).join(", ");
  return (
    `${limits[0].component} ran out at ${when}, but ${names} would have gone on consuming it, and was slowed to ` +
    `the supply. Check that the run starts with enough ${limits[0].component}.`
  );
}

function isTankEmpty({ stateIndex, kernel }: System): boolean {
  const index = stateIndex.get(VOLUME);
  return index !== undefined && kernel.point[index] <= 1e-6 * kernel.peak[index];
}

function causeOf(system: System, { reason, index }: Failure, isExplicit: boolean): string {
  if (isTankEmpty(system)) return "the tank is empty, as more was drawn and wasted than it held";
  const { name } = system.states[index];
  const changes = changesOf(system, index);
  const { cause, value } = changes.at(0) ?? { cause: "nothing", value: 0 };
  if (!(Math.abs(value) < HUGE) && Math.abs(system.kernel.point[index]) < Math.sqrt(HUGE)) {
    return `${cause} changes ${name} at a rate that is no finite number. Look for a division by zero, or the logarithm or root of a negative number`;
  }
  switch (reason) {
    case "negative":
      return `${changes.find((change) => change.value < 0)?.cause ?? cause} drives ${name} below zero. If ${name} may be negative, mark it as signed`;
    case "not-finite":
      return `${name} grows without bound, mostly through ${cause}`;
    case "step-too-small":
      return `${name} changes faster than any step can follow, mostly through ${cause}. It may grow without bound, or its rate may be undefined just ahead`;
    case "too-many-steps":
      return isExplicit
        ? `the model is too stiff for odex, mostly in ${name} through ${cause}. Use the default solver`
        : `it passed the limit of ${MOST_STEPS} steps, mostly spent on ${name} and ${cause}`;
  }
}

export function simulationError(system: System, failure: Failure, when: string, isExplicit = false): SimulationError {
  return new SimulationError(`The run stopped at ${when}: ${causeOf(system, failure, isExplicit)}.`);
}
