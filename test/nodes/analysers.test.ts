import { expect, it } from "vitest";
import { startFlow } from "../support/flow";
import { AIR, MINUTE, N2O, rateOf, roomAir, START, tankMessages } from "../support/off-gas";
import { until } from "../support/wait";

const FLOW = [
  { id: "signals", type: "n2o-signals", wires: [["soft"]] },
  { id: "soft", type: "n2o-soft-sensor", wires: [["emission"]] },
  { id: "emission", type: "n2o-emission" },
];
const tank = (minute) => ({
  DO: 2 + 0.1 * Math.sin(minute),
  NH4: 4 + 0.1 * Math.cos(minute),
  Temperature: 15,
  pH: 7,
});

it("estimates over a dead sample pump, and says what to check", async () => {
  const flow = await startFlow(FLOW);
  const messages = tankMessages(0.75, (minute) => ({
    ...tank(minute),
    ...(minute > 720 && { [N2O]: roomAir(minute) }),
  })).filter((_, row) => row % 3 === 0);
  for (const message of messages) flow.post("signals", message);
  await until(() => flow.messages("emission", 0).length === messages.length);
  const last = flow.messages("emission", 0).at(-1).payload;
  expect(last.source).toBe("estimated");
  expect(last.warnings.join()).toContain("sample pump");
  const [{ total }] = (await flow.ask("emission", { payload: "all" }, 2)).payload.reactors;
  expect(total.shares.time.measured).toBeCloseTo(2 / 3, 3);
  // Counting the room's air would give a third too little.
  expect(Math.abs(total.emitted.value / (18 * rateOf(60)) - 1)).toBeLessThan(0.1);
}, 120_000);

it("estimates for each tank while a shared analyser is at the other", async () => {
  const flow = await startFlow(FLOW);
  for (let minute = 0; minute <= 360; minute += 3) {
    const [time, channel] = [START + minute * MINUTE, (Math.floor(minute / 30) % 2) + 1];
    const lagging = minute % 30 === 0 ? 3 - channel : channel;
    for (const name of ["SBR1", "SBR2"])
      flow.post("signals", { topic: `plant/${name}`, payload: { time, ...tank(minute), [AIR]: 2000 + (minute % 7) } });
    const payload = { time, channel, [N2O]: [30, 120][lagging - 1] + Math.sin(minute) };
    flow.post("signals", { topic: "plant/analyser", payload });
  }
  await until(() => flow.messages("emission", 0).length >= 240);
  const { reactors } = (await flow.ask("emission", { payload: "all" }, 2)).payload;
  expect(reactors.map(({ reactor }) => reactor)).toEqual(["SBR1", "SBR2"]);
  reactors.forEach(({ total: { emitted, shares } }, index) => {
    const rate = (emitted.value * shares.mass.measured) / (6 * shares.time.measured);
    expect(Math.abs(rate / rateOf([30, 120][index]) - 1)).toBeLessThan(0.03);
    expect(shares.time.measured).toBeCloseTo(0.4, 1);
  });
}, 120_000);
