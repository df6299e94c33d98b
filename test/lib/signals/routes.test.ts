import { expect, it } from "vitest";
import { QUANTITIES } from "../../../lib/measures/quantity";
import { Signals } from "../../../lib/signals/signals";

function read(topic, payload) {
  const signals = new Signals();
  const samples = [...signals.push({ topic, payload }), ...signals.flush()];
  return samples.map(({ reactor, values }) => [reactor, values]);
}

it.each(Object.entries(QUANTITIES))("knows %s by its own name and label, as a field or a topic", (name, { label }) => {
  for (const written of [name, label]) {
    for (const reactor of ["SBR1", "north"]) {
      expect(read(`plant/${reactor}`, { [written]: 7 }), written).toEqual([[reactor, { [name]: 7 }]]);
      expect(read(`plant/${reactor}/${written}`, 7), written).toEqual([[reactor, { [name]: 7 }]]);
    }
  }
});

it.each(["effluent/S_NH", "influent/NH4", "SBR1/setpoint/DO", "SBR1/predicted/emission", "SBR1/outside/T"])(
  "does not take plant/%s for the tank's own reading",
  (path) => expect(read(`plant/${path}`, 7)).toEqual([]),
);

it.each([
  [{ emission: 1 }, []],
  [{ offGasN2O: 50 }, ["airFlow", "T"]],
  [{ offGasN2O: 50, DO: 2 }, ["S_NH", "airFlow", "T", "pH"]],
])("with no mapping and only %j, waits for %j", (payload, wanted) => {
  const signals = new Signals();
  signals.push({ payload });
  expect(signals.health().reactors[0].waitingFor).toEqual(wanted);
});
