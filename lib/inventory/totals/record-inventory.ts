// The inventory of a plant's record: its checked and corrected samples, in the form that the estimator takes.
import { z } from "zod";
import { InputError } from "../../base/errors";
import type { Warning } from "../../base/warning";
import type { LaboratoryReadings } from "../../calibration/data/plant-readings";
import { QUANTITIES } from "../../measures/quantity";
import { MINUTE } from "../../measures/time-zone";
import { importsIn } from "../../record/documents";
import type { Layout } from "../../record/layout";
import { WHOLE_PLANT, type Reactor } from "../../record/reactors";
import { ALWAYS, ruleFor, rulesOf, serviceSpanOf } from "../../record/rules";
import type { Snapshot } from "../../record/snapshot";
import type { Exclusion, PlantData, ReactorData } from "../estimator/input";
import { laboratoryLoad } from "../files/laboratory";
import { countedTwice } from "../files/overlap";
import { driftAmong } from "../files/screened";
import { TOTAL_WARNINGS, type TotalWarning } from "../rate";
import type { Span } from "../request";
import { horizonOf, totalsIn, type PlantTotals } from "./plant-totals";
import type { ComputedDay } from "./reactor-days";
import { countedIn, logOf, warningsOnRecord } from "./reports";
import { joinColumns } from "./sample-columns";
import { parseRows } from "./stored-rows";

export const inventoryRequestSchema = z.strictObject({
  period: z.union([z.string().max(60), z.number()]).default("all"),
  /** Trials, in place of the plant's own readings: what they would give if they were accepted. */
  imports: z.array(z.string().max(64)).min(1).max(500).optional(),
  loadShare: z.number().positive().max(1).optional(),
});
export type InventoryRequest = z.output<typeof inventoryRequestSchema>;

/** The estimator works on a quarter of an hour, so finer rows add nothing. */
const STEP = 5 * MINUTE;
/** These are about the soft sensor's estimates, which the inventory does not use. */
const NOT_OF_READINGS: TotalWarning[] = ["literature", "degraded", "outdated", "zone", "simulated"];
const WITHOUT_READINGS =
  "Part of the period has stored sums but no readings, so the inventory fills it like a gap. Import that time's readings.";

/** The plant's reactors. A record that holds nothing else gives its simulated ones. */
export function inventoryReactors({ reactors }: Snapshot, { imports }: Pick<InventoryRequest, "imports">): Reactor[] {
  if (imports)
    return imports.flatMap((id) => reactors.ofImport(id)).filter(({ named }) => named.reactor !== WHOLE_PLANT);
  const real = countedIn(reactors);
  return real.length > 0 ? real : reactors.all.filter(({ named }) => named.simulated);
}

async function laboratoryOf(snapshot: Snapshot, reactor: Reactor): Promise<LaboratoryReadings[]> {
  const days = [...(await snapshot.days(reactor)).keys()];
  const found: LaboratoryReadings[] = [];
  for (const { id } of days.length > 0 ? reactor.members : []) {
    const texts = [...(await snapshot.texts(id, Math.min(...days), Math.max(...days))).values()];
    const rows = parseRows(texts.map(({ readings }) => readings)).sort((a, b) => a[0] - b[0]);
    const layouts = new Map<number, Layout>();
    await snapshot.loadLayouts([...new Set(rows.map((row) => row[1]))], layouts);
    for (const [source, { sensors }] of layouts) {
      const own = rows.filter((row) => row[1] === source);
      const columns = sensors.map(
        ({ quantity }, place) =>
          [
            quantity,
            Float64Array.from(own, (row) => (typeof row[3][place] === "number" ? row[3][place] : NaN)),
          ] as const,
      );
      found.push({ time: Float64Array.from(own, ([time]) => time), quantities: Object.fromEntries(columns) });
    }
  }
  return found;
}

async function reactorData(
  totals: PlantTotals,
  snapshot: Snapshot,
  reactor: Reactor,
  now: number,
): Promise<ReactorData> {
  const before = Math.min(horizonOf(reactor, now), ALWAYS[1]);
  const { results } = await totals.daysOf(reactor).replay(snapshot, reactor, { from: 0, before, sampleStep: STEP });
  const columns = joinColumns(results.flatMap(({ samples }) => samples ?? []));
  const { time = new Float64Array(), span = time } = columns;
  // A sample stands for the time before it, and the estimator's row for the time after. The first stands for none.
  const first = Number(span[0] === 0);
  const { tank, kind } = ruleFor(rulesOf(snapshot.reactors, reactor), time.at(-1) ?? now).settings;
  const [from, to] = serviceSpanOf(snapshot.reactors, reactor);
  const values = Object.entries(columns).flatMap(([name, list]) =>
    name in QUANTITIES ? [[name, list.slice(first)] as const] : [],
  );
  return {
    name: reactor.named.reactor,
    tank,
    kind,
    inService: { ...(from > ALWAYS[0] && { from }), ...(to < ALWAYS[1] && { to }) },
    time: time.map((end, row) => end - span[row]).slice(first),
    values: Object.fromEntries(values),
    measured: (columns.measured ?? time.map(() => NaN)).slice(first),
    simulated: reactor.named.simulated,
  };
}

