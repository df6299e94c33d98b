import { expect, it } from "vitest";
import { describeWith } from "../support/needs";
import { startPlant } from "./interrupted-plant";

/** `npm run trial:kills` sets 200. */
const KILLS = Number(process.env.N2O_KILLS ?? 5);

describeWith(["mosquitto"], "what is stored is neither lost nor counted twice", () => {
  it.each([
    [KILLS, "kill"],
    [4, "redeploy"],
    [3, "restartBroker"],
  ])("over %i times %s", { timeout: 240_000 + 30_000 * KILLS }, async (times, how) => {
    const plant = await startPlant();
    for (let round = 0; round < times; round++) await plant.interrupt(how, round);
    expect(await plant.check()).toBeGreaterThanOrEqual(times - 1);
  });
});
