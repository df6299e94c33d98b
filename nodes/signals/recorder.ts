// Stores each frame in the plant's record as it arrives, and marks the samples that come of them.
import { digestOf } from "../../lib/base/json";
import { RowWriter } from "../../lib/record/layout";
import type { PlantRecord } from "../../lib/record/record";
import { labelOf, type Sample } from "../../lib/signals/sample";
import type { SignalSettings } from "../../lib/signals/settings";
import type { SignalOptions } from "../../lib/signals/signals";
import type { Message } from "../framework/node";
import { digestOfSample, importOf, type Recorded } from "../framework/provenance";

export class Recorder {
  private readonly rows: RowWriter;
  /** By the label of a reactor's samples. */
  private readonly reactors = new Map<string, { key: string; previous?: number }>();
  private readonly trials = new Map<string, string>();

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
        const reactor = record.reactors.of(named);
        const name = record.reactors.sampleNameOf(reactor);
        const label = labelOf({ ...named, reactor: name });
        if (this.reactors.get(label)?.key !== reactor.key) this.reactors.set(label, { key: reactor.key });
        return name;
      },
      record: (named, frame) => record.addFrame(named, frame, this.rows),
    };
  }

  /** The id of the import that a message is a row of, if it is. A file that is mapped otherwise is another import. */
  trialOf(msg: Message): string | undefined {
    const mark = importOf(msg);
    if (!mark) return undefined;
    const key = `${mark.sha256} ${mark.reading}`;
    let trial = this.trials.get(key);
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
      const own = this.reactors.get(labelOf(sample)) ?? { key: this.record.reactors.of(sample).key };
      const { reactor: name, time } = sample;
      const recorded: Recorded = {
        plant: this.record.name,
        reactor: own.key,
        name,
        time,
        digest: digestOfSample(sample),
        previous: own.previous,
      };
      own.previous = time;
      return { ...msg, topic: name, payload: sample, recorded };
    });
  }
}
