// Faults of sensors, as observations.
import { QUANTITIES } from "../../measures/quantity";
import type { SensorHealth } from "../../signals/health";
import type { Observation } from "./alarms";

export const SENSOR_PREFIX = "sensor ";

/**
 * A reactor that has fallen silent gives one alarm, not one for each sensor. `time` is the machine's, since silence has
 * no other. A sensor must also be good for the delay, so that one which comes and goes keeps its alarm.
 */
export function sensorObservations(
  reactor: string,
  all: readonly SensorHealth[],
  time: number,
  delay: number,
): Observation[] {
  const sensors = all.filter(({ source }) => source !== "laboratory");
  const isSilent = sensors.every(({ state }) => state === "stale");
  const common = { reactor, time, delay, clearDelay: delay };
  const silence: Observation = {
    ...common,
    key: `${SENSOR_PREFIX}all ${reactor}`,
    title: "No readings",
    verdict: isSilent ? "bad" : "good",
    text: "No readings are arriving. Check the gateway and the broker.",
  };
  const faults = sensors.map(({ quantity, state, ...rest }): Observation => {
    const { label } = QUANTITIES[quantity];
    const advice = rest.advice ? ` ${rest.advice}` : "";
    return {
      ...common,
      key: `${SENSOR_PREFIX}${quantity} ${reactor}`,
      title: `Sensor fault: ${label}`,
      // Whoever excluded a sensor knows of it.
      verdict: state === "good" || state === "excluded" ? "good" : isSilent || state === "absent" ? "unclear" : "bad",
      text: `${label} is kept out (${state}).${advice}`,
    };
  });
  return [silence, ...faults];
}
