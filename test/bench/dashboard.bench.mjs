// How soon a year's chart is drawn, and whether the pages' memory grows while a week of readings arrives.
import { existsSync } from "node:fs";
import { setTimeout as pause } from "node:timers/promises";
import { chromium } from "playwright-core";
import { startChain, until } from "./live/runtime.mjs";

const [MINUTE, DAY] = [60_000, 86_400_000];
const REACTORS = ["SBR1", "SBR2", "SBR3"];
const rateAt = (time, index) => Number((0.3 + 0.2 * Math.sin(time / 3.1e6 + index)).toFixed(4));
const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

async function importYear(url, end) {
  const ask = async (route, body, type = "json") => {
    const request = { method: "POST", headers: { "content-type": `application/${type}` } };
    const response = await fetch(`${url}/n2o/dashboard/${route}`, {
      ...request,
      body: type === "json" ? JSON.stringify(body) : body,
    });
    const { answer, problem } = await response.json();
    if (problem) throw new Error(problem);
    return answer;
  };
  const lines = [`Time,${REACTORS.map((name) => `N2O ${name} [kgN/h]`).join()}`];
  for (let time = end - 365 * DAY; time < end; time += 5 * MINUTE)
    lines.push([new Date(time).toISOString(), ...REACTORS.map((_, index) => rateAt(time, index))].join());
  const files = [{ upload: await ask("upload", lines.join("\n"), "octet-stream"), name: "generated.csv" }];
  const job = await ask("import", { files, trial: false });
  for (let state = {}; !state.result; await pause(200)) {
    state = await ask("job", { job });
    if (state.problem) throw new Error(state.problem);
  }
}

/** From the start of navigation, in a browser context with nothing cached, to the frame after the chart's. */
async function timeToChart(browser, url) {
  const page = await browser.newPage({ viewport: { width: 1400, height: 1000 } });
  await page.goto(url, { waitUntil: "commit" });
  const isDrawn = () => Number(document.querySelector(".chart:has(canvas)")?.dataset.steps) >= 365 && performance.now();
  const time = await (await page.waitForFunction(isDrawn, undefined, { polling: "raf" })).jsonValue();
  await page.close();
  return time;
}

/** The page refreshes a hundred times as often as usual. Gives a function that measures it. */
async function watch(browser, url) {
  const page = await browser.newPage({ viewport: { width: 1400, height: 1000 } });
  await page.addInitScript(() => {
    const [wait, ask] = [window.setTimeout, window.fetch];
    window.requests = 0;
    window.setTimeout = (work, time = 0) => wait(work, time / 100);
    window.fetch = (...given) => (window.requests++, ask(...given));
  });
  await page.goto(url);
  await page.locator(".chart canvas").waitFor();
  const session = await page.context().newCDPSession(page);
  return async () => {
    await session.send("HeapProfiler.collectGarbage");
    const [{ usedSize }, { nodes }] = [
      await session.send("Runtime.getHeapUsage"),
      await session.send("Memory.getDOMCounters"),
    ];
    return { megabytes: (usedSize / 1e6).toFixed(2), nodes, requests: await page.evaluate(() => window.requests) };
  };
}

export default async function measure() {
  const executablePath = process.env.CHROMIUM_PATH ?? ["/usr/bin/chromium", "/usr/bin/google-chrome"].find(existsSync);
  let latest = 0;
  const chain = await startChain(
    (payload) => {
      latest = Math.max(latest, payload.time ?? 0);
      if (payload.kind === "emission") for (const id of ["pages", "alarm"]) chain.send(id, { payload });
    },
    [
      { id: "pages", type: "n2o-dashboard", wires: [] },
      { id: "alarm", type: "n2o-alarm", limits: [{ watch: "emission", limit: 0.45, delay: 0 }], wires: [[], []] },
    ],
  );
  const browser = await chromium.launch({ executablePath });
  try {
    const start = Math.floor(Date.now() / DAY - 7) * DAY;
    await importYear(chain.url, start);
    const times = [];
    for (let run = 0; run < 5; run++) times.push(await timeToChart(browser, `${chain.url}/n2o/#history`));

    const pages = {
      Overview: await watch(browser, `${chain.url}/n2o/`),
      History: await watch(browser, `${chain.url}/n2o/#history`),
    };
    const seen = { Overview: [], History: [] };
    for (let time = start + 5 * MINUTE; time <= start + 7 * DAY; time += 5 * MINUTE) {
      for (const [index, reactor] of REACTORS.entries())
        chain.send("emission", {
          payload: { kind: "sample", reactor, time, values: { emission: rateAt(time, index) }, flags: {} },
        });
      await Promise.all([until(() => latest >= time), pause(25)]);
      if ((time - start) % DAY === 0) for (const name in pages) seen[name].push(await pages[name]());
    }
    return [
      { name: "A year's chart of 3 reactors, first opening", value: times[0], unit: "ms" },
      { name: "The same, median of 5", value: median(times), unit: "ms" },
      ...Object.entries(seen).flatMap(([name, days]) => [
        { name: `${name}: heap after each day`, value: days.map(({ megabytes }) => megabytes).join(" "), unit: "MB" },
        { name: `${name}: DOM nodes after each day`, value: days.map(({ nodes }) => nodes).join(" ") },
        { name: `${name}: requests in the week`, value: days.at(-1).requests },
      ]),
    ];
  } finally {
    await browser.close();
    await chain.stop();
  }
}
