// What the emission node does with each sample: stores what the record lacks, answers, and announces what has ended.
import { InputError } from "../../base/errors";
import { DAY, HOUR } from "../../measures/time-zone";
import type { Edit } from "../../record/layout";
import type { Reactor } from "../../record/reactors";
import { ruleFor, rulesOf } from "../../record/rules";
import type { LiveEstimate, Sample } from "../../signals/sample";
import { SIGNAL_LIMITS } from "../../signals/settings";
import { CLOCK_SET_BACK } from "../../signals/signals";
import type { EmissionNow, FinishedPeriod } from "../results";
import { announcedOf, periodsEnded, type Progress } from "./announcer";
import { estimateCells } from "./estimates";
import { LiveReactor } from "./live-reactor";
import type { PlantTotals } from "./plant-totals";

export interface LiveEvents {
  /** `resent`: it ended before the last restart, so it may have been announced before. */
  finished(period: FinishedPeriod, resent: boolean): void;
  /** Work in the background failed. It is tried again. */
  failed(error: unknown): void;
  gwp: number;
}

interface Followed extends Progress {
  live: LiveReactor;
  /** The last stored sample at the restart. Periods that had ended by then may have been sent. Absent until it is read. */
  storedUpTo?: number;
  /** The time of the first sample since the restart. From there on, periods wait for their samples. */
  resumedAt: number;
  /** The record's revision at a reset, until the next sample. */
  resetAt?: number;
  announcing?: Promise<void>;
  isDue?: boolean;
  /** Otherwise another node may be the one that follows it. */
  hasAnswered?: boolean;
}

export class LiveTotals {
  private readonly followed = new Map<string, Followed>();
  private isClosed = false;
  private readonly onChanged = (key?: string): void => {
    for (const [own, { live }] of this.followed) live.isOutdated ||= key === undefined || key === own;
  };

  constructor(
    private readonly totals: PlantTotals,
    private readonly events: LiveEvents,
  ) {}

  /** Loads how far each reactor had come. What ended while nobody listened is announced in the background. */
  async open(): Promise<void> {
    const { record } = this.totals;
    const { reactors } = await record.snapshot();
    for (const reactor of reactors.all.filter(({ named }) => !named.trial)) {
      let progress: Progress | undefined;
      for (const key of reactor.keys) progress ??= await announcedOf(record).load(key);
      if (progress)
        this.followed.set(reactor.key, {
          ...progress,
          live: new LiveReactor(this.totals),
          resumedAt: Infinity,
        });
    }
    record.on("changed", this.onChanged);
    for (const [key, followed] of this.followed) this.announce(reactors.ofKey(key), followed);
  }

  /** The time of a reactor's last sample that got an answer, if any has. */
  enteredOf({ key }: Reactor): number | undefined {
    return this.followed.get(key)?.entered;
  }

  /** Some of the reactor's stored samples have not come by here. */
  missed({ key }: Reactor): void {
    this.onChanged(key);
  }

  /** Samples that are older than a reactor's last then get answers too, as in a second replay. */
  allowRewind(revision: number, only?: string): void {
    const { reactors } = this.totals.record;
    for (const [key, followed] of this.followed) {
      const reactor = reactors.ofKey(key);
      if (only === undefined || only === reactor.named.reactor || only === reactors.nameOf(reactor))
        followed.resetAt = revision;
    }
  }

