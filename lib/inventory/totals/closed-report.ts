// The totals as they stood before a reactor's first, second or later replay.
import type { Reactor } from "../../record/reactors";
import { ALWAYS } from "../../record/rules";
import { Snapshot } from "../../record/snapshot";
import { emissionReport, sumReactor, type EmissionReport, type ReactorTotals, type ReportSettings } from "../report";
import { spanOf, type ReportRequest } from "../request";
import type { KeptTotals } from "./kept";
import { PlantTotals, totalsIn } from "./plant-totals";

type Closed = Pick<ReactorTotals, "days" | "cycles" | "last">;

/** Those that format 1 had closed come first. */
async function closedTotals(
  { record, run }: PlantTotals,
  snapshot: Snapshot,
  reactor: Reactor,
  number: number,
): Promise<Closed | undefined> {
  let kept = 0;
  while ((await snapshot.keptRevisions(reactor, kept + 1)).length > 0) kept++;
  if (number <= kept) {
    const [revision] = await snapshot.keptRevisions(reactor, number);
    const { running, closed } = JSON.parse(await snapshot.keptText(revision)) as KeptTotals;
    const totals = [...closed, ...Object.values(running.open)];
    const [days, cycles] = ["day", "cycle"].map((unit) => totals.filter((total) => total.unit === unit));
    return { days, cycles, last: running.time };
  }
  const revision = reactor.replays.at(number - kept - 1);
  if (revision === undefined) return undefined;
  const then = await Snapshot.at(snapshot.connection, revision);
  const [computed] = await new PlantTotals(record, run, false).compute(
    then,
    [then.reactors.ofKey(reactor.key)],
    Date.now(),
  );
  const last = computed.at(-1)?.last;
  return last === undefined ? undefined : { ...totalsIn(computed, { start: ALWAYS[0], end: ALWAYS[1] }), last };
}

export async function closedReport(
  totals: PlantTotals,
  snapshot: Snapshot,
  reactors: Reactor[],
  { period, closed = 1 }: ReportRequest,
  settings: ReportSettings,
): Promise<EmissionReport> {
  const found: ReactorTotals[] = [];
  for (const reactor of reactors) {
    const own = await closedTotals(totals, snapshot, reactor, closed);
    if (own)
      found.push({
        ...own,
        name: snapshot.reactors.nameOf(reactor),
        simulated: reactor.named.simulated,
        service: ALWAYS,
      });
  }
  const times = found.length > 0 ? found.flatMap(({ days, last }) => [days[0].start, last]) : [settings.now];
  const span = spanOf(period, { first: Math.min(...times), last: Math.max(...times) }, settings.timeZone);
  return emissionReport(
    found.map((one) => sumReactor(one, span, settings)),
    span,
    settings,
  );
}
