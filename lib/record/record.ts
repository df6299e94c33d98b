// One plant's record, shared by all in this process that use it.
import { EventEmitter } from "node:events";
import { InputError } from "../base/errors";
import type { Quantity } from "../measures/quantity";
import { DAY, HOUR, MINUTE } from "../measures/time-zone";
import type { Plant } from "../plant/definition";
import { nameKey } from "../plant/names";
import type { Frame, Sensor } from "../signals/frame";
import { labelOf, type ReactorName, type Sample } from "../signals/sample";
import { checkCorrection, type Change, type Detail } from "./corrections";
import { causeOf, connect, RecordUnavailable, storable, type Connection, type Location } from "./database";
import * as facts from "./facts";
import { RowWriter, type Edit, type Source } from "./layout";
import { plantIn, type Former } from "./plants";
import { Reactors, type Reactor } from "./reactors";
import { correctSensor, ruleFor, rulesOf, type CorrectedSensor, type Rule } from "./rules";
import { changesIn, reactorsIn, Snapshot } from "./snapshot";
import { Writer } from "./writer";

/** A reading this far behind a reactor's newest changes totals that have been given already. */
const LATE = 2 * MINUTE;

const databases = new Map<string, { opening?: Promise<Connection>; records: Map<string, PlantRecord> }>();

/** Emits "changed" when the past has changed: with the reactor's key after late readings, and with none otherwise. */
export class PlantRecord extends EventEmitter {
  readonly writer = new Writer(() => this.connection());
  /** As of the last `snapshot`, with what has been added here since. */
  reactors = new Reactors([], []);
  private changes: readonly Change[] = [];
  private stored: facts.StoredReactor[] = [];
  /** Settings that hold already, but are not yet written. */
  private unwritten?: Change;
  private readonly series = new Map<string, { reactor: facts.StoredReactor; newest: number }>();
  private readonly samples = new RowWriter();
  private readonly corrected = new WeakMap<Rule, WeakMap<Sensor, CorrectedSensor>>();
  private users = 0;
  private opening?: Promise<facts.PlantConnection>;
  private turn: Promise<unknown> = Promise.resolve();

  private constructor(
    private readonly location: Location,
    readonly name: string,
    private readonly former: Former,
  ) {
    super();
    this.setMaxListeners(0);
  }

  /** Opens nothing yet, so it cannot fail. Each call needs its `release`. */
  static use(location: Location, name: string, former: Former = {}): PlantRecord {
    const place = JSON.stringify(location);
    const database = databases.get(place) ?? { records: new Map<string, PlantRecord>() };
    databases.set(place, database);
    const record = database.records.get(nameKey(name)) ?? new PlantRecord(location, name, former);
    database.records.set(nameKey(name), record);
    record.users++;
    return record;
  }

  /** What cannot be written stays in this process, for the next user of the record. False in that case. */
  async release(): Promise<boolean> {
    this.users--;
    await this.turn;
    const isWritten = await this.writer.flush();
    const place = JSON.stringify(this.location);
    const database = databases.get(place);
    if (this.users > 0 || !this.writer.isEmpty || database?.records.get(nameKey(this.name)) !== this) return isWritten;
    this.writer.stop();
    database.records.delete(nameKey(this.name));
    if (database.records.size > 0) return true;
    databases.delete(place);
    await database.opening?.then(
      ({ db }) => db.destroy(),
      () => {},
    );
    return true;
  }

  /** One that fails is tried again at the next call. */
  connection(): Promise<facts.PlantConnection> {
    const database = databases.get(JSON.stringify(this.location));
    if (database?.records.get(nameKey(this.name)) !== this) return Promise.reject(new Error("The record is closed."));
    database.opening ??= connect(this.location).catch((error: unknown) => {
      database.opening = undefined;
      throw error;
    });
    return (this.opening ??= database.opening
      .then((connection) => plantIn(connection, this.name, this.former))
      .catch((error: unknown) => {
        this.opening = undefined;
        if (error instanceof RecordUnavailable || error instanceof InputError) throw error;
        throw new RecordUnavailable(`The record cannot be opened: ${causeOf(error)}.`);
      }));
  }

  /** The settings hold at once. They are written, as a change, if they differ from the stored ones. */
  define(plant: Plant, by: string): Promise<unknown> {
    const detail: Detail = { action: "settings", plant };
    this.unwritten = { change: 0, revision: 0, at: Date.now(), by, reason: "", detail };
    this.resolve();
    return this.snapshot();
  }

  /** All that has arrived so far, written or not. */
  snapshot(): Promise<Snapshot> {
    return this.inTurn(async () => {
      const isWritten = await this.writer.flush();
      const connection = await this.connection();
      await this.writeSettings(connection).catch(() => {});
      const rows = isWritten ? [] : [...this.writer.rows];
      const waiting = { rows, before: this.writer.added - rows.length };
      const revision = await facts.revisionOf(connection);
      const [changes, stored] = [await changesIn(connection, revision), await reactorsIn(connection, revision)];
      if (changes.length !== this.changes.length || JSON.stringify(stored) !== JSON.stringify(this.stored)) {
        const isChanged = changes.length !== this.changes.length;
        [this.changes, this.stored] = [changes, stored];
        this.resolve(isChanged);
      }
      return new Snapshot(connection, revision, changes, this.reactors, waiting);
    });
  }

