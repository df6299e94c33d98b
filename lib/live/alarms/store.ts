// Alarms in the plant's record: the open ones in one state, and the closed ones in pages that are never deleted.
import type { PlantRecord } from "../../record/record";
import { States } from "../../record/state";
import { isClosed, noAlarms, type Alarm, type AlarmEvent, type AlarmState } from "./alarms";

const PAGE = 100;

interface Stored extends AlarmState {
  closed: number;
  /** The reactors whose sensors have been heard, so that silence after a restart is noticed. */
  heard: string[];
}

export class AlarmStore {
  private constructor(
    private readonly states: States<Stored | Alarm[]>,
    readonly state: Stored,
    private page: Alarm[],
  ) {}

  static async open(record: PlantRecord, owner: string): Promise<AlarmStore> {
    const states = new States<Stored | Alarm[]>(record, owner);
    const state = ((await states.load("open")) as Stored | undefined) ?? { ...noAlarms(), closed: 0, heard: [] };
    const page = (await states.load(`closed ${Math.floor(state.closed / PAGE)}`)) as Alarm[] | undefined;
    return new AlarmStore(states, state, page ?? []);
  }

  save(events: readonly AlarmEvent[] = []): void {
    for (const { event: _event, ...alarm } of events.filter(isClosed)) {
      this.page.push(alarm);
      this.states.save(`closed ${Math.floor(this.state.closed / PAGE)}`, this.page);
      if (++this.state.closed % PAGE === 0) this.page = [];
    }
    this.states.save("open", this.state);
  }

  /** The last `count` that were closed, the latest first. */
  async closed(count: number): Promise<Alarm[]> {
    const found = this.page.toReversed();
    for (let page = Math.floor(this.state.closed / PAGE) - 1; page >= 0 && found.length < count; page--)
      found.push(...(((await this.states.load(`closed ${page}`)) ?? []) as Alarm[]).toReversed());
    return found.slice(0, count);
  }
}
