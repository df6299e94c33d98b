import { expect, it } from "vitest";
import { readSettings } from "../../nodes/framework/settings";
import { settings, tankOf } from "../../nodes/reactor/settings";
import released from "./reactor-0.1.0.json";

const tankIn = (stored) => tankOf(readSettings(settings, stored));

// Each tank is what release 0.1.0 made of the settings beside it.
it.each(released)("gives a node of format 1 exactly the tank that it had, case %#", ({ stored, tank }) =>
  expect(JSON.stringify(tankIn(stored))).toBe(JSON.stringify(tank)),
);

it("takes a new node's size from its volume, and its biomass from its load", () => {
  const small = tankIn({ format: 2, volume: 1000, maxLevel: 5, minLevel: 4, codLoad: 300, nitrogenLoad: 30 });
  const large = tankIn({ format: 2, volume: 2000, maxLevel: 5, minLevel: 4, codLoad: 300, nitrogenLoad: 30 });
  expect([small.area, large.area]).toEqual([200, 400]);
  expect(small.sludge.X_AOB / large.sludge.X_AOB).toBeCloseTo(2, 9);
  expect(() => tankIn({ format: 2, mlss: 3500 })).toThrow("MLSS: must be at most 50");
  expect(() => tankIn({ format: 2, mlss: 0.2 })).toThrow("MLSS: is less than");
});
