// One reactor's computed days, kept up to date with the record. A day is computed again only if what it was computed
// from has changed, and the days after it only for as long as the state that it leaves differs.
import { codeVersion } from "../../base/built";
import { digestOf } from "../../base/json";
import type { Task } from "../../base/task";
import { DAY } from "../../measures/time-zone";
import { loadComputed, loadDayState, saveComputed, type ComputedRows } from "../../record/computed";
import type { Layout } from "../../record/layout";
import type { Reactor } from "../../record/reactors";
import { rulesOf, rulesWithin } from "../../record/rules";
import type { Snapshot } from "../../record/snapshot";
import {
  computeDays,
  computeDaysTask,
  digestOfState,
  type DaysJob,
  type DaysResult,
  type DaySummary,
} from "./compute-days";
import { joinKept, type KeptTotals } from "./kept";

/** Runs a task off the event loop. */
export type Run = <Input, Output>(task: Task<Input, Output>, input: Input) => Promise<Output>;

export interface ComputedDay extends DaySummary {
  day: number;
  /** The totals that ended in it, and then those that were still open, as JSON. */
  periods: string;
}

interface PlannedDay {
  day: number;
  inputs: string;
  rows: number;
}

/** Fewer rows than the first are computed on the spot, and the second make one task. */
const [FEW_ROWS, BATCH_ROWS] = [300, 20_000];
const MOST_DAYS = 60;

/** The first days of `plan`, up to `most`, that make one task. */
function batchOf(plan: readonly PlannedDay[], start: number, most = MOST_DAYS): PlannedDay[] {
  let rows = 0;
  const days = plan.slice(start, start + Math.min(most, MOST_DAYS));
  return days.filter((day, index) => (rows += day.rows) <= BATCH_ROWS || index === 0);
}

export class ReactorDays {
  private days?: Map<number, ComputedDay>;
  /** Those that the database would not take. */
  private readonly unsaved = new Map<number, ComputedRows>();
  private readonly layouts = new Map<number, Layout>();
  private kept: { revisions: string; totals?: KeptTotals } = { revisions: "" };
  private turn: Promise<unknown> = Promise.resolve();

  /** Without `isCached`, everything is computed from the facts, and nothing is stored. */
  constructor(
    private readonly run: Run,
    private readonly isCached = true,
  ) {}

  /** The days up to the one that holds `until`, in order. */
  upTo(snapshot: Snapshot, reactor: Reactor, until: number): Promise<ComputedDay[]> {
    return this.inTurn(async () => this.update(snapshot, reactor, await this.plan(snapshot, reactor), until));
  }

  /** Computes the days from `from` to just before `before` once more, for their samples or the state at that moment. */
  replay(
    snapshot: Snapshot,
    reactor: Reactor,
    { from, before, sampleStep }: { from: number; before: number; sampleStep?: number },
  ): Promise<{ earlier: ComputedDay[]; results: DaysResult[]; state?: string }> {
    return this.inTurn(async () => {
      const plan = await this.plan(snapshot, reactor);
      const first = Math.floor(from / DAY);
      const earlier = await this.update(snapshot, reactor, plan, first * DAY - 1);
      let state = await this.stateAfter(snapshot, reactor, earlier.at(-1));
      if (state === null) throw new Error("Another process is computing the same totals. Ask again.");
      const results: DaysResult[] = [];
      for (const left = plan.filter(({ day }) => day >= first && day * DAY < before); left.length > 0;) {
        const result: DaysResult = await this.compute(snapshot, reactor, left.splice(0, batchOf(left, 0).length), {
          state,
          before,
          sampleStep,
        });
        state = result.days[result.days.length - 1].record_computed[0].state;
        results.push(result);
      }
      return { earlier, results, state };
    });
  }

  private async plan(snapshot: Snapshot, reactor: Reactor): Promise<PlannedDay[]> {
    const versions = await snapshot.days(reactor);
    const revisions = await snapshot.keptRevisions(reactor, 0);
    if (revisions.join() !== this.kept.revisions) {
      const sets: KeptTotals[] = [];
      for (const revision of revisions) sets.push(JSON.parse(await snapshot.keptText(revision)) as KeptTotals);
      this.kept = { revisions: revisions.join(), totals: joinKept(sets) };
    }
    const keptDay = Math.floor((this.kept.totals?.running.time ?? -Infinity) / DAY);
    if (keptDay > -Infinity && !versions.has(keptDay)) versions.set(keptDay, { rows: 0, versions: [] });
    const rules = rulesOf(snapshot.reactors, reactor);
    const digests = new Map(rules.map((rule) => [rule, digestOf({ ...rule, from: 0 })]));
    const [method, kept] = [await codeVersion(), digestOf(revisions)];
    return [...versions]
      .sort(([a], [b]) => a - b)
      .map(([day, own]) => {
        const ruled = rulesWithin(rules, day * DAY, (day + 1) * DAY).map(
          (rule) => `${Math.max(rule.from - day * DAY, 0)} ${digests.get(rule)}`,
        );
        return {
          day,
          rows: own.rows,
          inputs: [method, ...reactor.replays, ...ruled, ...own.versions, day <= keptDay ? kept : ""].join(),
        };
      });
  }

