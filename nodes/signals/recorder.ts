// Stores each frame in the plant's record as it arrives, and marks the samples that come of them.
import { digestOf } from "../../lib/base/json";
import { latestImportOf } from "../../lib/inventory/totals/correct";
import { kindOf } from "../../lib/record/facts";
import { RowWriter } from "../../lib/record/layout";
import type { PlantRecord } from "../../lib/record/record";
import { labelOf, type ReactorName, type Sample } from "../../lib/signals/sample";
import type { SignalSettings } from "../../lib/signals/settings";
import type { SignalOptions } from "../../lib/signals/signals";
import type { ChainNames } from "../framework/chains";
import type { Message } from "../framework/node";
import { importOf, type Recorded } from "../framework/provenance";

export class Recorder {
  private readonly rows: RowWriter;
  /** By the label of a reactor's samples. */
  private readonly reactors = new Map<string, { key: string; previous?: number }>();
  private latest?: string;
  private readonly trials = new Map<string, string>();

  /** In the default plant: the names that keep this chain's reactors from another's, and whether it counts at all. */
  chainNames?: ChainNames;
  isApart = false;

  constructor(
    private readonly record: PlantRecord,
    private readonly settings: Pick<SignalSettings, "intervalSeconds">,
  ) {
    this.rows = new RowWriter(settings.intervalSeconds * 1000);
  }

  get options(): Pick<SignalOptions, "nameOf" | "record"> {
    const { record } = this;
    return {
      nameOf: (named) => {
        if (this.isApart) return named.reactor;
        const reactor = record.reactors.of(this.inChain(named));
        const name = record.reactors.sampleNameOf(reactor);
        const label = labelOf({ ...named, reactor: name });
        if (this.reactors.get(label)?.key !== reactor.key) this.reactors.set(label, { key: reactor.key });
        return name;
      },
      record: (named, frame) => (this.isApart ? frame : record.addFrame(this.inChain(named), frame, this.rows)),
    };
  }

  private inChain(named: ReactorName): ReactorName {
    return this.chainNames && kindOf(named) === "real" ? { reactor: this.chainNames.nameOf(named.reactor) } : named;
  }

  /** The id of the import that a message is a row of, if it is. A file that is mapped otherwise is another import. */
  trialOf(msg: Message): string | undefined {
    const mark = importOf(msg);
    if (!mark || this.isApart) return undefined;
    const key = `${mark.sha256} ${mark.reading}`;
    let trial = this.trials.get(key);
    if (trial && trial !== this.latest) latestImportOf(this.record).save("latest", (this.latest = trial));
    if (trial) return trial;
    this.trials.set(key, (trial = digestOf([key, this.settings]).slice(0, 8)));
    this.record.writer.addImport({
      import: trial,
      name: mark.name,
      bytes: mark.bytes,
      sha256: mark.sha256,
      made_at: Date.now(),
      made_by: mark.by ?? "a replay",
    });
    return trial;
  }

  /** A sample is no retained copy, whatever the message that completed it was. */
  messagesOf(samples: Sample[], { retain: _retain, ...msg }: Message = {}): Message[] {
    return samples.map((sample) => {
      if (this.isApart) return { ...msg, topic: sample.reactor, payload: sample };
      const own = this.reactors.get(labelOf(sample)) ?? { key: this.record.reactors.of(sample).key };
      const { reactor: name, time } = sample;
      const recorded: Recorded = {
        plant: this.record.name,
        reactor: own.key,
        name: labelOf(sample),
        time,
        values: { ...sample.values },
        previous: own.previous,
      };
      own.previous = time;
      return { ...msg, topic: name, payload: sample, recorded };
    });
  }
}