function warningsOnReadings(name: string, computed: ComputedDay[], span: Span): Warning[] {
  const days = totalsIn(computed, span).days.filter(({ start, end }) => end > span.start && start < span.end);
  return [...new Set(days.flatMap(({ warnings }) => warnings))]
    .filter((code) => !NOT_OF_READINGS.includes(code))
    .map((code) => ({
      code,
      text: `${name}: ${code === "format-1" || code === "retention" ? WITHOUT_READINGS : TOTAL_WARNINGS[code]}`,
    }));
}

/** Trials of one name, such as two half-years, are one reactor only once they are accepted. */
function refuseRepeats(reactors: ReactorData[]): void {
  const repeated = reactors.find(({ name }, index) => reactors.findIndex((other) => other.name === name) < index);
  if (repeated)
    throw new InputError(
      "imports",
      `two of them hold "${repeated.name}". Accept them, and ask for the plant's inventory.`,
    );
}

export async function plantDataIn(
  totals: PlantTotals,
  { snapshot, reactors, computed }: { snapshot: Snapshot; reactors: Reactor[]; computed: ComputedDay[][] },
  span: Span | undefined,
  { imports, loadShare }: Omit<InventoryRequest, "period">,
  now: number,
): Promise<PlantData> {
  const { plant } = snapshot.reactors;
  const all = await Promise.all(reactors.map((reactor) => reactorData(totals, snapshot, reactor, now)));
  const data = all.filter(({ time }) => time.length > 0);
  refuseRepeats(data);
  if (!data.some(({ measured }) => measured.some(Number.isFinite))) {
    throw new InputError(
      "",
      "The record holds no N2O reading, and the other sensors cannot give the level of N2O by themselves. An import counts once it is accepted.",
    );
  }
  const laboratories = [{ reactor: WHOLE_PLANT }, ...(imports ?? []).map((trial) => ({ reactor: WHOLE_PLANT, trial }))];
  const values = await Promise.all(laboratories.map((named) => laboratoryOf(snapshot, snapshot.reactors.of(named))));
  const daily = plant.plantNitrogenLoad ?? (plant.dailyNitrogenLoad && plant.dailyNitrogenLoad * data.length);
  const exclusions = (await logOf(snapshot))
    .filter(({ action, undone }) => !undone && !["undo", "settings", "accept", "remove"].includes(action))
    .map(({ text, by, reason }): Exclusion => ({ text: `${text} By ${by}${reason ? `: ${reason}` : "."}` }));
  const used = new Set(
    imports ?? snapshot.reactors.imports.filter((id) => snapshot.reactors.statusOf(id) === "accepted"),
  );
  const sources = (await importsIn(snapshot.connection))
    .filter((one) => used.has(one.import))
    .map(({ import: id, name, sha256, bytes }) => {
      const use = snapshot.reactors
        .ofImport(id)
        .map(({ named }) => named.reactor || "laboratory")
        .join(", ");
      return { name, sha256, bytes, use };
    });
  const whole = span ?? { label: "", start: ALWAYS[0], end: ALWAYS[1] };
  const silent = all.filter(({ time }, index) => time.length === 0 && reactors[index].listed && !plant.countUnlisted);
  return {
    name: totals.record.name,
    timeZone: plant.timeZone,
    gwp: plant.gwp,
    instrumentUncertainty: plant.measuredUncertainty,
    period: span && {
      from: span.start,
      to: Math.min(span.end, Math.max(now, ...data.map(({ time }) => time[time.length - 1]))),
    },
    nitrogen: laboratoryLoad(values.flat()) ?? (daily ? { daily } : undefined),
    loadShare,
    reactors: data,
    exclusions,
    sources,
    warnings: [
      ...(imports
        ? [
            {
              code: "trial",
              text: "These imports are a trial. They are no part of the plant's total until they are accepted.",
            },
          ]
        : await warningsOnRecord(snapshot, reactors, now)),
      ...reactors.flatMap(({ named }, index) => warningsOnReadings(named.reactor, computed[index], whole)),
      ...driftAmong(data),
    ],
    objections: [
      ...countedTwice(data),
      ...silent.map(({ name }) => ({
        code: "silent-reactor",
        text: `${name} is listed but has no readings at all, so the total leaves it out.`,
      })),
    ],
  };
}