  /** Checks a correction against the record as it then is, and adds it. */
  async correct(correction: unknown, by: string): Promise<Change> {
    const { connection } = await this.snapshot();
    const change = await facts.writing(connection, 1, async (within, revision) => {
      const changes = await changesIn(within);
      const checked = checkCorrection(correction, new Reactors(await reactorsIn(within), changes), changes);
      return addChange(within, {
        ...checked,
        by: checked.by || by,
        at: Date.now(),
        revision,
        change: changes.length + 1,
      });
    });
    await this.snapshot();
    return change;
  }

  /** Logs that a reactor's older data are being sent again, since the revision `after`. */
  async noteReplay({ key, named }: Reactor, after: number): Promise<void> {
    const detail: Detail = { action: "replay", reactor: labelOf(named), targets: [key], after };
    await facts.writing(await this.connection(), 1, async (within, revision) => {
      const change = (await changesIn(within)).length + 1;
      await addChange(within, { change, revision, at: Date.now(), by: "the flow", reason: "", detail });
    });
    await this.snapshot();
  }

  /** Stores a frame as it came, and gives it back as the corrections have it. */
  addFrame(named: ReactorName, frame: Frame, rows: RowWriter): Frame {
    const { id } = this.addRow(named, frame.time, ...rows.ofFrame(frame, named.trial !== undefined));
    const reactor = this.reactors.of(named);
    const rule = ruleFor(rulesOf(this.reactors, reactor), frame.time);
    const member = reactor.members.find((one) => one.id === id);
    if (rule.corrections.length === 0 || !member) return frame;
    const known = this.corrected.get(rule) ?? new WeakMap<Sensor, CorrectedSensor>();
    this.corrected.set(rule, known);
    const readings = frame.readings.map((reading) => {
      const { sensor, excluded } = known.get(reading.route) ?? correctSensor(reading.route, member, rule.corrections);
      known.set(reading.route, { sensor, excluded });
      return {
        ...reading,
        route: sensor,
        ...(excluded && reading.value !== null && { withdrawn: "excluded" as const }),
      };
    });
    return { ...frame, readings };
  }

  /** For a sample that a flow has made or changed, so that no stored readings lie behind it. */
  addSample(sample: Sample, edit?: Edit): void {
    const values = { ...sample.values };
    const reactor = this.reactors.of(sample);
    const { corrections } = ruleFor(rulesOf(this.reactors, reactor), sample.time);
    // The signals node has applied these already. Like any reading, it is stored without them.
    for (const quantity of edit && corrections.length > 0 ? (Object.keys(values) as Quantity[]) : []) {
      const { rescale } = correctSensor(
        { quantity, name: quantity, id: quantity },
        reactor.members[0],
        corrections,
      ).sensor;
      if (rescale) values[quantity] &&= (values[quantity] - rescale.offset) / rescale.factor;
    }
    this.addRow(sample, Math.round(sample.time), ...this.samples.ofSample({ ...sample, values }, edit));
  }

  addEstimate({ id, named }: Reactor, time: number, cells: unknown[]): void {
    this.writer.add({ reactor: { id, named, live: false }, time: Math.round(time), cells: JSON.stringify(cells) });
  }

  addRow(
    { reactor: name, simulated, trial }: ReactorName,
    time: number,
    source: Source,
    cells: string,
  ): facts.StoredReactor {
    const named = { reactor: name, ...(simulated && { simulated }), ...(trial && { trial }) };
    const label = `${facts.kindOf(named)} ${labelOf(named)}`;
    let series = this.series.get(label);
    if (!series) {
      this.series.set(label, (series = { reactor: facts.storedReactor(named), newest: time }));
      this.resolve(false);
    }
    const { reactor } = series;
    reactor.live ||= Math.abs(Date.now() - time) < HOUR;
    this.writer.add({ reactor, time, source, cells });
    if (time < series.newest - LATE && source.layout.origin !== "laboratory")
      this.emit("changed", this.reactors.of(named).key);
    // A clock that has been set back makes nothing late.
    series.newest = series.newest > Date.now() + DAY && !simulated ? time : Math.max(series.newest, time);
    return reactor;
  }

  private resolve(isChanged = true): void {
    const added = [...this.series.values()].map(({ reactor }) => reactor);
    this.reactors = new Reactors(
      [...this.stored, ...added],
      [...this.changes, ...(this.unwritten ? [this.unwritten] : [])],
    );
    if (isChanged) this.emit("changed");
  }

  private async writeSettings(connection: facts.PlantConnection): Promise<void> {
    const { unwritten } = this;
    if (!unwritten) return;
    const last = (await changesIn(connection)).findLast(({ detail }) => detail.action === "settings");
    if (JSON.stringify(last?.detail) !== JSON.stringify(unwritten.detail)) {
      await facts.writing(connection, 1, async (within, revision) =>
        addChange(within, { ...unwritten, revision, change: (await changesIn(within)).length + 1 }),
      );
    }
    if (this.unwritten === unwritten) this.unwritten = undefined;
  }

  private inTurn<Value>(work: () => Promise<Value>): Promise<Value> {
    const done = this.turn.then(work);
    this.turn = done.catch(() => {});
    return done;
  }
}

async function addChange({ db, plant }: facts.PlantConnection, change: Change): Promise<Change> {
  const { at, by, reason, detail, ...numbers } = change;
  const words = {
    made_by: storable(by),
    reason: storable(reason),
    action: detail.action,
    detail: JSON.stringify(detail),
  };
  await db
    .insertInto("record_change")
    .values({ plant, ...numbers, made_at: at, ...words })
    .execute();
  return change;
}
