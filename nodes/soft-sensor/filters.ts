import { InputError } from "../../lib/base/errors";
import type { Compute } from "../../lib/compute";
import { labelOf, type LiveEstimate, type Sample } from "../../lib/signals/sample";
import { plantSensorTask, softSensorTask } from "../../lib/live/soft-sensor";
import type { FilterState, PlantBatch, PlantState, SoftSensorConfig } from "../../lib/live/soft-sensor";
import type { PromotedSet } from "../../lib/live/soft-sensor/input";
import { forgetReactor, plantKeyOf } from "../../lib/live/soft-sensor/plant-state";
import type { Tank } from "../../lib/reactor/tank";
import { SIGNAL_LIMITS } from "../../lib/signals/settings";

interface Waiting {
  sample: Sample;
  resolve(estimate: LiveEstimate): void;
  reject(error: unknown): void;
}

/** Holds a state for each reactor and for each plant. */
interface Store {
  get(key: string): Promise<FilterState | PlantState | undefined>;
  set(key: string, state: FilterState | PlantState): void;
  keys(): Promise<Set<string>>;
  forget(key: string): Promise<void>;
}

/** One plant's part of what waits, with the keys of its reactors in their order. */
interface Gathered {
  batch: PlantBatch;
  keys: string[];
  waiting: Waiting[];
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
    private readonly states: Store,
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
      if (reactor === undefined) return this.served.clear();
      for (const key of [false, true].map((simulated) => plantKeyOf({ simulated }))) {
        const plant = await this.plantState(key);
        if (!plant) continue;
        forgetReactor(plant, reactor);
        this.states.set(key, plant);
      }
    });
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    this.gathering = undefined;
    const done = this.turn.then(work);
    this.turn = done.catch(() => {});
    return done;
  }

  private async plantState(key: string): Promise<PlantState | undefined> {
    const state = await this.states.get(key);
    return state && "groups" in state ? state : undefined;
  }

  private async gather(plants: Map<string, Gathered>, waiting: Waiting): Promise<void> {
    const { sample } = waiting;
    // What a virtual plant or a trial import has taught must never reach a real reactor.
    const [plantKey, key] = [plantKeyOf(sample), labelOf(sample)];
    const plant: Gathered = plants.get(plantKey) ?? {
      batch: { plant: await this.plantState(plantKey), reactors: [], samples: [] },
      keys: [],
      waiting: [],
    };
    if (!plant.keys.includes(key)) {
      const chosen = this.configOf(sample.reactor);
      const config = { ...chosen, reactor: this.tankOf(sample) ?? chosen.reactor };
      const state = await this.states.get(key);
      plant.batch.reactors.push({ config, state: state && "groups" in state ? undefined : state });
      plant.keys.push(key);
    }
    plant.batch.samples.push({ reactor: plant.keys.indexOf(key), sample });
    plant.waiting.push(waiting);
    plants.set(plantKey, plant);
  }

  private async filter(gathered: Waiting[]): Promise<void> {
    if (this.gathering === gathered) this.gathering = undefined;
    const plants = new Map<string, Gathered>();
    // One reactor's unreadable state must not stop the others.
    for (const waiting of gathered) await this.gather(plants, waiting).catch((error: unknown) => waiting.reject(error));
    const batches = [...plants.values()].map(({ batch }) => batch);
    const results = await this.compute.run(plantSensorTask, batches, { live: true });
    [...plants].forEach(([plantKey, { keys, waiting }], i) => {
      const { plant, states, estimates } = results[i];
      this.states.set(plantKey, plant);
      keys.forEach((key, reactor) => this.states.set(key, states[reactor]));
      waiting.forEach((one, index) => one.resolve(estimates[index]));
    });
  }
}
