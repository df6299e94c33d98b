// The plant that a node belongs to: the one that it has chosen, or else the default one that all such nodes share.
import type { Node, NodeAPI } from "node-red";
import { InputError, messageOf } from "../../lib/base/errors";
import { runForRecord } from "../../lib/compute";
import { PlantTotals } from "../../lib/inventory/totals/plant-totals";
import { Upkeep } from "../../lib/inventory/totals/upkeep";
import { DEFAULT_PLANT_NAME, type Plant } from "../../lib/plant/definition";
import { causeOf, fileIn, RecordUnavailable, type Location } from "../../lib/record/database";
import { readFormat1, type Format1State } from "../../lib/record/format-1";
import type { Former } from "../../lib/record/plants";
import { PlantRecord } from "../../lib/record/record";
import type { Tank } from "../../lib/reactor/tank";
import { modelTankAt } from "../../lib/record/rules";
import type { Sample } from "../../lib/signals/sample";
import { adoptFormat1, claimOwner, States } from "../../lib/record/state";

/** What a plant node offers. */
export interface PlantConfig {
  plant: Plant;
  location: Location;
  former: Former;
  retentionDays?: number;
}

export const userDirectoryOf = (RED: NodeAPI): string => RED.settings.userDir ?? ".";

/** Whom changes that come with a deploy are logged under. Node-RED's audit log has the user's name. */
export const BY_DEPLOY = "a deploy";

const upkeeps = new Map<PlantRecord, { upkeep: Upkeep; users: Set<Node> }>();

/** Those that running nodes use. */
export const openRecords = (): PlantRecord[] => [...upkeeps.keys()];

export class PlantUse {
  readonly record: PlantRecord;
  readonly totals: PlantTotals;
  readonly upkeep: Upkeep;

  constructor(
    private readonly RED: NodeAPI,
    private readonly red: Node,
    /** Absent for the default plant. */
    readonly config: PlantConfig | undefined,
  ) {
    const location = config?.location ?? fileIn(userDirectoryOf(RED));
    this.record = PlantRecord.use(location, config?.plant.name ?? DEFAULT_PLANT_NAME, config?.former);
    this.totals = PlantTotals.of(this.record, runForRecord);
    const users = upkeeps.get(this.record)?.users ?? new Set<Node>();
    const failed = (error: unknown): void => [...users][0]?.warn(`The record's upkeep failed. ${messageOf(error)}`);
    this.upkeep = upkeeps.get(this.record)?.upkeep ?? new Upkeep(this.totals, failed);
    this.upkeep.retentionDays = config?.retentionDays;
    upkeeps.set(this.record, { upkeep: this.upkeep, users: users.add(red) });
  }

  /** Rejects where the database cannot be reached. The plant's settings hold all the same. */
  async open(): Promise<void> {
    const opening = this.config ? this.record.define(this.config.plant, BY_DEPLOY) : this.record.snapshot();
    await opening.catch((error: unknown) => {
      if (error instanceof RecordUnavailable || error instanceof InputError) throw error;
      throw new RecordUnavailable(`The record cannot be read: ${causeOf(error)}.`);
    });
  }

  /**
   * The owner of this node's states in the record. What format 1 kept for it in files is taken over once: `select`
   * may pick from that.
   */
  async ownerOf(
    kind: string,
    select: (found: Format1State) => Promise<Format1State> | Format1State = (found) => found,
  ): Promise<string> {
    const { RED, red, record } = this;
    const listed = new Set<string>();
    RED.nodes.eachNode(({ id }) => void listed.add(id));
    // The nodes of a subflow's instances run, but are not listed.
    const isDeployed = (id: string): boolean => listed.has(id) || Boolean(RED.nodes.getNode(id));
    const owner = await claimOwner(record, kind, { id: red.id, name: red.name ?? "", isDeployed });
    const former = `${kind}-${red.id}`;
    const read = async (): Promise<Format1State> => select(await readFormat1(userDirectoryOf(RED), former));
    for (const warning of await adoptFormat1(new States(record, owner), former, read)) red.warn(warning);
    return owner;
  }

  /** The tank of a sample's reactor at its time. `own` is the node's. */
  tankOf(sample: Sample, own: Tank | undefined): Tank | undefined {
    const { reactors } = this.record;
    return modelTankAt(reactors, reactors.of(sample), sample.time, own);
  }

  /** Keeps the record open, past this node's end, until the function that it gives is called. */
  hold(): () => Promise<unknown> {
    const held = PlantRecord.use(this.config?.location ?? fileIn(userDirectoryOf(this.RED)), this.record.name);
    return () => held.release().catch(() => {});
  }

  async close(): Promise<void> {
    const shared = upkeeps.get(this.record);
    if (shared?.users.delete(this.red) && shared.users.size === 0) {
      shared.upkeep.stop();
      upkeeps.delete(this.record);
    }
    await this.record.release();
  }
}
