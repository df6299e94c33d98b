// The emission accounts on disk. A finished period is stored with its ledger in one write, and only then announced:
// a crash can neither lose it nor have it counted again.
import { InputError } from "../base/errors";
import { unknownName } from "../base/names";
import { DAY, formatTime, HOUR } from "../measures/time-zone";
import { accountOf, type Accountant } from "./accountant";
import { BRIDGED, sampleOf, type Ledger } from "./ledger";
import { emissionReport, type Account, type EmissionReport } from "./report";
import { spanOf, type ReportRequest, type Span } from "./request";
import { finishedPeriod, type EmissionNow, type FinishedPeriod } from "./results";
import type { Tally } from "./tally";
import type { LiveEstimate, Sample } from "../signals/sample";
import { SIGNAL_LIMITS } from "../signals/settings";
import { StateStore } from "../record/state-store";

interface Book {
  ledger?: Ledger;
  /** Counts the fresh starts. Each has its own archive, so nothing is ever deleted. */
  edition: number;
  /** Finished periods that may not have reached the archive, which has a file per month. */
  unfiled: Tally[];
  months: string[];
}

interface OpenBook extends Omit<Book, "ledger"> {
  unannounced: { tally: Tally; resent: boolean }[];
  /** The ledger's time at the last write that was begun, and whether there is more to write. */
  written: number;
  changed: boolean;
  saving?: Promise<void>;
  mayRewind?: boolean;
}

export interface BookEvents {
  /** `resent`: a restart came between storing the period and filing it, so it may have been announced before. */
  finished(period: FinishedPeriod, resent: boolean): void;
  warn(text: string): void;
  /** A write in the background failed. It is tried again. */
  failed(error: unknown): void;
}

/** On the data's clock. What a crash loses of the running periods is then short enough to be bridged. */
const SAVE_EVERY = BRIDGED / 4;

const monthAt = (time: number): string => formatTime(time, "UTC", "month");
const keyOf = ({ unit, start }: Tally): string => `${unit} ${start}`;
const withoutRepeats = (tallies: Tally[]): Tally[] => [...new Map(tallies.map((one) => [keyOf(one), one])).values()];

export class EmissionBooks {
  private isClosing = false;
  private readonly books = new Map<string, OpenBook>();
  private readonly index: StateStore<string[]>;
  private readonly ledgers: StateStore<Book>;
  private readonly archive: StateStore<Tally[]>;

  constructor(
    userDirectory: string,
    owner: string,
    private readonly accountant: Accountant,
    private readonly events: BookEvents,
  ) {
    this.index = new StateStore(userDirectory, owner);
    this.ledgers = new StateStore(userDirectory, owner);
    this.archive = new StateStore(userDirectory, owner);
  }

  async open(): Promise<void> {
    for (const account of (await this.read(this.index, "reactors")) ?? []) await this.load(account);
  }

  /** Undefined for a sample whose time is already accounted for. Writes follow in the background. */
  async enter(input: Sample | LiveEstimate): Promise<EmissionNow | undefined> {
    const sample = sampleOf(input);
    if (!sample.simulated && sample.time > Date.now() + HOUR) {
      throw new InputError("time", "lies in the future. Entering it would shut out all samples up to then.");
    }
    const account = accountOf(sample);
    const book = this.books.get(account) ?? (await this.add(account));
    if (book.mayRewind && sample.time < (this.accountant.ledgers.get(account)?.time ?? 0) - HOUR)
      await this.beginAnew(account, book);
    book.mayRewind = false;
    const entry = this.accountant.enter(input);
    if (!entry) return undefined;
    book.changed = true;
    for (const tally of entry.finished) {
      book.unfiled.push(tally);
      book.unannounced.push({ tally, resent: false });
    }
    this.saveIfDue(account, book);
    return entry.now;
  }

  /** If a reactor's next sample is well before its last, as in a second replay, it then begins new accounts. */
  allowRewind(only?: string): void {
    for (const [account, book] of this.books) book.mayRewind ||= only === undefined || account === only;
  }

  /** Writes all that has changed. Nobody may be listening any more, so announcements wait for the next `open`. */
  async close(): Promise<void> {
    this.isClosing = true;
    for (const [account, book] of this.books) await this.saveOne(account, book);
  }

  async report({ period, reactor, closed }: ReportRequest, now = Date.now()): Promise<EmissionReport> {
    if (reactor !== undefined && !this.books.has(reactor))
      throw unknownName("reactor", "reactor", reactor, this.books.keys());
    const books: (Book & { ledger: Ledger })[] = [];
    for (const [account, open] of this.books) {
      if (reactor !== undefined && account !== reactor) continue;
      // What is reported must not be lost afterwards.
      await this.saveOne(account, open);
      const book = closed ? await this.read(this.ledgers, `closed ${closed} ${account}`) : this.stored(account, open);
      if (book?.ledger) books.push({ ...book, ledger: book.ledger });
    }
    const { settings } = this.accountant;
    const times = books.length > 0 ? books.flatMap(({ ledger }) => [ledger.since, ledger.time]) : [now];
    const span = spanOf(period, { first: Math.min(...times), last: Math.max(...times) }, settings.timeZone);
    const accounts: Account[] = [];
    for (const book of books)
      accounts.push({ ledger: book.ledger, finished: await this.finishedIn(span, book.ledger.reactor, book) });
    return emissionReport(accounts, span, now, settings);
  }

