// One day's stored rows as samples: corrected, counted once where they overlap, aligned and checked.
import type { Layout } from "../../record/layout";
import type { Member } from "../../record/reactors";
import { correctSensor, ruleFor, type CorrectedSensor, type Rule } from "../../record/rules";
import type { Aligner } from "../../signals/aligner";
import type { Frame } from "../../signals/frame";
import type { ReactorName, Sample } from "../../signals/sample";
import type { TotalWarning } from "../rate";
import { flowSample, withFlowSamples, type FlowSample } from "./flow-samples";
import { dropOverlap } from "./overlap";
import { disagree, extrasOf, type StoredRow } from "./stored-rows";

export interface RowContext {
  named: ReactorName;
  members: Member[];
  layouts: Map<number, Layout>;
  rules: Rule[];
  replays: number[];
}

/** One source under one rule. */
interface Reader {
  layout: Layout;
  sensors: CorrectedSensor[];
  /** Filled anew for each row: a year would otherwise make millions. */
  frame: Frame;
}

function readerOf(layout: Layout, rank: number, { members }: RowContext, { corrections }: Rule): Reader {
  const sensors = layout.sensors.map((sensor) =>
    correctSensor({ ...sensor, continues: rank > 0 }, members[rank], corrections),
  );
  const readings = sensors.map(({ sensor: route }, place) => ({
    route,
    value: NaN,
    onChange: layout.sensors[place].onChange === true,
    withdrawn: undefined,
  }));
  const { stamped, source, whole } = layout;
  return { layout, sensors, frame: { time: NaN, stamped, source, whole, readings, phase: undefined } };
}

function frameOf(row: StoredRow, { layout, sensors, frame }: Reader): Frame {
  const cells = row[3];
  for (let place = 0; place < sensors.length; place++) {
    const cell = cells[place];
    const reading = frame.readings[place];
    reading.value = typeof cell === "number" || cell === null ? cell : NaN;
    reading.withdrawn = cell === "stale" ? cell : sensors[place].excluded && cell !== null ? "excluded" : undefined;
  }
  frame.time = row[0];
  frame.phase = cells.length > sensors.length ? extrasOf(cells, layout).phase : undefined;
  return frame;
}

const copyOf = (frame: Frame): Frame => ({ ...frame, readings: frame.readings.map((reading) => ({ ...reading })) });

/** `rows` are in order. `findings` are in order too: each is a warning, with the time by which it holds. */
export function samplesOfDay(
  day: number,
  rows: StoredRow[],
  aligner: Aligner,
  context: RowContext,
): { samples: Sample[]; findings: [number, TotalWarning][] } {
  const { named, layouts, rules } = context;
  const findings: [number, TotalWarning][] = [];
  const [read, readers, ofFlow]: [StoredRow[], Reader[], FlowSample[]] = [[], [], []];
  let rule = rules[0];
  let known: Map<number, Reader>[] = [];
  rows.forEach((row, index) => {
    const [time, source, rank] = [row[0], row[1], row[4]];
    if (rule !== ruleFor(rules, time)) [rule, known] = [ruleFor(rules, time), []];
    let reader = (known[rank] ??= new Map()).get(source);
    if (!reader) {
      const layout = layouts.get(source);
      if (!layout || layout.origin === "laboratory") return;
      known[rank].set(source, (reader = readerOf(layout, rank, context, rule)));
    }
    if (index > 0 && rows[index - 1][0] === time && disagree(rows[index - 1], row, layouts))
      findings.push([time, "conflict"]);
    if (reader.layout.origin !== "flow") {
      read.push(row);
      readers.push(reader);
    } else if (ofFlow.at(-1)?.sample.time !== time) ofFlow.push(flowSample(row, reader.layout, reader.sensors, named));
  });
  const frames = read.some((row) => row[4] !== read[0][4])
    ? read.map((row, index) => copyOf(frameOf(row, readers[index])))
    : undefined;
  if (frames)
    dropOverlap(
      frames,
      read.map((row) => row[4]),
      day,
    );

  const aligned: Sample[] = [];
  const before = aligner.sampled;
  aligner.screening.keepForRevision();
  for (let index = 0; index < read.length; index++) {
    const frame = frames ? frames[index] : frameOf(read[index], readers[index]);
    if (frame.readings.length === 0 && (!frame.phase || read[index][4] > 0)) continue;
    aligner.interval = readers[index].layout.interval;
    aligner.add(frame, aligned, index + 1 === read.length || read[index + 1][0] !== frame.time);
  }
  aligner.flush(aligned);
  aligner.screening.revise(aligned);
  if (ofFlow.length === 0) return { samples: aligned, findings };
  const { samples, bypassed } = withFlowSamples(aligned, ofFlow, before);
  for (const time of bypassed) findings.push([time, "bypassed"]);
  return { samples, findings: findings.sort((a, b) => a[0] - b[0]) };
}
