// What needs action, gathered from the warnings of live messages. One that repeats is counted.
import { wordingOf } from "../../base/repeats";
import type { Warning } from "../../base/warning";
import { HOUR } from "../../measures/time-zone";

export interface Notice extends Warning {
  /** How many messages have carried it, and when the last did. Absent for what describes a state. */
  count?: number;
  last?: number;
}

const MOST_NOTICES = 100;
/** A warning is over when it has not come for this long, or in this many of its reactor's messages. */
const LASTING = { time: HOUR, messages: 100 };

export class Notices {
  private readonly found = new Map<string, Required<Notice> & { reactor: string; missed: number }>();

  /** `reactor` is empty for what concerns none. */
  add(reactor: string, warnings: readonly Warning[], now: number): void {
    for (const [key, one] of this.found)
      if (one.reactor === reactor && ++one.missed > LASTING.messages) this.found.delete(key);
    for (const { code, text } of warnings) {
      const key = `${reactor}\n${wordingOf(text)}`;
      const count = (this.found.get(key)?.count ?? 0) + 1;
      this.found.delete(key);
      this.found.set(key, {
        reactor,
        code,
        text: text.includes(reactor) ? text : `${reactor}: ${text}`,
        count,
        last: now,
        missed: 0,
      });
      if (this.found.size > MOST_NOTICES) this.found.delete(this.found.keys().next().value ?? "");
    }
  }

  clear(): void {
    this.found.clear();
  }

  /** The most frequent first. */
  list(now: number, isShown: (reactor: string) => boolean): Notice[] {
    for (const [key, { last }] of this.found) if (now - last > LASTING.time) this.found.delete(key);
    return [...this.found.values()]
      .filter(({ reactor }) => reactor === "" || isShown(reactor))
      .map(({ reactor: _reactor, missed: _missed, ...notice }) => notice)
      .sort((a, b) => b.count - a.count);
  }
}