  private async finishedIn({ start, end }: Span, account: string, book: Book): Promise<Tally[]> {
    const filed: Tally[][] = [];
    for (const month of book.months.filter((one) => one >= monthAt(start - 2 * DAY) && one <= monthAt(end))) {
      filed.push(await this.filed(account, book, month));
    }
    return withoutRepeats([...filed.flat(), ...book.unfiled]);
  }

  private stored(account: string, { edition, unfiled, months }: OpenBook): Book {
    return { ledger: this.accountant.ledgers.get(account), edition, unfiled: [...unfiled], months };
  }

  private saveIfDue(account: string, book: OpenBook): void {
    const time = this.accountant.ledgers.get(account)?.time ?? 0;
    if (book.saving || !book.changed || (book.unannounced.length === 0 && time - book.written < SAVE_EVERY)) return;
    this.saveOne(account, book).then(
      () => this.saveIfDue(account, book),
      (error: unknown) => this.events.failed(error),
    );
  }

  private async saveOne(account: string, book: OpenBook): Promise<void> {
    while (book.saving) await book.saving;
    if (!book.changed) return;
    const writing = this.write(account, book);
    book.saving = writing.then(
      () => (book.saving = undefined),
      () => void Object.assign(book, { saving: undefined, changed: true }),
    );
    await writing;
    await book.saving;
  }

  private async write(account: string, book: OpenBook): Promise<void> {
    const months = new Set(book.unfiled.map(({ start }) => monthAt(start)));
    book.months = [...new Set([...book.months, ...months])];
    const [stored, announced] = [this.stored(account, book), book.unannounced.length];
    book.changed = false;
    book.written = stored.ledger?.time ?? -Infinity;
    await this.ledgers.save(`ledger ${account}`, stored);
    if (this.isClosing) return;
    for (const { tally, resent } of book.unannounced.splice(0, announced)) {
      this.events.finished(finishedPeriod(account, tally, this.accountant.settings), resent);
    }
    for (const month of months) {
      const fresh = stored.unfiled.filter(({ start }) => monthAt(start) === month);
      const tallies = withoutRepeats([...(await this.filed(account, book, month)), ...fresh]);
      await this.archive.save(`${month} ${book.edition} ${account}`, tallies);
    }
    book.unfiled.splice(0, stored.unfiled.length);
  }

  private async beginAnew(account: string, book: OpenBook): Promise<void> {
    await this.saveOne(account, book);
    const { edition } = book;
    await this.ledgers.save(`closed ${edition} ${account}`, this.stored(account, book));
    this.accountant.ledgers.delete(account);
    Object.assign(book, { edition: edition + 1, unfiled: [], months: [], written: -Infinity });
    const request = JSON.stringify({ period: "all", closed: edition });
    this.events.warn(
      `${account}: the data starts over, so new accounts begin. The payload ${request} reports the old ones.`,
    );
  }

  private async filed(account: string, { edition }: Pick<Book, "edition">, month: string): Promise<Tally[]> {
    return (await this.read(this.archive, `${month} ${edition} ${account}`)) ?? [];
  }

  private async read<State>(store: StateStore<State>, key: string): Promise<State | undefined> {
    const { state, warnings } = await store.load(key);
    for (const warning of warnings) this.events.warn(warning);
    return state;
  }

  private async load(account: string): Promise<OpenBook> {
    const { ledger, ...stored } = (await this.read(this.ledgers, `ledger ${account}`)) ?? {
      edition: 1,
      unfiled: [],
      months: [],
    };
    const filed = new Set<string>();
    for (const month of new Set(stored.unfiled.map(({ start }) => monthAt(start)))) {
      for (const tally of await this.filed(account, stored, month)) filed.add(keyOf(tally));
    }
    // A period is filed after it is announced.
    const unfiled = stored.unfiled.filter((tally) => !filed.has(keyOf(tally)));
    const unannounced = unfiled.map((tally) => ({ tally, resent: true }));
    const book = { ...stored, unfiled, unannounced, written: ledger?.time ?? -Infinity, changed: unfiled.length > 0 };
    if (ledger) this.accountant.ledgers.set(account, ledger);
    this.books.set(account, book);
    return book;
  }

  private async add(account: string): Promise<OpenBook> {
    if (this.books.size >= SIGNAL_LIMITS.reactors) {
      throw new InputError("", `"${account}" is refused: one node serves ${SIGNAL_LIMITS.reactors} reactors.`);
    }
    await this.index.save("reactors", [...this.books.keys(), account]);
    return this.load(account);
  }
}
