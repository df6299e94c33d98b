import { labelOf, type LiveEstimate, type Sample } from "../signals/sample";
import { enter, openLedger, sampleOf, type Ledger } from "./ledger";
import { emissionNow, type EmissionNow } from "./results";
import { checkEmissionSettings, type EmissionSettings } from "./settings";
import type { Tally } from "./tally";

const SIMULATED = " (simulated)";

/** Simulated readings never enter a real reactor's accounts, even under its name. */
export const accountOf = labelOf;
export const isSimulated = (account: string): boolean => account.endsWith(SIMULATED);

/** The running accounts of any number of reactors, in memory. */
export class Accountant {
  readonly settings: EmissionSettings;
  readonly ledgers = new Map<string, Ledger>();

  constructor(settings: unknown = {}) {
    this.settings = checkEmissionSettings(settings);
  }

  /** Undefined for a sample whose time is already accounted for. */
  enter(input: Sample | LiveEstimate): { now: EmissionNow; finished: Tally[] } | undefined {
    const sample = sampleOf(input);
    const account = accountOf(sample);
    let ledger = this.ledgers.get(account);
    if (ledger && sample.time <= ledger.time) return undefined;
    if (!ledger) this.ledgers.set(account, (ledger = openLedger(account, sample.time, this.settings)));
    const { rate, finished } = enter(ledger, input, this.settings);
    return { now: emissionNow(ledger, sample, rate, this.settings), finished };
  }
}
