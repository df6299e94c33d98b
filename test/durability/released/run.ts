// One flow and its generated readings. fixtures/ holds what the release of format 1 made of them.
export const START = Date.UTC(2025, 2, 29, 7);
const STEP = 10 * 60_000;
/** The release saw the steps before this one. They span a change of the clock and a month's end. */
export const UPGRADE = 500;
export const END = 800;

export const FLOW = [
  { id: "tank", type: "n2o-reactor", format: 1, area: 300, maxLevel: 5 },
  { id: "signals", type: "n2o-signals", format: 1, wires: [["emission"]] },
  {
    id: "emission",
    type: "n2o-emission",
    format: 1,
    timeZone: "Europe/Zurich",
    reactor: "tank",
    gwp: 265,
    influentNitrogen: 40,
  },
];

/** An SBR with off-gas and a ten-hour outage, a tank with a dissolved probe on topics of its own, and a simulation. */
export function messagesAt(step) {
  const time = START + step * STEP;
  const inCycle = step % 24;
  const wave = (period) => 1 + Math.sin(step / period) / 4;
  const sbr = {
    time,
    level: 4 + Math.min(inCycle, 4) / 5 - Math.max(inCycle - 20, 0) / 4,
    inflow: inCycle < 4 ? 400 * wave(5) : 0,
  };
  const air = { airFlow: inCycle >= 4 && inCycle < 17 ? 2000 * wave(3) : 0, "N2O [ppm]": 40 * wave(7) };
  const probe = { "Dissolved N2O": 0.2 * wave(11), airFlow: 900 * wave(4), Temperature: 14 * wave(300) };
  return [
    ...(step > 200 && step < 260 ? [] : [{ topic: "plant/SBR1", payload: { ...sbr, ...air } }]),
    ...Object.entries(probe).map(([name, value]) => ({ topic: `plant/Lane2/${name}`, payload: { time, value } })),
    { topic: "plant/Model3", payload: { time, emission: wave(2), simulated: true } },
  ];
}

export const stepsOf = (from, to) => Array.from({ length: to - from }, (_, step) => messagesAt(from + step)).flat();

/** The figures of a report, without its words. */
export const figuresOf = ({ plant, reactors }) =>
  [
    ["plant", [plant]],
    ...reactors
      .map(({ reactor, total, periods }) => [reactor, [total, ...periods]])
      .sort(([a], [b]) => a.localeCompare(b)),
  ].flatMap(([name, periods]) =>
    periods.map(({ unit, label, finished, emitted, co2e, gapHours, factor }) =>
      [name, unit, label, finished, emitted?.value, emitted?.upper, co2e?.value, gapHours, factor?.value].map(
        (value) => value ?? null,
      ),
    ),
  );
