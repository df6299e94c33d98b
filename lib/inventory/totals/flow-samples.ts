// Samples that a flow has made or changed itself, among those that the stored readings give.
import { LONGEST_GAP } from "../../live/cycle/phase-detector";
import type { Quantity } from "../../measures/quantity";
import type { Edit, Layout } from "../../record/layout";
import type { CorrectedSensor } from "../../record/rules";
import type { ReactorName, Sample } from "../../signals/sample";
import { extrasOf, type StoredRow } from "./stored-rows";

export interface FlowSample {
  sample: Sample;
  edit?: Edit;
}

export function flowSample(
  [time, , , cells]: StoredRow,
  layout: Layout,
  sensors: CorrectedSensor[],
  named: ReactorName,
): FlowSample {
  const { edit, ...extras } = extrasOf(cells, layout);
  const sample: Sample = { kind: "sample", ...named, time, ...extras, values: {}, flags: { ...extras.flags } };
  sensors.forEach(({ sensor: { quantity, conversion, rescale }, excluded }, place) => {
    const stored = cells[place] as number;
    // What a flow has made of a reading is in no sensor's unit.
    const value = edit ? stored * (rescale?.factor ?? 1) + (rescale?.offset ?? 0) : (conversion?.convert(stored) ?? 0);
    if (excluded) sample.flags[quantity as Quantity] = "excluded";
    else sample.values[quantity as Quantity] = Math.max(0, value);
  });
  return { sample, edit };
}

/**
 * Each changed sample replaces those of its own step, and takes from the last of them what the flow left alone.
 * `bypassed` are the times by which samples have counted that never went through the flow. `before` is the time of the
 * last sample of the days before.
 */
export function withFlowSamples(
  aligned: Sample[],
  ofFlow: FlowSample[],
  before: number,
): { samples: Sample[]; bypassed: number[] } {
  const [samples, bypassed]: [Sample[], number[]] = [[], []];
  let next = 0;
  for (const { sample, edit } of ofFlow) {
    const from = Math.max(edit?.previous ?? sample.time - 1, sample.time - LONGEST_GAP);
    let replaced: Sample | undefined;
    for (; aligned[next]?.time <= sample.time; next++) {
      if (aligned[next].time > from) replaced = aligned[next];
      else samples.push(aligned[next]);
    }
    if ((samples.at(-1)?.time ?? before) > (edit?.previous ?? Infinity)) bypassed.push(sample.time);
    for (const quantity of (replaced && edit?.unchanged) ?? []) {
      sample.values[quantity] = replaced?.values[quantity];
      if (replaced?.flags[quantity]) sample.flags[quantity] = replaced.flags[quantity];
    }
    samples.push(sample);
  }
  return { samples: samples.concat(aligned.slice(next)), bypassed };
}
