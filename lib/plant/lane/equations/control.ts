import { InputError } from "../../../base/errors";
import type { Term } from "../../../kinetics/code/graph";
import type { LaneScope, Stream } from "./scope";

const MINUTES_PER_DAY = 1440;
/** The integral time over the time in which a saturated controller unwinds, as in the benchmark's oxygen loop. */
const UNWINDING = 2;

/**
 * A PI controller with back-calculation against windup, tuned by the signals under `path`. Its output is a share of the
 * actuator's range, and rises with `error`. The integral rests while `active` is 0.
 */
export function controller(scope: LaneScope, name: string, path: string, error: Term, active = scope.graph.one): Term {
  const g = scope.graph;
  const integral = scope.addState(name, "control");
  const proportional = g.multiply(scope.signal(`${path}.gain`), error);
  const wanted = g.add(integral.cell, proportional);
  const output = scope.between(wanted, g.zero, g.one);
  const rise = g.add(proportional, scope.times(UNWINDING, g.subtract(output, wanted)));
  integral.slope = g.divide(scope.times(MINUTES_PER_DAY, active, rise), scope.signal(`${path}.integralMinutes`));
  return output;
}

/** What a controller's sensor reads. */
export function sensed(tank: Stream, component: string | undefined, what: string): Term {
  const reading = tank.get(component ?? "");
  if (!reading) throw new InputError("model", `has no ${what} for the lane's controller to hold`);
  return reading;
}
