// Applies the analyser checks to a reactor's samples.
import type { Quantity } from "../../measures/quantity";
import type { Channel } from "../channel";
import type { Sample } from "../sample";
import { isAnalyserFlag, type AnalyserFlag } from "../warnings";
import { AnalyserChecks, type Fresh } from "./checks";
import type { Revision } from "./observation";

const SIGNALS = { gas: ["offGasN2O", "emission"], probe: ["S_N2O"] } as const;

export class Screening {
  readonly checks = new AnalyserChecks();
  /** What was kept out of each sample, for a caller that keeps its samples and will `revise` them. */
  private withheld?: Map<Sample, Sample["values"]>;
  private readonly revisions: Revision[] = [];
  private readonly fresh: Fresh = { gas: false, probe: false, ppm: undefined, spanGas: undefined };

  constructor(private readonly channels: ReadonlyMap<Quantity, Channel>) {}

  keepForRevision(): void {
    this.withheld ??= new Map();
  }

  flagOf(quantity: Quantity): AnalyserFlag | undefined {
    if (quantity === "S_N2O") return this.checks.probeFlag;
    return quantity === "offGasN2O" || quantity === "emission" ? this.checks.gasFlag : undefined;
  }

  apply(sample: Sample): void {
    const { checks, fresh, channels } = this;
    const { values } = sample;
    const { offGasN2O, emission, S_N2O } = values;
    const gas =
      offGasN2O !== undefined
        ? channels.get("offGasN2O")
        : emission === undefined
          ? undefined
          : channels.get("emission");
    const probe = S_N2O === undefined ? undefined : channels.get("S_N2O");
    fresh.gas = isJudged(gas, sample);
    fresh.probe = isJudged(probe, sample);
    fresh.ppm = offGasN2O === 0 && gas?.held ? Math.min(0, gas.converted(gas.held.value, undefined)) : offGasN2O;
    fresh.spanGas = gas?.route.row?.spanGas;
    checks.judge(sample.time, values, fresh);

    const { gain, correction } = checks;
    if (fresh.ppm !== undefined && (gain !== 1 || correction.offset !== 0)) {
      values.offGasN2O = Math.max(0, (fresh.ppm - correction.offset) / gain);
      if (emission !== undefined) values.emission = fresh.ppm > 0 ? (emission * values.offGasN2O) / fresh.ppm : 0;
    }
    if (gas && checks.gasFlag && !gas.route.row?.unchecked) this.keepOut(sample, "gas", checks.gasFlag, gas);
    if (probe && checks.probeFlag && !probe.route.row?.unchecked)
      this.keepOut(sample, "probe", checks.probeFlag, probe);
    const warnings = checks.warningsAt(sample.time);
    if (warnings.length > 0 && !(gas ?? probe)?.route.row?.unchecked) sample.warnings = [...warnings];
    if (checks.revisions.length === 0) return;
    sample.revises = Math.min(...checks.revisions.map(({ from }) => from));
    if (this.withheld) this.revisions.push(...checks.revisions);
    checks.revisions.length = 0;
  }

  /** Gives earlier samples, which are in order, the verdicts that later ones have brought. */
  revise(samples: readonly Sample[]): void {
    for (const { signal, from, to, flag } of this.revisions.splice(0)) {
      for (const sample of samples) {
        if (sample.time >= to) break;
        if (sample.time < from) continue;
        if (flag) this.keepOut(sample, signal, flag);
        else this.admit(sample, signal);
      }
    }
  }

  private keepOut(sample: Sample, signal: Revision["signal"], flag: AnalyserFlag, counted?: Channel): void {
    const { values, flags } = sample;
    for (const quantity of SIGNALS[signal]) {
      if (values[quantity] === undefined && !isAnalyserFlag(flags[quantity])) continue;
      flags[quantity] = flag;
      if (values[quantity] === undefined) continue;
      this.withheld?.set(sample, { ...this.withheld.get(sample), [quantity]: values[quantity] });
      delete values[quantity];
    }
    counted?.recount(flag);
  }

  private admit(sample: Sample, signal: Revision["signal"]): void {
    for (const quantity of SIGNALS[signal]) {
      const value = this.withheld?.get(sample)?.[quantity];
      if (value === undefined) continue;
      sample.values[quantity] = value;
      delete sample.flags[quantity];
    }
  }
}

function isJudged(channel: Channel | undefined, { carried }: Sample): boolean {
  if (!channel || channel.route.row?.unchecked) return false;
  return channel.onChange || !carried?.includes(channel.quantity);
}
