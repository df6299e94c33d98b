import { setTimeout as sleep } from "node:timers/promises";
import { digestOf } from "../../lib/base/json";
import { type Replay, replayedRow } from "../../lib/calibration/data/replay";
import type { Job, NodeContext } from "../framework/node";
import { beginReplay, type ImportMark } from "../framework/provenance";
import type { DataSettings } from "./settings";

const TICK_MS = 20;

/** Sends the rows at the set speed. After a hold-up it goes on at that speed, and does not flood to catch up. */
export async function sendRows(node: NodeContext<DataSettings>, job: Job, replay: Replay, by?: string): Promise<void> {
  const { topic, rate: _rate, ...reading } = node.settings;
  const mark = {
    ...replay.file,
    ...(by && { by }),
    reading: digestOf([topic, reading, node.timeZone, replay.time[0]]),
  };
  const end = beginReplay(topic, mark, replay.time);
  await send(node, job, replay, mark).finally(end);
}

async function send(node: NodeContext<DataSettings>, job: Job, replay: Replay, mark: ImportMark): Promise<void> {
  const { topic, rate, generated } = node.settings;
  const count = replay.time.length;
  const perTick = Math.ceil((rate * TICK_MS) / 1000);
  const pause = (1000 * perTick) / rate;
  let [due, shownAt] = [performance.now(), -Infinity];
  for (let row = 0; row < count; row++) {
    if (row > 0 && row % perTick === 0) {
      due = Math.max(due + pause, performance.now());
      await sleep(due - performance.now(), undefined, { signal: job.signal });
    }
    job.send({ topic, payload: { ...replayedRow(replay, row), ...(generated && { simulated: true }) }, import: mark });
    if (due - shownAt < 500) continue;
    node.status("busy", `row ${row + 1} of ${count}`);
    shownAt = due;
  }
}
