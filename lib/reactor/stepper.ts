import type { Model } from "../kinetics/model";
import { CONTROL } from "../numerics/ode/kernel";
import { Rosenbrock } from "../numerics/ode/rosenbrock";
import { VOLUME } from "./engine/balances";
import { limitsToAdd, simulationError } from "./engine/failure";
import { Setup, type Parameters } from "./engine/setup";
import { systemFor, type System } from "./engine/system";
import { defaultTolerance, resetScales } from "./engine/tolerance";
import type { Experiment } from "./experiment";

export interface StepperOptions {
  /** What `read` gives. A running total among them, such as "emitted_S_N2O", is also a state. */
  outputs?: readonly string[];
  parameters?: Parameters;
  rtol?: number;
}

/**
 * A model under constant conditions, moved a short time at once, as a filter needs it. The caller writes
 * `settings` and `state` by index between steps. Nothing is checked then: keep concentrations at or above zero.
 */
export class Stepper {
  /** The model's parameters and the experiment's constants. */
  readonly settings: Float64Array;
  readonly state: Float64Array;
  /** Free components, then "volume" if there are flows, then pathway labels and running totals. */
  readonly stateNames: readonly string[];
  /** In days: the step that the last `advance` would try next. Carry it per member; 0 lets the solver choose. */
  stepSize = 0;
  private readonly system: System;
  private readonly rtol: number;

  /** The experiment gives the structure and first values. Its signals must be constants; its times and events are unused. */
  constructor(
    private readonly model: Model,
    experiment: Experiment,
    { outputs, parameters = {}, rtol = defaultTolerance(model) }: StepperOptions = {},
  ) {
    const setup = new Setup(model, experiment, outputs, "experiment");
    this.system = setup.system;
    this.rtol = rtol;
    this.stateNames = this.system.states.map(({ name }) => (name === VOLUME ? "volume" : name));
    this.settings = new Float64Array(this.system.settings.length);
    this.state = new Float64Array(this.stateNames.length);
    setup.load(parameters, this.settings, this.state);
  }

  /** The place of a parameter, or of a constant such as "inputs.T"; -1 if there is none. */
  settingIndex(name: string): number {
    return this.system.settingIndex.get(name) ?? -1;
  }

  /** Throws a SimulationError, and leaves `state` as it was, if the run cannot go on. */
  advance(days: number): void {
    for (let system = this.system; ;) {
      const { kernel } = this.load(system);
      resetScales(kernel);
      const integrator = new Rosenbrock(kernel, this.rtol);
      integrator.stepSize = this.stepSize;
      const failure = integrator.advance(days);
      if (!failure) {
        this.state.set(kernel.state);
        this.stepSize = integrator.stepSize;
        return;
      }
      const more = limitsToAdd(system, failure);
      if (more.length === 0)
        throw simulationError(system, failure, `${Math.round(failure.time * 86_400)} s into the step`);
      system = systemFor(this.model, { ...system.layout, limits: [...system.layout.limits, ...more] });
    }
  }

  /** The outputs at the present state, in their order. The array is reused by the next call. */
  read(): Float64Array {
    const { kernel } = this.load(this.system);
    kernel.point.set(this.state);
    kernel.control[CONTROL.time] = 0;
    kernel.outputs();
    return kernel.results;
  }

  private load(system: System): System {
    system.settings.set(this.settings);
    system.kernel.state.set(this.state);
    system.kernel.prepare();
    return system;
  }
}
