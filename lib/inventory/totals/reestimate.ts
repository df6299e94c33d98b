// Runs the soft sensor over stored samples that have no estimate: those that came late, those that were under way at a
// restart, and those whose readings or tank have been corrected since.
import { digestOf } from "../../base/json";
import { plantSensorTask, type FilterState, type PlantState, type SoftSensorConfig } from "../../live/soft-sensor";
import { FilterStates } from "../../live/soft-sensor/filter-states";
import { forgetReactor, plantKeyOf } from "../../live/soft-sensor/plant-state";
import { DAY, HOUR, MINUTE } from "../../measures/time-zone";
import type { Tank } from "../../reactor/tank";
import type { Reactor, Reactors } from "../../record/reactors";
import type { PlantRecord } from "../../record/record";
import { modelTankAt, ruleFor, rulesOf } from "../../record/rules";
import type { Snapshot } from "../../record/snapshot";
import { States } from "../../record/state";
import { labelOf, type Sample } from "../../signals/sample";
import { estimateCells } from "./estimates";
import type { ReactorDays, Run } from "./reactor-days";
import { joinColumns, samplesIn } from "./sample-columns";

/** The soft sensor whose estimates count for a reactor. */
export interface Estimator {
  /** Whose states hold what it has learned. */
  owner: string;
  config: SoftSensorConfig;
}

/** By the reactor's key. */
export const estimatorsOf = (record: PlantRecord): States<Estimator> => new States(record, "estimators");

/** How long the filter runs before the samples that are wanted: on what it has learned, and from scratch. */
const RUN_IN = { learned: 12 * HOUR, afresh: 30 * DAY };
const DAYS_AT_ONCE = 3;

/** By the reactor, and by its plant. */
interface Learned {
  own?: FilterState;
  plant?: PlantState;
}

export class Reestimator {
  private readonly tried = new Set<string>();
  private turn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly record: PlantRecord,
    private readonly run: Run,
  ) {}

  /** `spans` are in order. False if the reactor has no soft sensor. */
  fill(snapshot: Snapshot, reactor: Reactor, days: ReactorDays, spans: [number, number][]): Promise<boolean> {
    if (spans.length === 0) return Promise.resolve(false);
    const done = this.turn.then(() => this.fillNow(snapshot, reactor, days, spans));
    this.turn = done.catch(() => {});
    return done;
  }

  private async fillNow(
    snapshot: Snapshot,
    reactor: Reactor,
    days: ReactorDays,
    all: [number, number][],
  ): Promise<boolean> {
    let estimator: Estimator | undefined;
    for (const key of reactor.keys) estimator ??= await estimatorsOf(this.record).load(key);
    if (!estimator) return false;
    const rules = rulesOf(snapshot.reactors, reactor);
    const ruled = digestOf(rules);
    const nameOf = (span: [number, number]): string => `${reactor.id} ${ruled} ${span.join()}`;
    const spans = all.filter((span) => !this.tried.has(nameOf(span)));
    // What it has learned may rest on the very readings that were corrected.
    const isTrusted = rules.every(({ corrections }) => corrections.length === 0);
    const states = new FilterStates(this.record, estimator.owner);
    const learned = isTrusted && spans.length > 0 ? await states.get(labelOf(reactor.named)) : undefined;
    const plant = (await states.get(plantKeyOf(reactor.named))) as PlantState | undefined;
    if (plant && !isTrusted) forgetReactor(plant, reactor.named.reactor);
    const runIn = learned ? RUN_IN.learned : RUN_IN.afresh;

    let state: Learned = {};
    let reached = -Infinity;
    for (const [index, [from]] of spans.entries()) {
      if (spans[index][1] <= reached) continue;
      if (from - runIn > reached) [state, reached] = [structuredClone({ own: learned, plant }), from - runIn];
      const start = reached;
      const end = spans.findLast(([, to]) => to < from + DAYS_AT_ONCE * DAY)?.[1] ?? from;
      const { results } = await days.replay(snapshot, reactor, { from: start, before: end + 1, sampleStep: MINUTE });
      const samples = samplesIn(joinColumns(results.flatMap(({ samples: own }) => own ?? [])), reactor.named).filter(
        ({ time }) => time > start,
      );
      const isWanted = (time: number): boolean =>
        spans.some(([first, last]) => time >= first && time <= last + 2 * MINUTE);
      state = await this.filter(snapshot.reactors, reactor, estimator.config, state, samples, isWanted);
      reached = end;
      await this.record.writer.keepPace();
    }
    for (const span of spans) this.tried.add(nameOf(span));
    return true;
  }

  private async filter(
    reactors: Reactors,
    reactor: Reactor,
    base: SoftSensorConfig,
    first: Learned,
    samples: Sample[],
    isWanted: (time: number) => boolean,
  ): Promise<Learned> {
    const rules = rulesOf(reactors, reactor);
    let state = first;
    for (let at = 0; at < samples.length;) {
      const rule = ruleFor(rules, samples[at].time);
      const part = samples.slice(at, at + 1000).filter(({ time }) => ruleFor(rules, time) === rule);
      const config = {
        ...base,
        reactor: modelTankAt(reactors, reactor, rule.from, base.reactor as Tank | undefined),
        settings: { ...base.settings, forecastHours: 0 },
      };
      const batch = {
        plant: state.plant,
        reactors: [{ config, state: state.own }],
        samples: part.map((sample) => ({ reactor: 0, sample })),
      };
      const [filtered] = await this.run(plantSensorTask, [batch]);
      for (const estimate of filtered.estimates.filter(({ sample }) => isWanted(sample.time))) {
        this.record.addEstimate(reactor, estimate.sample.time, estimateCells(estimate, rule.storedBasis, true));
      }
      state = { own: filtered.states[0], plant: filtered.plant };
      at += part.length;
    }
    return state;
  }
}
