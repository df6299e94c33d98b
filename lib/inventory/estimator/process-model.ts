// What the kinetic model makes of a reactor's sensors. The measured concentrations are held, so it cannot drift.
import { SimulationError } from "../../base/errors";
import { resolveModel } from "../../kinetics/library";
import { quantiles } from "../../numerics/summary";
import { gasTransfer } from "../../reactor/gas-transfer";
import { Stepper } from "../../reactor/stepper";
import { DEFAULT_TANK, LIVE_MODEL, type Tank } from "../../reactor/tank";
import { tankContents } from "../../reactor/tank-contents";
import { ASSUMED } from "./constants";
import type { Sensors } from "./steps";

export const MODELLED_PATHWAYS = ["NN", "ND", "HD"] as const;
const RTOL = 0.1;
const HELD = ["S_O2", "S_NH", "S_NO2", "S_NO3"] as const;
const AIR_LEVELS = 64;

/** Per step, in mgN/L/d: for comparing steps, since the sludge is assumed. */
export interface ModelledN2O {
  /** In the order of MODELLED_PATHWAYS. */
  production: Float64Array[];
  emission: Float64Array;
}

/** From 0 to about 1 at full aeration. With no air meter, the oxygen stands in for it. */
export function aerationOf({ airFlow, S_O2 }: Sensors, count: number): Float64Array {
  const signal = airFlow ?? S_O2;
  if (!signal) return new Float64Array(count).fill(0.5);
  const [full] = quantiles(signal, [0.99]);
  return signal.map((value) => (full > 0 ? Math.max(0, Math.min(1.5, value / full)) : 0));
}

/** `sensors` have no gaps. */
export function modelledN2O(sensors: Sensors, hours: Float64Array, given?: Tank): ModelledN2O {
  const tank = given ?? DEFAULT_TANK;
  const model = resolveModel(LIVE_MODEL);
  const { sludge } = tankContents(DEFAULT_TANK, model.definition);
  const totals = [...MODELLED_PATHWAYS.map((pathway) => `produced_N2O_${pathway}`), "emitted_S_N2O"];
  const held = [...model.components.keys()].filter((name) => !["S_NH2OH", "S_NO", "S_N2O"].includes(name));
  const stepper = new Stepper(
    model,
    {
      timeUnit: "d",
      time: [0],
      inputs: { T: tank.temperature, pH: tank.pH },
      hold: { ...Object.fromEntries(held.map((name) => [name, sludge[name] ?? 0])), ...ASSUMED.concentrations },
      transfer: { S_N2O: { kLa: 0, saturation: 0 } },
    },
    { outputs: totals, rtol: RTOL },
  );
  const { state, settings } = stepper;
  const inputs = [
    ...HELD.map((name) => ({ path: `hold.${name}`, values: sensors[name], least: ASSUMED.trace, most: 500 })),
    { path: "inputs.T", values: sensors.T, least: 4, most: 40 },
    { path: "inputs.pH", values: sensors.pH, least: 6, most: 9 },
  ].map((input) => ({ ...input, at: stepper.settingIndex(input.path) }));
  const [stripping, food, oxygen] = ["transfer.S_N2O.kLa", "hold.S_S", "hold.S_O2"].map((path) =>
    stepper.settingIndex(path),
  );
  const places = totals.map((name) => stepper.stateNames.indexOf(name));
  const aeration = aerationOf(sensors, hours.length);
  const { area, maxLevel, maxAirFlow, kLaFactor, surfaceKLa } = tank;
  const losses = Array.from({ length: 1.5 * AIR_LEVELS + 1 }, (_, level) => {
    const airFlow = (maxAirFlow * level) / AIR_LEVELS;
    return gasTransfer("S_N2O", { T: 15, airFlow, volume: area * maxLevel, area, kLaFactor, surfaceKLa }).loss;
  });
  const feed = sensors.inflow ?? sensors.ammoniumLoad;
  const usualFeed = (feed?.reduce((sum, value) => sum + Math.abs(value), 0) ?? 0) / hours.length;
  const rates = totals.map(() => new Float64Array(hours.length));

  for (let step = 0; step < hours.length; step++) {
    for (const { values, at, least, most } of inputs) {
      if (values && at >= 0) settings[at] = Math.max(least, Math.min(most, values[step]));
    }
    if (!sensors.S_O2) settings[oxygen] = ASSUMED.trace + 2 * aeration[step];
    settings[stripping] = losses[Math.round(aeration[step] * AIR_LEVELS)];
    settings[food] = ASSUMED.substrate * (1 + (feed && usualFeed > 0 ? Math.max(0, feed[step]) / usualFeed : 1));
    const days = hours[step] / 24;
    try {
      stepper.advance(days);
    } catch (error) {
      if (!(error instanceof SimulationError)) throw error;
      state.fill(0);
    }
    for (let k = 0; k < places.length; k++) {
      rates[k][step] = Math.max(0, state[places[k]] / days);
      state[places[k]] = 0;
    }
  }
  return { production: rates.slice(0, MODELLED_PATHWAYS.length), emission: rates[MODELLED_PATHWAYS.length] };
}
