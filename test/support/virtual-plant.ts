import { Signals } from "../../lib/signals/signals";
import { SENSORS } from "../../lib/live/virtual-plant/sensors";
import { firstPosition, virtualCycle } from "../../lib/live/virtual-plant/virtual-cycle";
import { DEFAULT_TANK, LIVE_MODEL } from "../../lib/reactor/tank";

/** The readings and the truth at each moment of some cycles of a virtual plant. */
export function virtualMoments(cycles, changes = {}) {
  const virtual = {
    reactor: "virtual",
    tank: DEFAULT_TANK,
    model: LIVE_MODEL,
    parameters: {},
    sensors: SENSORS.filter((sensor) => sensor !== "S_N2O" && sensor !== "emission"),
    phaseTag: true,
    noise: 1,
    loadSwing: 0.2,
    interval: 300_000,
    seed: 1,
    ...changes,
  };
  let position = firstPosition(virtual, Date.UTC(2024, 0, 1), 0);
  return Array.from({ length: cycles }, () => {
    const { moments, next } = virtualCycle(virtual, position);
    position = next;
    return moments;
  }).flat();
}

/** What the signals node makes of the readings of `virtualMoments`. */
export function virtualSamples(cycles, changes = {}) {
  const signals = new Signals();
  const topic = `n2o/${changes.reactor ?? "virtual"}/sensors`;
  return virtualMoments(cycles, changes).flatMap(({ readings }) => signals.push({ topic, payload: readings }));
}
