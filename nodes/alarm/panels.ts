// The alarm nodes that are running, so that a dashboard finds those of its plant without a wire.
import type { AlarmStore } from "../../lib/live/alarms/store";
import type { PlantRecord } from "../../lib/record/record";

export interface AlarmPanel {
  id: string;
  record: PlantRecord;
  store: AlarmStore;
  /** Faults of its settings that only show once readings arrive. */
  warnings(): string[];
  acknowledge(alarm: number, by: string, note: string): void;
}

export const panels = new Set<AlarmPanel>();
export const panelsOf = (record: PlantRecord): AlarmPanel[] => [...panels].filter((one) => one.record === record);
