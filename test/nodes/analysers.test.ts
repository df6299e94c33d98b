import { expect, it } from "vitest";
import { startFlow } from "../support/flow";
import { N2O, rateOf, roomAir, tankMessages } from "../support/off-gas";
import { until } from "../support/wait";

it("estimates over a dead sample pump, and says what to check", async () => {
  const flow = await startFlow([
    { id: "signals", type: "n2o-signals", wires: [["soft"]] },
    { id: "soft", type: "n2o-soft-sensor", wires: [["emission"]] },
    { id: "emission", type: "n2o-emission" },
  ]);
  const tank = (minute) => ({
    DO: 2 + 0.1 * Math.sin(minute),
    NH4: 4 + 0.1 * Math.cos(minute),
    Temperature: 15,
    pH: 7,
  });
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
