// Six reactors of generated one-minute samples: import, report, and a correction of every day. N2O_YEARS sets how many years.
import { mkdtempSync, rmSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { monitorEventLoopDelay } from "node:perf_hooks";

const { openRecord } = createRequire(import.meta.url)("../../dist/lib/index.js");
const YEARS = Number(process.env.N2O_YEARS ?? 1);
const [REACTORS, MINUTES, LAST_YEAR] = [6, 365 * 1440, 2025];
const HEADINGS =
  "Time,DO [mg/L],NH4-N [mg/L],NO3-N [mg/L],Temperature [°C],Air flow [Nm³/h],Inflow [m3/h],Level [m],Off-gas N2O [ppm]";

/** An SBR with a cycle of six hours. */
function fileOf(reactor, year) {
  const lines = [HEADINGS];
  for (let minute = 0; minute < MINUTES; minute++) {
    const at = (minute + 60 * reactor) % 360;
    const noise = Math.sin(minute * 12.9898 + reactor) / 20;
    const air = at >= 40 && at < 270 ? 1 + noise : 0;
    const level = 3.5 + Math.min(at / 40, 1) - Math.min(Math.max((at - 320) / 30, 0), 1);
    const season = Math.sin((2 * Math.PI * minute) / MINUTES);
    const values = [
      2 * air,
      8 - at / 50 + noise,
      9 + at / 90 + noise,
      15 + 4 * season + noise,
      2000 * air,
      at < 40 ? 700 + 99 * noise : 0,
      level,
      0.4 + (30 + 9 * season) * air,
    ];
    lines.push(
      `${new Date(Date.UTC(year, 0, 1, 0, minute)).toISOString().slice(0, 16)},${values.map((value) => Math.round(100 * value) / 100).join()}`,
    );
  }
  return Buffer.from(lines.join("\n"));
}

export default async function run() {
  const userDirectory = mkdtempSync(join(tmpdir(), "n2o-bench-"));
  const place = process.env.N2O_RECORD_URL ? { url: process.env.N2O_RECORD_URL } : { userDirectory };
  const rows = new Map();
  async function timed(step, work) {
    const delay = monitorEventLoopDelay({ resolution: 5 });
    const [began, cpu] = [performance.now(), process.cpuUsage()];
    delay.enable();
    const result = await work();
    const seconds = (performance.now() - began) / 1000;
    await new Promise((resolve) => setTimeout(resolve, 10));
    delay.disable();
    const { user, system } = process.cpuUsage(cpu);
    const row = rows.get(step) ?? { step, seconds: 0, cpu: 0, hold: 0 };
    row.seconds += seconds;
    row.cpu += (user + system) / 1e6;
    row.hold = Math.max(row.hold, delay.max / 1e6);
    rows.set(step, row);
    return result;
  }

  let record = await openRecord(place);
  try {
    for (let year = LAST_YEAR - YEARS + 1; year <= LAST_YEAR; year++) {
      for (let reactor = 1; reactor <= REACTORS; reactor++) {
        const content = fileOf(reactor, year);
        const { import: id } = await timed("Import from CSV", () =>
          record.importFile(content, { name: `SBR${reactor}.csv` }),
        );
        await timed("Accepting the imports, which computes their days", () =>
          record.correct({ action: "accept", import: id }),
        );
      }
    }
    const report = () => record.report({ period: LAST_YEAR });
    const first = await report();
    await timed("The year's report", report);
    await record.close();
    await timed("The same after a restart", async () => ((record = await openRecord(place)), report()));
    const correct = (correction) => record.correct({ reactor: "*", ...correction }).then(report);
    await timed("After excluding a day", () =>
      correct({ action: "exclude", quantity: "S_NH", from: "2025-06-01", to: "2025-06-01" }),
    );
    const rescale = { action: "rescale", from: "2025-01-01" };
    await timed("After rescaling one reactor's whole year", () =>
      correct({ ...rescale, reactor: "SBR1", quantity: "S_NO3", factor: 2 }),
    );
    const last = await timed("After rescaling all six reactors' whole year", () =>
      correct({ ...rescale, quantity: "airFlow", factor: 2 }),
    );
    const ratio = last.plant.emitted.value / first.plant.emitted.value;
    if (Math.abs(ratio - 2) > 1e-6) throw new Error(`Twice the air gave ${ratio} times the emission.`);
    const samples = YEARS * REACTORS * MINUTES;
    const steps = [...rows.values()];
    return [
      { name: "Samples of 8 sensors", value: samples },
      { name: "Imported", value: Math.round(samples / rows.get("Import from CSV").seconds), unit: "samples/s" },
      ...steps.map(({ step, seconds, cpu, hold }) => ({
        name: step,
        value: seconds,
        unit: `s (CPU ${cpu.toFixed(1)} s, event loop held for ${Math.round(hold)} ms at most)`,
      })),
      { name: "Most memory", value: Math.round(process.resourceUsage().maxRSS / 1000), unit: "MB" },
      ...(place.url
        ? []
        : [
            {
              name: "On disk",
              value: Math.round(statSync(join(userDirectory, "n2o-flow/record.db")).size / 1e6),
              unit: "MB",
            },
          ]),
    ];
  } finally {
    await record.close();
    rmSync(userDirectory, { recursive: true, force: true });
  }
}
