// The soft sensor's estimates as they are stored, and the one that serves each sample.
import type { Rule } from "../../record/rules";
import type { Sample } from "../../signals/sample";
import type { RateEstimate } from "../rate";
import { BRIDGED, isFlagged } from "../running";

/** With no value, the soft sensor had no estimate. `redone`: it was made afterwards, from the record. */
type Cells = [
  basis: string,
  redone: 0 | 1,
  value?: number,
  lower?: number,
  upper?: number,
  literature?: 0 | 1,
  good?: 0 | 1,
];
type StoredEstimate = [time: number, revision: number, cells: Cells, rank: number];

export function estimateCells({ emission, basis, health }: RateEstimate, restsOn: string, redone: boolean): Cells {
  const head: Cells = [restsOn, redone ? 1 : 0];
  if (!emission) return head;
  return [
    head[0],
    head[1],
    emission.value,
    emission.lower,
    emission.upper,
    basis === "literature" ? 1 : 0,
    health === "good" ? 1 : 0,
  ];
}

/** One day's estimates. Ask in order of time. */
export class DayEstimates {
  private readonly rows: StoredEstimate[];
  private first = 0;

  /** Of two for one time, the first counts; in a trial, which is replayed to try settings, the last. */
  constructor(
    texts: readonly string[],
    private readonly isTrial: boolean,
  ) {
    this.rows = texts
      .flatMap((text, rank) => (JSON.parse(`[${text}]`) as StoredEstimate[]).map((row) => ((row[3] = rank), row)))
      .sort((a, b) => a[0] - b[0]);
  }

  /** `isSettled` is false where the sample has no estimate that is up to date. */
  at(sample: Sample, { basis, storedBasis }: Rule): { estimate?: RateEstimate; isSettled: boolean } {
    const { rows } = this;
    const { time } = sample;
    if (rows.length === 0) return { estimate: undefined, isSettled: false };
    const isCurrent = ([restsOn, redone]: Cells): boolean => restsOn === (redone ? storedBasis : basis);
    const order = ([at, revision, cells, rank]: StoredEstimate): number[] => [
      Number(!isCurrent(cells)),
      Math.abs(at - time),
      rank,
      cells[1],
      this.isTrial ? -revision : revision,
    ];
    while (rows[this.first]?.[0] < time) this.first++;
    let best: StoredEstimate | undefined = rows[this.first];
    const isPlain = best?.[0] === time && isCurrent(best[2]) && rows[this.first + 1]?.[0] !== time;
    if (!isPlain) {
      best = undefined;
      let index = this.first;
      while (rows[index - 1]?.[0] > time - BRIDGED) index--;
      for (; rows[index]?.[0] < time + BRIDGED; index++)
        if (!best || isBefore(order(rows[index]), order(best))) best = rows[index];
    }
    if (!best) return { estimate: undefined, isSettled: false };
    const [, , value, lower = 0, upper = 0, literature, good] = best[2];
    const isSettled = isCurrent(best[2]);
    // One that has learned from readings that are now excluded is worse than none.
    if (value === undefined || (!isSettled && isFlagged(sample, "excluded", "airFlow")))
      return { estimate: undefined, isSettled };
    const [emission, outdated] = [{ value, lower, upper }, !isSettled];
    return {
      estimate: {
        emission,
        basis: literature ? "literature" : "measured",
        health: good ? "good" : "degraded",
        outdated,
      },
      isSettled,
    };
  }
}

function isBefore(a: number[], b: number[]): boolean {
  const place = a.findIndex((value, index) => value !== b[index]);
  return place >= 0 && a[place] < b[place];
}
