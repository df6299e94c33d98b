// The dashboard nodes that are running. Routes are added once, and find their node here.
import { unknownName } from "../../lib/base/names";
import { yearSums, type YearSums } from "../../lib/report/dashboard/overview";
import type { PresentState } from "../../lib/report/live/present-state";
import type { PlantUse } from "../framework/plant";

/** However many pages are open, a year is summed at most this often, unless the past has changed. */
const SUMS_LAST_MS = 4000;
/** A large plant's sums last this many times as long as they took, up to a minute. */
const REST = 10;

export class Site {
  private sums = new Map<string | undefined, { until: number; sums: Promise<YearSums> }>();
  private readonly forget = (reactor?: string): void => {
    if (reactor === undefined) this.sums.clear();
  };

  constructor(
    readonly plant: PlantUse,
    readonly state: PresentState,
    readonly pages: { label: string; address: string }[],
  ) {
    plant.record.on("changed", this.forget);
    sites.add(this);
  }

  yearSums(year: string | undefined): Promise<YearSums> {
    for (const [key, { until }] of this.sums) if (Date.now() > until) this.sums.delete(key);
    const known = this.sums.get(year);
    if (known) return known.sums;
    const began = Date.now();
    const lasting = (): number => Math.min(60_000, Math.max(SUMS_LAST_MS, REST * (Date.now() - began)));
    const entry = {
      until: Infinity,
      sums: yearSums(this.plant.totals, year).finally(() => (entry.until = Date.now() + lasting())),
    };
    this.sums.set(year, entry);
    return entry.sums;
  }

  close(): void {
    this.plant.record.off("changed", this.forget);
    sites.delete(this);
  }
}

const sites = new Set<Site>();

export const plantNames = (): string[] => [...new Set([...sites].map(({ plant }) => plant.record.name))].sort();

/** With no name, the first. */
export function siteOf(name = plantNames().at(0)): Site {
  if (sites.size === 0)
    throw new Error("No dashboard node is running. Add one to the flow and deploy, or see its status in the editor.");
  const site = [...sites].find(({ plant }) => plant.record.name === name);
  if (!site) throw unknownName("plant", "plant", name ?? "", plantNames());
  return site;
}
