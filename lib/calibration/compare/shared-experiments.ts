import type { Model } from "../../kinetics/model";
import type { Experiment } from "../../reactor/experiment";

/** The experiments without the components in `lacking`. */
export function withoutComponents(experiments: Experiment[], lacking: ReadonlySet<string>): Experiment[] {
  const kept = <Value>(named: Record<string, Value>): Record<string, Value> =>
    Object.fromEntries(Object.entries(named).filter(([name]) => !lacking.has(name)));
  return experiments.map((experiment) => {
    const { initial, hold, transfer, events, flows } = experiment;
    return {
      ...experiment,
      ...(initial && { initial: kept(initial) }),
      ...(hold && { hold: kept(hold) }),
      ...(transfer && { transfer: kept(transfer) }),
      ...(events && { events: events.map(({ time, add }) => ({ time, add: kept(add) })) }),
      ...(flows?.influent && { flows: { ...flows, influent: kept(flows.influent) } }),
    };
  });
}

/** The components that the experiments set and `model` lacks. A name that `isComponent` denies is left to be refused. */
export function lackingIn(
  model: Model,
  experiments: Experiment[],
  isComponent: (name: string) => boolean,
): Set<string> {
  const named = experiments.flatMap(({ initial, hold, transfer, events = [], flows }) =>
    [initial, hold, transfer, flows?.influent, ...events.map(({ add }) => add)].flatMap((part) =>
      Object.keys(part ?? {}),
    ),
  );
  return new Set(named.filter((name) => !model.components.has(name) && isComponent(name)));
}
