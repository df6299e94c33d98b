// Takes over the running sums that format 1 kept in files. They have no readings behind them, and are marked so.
import { addKept, type KeptRow } from "../../record/documents";
import { storedReactor } from "../../record/facts";
import { readFormat1 } from "../../record/format-1";
import type { PlantRecord } from "../../record/record";
import { States } from "../../record/state";
import type { TotalWarning } from "../rate";
import type { RunningTotals } from "../running";
import type { Total } from "../total";
import { announcedOf } from "./announcer";
import type { KeptTotals } from "./kept";

type OldTotal = Omit<Total, "warnings" | "reached" | "excluded"> & { caveats: TotalWarning[] };

interface OldBook {
  ledger?: Omit<RunningTotals, "open" | "lastN2OReading"> & {
    reactor: string;
    since: number;
    lastN2OReading?: number;
    open: { day: OldTotal; cycle?: OldTotal };
  };
  edition: number;
  /** Finished periods that may have been neither announced nor filed under their month. */
  unfiled: OldTotal[];
  months: string[];
}

const SIMULATED = " (simulated)";

function totalOf({ caveats, ...sums }: OldTotal): Total {
  const reached = sums.unit === "cycle" ? sums.end : sums.start + sums.elapsed;
  return { ...sums, reached, excluded: 0, warnings: [...caveats, "format-1"] };
}

const keyOf = ({ unit, start }: OldTotal): string => `${unit} ${start}`;

/** Does nothing the second time. Gives what the user should know. */
export async function adoptFormat1Totals(
  record: PlantRecord,
  userDirectory: string,
  nodeId: string,
  nameOf = (name: string): string => name,
): Promise<string[]> {
  const owner = `emission-${nodeId}`;
  if (await new States<boolean>(record, "format 1").load(owner)) return [];
  const { states, warnings } = await readFormat1(userDirectory, owner);
  const rows: KeptRow[] = [];
  for (const [key, state] of states) {
    const { ledger, edition, unfiled, months } = (state ?? {}) as OldBook;
    if (!/^(ledger|closed \d+) /.test(key) || !ledger) continue;
    const { reactor: name, since, open, lastN2OReading = since, ...memory } = ledger;
    const filed = months.flatMap(
      (month) => (states.get(`${month} ${edition} ${name}`) as OldTotal[] | undefined) ?? [],
    );
    const finished = [...new Map([...filed, ...unfiled].map((one) => [keyOf(one), one])).values()];
    const kept: KeptTotals = {
      running: {
        ...memory,
        lastN2OReading,
        open: { day: totalOf(open.day), ...(open.cycle && { cycle: totalOf(open.cycle) }) },
      },
      closed: finished
        .filter(({ unit }) => unit === "day" || unit === "cycle")
        .map((one) => ({ ...totalOf(one), closedAt: one.end })),
    };
    const named = name.endsWith(SIMULATED)
      ? { reactor: name.slice(0, -SIMULATED.length), simulated: true }
      : { reactor: nameOf(name) };
    rows.push({
      reactor: storedReactor(named),
      closed: key.startsWith("closed") ? edition : 0,
      totals: JSON.stringify(kept),
    });
    if (key.startsWith("closed")) continue;
    const unannounced = unfiled.filter((one) => !filed.some((other) => keyOf(other) === keyOf(one)));
    const announced = Math.min(ledger.time, ...unannounced.map(({ end }) => end - 1));
    announcedOf(record).save(record.reactors.of(named).key, { announced, entered: ledger.time });
  }
  if (rows.length + warnings.length > 0) await addKept(await record.connection(), rows, owner);
  return warnings;
}
