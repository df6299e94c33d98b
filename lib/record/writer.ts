// Gathers what arrives and writes it in batches. While the database cannot be written, it waits here, up to a limit.
import { EventEmitter } from "node:events";
import type { Warning } from "../base/warning";
import { causeOf } from "./database";
import * as facts from "./facts";

/** A crash loses what arrived within about this time. */
const GATHER_MS = 40;
const RETRY_MS = 2000;
const BATCH = 5000;
/** About 100 MB. */
export const MOST_WAITING = 500_000;

/** Emits "alarm" when `alarm` begins or ends. */
export class Writer extends EventEmitter {
  /** Oldest first. A row stays until it is committed. */
  readonly rows: facts.Row[] = [];
  readonly states = new Map<string, facts.StateFact>();
  readonly imports = new Map<string, facts.ImportFact>();
  /** Counts what was ever added, and so gives a waiting row a place in the order of arrival. */
  added = 0;
  /** Rows that found the buffer full. */
  lost = 0;
  private cause?: string;
  private readonly known = new Set<string>();
  private turn: Promise<unknown> = Promise.resolve();
  private timer?: NodeJS.Timeout;
  private isStopped = false;

  constructor(
    private readonly open: () => Promise<facts.PlantConnection>,
    private readonly mostWaiting = MOST_WAITING,
  ) {
    super();
    this.setMaxListeners(0);
  }

  /** The same text for as long as the fault lasts. */
  get alarm(): Warning | undefined {
    if (this.cause === undefined) return undefined;
    const fate =
      this.rows.length >= this.mostWaiting
        ? "The buffer is full, so new readings are being lost."
        : "Readings wait in memory, and are lost if Node-RED stops.";
    return { code: "not-stored", text: `The record cannot be written (${this.cause}). ${fate}` };
  }

  get isEmpty(): boolean {
    return this.rows.length + this.states.size + this.imports.size === 0;
  }

  add(row: facts.Row): void {
    if (this.rows.length >= this.mostWaiting) {
      this.lost++;
      return;
    }
    this.added++;
    if (this.rows.push(row) === this.mostWaiting) this.emit("alarm");
    this.schedule(GATHER_MS);
  }

  addImport(fact: facts.ImportFact): void {
    this.imports.set(fact.import, fact);
    this.schedule(GATHER_MS);
  }

  /** Only the last state under a name is written, and after the rows that came before it. */
  putState(fact: facts.StateFact): void {
    this.states.set(`${fact.owner}\n${fact.name}`, fact);
    this.schedule(GATHER_MS);
  }

  /** For a sender that is faster than the database. It does not hold anyone up during an alarm. */
  async keepPace(): Promise<void> {
    if (this.rows.length > 4 * BATCH && this.cause === undefined) await this.flush();
  }

  /** Writes all that was added before the call. False if that failed; it is then tried again. */
  flush(): Promise<boolean> {
    const flushed = this.turn.then(() => this.write());
    this.turn = flushed;
    return flushed;
  }

  stop(): void {
    this.isStopped = true;
    clearTimeout(this.timer);
  }

  private schedule(delay: number): void {
    if (this.timer || this.isStopped) return;
    this.timer = setTimeout(() => {
      void this.flush().then((isWritten) => {
        this.timer = undefined;
        if (!this.isEmpty) this.schedule(isWritten ? GATHER_MS : RETRY_MS);
      });
    }, delay).unref();
  }

  private async write(): Promise<boolean> {
    const before = this.cause;
    try {
      const [states, imports] = [[...this.states], [...this.imports.values()]];
      for (let left = this.rows.length; left > 0; left -= BATCH)
        await this.writeRows(this.rows.slice(0, Math.min(left, BATCH)));
      if (states.length + imports.length > 0) {
        await facts.writing(await this.open(), imports.length, async (within) => {
          for (const fact of imports) await facts.addImport(within, fact);
          for (const [, fact] of states) await facts.putState(within, fact);
        });
      }
      for (const fact of imports) this.imports.delete(fact.import);
      for (const [key, fact] of states) if (this.states.get(key) === fact) this.states.delete(key);
      this.cause = undefined;
    } catch (error) {
      this.cause ??= causeOf(error).replace(/\.$/, "");
    }
    if (this.cause !== before) this.emit("alarm");
    return this.cause === undefined;
  }

  private async writeRows(rows: facts.Row[]): Promise<void> {
    const nameOf = ({ id, live }: facts.StoredReactor): string => `${id} ${live}`;
    const reactors = [...new Set(rows.flatMap(({ reactor, source }) => (source ? reactor : [])))]
      .map((reactor) => ({ ...reactor }))
      .filter((reactor) => !this.known.has(nameOf(reactor)));
    const sources = [...new Set(rows.flatMap(({ source }) => source ?? []))].filter(
      ({ id }) => !this.known.has(String(id)),
    );
    await facts.writing(await this.open(), rows.length, async (within, first) => {
      for (const [index, reactor] of reactors.entries()) await facts.addReactor(within, reactor, first + index);
      await facts.addSources(within, sources);
      await facts.addRows(within, rows, first);
    });
    this.rows.splice(0, rows.length);
    for (const name of [...reactors.map(nameOf), ...sources.map(({ id }) => String(id))]) this.known.add(name);
  }
}