  /**
   * `isStored`: the readings behind the sample are in the record. Gives no answer for a sample that is older than the
   * reactor's last, though it counts all the same.
   */
  async add(
    reactor: Reactor,
    input: Sample | LiveEstimate,
    { isStored, edit }: { isStored: boolean; edit?: Edit },
  ): Promise<EmissionNow | undefined> {
    const { record } = this.totals;
    const [sample, estimate] = input.kind === "sample" ? [input, undefined] : [input.sample, input];
    const { time } = sample;
    if (!sample.simulated && time > Date.now() + HOUR)
      throw new InputError("time", "lies in the future. Check the sender's clock.");
    const followed = this.followed.get(reactor.key) ?? this.follow(reactor, time);
    const { settings, basis } = ruleFor(rulesOf(record.reactors, reactor), time);
    if (!isStored) record.addSample(sample, edit);
    if (estimate) record.addEstimate(reactor, time, estimateCells(estimate, basis, false));
    await record.writer.keepPace();

    const behind = followed.entered - time;
    const isSetBack =
      (!sample.simulated && followed.entered > Date.now() + HOUR) ||
      (isStored && behind > CLOCK_SET_BACK && Date.now() - followed.entered > DAY);
    const replayed = behind > HOUR ? followed.resetAt : undefined;
    followed.resetAt = undefined;
    if (replayed !== undefined && !sample.trial) await record.noteReplay(reactor, replayed);
    if (behind >= 0 && !isSetBack && replayed === undefined) {
      followed.live.isOutdated ||= !isStored;
      return undefined;
    }
    if (behind >= 0) followed.announced = time - 1;
    followed.resumedAt = Math.min(followed.resumedAt, time);
    Object.assign(followed, { entered: time, hasAnswered: true });
    const { now, hasEnded } = await followed.live.add(reactor, sample, estimate, settings, this.events.gwp);
    if (hasEnded) this.announce(reactor, followed);
    return now;
  }

  /** For a timer: takes in what other processes have stored, and announces what is overdue. */
  async refresh(): Promise<void> {
    const { reactors } = this.totals.record;
    for (const [key, followed] of this.followed) this.announce(reactors.ofKey(key), followed);
    this.onChanged();
    await this.settled();
  }

  /** Resolves when all that has ended is announced. */
  async settled(): Promise<void> {
    for (const followed of this.followed.values()) while (followed.announcing) await followed.announcing;
  }

  /** Nobody may be listening any more, so what is not yet announced waits for the next `open`. */
  close(): void {
    this.isClosed = true;
    this.totals.record.off("changed", this.onChanged);
    for (const [key, followed] of this.followed)
      if (followed.hasAnswered) this.save(this.totals.record.reactors.ofKey(key), followed);
  }

  private follow(reactor: Reactor, time: number): Followed {
    if (this.followed.size >= SIGNAL_LIMITS.reactors) {
      throw new InputError(
        "",
        `"${reactor.named.reactor}" is refused: one node serves ${SIGNAL_LIMITS.reactors} reactors.`,
      );
    }
    const followed = {
      announced: time - 1,
      entered: -Infinity,
      live: new LiveReactor(this.totals),
      storedUpTo: -Infinity,
      resumedAt: time,
    };
    this.followed.set(reactor.key, followed);
    this.save(reactor, followed);
    return followed;
  }

  private save({ key, named }: Reactor, { announced, entered }: Progress): void {
    if (!named.trial) announcedOf(this.totals.record).save(key, { announced, entered });
  }

  private announce(reactor: Reactor, followed: Followed): void {
    followed.isDue = true;
    followed.announcing ??= this.announceAll(reactor, followed)
      .catch((error: unknown) => (this.isClosed ? undefined : this.events.failed(error)))
      .finally(() => {
        followed.announcing = undefined;
        if (followed.isDue && !this.isClosed) this.announce(reactor, followed);
      });
  }

  private async announceAll(reactor: Reactor, followed: Followed): Promise<void> {
    followed.isDue = false;
    if (followed.storedUpTo === undefined) {
      // What was stored but under way at the restart lacks its estimates.
      const { computed } = await this.totals.catchUp(({ reactors }) => [reactors.ofKey(reactor.key)]);
      followed.storedUpTo = computed[0].at(-1)?.last ?? -Infinity;
    }
    const { announced, entered, storedUpTo, resumedAt } = followed;
    const until = Math.max(entered, Math.min(storedUpTo, resumedAt - 1));
    const { periods, reached } = await periodsEnded(this.totals, reactor, { announced, until, gwp: this.events.gwp });
    if (this.isClosed || followed.announced !== announced) return;
    for (const [period, closedAt] of periods) this.events.finished(period, closedAt <= storedUpTo);
    followed.announced = reached;
    if (periods.length > 0) this.save(reactor, followed);
  }
}
