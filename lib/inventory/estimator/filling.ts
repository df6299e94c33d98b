// The emission while all of a reactor's sensors were silent: from its own days on either side, and from its neighbours.
import { Random } from "../../numerics/random";
import { sum, variance } from "../../numerics/summary";
import { ERROR, LEVEL } from "./constants";
import { fittedKernel, levelProcess } from "./level";

export interface Filling {
  /** kgN/h, by cell. */
  rates: Float64Array;
  /** Equally likely kgN/h, by cell. Their mean is `rates`. */
  draws: Float32Array[];
}

/** `masses` and `hours` are what is measured or estimated in each cell. */
export function fillingOf(reactors: number, masses: Float64Array, hours: Float64Array, drawCount: number): Filling {
  const floor = Math.max(1e-12, (ERROR.floor * sum(masses)) / sum(hours));
  const values = masses.map((mass, cell) =>
    hours[cell] > 0 ? Math.log1p(Math.max(0, mass) / hours[cell] / floor) : 0,
  );
  const data = { reactors, values, hours };
  // The prior is for a level that moves a hundredfold. A steadier plant starts from less.
  const spread = variance(values.filter((_, cell) => hours[cell] > 0));
  const share = spread < 1 ? Math.max(1e-3, spread) : 1;
  const components = LEVEL.components.map((one) => ({ ...one, variance: share * one.variance }));
  const kernel = fittedKernel({ ...LEVEL, components, noise: share * LEVEL.noise }, data);
  const process = levelProcess(kernel, data);
  const [centre, random] = [process.mean(values), new Random(3)];
  const scatter = Math.sqrt(kernel.noise);
  const rates = new Float64Array(masses.length);
  const draws = Array.from({ length: drawCount / 2 }).flatMap(() => {
    const errors = process.drawError(random).map((error) => error + scatter * random.normal());
    // In pairs of opposite sign, so that chance does not move the mean.
    return [1, -1].map((sign) =>
      new Float32Array(errors.length).map((_, cell) => {
        const rate = floor * Math.max(0, Math.expm1(centre[cell] + sign * errors[cell]));
        rates[cell] += rate / drawCount;
        return rate;
      }),
    );
  });
  return { rates, draws };
}
