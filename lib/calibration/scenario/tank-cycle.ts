import { evaluatorAt } from "../../kinetics/continuity/point";
import type { Model } from "../../kinetics/model";
import { sum } from "../../numerics/summary";
import { DINITROGEN, hasContents } from "../../plant/lane/composition";
import type { Tank } from "../../reactor/tank";
import { tankExperiment, stagesOf } from "../../reactor/tank-experiment";
import { Simulation } from "../../reactor/simulation";
import { factorOutputs, factorsOf, type Values } from "./mode";

const EFFLUENT = { ammonium: "S_NH", nitrite: "S_NO2", nitrate: "S_NO3", N2O: "S_N2O" };
/** Each draw is sampled this often for the effluent's mean. */
const GRABS = 6;

/** What a plant does in one cycle. */
export interface CycleTotals {
  factors: Values;
  /** Flow-weighted means in mgN/L, of what the model has. */
  effluent: Partial<Record<keyof typeof EFFLUENT | "totalNitrogen", number>>;
  /** kgN/d of N2O: to the air, and dissolved in the effluent. */
  emitted: number;
  discharged: number;
  /** m³/d. */
  air: number;
}

/** One cycle of a plant, compiled once, to be run from any contents. Contents are given as `initial.<name>`. */
export class TankCycle {
  private readonly components: string[];
  private readonly amounts: string[];
  private readonly plain: Simulation;
  private readonly counting: Simulation;
  /** When the effluent is sampled, and the m³ that each sample stands for. */
  private readonly grabs: { minute: number; volume: number }[];
  private readonly volume: number;
  private readonly days: number;

  constructor(
    tank: Tank,
    private readonly model: Model,
  ) {
    const stages = stagesOf(tank);
    const minutes = stages[stages.length - 1].end;
    const experiment = tankExperiment(tank, model.definition, { stepMinutes: minutes });
    this.days = minutes / 1440;
    this.volume = experiment.volume ?? 0;
    this.grabs = stages
      .filter(({ draw, waste }) => draw + waste > 0)
      .flatMap(({ start, end, draw, waste }) =>
        Array.from({ length: GRABS }, (_, i) => ({
          minute: start + ((i + 0.5) * (end - start)) / GRABS,
          volume: ((draw + waste) * (end - start)) / 1440 / GRABS,
        })),
      );
    this.components = [...model.components.keys()];
    this.amounts = factorOutputs(model, experiment);
    this.plain = new Simulation(model, experiment, { outputs: this.components, field: "reactor" });
    this.counting = new Simulation(model, experiment, {
      outputs: [...this.components, ...this.amounts, "air_supplied"],
      time: [...this.grabs.map(({ minute }) => minute), minutes],
      field: "reactor",
    });
  }

  /** The contents after some cycles. */
  advance(parameters: Values, contents: Values, cycles: number): Values {
    for (let cycle = 0; cycle < cycles; cycle++) {
      const { series } = this.plain.run({ ...parameters, ...contents });
      contents = Object.fromEntries(this.components.map((name) => [`initial.${name}`, Math.max(0, series[name][1])]));
    }
    return contents;
  }

  totals(parameters: Values, contents: Values): CycleTotals {
    const { grabs, days, model } = this;
    const { series } = this.counting.run({ ...parameters, ...contents });
    const atEnd = (name: string): number => series[name][grabs.length];
    const grams = (name: string): number => sum(grabs.map(({ volume }, i) => volume * series[name][i]));
    const drawn = sum(grabs.map(({ volume }) => volume));
    const dissolved = Object.entries(EFFLUENT).filter(([, name]) => this.components.includes(name));
    const at = evaluatorAt(model, parameters);
    // The draw is clear water, so its total nitrogen is what is dissolved.
    const nitrogen = [...model.components].map(([name, { particulate, nitrogen: content }]) =>
      content && !particulate && name !== DINITROGEN ? at(content) * grams(name) : 0,
    );
    return {
      factors: factorsOf(Object.fromEntries(this.amounts.map((name) => [name, atEnd(name)]))),
      effluent: {
        ...Object.fromEntries(dissolved.map(([label, name]) => [label, grams(name) / drawn])),
        ...(hasContents(model, "nitrogen") && { totalNitrogen: sum(nitrogen) / drawn }),
      },
      emitted: (atEnd("emitted_S_N2O") * this.volume) / 1000 / days,
      discharged: grams("S_N2O") / 1000 / days,
      air: atEnd("air_supplied") / days,
    };
  }
}
