import { simulateLane } from "../../../../lib";

const aerated = (name) => ({ name, volume: 4500, depth: 5, airFlow: 20_000, oxygenSetPoint: 2 });

/** An assumed municipal lane that nitrifies with every whole model. */
export const PLANT = {
  lane: {
    tanks: [{ name: "anoxic", volume: 3000 }, aerated("first"), aerated("last")],
    recycles: [{ from: "last", to: "anoxic", flow: 54_000 }],
    settler: { area: 1500, depth: 4, returnFlow: 18_000, wasteFlow: 300 },
  },
  influent: { flow: 18_000, laboratory: { COD: 380, TKN: 52, ammonium: 32, TSS: 210 } },
  temperature: 15,
  pH: 7.2,
};
export const DAILY_FLOW = { time: [0, 0.25, 0.5, 0.75, 1], values: [12_000, 18_000, 24_000, 18_000, 12_000] };

export const steps = (count, length) => Array.from({ length: count + 1 }, (_, i) => (i * length) / count);
export const run = (changes = {}, lane = {}) =>
  simulateLane({ model: "asm-n2o", ...PLANT, timeUnit: "d", time: [0], lane: { ...PLANT.lane, ...lane }, ...changes });
export const codesOf = ({ codedWarnings }) => codedWarnings.map(({ code }) => code);
