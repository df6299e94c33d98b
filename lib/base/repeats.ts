/** A name keeps its digits: one in quotes, one such as "SBR1", and whatever stands before the first colon. */
const NAME_OR_FIGURE = /(^[^:.]{1,60}: |"[^"]*")|(?<![\p{L}\d_])\d[\d.,:e-]*/gu;

/** The same for warnings that differ only in their figures and dates. */
export const wordingOf = (text: string): string => text.replace(NAME_OR_FIGURE, (_, name?: string) => name ?? "#");

/** A wording that has not come for this long is new again. */
const QUIET_MS = 3_600_000;
const [MOST_VARIANTS, MOST_WORDINGS] = [12, 500];

/** Thins warnings out for a log: each is given once, and then with its count at the 10th, 100th and 1000th time. */
export class RepeatCounter {
  private readonly seen = new Map<string, { count: number; last: number; given: Set<string> }>();

  /** What to log, if anything. */
  add(text: string, now: number): string | undefined {
    const wording = wordingOf(text);
    const before = this.seen.get(wording);
    const own = before && now - before.last < QUIET_MS ? before : { count: 0, last: now, given: new Set<string>() };
    this.seen.delete(wording);
    this.seen.set(wording, Object.assign(own, { count: own.count + 1, last: now }));
    if (this.seen.size > MOST_WORDINGS) this.seen.delete(this.seen.keys().next().value ?? "");
    if (!own.given.has(text) && own.given.size < MOST_VARIANTS && own.given.add(text)) return text;
    return /^10+$/.test(String(own.count)) ? `${text} (${own.count} times so far)` : undefined;
  }
}
