// The life of an alarm: raised after a delay, cleared past a hysteresis, and closed once it is also acknowledged.
import { InputError } from "../../base/errors";

/** One look at something that is watched. */
export interface Observation {
  /** The same for each look at the same thing. */
  key: string;
  title: string;
  reactor: string;
  /** "unclear" lies within the hysteresis, or is unknown: it neither raises nor clears. */
  verdict: "bad" | "good" | "unclear";
  /** What was seen, in a sentence. */
  text: string;
  time: number;
  /** How long it must be bad before the alarm is raised, and good before it is cleared. */
  delay: number;
  clearDelay?: number;
}

export interface Alarm extends Pick<Observation, "key" | "title" | "reactor" | "text"> {
  /** Its number, from 1. */
  alarm: number;
  raised: number;
  /** Absent while the cause lasts. */
  cleared?: number;
  acknowledged?: { at: number; by: string; note: string };
  /** How often it was raised before anyone acknowledged it. */
  count: number;
}

export interface AlarmEvent extends Alarm {
  event: "raised" | "cleared" | "acknowledged";
}

/** Plain JSON. */
export interface AlarmState {
  issued: number;
  open: Alarm[];
  /** By key: since when a change has been waiting out its delay, and the last look. */
  pending: Record<string, { since: number; last: number }>;
}

export const noAlarms = (): AlarmState => ({ issued: 0, open: [], pending: {} });
export const isClosed = ({ cleared, acknowledged }: Alarm): boolean => cleared !== undefined && !!acknowledged;

/** Two looks further apart than this do not show that anything lasted. */
const LONGEST_PAUSE = 2 * 3_600_000;

function eventOf(state: AlarmState, alarm: Alarm, event: AlarmEvent["event"]): AlarmEvent {
  if (isClosed(alarm)) state.open = state.open.filter((one) => one !== alarm);
  return { ...alarm, event };
}

export function observe(state: AlarmState, seen: Observation): AlarmEvent | undefined {
  const { key, title, reactor, text, time } = seen;
  const alarm = state.open.find((one) => one.key === key);
  const isActive = alarm !== undefined && alarm.cleared === undefined;
  const before = state.pending[key] as AlarmState["pending"][string] | undefined;
  delete state.pending[key];
  if (seen.verdict !== (isActive ? "good" : "bad")) return undefined;
  const delay = isActive ? (seen.clearDelay ?? 0) : seen.delay;
  const goesOn = before && time >= before.last && time - before.last <= LONGEST_PAUSE;
  const since = goesOn ? before.since : time;
  if (time - since < delay) return void (state.pending[key] = { since, last: time });
  if (isActive) return eventOf(state, Object.assign(alarm, { cleared: time }), "cleared");
  if (alarm)
    return eventOf(state, Object.assign(alarm, { text, cleared: undefined, count: alarm.count + 1 }), "raised");
  const raised: Alarm = { alarm: ++state.issued, key, title, reactor, text, raised: time, count: 1 };
  state.open.push(raised);
  return eventOf(state, raised, "raised");
}

export function acknowledge(state: AlarmState, number: number, signed: NonNullable<Alarm["acknowledged"]>): AlarmEvent {
  const alarm = state.open.find((one) => one.alarm === number);
  if (!alarm) throw new InputError("alarm", `there is no open alarm ${number}`);
  if (alarm.acknowledged) throw new InputError("alarm", `${alarm.acknowledged.by} has acknowledged it already`);
  return eventOf(state, Object.assign(alarm, { acknowledged: signed }), "acknowledged");
}

/** Clears the alarms on what is no longer watched. */
export function clearUnwatched(state: AlarmState, isWatched: (key: string) => boolean, time: number): AlarmEvent[] {
  for (const key of Object.keys(state.pending)) if (!isWatched(key)) delete state.pending[key];
  return state.open
    .filter(({ key, cleared }) => cleared === undefined && !isWatched(key))
    .map((alarm) =>
      eventOf(
        state,
        Object.assign(alarm, { cleared: time, text: `${alarm.text} It is no longer watched.` }),
        "cleared",
      ),
    );
}
