import { InputError } from "../../lib/base/errors";
import type { Compute } from "../../lib/compute";
import type { FilterStates } from "../../lib/live/soft-sensor/filter-states";
import { labelOf, type LiveEstimate, type Sample } from "../../lib/signals/sample";
import { softSensorTask, type Batch, type SoftSensorConfig } from "../../lib/live/soft-sensor";
import type { PromotedSet } from "../../lib/live/soft-sensor/input";
import type { Tank } from "../../lib/reactor/tank";
import { SIGNAL_LIMITS } from "../../lib/signals/settings";

interface Waiting {
  sample: Sample;
  resolve(estimate: LiveEstimate): void;
  reject(error: unknown): void;
}

/** A filter per reactor. Calls take effect in their order; samples that wait together go to the live thread together. */
export class Filters {
  private turn: Promise<unknown> = Promise.resolve();
  private gathering?: Waiting[];
  private readonly own = new Map<string, SoftSensorConfig>();
  private shared: SoftSensorConfig;
  private readonly served = new Set<string>();

  constructor(
    private readonly base: SoftSensorConfig,
    private readonly states: FilterStates,
    private readonly compute: Compute,
    /** A reactor's own tank. Where it gives none, that of `base` holds. */
    private readonly tankOf: (sample: Sample) => Tank | undefined = () => undefined,
  ) {
    this.shared = base;
  }

  /** Rejects for a configuration that cannot work. */
  async verify(config = this.base): Promise<void> {
    await this.compute.run(softSensorTask, [{ config, samples: [] }], { live: true });
  }

  estimate(sample: Sample): Promise<LiveEstimate> {
    if (!this.served.has(sample.reactor) && this.served.size >= SIGNAL_LIMITS.reactors) {
      throw new InputError("", `"${sample.reactor}" is refused: one node serves ${SIGNAL_LIMITS.reactors} reactors.`);
    }
    this.served.add(sample.reactor);
    return new Promise((resolve, reject) => {
      if (!this.gathering) {
        const gathered: Waiting[] = [];
        this.inTurn(() => this.filter(gathered)).catch((error: unknown) => {
          for (const waiting of gathered) waiting.reject(error);
        });
        this.gathering = gathered;
      }
      this.gathering.push({ sample, resolve, reject });
    });
  }

  configOf(reactor: string): SoftSensorConfig {
    return this.own.get(reactor) ?? this.shared;
  }

  /** A set that cannot work is refused, and the one before stays. */
  promote({ version, parameters, model = this.base.model, reactor }: PromotedSet): Promise<void> {
    const sameModel = JSON.stringify(model) === JSON.stringify(this.base.model);
    const config = {
      ...this.base,
      model,
      version,
      parameters: { ...(sameModel && this.base.parameters), ...parameters },
    };
    return this.inTurn(async () => {
      await this.verify(config);
      if (reactor) this.own.set(reactor, config);
      else this.shared = config;
    });
  }

  /** One reactor, or all. */
  forget(reactor?: string): Promise<void> {
    return this.inTurn(async () => {
      const keys =
        reactor === undefined
          ? await this.states.keys()
          : [false, true].map((simulated) => labelOf({ reactor, simulated }));
      for (const key of keys) await this.states.forget(key);
      if (reactor === undefined) this.served.clear();
    });
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    this.gathering = undefined;
    const done = this.turn.then(work);
    this.turn = done.catch(() => {});
    return done;
  }

  private async filter(gathered: Waiting[]): Promise<void> {
    if (this.gathering === gathered) this.gathering = undefined;
    const batches = new Map<string, Batch>();
    const places = new Map<Waiting, [key: string, index: number]>();
    for (const waiting of gathered) {
      const { reactor } = waiting.sample;
      // What a virtual plant has taught must never reach the real reactor of the same name.
      const key = labelOf(waiting.sample);
      try {
        const chosen = this.configOf(reactor);
        const config = { ...chosen, reactor: this.tankOf(waiting.sample) ?? chosen.reactor };
        const batch = batches.get(key) ?? { config, state: await this.states.get(key), samples: [] };
        batches.set(key, batch);
        places.set(waiting, [key, batch.samples.push(waiting.sample) - 1]);
      } catch (error) {
        // One reactor's unreadable state must not stop the others.
        waiting.reject(error);
      }
    }
    const results = await this.compute.run(softSensorTask, [...batches.values()], { live: true });
    const estimates = new Map<string, LiveEstimate[]>();
    [...batches.keys()].forEach((key, i) => {
      this.states.set(key, results[i].state);
      estimates.set(key, results[i].estimates);
    });
    for (const [waiting, [key, index]] of places) waiting.resolve((estimates.get(key) ?? [])[index]);
  }
}
