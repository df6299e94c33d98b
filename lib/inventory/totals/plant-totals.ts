// A plant's totals, as a result of its record.
import { DAY, HOUR } from "../../measures/time-zone";
import { saveMembers } from "../../record/computed";
import type { Reactor } from "../../record/reactors";
import type { PlantRecord } from "../../record/record";
import type { Snapshot } from "../../record/snapshot";
import type { Span } from "../request";
import type { Total } from "../total";
import { isKept } from "./kept";
import { ReactorDays, type ComputedDay, type Run } from "./reactor-days";
import { Reestimator } from "./reestimate";

/** One reads the database while the others compute. */
const REACTORS_AT_ONCE = 3;

/** The latest time that counts. Later rows were stored while the machine's clock was ahead. */
export const horizonOf = ({ named }: Reactor, now: number): number => (named.simulated ? Infinity : now + HOUR);

/** The days and cycles that `computed` holds from `start` to `end`, and some more. Only the last has no `closedAt`. */
export function totalsIn(
  computed: readonly ComputedDay[],
  { start, end }: Pick<Span, "start" | "end">,
): { days: Total[]; cycles: Total[] } {
  const totals = computed.flatMap(({ periods, earliest = Infinity, last = -Infinity }, index) => {
    if (earliest > end + DAY || last < start - DAY) return [];
    const all = JSON.parse(periods) as Total[];
    return index === computed.length - 1 ? all : all.filter(({ closedAt }) => closedAt !== undefined);
  });
  const inOrder = totals.sort((a, b) => a.start - b.start);
  const cycles = inOrder.filter(({ unit }) => unit === "cycle");
  const overlaps = (one: Total, other: Total | undefined): boolean =>
    !!other && !isKept(other) && other.start < one.end && one.start < other.end;
  return {
    days: inOrder.filter(({ unit }) => unit === "day"),
    cycles: cycles.filter(
      (one, index) => !isKept(one) || !(overlaps(one, cycles[index - 1]) || overlaps(one, cycles[index + 1])),
    ),
  };
}

const shared = new WeakMap<PlantRecord, PlantTotals>();

export class PlantTotals {
  private readonly reactorDays = new Map<number, ReactorDays>();
  private readonly reestimator: Reestimator;

  /** Without `isCached`, everything is computed from the facts, and nothing is stored. */
  constructor(
    readonly record: PlantRecord,
    readonly run: Run,
    private readonly isCached = true,
  ) {
    this.reestimator = new Reestimator(record, run);
  }

  static of(record: PlantRecord, run: Run): PlantTotals {
    const totals = shared.get(record) ?? new PlantTotals(record, run);
    shared.set(record, totals);
    return totals;
  }

  daysOf({ id }: Reactor): ReactorDays {
    const days = this.reactorDays.get(id) ?? new ReactorDays(this.run, this.isCached);
    this.reactorDays.set(id, days);
    return days;
  }

  /** Each reactor's computed days, in the order of `reactors`. */
  async compute(snapshot: Snapshot, reactors: readonly Reactor[], now: number): Promise<ComputedDay[][]> {
    if (this.isCached) await saveMembers(snapshot.connection, snapshot.reactors).catch(() => {});
    const computed: ComputedDay[][] = [];
    const queue = reactors.entries();
    const work = async (): Promise<void> => {
      for (const [index, reactor] of queue)
        computed[index] = await this.daysOf(reactor).upTo(snapshot, reactor, horizonOf(reactor, now));
    };
    await Promise.all(Array.from({ length: REACTORS_AT_ONCE }, work));
    return computed;
  }

  /**
   * The record as it is now, with the chosen reactors computed. Samples up to `settled` that the soft sensor has missed,
   * or whose readings have been corrected since, are estimated first.
   */
  async catchUp(
    choose: (snapshot: Snapshot) => Reactor[],
    settled: (reactor: Reactor) => number = () => Infinity,
  ): Promise<{ snapshot: Snapshot; reactors: Reactor[]; computed: ComputedDay[][] }> {
    const state = async (): ReturnType<PlantTotals["catchUp"]> => {
      const snapshot = await this.record.snapshot();
      const reactors = choose(snapshot);
      return { snapshot, reactors, computed: await this.compute(snapshot, reactors, Date.now()) };
    };
    const first = await state();
    let isChanged = false;
    for (const [index, reactor] of first.reactors.entries()) {
      const spans = first.computed[index].flatMap(({ unestimated }) =>
        unestimated && unestimated[0] <= settled(reactor) ? [unestimated] : [],
      );
      isChanged = (await this.reestimator.fill(first.snapshot, reactor, this.daysOf(reactor), spans)) || isChanged;
    }
    if (!isChanged) return first;
    this.record.emit("changed");
    return state();
  }
}