  private async update(
    snapshot: Snapshot,
    reactor: Reactor,
    whole: PlannedDay[],
    until: number,
  ): Promise<ComputedDay[]> {
    const days = (this.days ??= await this.load(snapshot, reactor));
    const planned = new Set(whole.map(({ day }) => day));
    const gone = [...days.keys()].filter((day) => !planned.has(day));
    for (const day of gone) await this.save(snapshot, reactor, [day, day], []);
    for (const rows of Array.from(this.unsaved.values()))
      if (!(await this.save(snapshot, reactor, [rows.day, rows.day], [rows]))) break;

    const plan = whole.filter(({ day }) => day * DAY <= until);
    const done: ComputedDay[] = [];
    let last: { day: number; state: string } | undefined;
    // A changed day mostly changes the next few too, so each batch in a row is longer than the one before.
    let count = 1;
    while (done.length < plan.length) {
      const { day, inputs } = plan[done.length];
      const [known, before] = [days.get(day), done.at(-1)];
      if (known?.inputs === inputs && known.began === (before?.left ?? "")) {
        done.push(known);
        count = 1;
        continue;
      }
      const state = last && last.day === before?.day ? last.state : await this.stateAfter(snapshot, reactor, before);
      if (state === null) {
        days.delete(done.pop()?.day ?? NaN);
        continue;
      }
      const batch = batchOf(plan, done.length, (count *= 2));
      const { days: computed } = await this.compute(snapshot, reactor, batch, { state });
      const final = computed[computed.length - 1];
      last = { day: final.day, state: final.record_computed[0].state };
      await this.save(snapshot, reactor, [day, final.day], computed);
      done.push(...computed.flatMap((one) => days.get(one.day) ?? []));
    }
    return done;
  }

  private async load(snapshot: Snapshot, { id }: Reactor): Promise<Map<number, ComputedDay>> {
    const rows = this.isCached ? await loadComputed(snapshot.connection, id) : [];
    return new Map(
      rows.map(({ day, summary, periods }) => [day, { ...(JSON.parse(summary) as DaySummary), day, periods }]),
    );
  }

  /** Null where the stored state is not the one that `day` left, since another process has replaced or deleted it. */
  private async stateAfter(
    snapshot: Snapshot,
    { id }: Reactor,
    day: ComputedDay | undefined,
  ): Promise<string | undefined | null> {
    if (!day) return undefined;
    const state =
      this.unsaved.get(day.day)?.record_computed[0].state ?? (await loadDayState(snapshot.connection, id, day.day));
    return digestOfState(state) === day.left ? state : null;
  }

  private async save(
    snapshot: Snapshot,
    { id }: Reactor,
    [first, last]: [number, number],
    computed: ComputedRows[],
  ): Promise<boolean> {
    const isSaved =
      this.isCached &&
      (await saveComputed(snapshot.connection, id, [first, last], computed).then(
        () => true,
        () => false,
      ));
    for (let day = first; day <= last; day++) {
      this.days?.delete(day);
      this.unsaved.delete(day);
    }
    for (const rows of computed) {
      const [{ summary, periods }] = rows.record_computed;
      this.days?.set(rows.day, { ...(JSON.parse(summary) as DaySummary), day: rows.day, periods });
      if (!isSaved && this.isCached) this.unsaved.set(rows.day, rows);
    }
    return isSaved;
  }

  private async compute(
    snapshot: Snapshot,
    reactor: Reactor,
    planned: PlannedDay[],
    more: Pick<DaysJob, "state" | "before" | "sampleStep">,
  ): Promise<DaysResult> {
    const { named, members, replays } = reactor;
    const [first, last] = [planned[0].day, planned[planned.length - 1].day];
    const ofMembers = await Promise.all(members.map(({ id }) => snapshot.texts(id, first, last)));
    const days = planned.map((one) => ({
      ...one,
      texts: ofMembers.map((texts) => texts.get(one.day) ?? { readings: "", estimates: "" }),
    }));
    const size = planned.reduce((sum, { rows }) => sum + rows, 0);
    const { totals } = this.kept;
    const kept = totals && totals.running.time >= first * DAY ? totals : undefined;
    const rules = rulesWithin(rulesOf(snapshot.reactors, reactor), first * DAY, (last + 1) * DAY);
    const job: DaysJob = { named, members, replays, layouts: this.layouts, rules, days, kept, ...more };
    const attempt = async (): Promise<DaysResult> =>
      size < FEW_ROWS && !kept ? computeDays(job) : this.run(computeDaysTask, job);
    let result = await attempt();
    if (result.unknown.length === 0) return result;
    await snapshot.loadLayouts(result.unknown, this.layouts);
    result = await attempt();
    if (result.unknown.length > 0)
      throw new Error("The record is damaged: it holds readings of an unknown source. Restore a backup.");
    return result;
  }

  private inTurn<Value>(work: () => Promise<Value>): Promise<Value> {
    const done = this.turn.then(work);
    this.turn = done.catch(() => {});
    return done;
  }
}
