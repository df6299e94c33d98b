import { fieldOf } from "../../base/check";
import { InputError } from "../../base/errors";
import { unknownName } from "../../base/names";
import { evaluate } from "../../kinetics/expression/evaluate";
import type { Syntax } from "../../kinetics/expression/syntax";
import type { Model } from "../../kinetics/model";
import type { Experiment } from "../experiment";
import { VOLUME } from "./balances";
import { ANY, checkRange, componentRange, constantOf, NOT_NEGATIVE, sourcesOf, type Source } from "./signals";
import { systemFor, type System } from "./system";

export type Parameters = Readonly<Record<string, number>>;

const INITIAL = "initial.";

/** An experiment's constants and start, checked against a model, ready to be loaded with any parameters. */
export class Setup {
  readonly sources: Source[];
  readonly system: System;
  private readonly initial: (number | Syntax)[];

  constructor(
    readonly model: Model,
    experiment: Experiment,
    outputs: readonly string[] | undefined,
    readonly field: string,
  ) {
    this.sources = sourcesOf(model, experiment, field);
    const signals = this.sources.map(({ path, ramps }) => ({ path, ramps }));
    this.system = systemFor(model, { signals, overflow: experiment.flows?.overflow ?? false, outputs, limits: [] });
    this.initial = this.system.initial.slice();
    const section = fieldOf(field, "initial");
    for (const name in experiment.initial) {
      const range = componentRange(model, name, section);
      const value = constantOf(model, experiment.initial[name], `${section}.${name}`);
      if (typeof value === "number") checkRange(value, range, `${section}.${name}`);
      const index = this.system.stateIndex.get(name);
      if (index !== undefined) this.initial[index] = value;
    }
  }

  /** The model's parameters and the experiment's constants: all that `load` can be given. */
  names(): string[] {
    const constants = this.sources.filter(({ series }) => !series).map(({ path }) => path);
    const free = [...this.model.components.keys()].filter((name) => this.system.stateIndex.has(name));
    return [...this.model.parameters.keys(), ...constants, ...free.map((name) => INITIAL + name)];
  }

  /** Fills `settings` and `state`. Series are left for the caller. */
  load(parameters: Parameters, settings: Float64Array, state: Float64Array): void {
    const { model, system, sources } = this;
    const first = model.parameters.size;
    settings.set(system.defaults);
    state.fill(NaN);
    settings.fill(NaN, first, first + sources.length);
    for (const name in parameters) this.override(name, parameters[name], settings, state);

    for (let k = 0; k < sources.length; k++) {
      const { constant = 0, range, path } = sources[k];
      if (!Number.isNaN(settings[first + k])) continue;
      settings[first + k] =
        typeof constant === "number"
          ? constant
          : checkRange(this.evaluate(constant, settings), range, fieldOf(this.field, path));
    }
    for (let i = 0; i < state.length; i++) {
      const value = this.initial[i];
      if (!Number.isNaN(state[i])) continue;
      const { name, signed } = system.states[i];
      if (name === VOLUME) state[i] = settings[system.settingIndex.get("volume") ?? NaN];
      else if (typeof value === "number") state[i] = value;
      else
        state[i] = checkRange(
          this.evaluate(value, settings),
          signed ? ANY : NOT_NEGATIVE,
          fieldOf(this.field, INITIAL + name),
        );
    }
  }

  /** The value of a parameter or constant, given these parameters. */
  valueOf(name: string, parameters: Parameters): number {
    if (!this.names().includes(name)) throw this.refusal(name);
    const settings = new Float64Array(this.system.settings.length);
    const state = new Float64Array(this.initial.length);
    this.load(parameters, settings, state);
    const index = this.system.settingIndex.get(name);
    return index === undefined ? state[this.initialIndex(name) ?? NaN] : settings[index];
  }

  evaluate(value: number | Syntax, settings: Float64Array): number {
    if (typeof value === "number") return value;
    return evaluate(value, (name) => settings[this.system.settingIndex.get(name) ?? NaN]);
  }

  private initialIndex(path: string): number | undefined {
    const name = path.slice(INITIAL.length);
    return path.startsWith(INITIAL) && this.model.components.has(name) ? this.system.stateIndex.get(name) : undefined;
  }

  private override(name: string, value: number, settings: Float64Array, state: Float64Array): void {
    const { model, system } = this;
    const parameter = model.parameters.get(name);
    const index = system.settingIndex.get(name);
    const field = `parameters.${name}`;
    if (index === undefined) {
      const i = this.initialIndex(name);
      if (i === undefined) throw this.refusal(name);
      state[i] = checkRange(value, system.states[i].signed ? ANY : NOT_NEGATIVE, field);
    } else if (parameter) {
      // The bounds are a plausible range, and may be left. Their sign may not.
      settings[index] = checkRange(value, (parameter.min ?? -1) >= 0 ? NOT_NEGATIVE : ANY, field);
    } else {
      const { series, range } = this.sources[index - model.parameters.size];
      if (series) throw this.refusal(name);
      settings[index] = checkRange(value, range, field);
    }
  }

  private refusal(name: string): InputError {
    const field = `parameters.${name}`;
    if (this.system.settingIndex.has(name))
      return new InputError(field, "is a series in this experiment, not a constant");
    return unknownName(field, "parameter", name, this.names());
  }
}
