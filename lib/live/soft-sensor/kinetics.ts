import { InputError } from "../../base/errors";
import type { Pathway } from "../../kinetics/definition";
import type { Model } from "../../kinetics/model";
import { N2O, nominal, pathwaysOf } from "../../reactor/engine/nitrogen";
import type { Experiment } from "../../reactor/experiment";
import { GASES, type Gas } from "../../reactor/gas-transfer";
import type { Tank } from "../../reactor/tank";
import { tankContents } from "../../reactor/tank-contents";
import { Stepper } from "../../reactor/stepper";
import { factorsOf, organismFactors, type Factor } from "./factors";

/** The solver then errs by about 1 % of the emission, far less than the model does. */
const RTOL = 0.2;
/** Solids that come and go within hours. The others are the sludge. */
const PASSING_SOLIDS = new Set(["X_S", "X_STO"]);
const INERT_SOLIDS = "X_I";
const FOOD = new Set(["S_S", "X_S"]);

/** The chosen model as a litre of tank with feed, overflow and gas exchange, and the places of its states. */
export class Kinetics {
  readonly stepper: Stepper;
  /** The N2O sources: the labelled pathways, or all production as one where the model does not label every maker. */
  readonly sources: (Pathway | "all")[];
  /** The state at a start. */
  readonly start: Float64Array;
  /** Each group of organisms, with its concentration in the full tank. */
  readonly organisms: { name: string; index: number; inFullTank: number }[] = [];
  readonly otherSolids: number[] = [];
  /** Each source's production and the other running totals. They are cleared before every step. */
  readonly produced: number[];
  readonly totals: number[];
  readonly feed: { setting: number; concentration: number; kind: "ammonium" | "food" }[] = [];
  readonly factors: Factor[];
  /** For each group of organisms, the places of the factors that multiply it. */
  readonly organismFactors: number[][];
  private readonly places: Map<string, number>;

  constructor(
    readonly model: Model,
    parameters: Record<string, number>,
    tank: Tank,
  ) {
    if (!model.components.has(N2O)) {
      throw new InputError("model", `"${model.definition.id}" has no S_N2O, so it cannot estimate N2O`);
    }
    const { sludge, influent } = tankContents(tank, model.definition);
    const gases = GASES.filter((gas) => model.components.has(gas));
    const pathways = pathwaysOf(model);
    this.sources = pathways.length > 0 && !hasUnlabelledMaker(model) ? pathways : ["all"];
    const produced = this.sources.map((source) => (source === "all" ? "produced_N2O" : `produced_N2O_${source}`));
    const outputs = [...produced, ...gases.filter((gas) => gas !== "S_NO").map((gas) => `emitted_${gas}`)];
    const experiment: Experiment = {
      timeUnit: "d",
      time: [0],
      initial: sludge,
      inputs: { T: tank.temperature, pH: tank.pH },
      volume: 1,
      flows: {
        inflow: 0,
        overflow: true,
        influent: model.components.has("S_NH") ? { S_NH: 0, ...influent } : influent,
      },
      transfer: Object.fromEntries(gases.map((gas) => [gas, { kLa: 0, saturation: 0 }])),
    };
    this.stepper = new Stepper(model, experiment, { outputs, parameters, rtol: RTOL });
    this.start = this.stepper.state.slice();
    this.places = new Map(this.stepper.stateNames.map((name, index) => [name, index]));
    this.produced = produced.map((name) => this.indexOf(name));
    this.totals = outputs.map((name) => this.indexOf(name));

    for (const [name, { particulate }] of model.components) {
      const index = this.indexOf(name);
      const lives = particulate && this.start[index] > 0 && !PASSING_SOLIDS.has(name) && name !== INERT_SOLIDS;
      if (lives) this.organisms.push({ name, index, inFullTank: this.start[index] });
      else if (particulate) this.otherSolids.push(index);
      const setting = this.stepper.settingIndex(`flows.influent.${name}`);
      if (setting < 0 || !(name === "S_NH" || FOOD.has(name))) continue;
      this.feed.push({
        setting,
        concentration: this.stepper.settings[setting],
        kind: FOOD.has(name) ? "food" : "ammonium",
      });
    }
    this.factors = factorsOf(this.organisms);
    this.organismFactors = organismFactors(this.organisms);
  }

  /** -1 where the model has no such state. */
  indexOf(name: string): number {
    return this.places.get(name) ?? -1;
  }

  /** Does nothing where the model has no use for the setting. */
  set(path: string, value: number): void {
    const index = this.stepper.settingIndex(path);
    if (index >= 0) this.stepper.settings[index] = value;
  }

  exchange(gas: Gas, kLa: number, saturation: number): void {
    this.set(`transfer.${gas}.kLa`, kLa);
    this.set(`transfer.${gas}.saturation`, saturation);
  }
}

/** Whether some N2O is made by a process that has no pathway and takes none from a traced intermediate. */
function hasUnlabelledMaker(model: Model): boolean {
  const traced = model.definition.traced ?? [];
  return model.processes.some(
    (process) =>
      !process.pathway &&
      [N2O, ...traced].some((name) => nominal(model, process, name) > 0) &&
      ![N2O, ...traced].some((name) => nominal(model, process, name) < 0),
  );
}
