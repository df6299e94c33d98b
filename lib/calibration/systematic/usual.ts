// The errors that any cycle or assay has: in its sludge, its gas transfer, its sensors and its start.
import { nameInText } from "../../measures/plain-names";
import { mean } from "../../numerics/summary";
import type { Experiment } from "../../plant/lane/experiment";
import type { Systematic, SystematicError } from "./definition";
import { multipliersOf, OBSERVED, pathsOf, valueAtPath } from "./perturb";
import { CONDITION_OFFSETS, type ErrorSizes, USUAL_SIZES } from "./sizes";

const EMISSION = `${OBSERVED}emission_S_N2O`;
const AIR_FLOW = "aeration.airFlow";
/** A cycle's start value is the mean of this many readings. */
const READINGS_AT_START = 3;

const CONDITIONS: [name: string, size: "sludgeError" | "kLaError", paths: string[]][] = [
  ["the amount of AOB", "sludgeError", ["initial.X_AOB"]],
  ["the amount of NOB", "sludgeError", ["initial.X_NOB"]],
  ["the amount of heterotrophs", "sludgeError", ["initial.X_HB", "initial.X_H"]],
  ["the substrate", "sludgeError", ["initial.X_S", "initial.S_S", "flows.influent.S_S", "flows.influent.X_S"]],
  ["kLa", "kLaError", ["aeration.kLaFactor", "transfer.S_O2.kLa", "transfer.S_N2O.kLa", "transfer.S_NO.kLa"]],
];

/** Every sensor lags, and none leads. Of a half-normal lag's root mean square, this part is common and the rest its own. */
const COMMON_LAG = Math.sqrt(2 / Math.PI);

/** An off-gas analyser reads ppm, and that is where its offset and its lag are. */
function timesOf(experiments: readonly Experiment[]): SystematicError["times"] {
  const isOffGas = experiments.some((one) => valueAtPath(one, EMISSION) && valueAtPath(one, AIR_FLOW));
  return isOffGas ? { [EMISSION]: AIR_FLOW } : undefined;
}

/** Of the sensor's own readings. Undefined where the experiment has none. */
function peakOf(experiment: Experiment, quantity: string): number | undefined {
  const series = experiment.observations?.[quantity] ?? experiment.hold?.[quantity];
  if (typeof series !== "object") return undefined;
  const multipliers = multipliersOf(experiment, OBSERVED + quantity === EMISSION ? AIR_FLOW : undefined, series.time);
  return multipliers.reduce((peak, by, i) => (by > 0 ? Math.max(peak, Math.abs(series.values[i] ?? 0) / by) : peak), 0);
}

const lagOf = (quantity: string, minutes: number): Record<string, number> => ({
  [OBSERVED + quantity]: minutes,
  [`hold.${quantity}`]: -minutes,
});

function sensorErrors(experiments: readonly Experiment[], quantity: string, sizes: ErrorSizes): Systematic {
  const [read, held, start] = [OBSERVED + quantity, `hold.${quantity}`, `initial.${quantity}`];
  const peaks = experiments.flatMap((experiment) => peakOf(experiment, quantity) ?? []);
  const times = read === EMISSION ? timesOf(experiments) : undefined;
  const sigmas = experiments.flatMap(({ observations }) => [observations?.[quantity]?.sigma ?? []].flat().slice(0, 1));
  // A sensor that reads high has also set the start, and whatever follows it, too high.
  const everywhere = (size: number): Record<string, number> => ({ [read]: size, [held]: -size, [start]: -size });
  const sensor = nameInText(quantity);
  const noise =
    sigmas.length > 0 ? mean(sigmas) / Math.sqrt(READINGS_AT_START) : (sizes.offsetError / 100) * mean(peaks);
  return {
    [`the gain of ${sensor}`]: { scale: everywhere(sizes.gainError / 100) },
    [`the offset of ${sensor}`]: { offset: everywhere((sizes.offsetError / 100) * mean(peaks)), times },
    [`the lag of ${sensor}`]: { lag: lagOf(quantity, sizes.lagError * Math.sqrt(1 - COMMON_LAG ** 2)), times },
    [`the start of ${sensor}`]: { offset: { [start]: noise }, each: true },
  };
}

/** Those that these experiments can have. What `fitted` names is left to the fit. */
export function usualErrors(
  experiments: readonly Experiment[],
  sizes: ErrorSizes = USUAL_SIZES,
  fitted: readonly string[] = [],
): Systematic {
  const measured = new Set(
    experiments.flatMap(({ observations = {}, hold = {} }) => [
      ...Object.keys(observations),
      ...Object.keys(hold).filter((name) => typeof hold[name] === "object"),
    ]),
  );
  const commonLags = [...measured].flatMap((quantity) => Object.entries(lagOf(quantity, COMMON_LAG * sizes.lagError)));
  const gain = sizes.gainError / 100;
  const offsets = sizes.offsetError / USUAL_SIZES.offsetError;
  const all: [string, SystematicError][] = [
    ...CONDITIONS.map(([name, size, paths]): [string, SystematicError] => {
      const unmeasured = paths.filter((path) => !measured.has(path.replace("initial.", "")));
      return [name, { scale: Object.fromEntries(unmeasured.map((path) => [path, sizes[size] / 100])), persists: true }];
    }),
    ...[...measured].flatMap((quantity) => Object.entries(sensorErrors(experiments, quantity, sizes))),
    ["the sensors' common lag", { lag: Object.fromEntries(commonLags), times: timesOf(experiments) }],
    ["the offset of pH", { offset: { "inputs.pH": offsets * CONDITION_OFFSETS.pH } }],
    ["the offset of temperature", { offset: { "inputs.T": offsets * CONDITION_OFFSETS.T } }],
    ["the gain of air flow", { scale: { [AIR_FLOW]: -gain, [EMISSION]: gain } }],
    ["the gain of inflow", { scale: { "flows.inflow": -gain, "flows.draw": -gain, "flows.influent.S_NH": gain } }],
    ["the gain of the ammonium load", { scale: { "flows.influent.S_NH": -gain } }],
  ];
  const applies = ([path, size]: [string, number]): boolean =>
    size !== 0 &&
    !fitted.includes(path) &&
    experiments.some((experiment) => ["number", "object"].includes(typeof valueAtPath(experiment, path)));
  return Object.fromEntries(
    all.flatMap(([name, error]) => {
      const kept = { ...error };
      for (const kind of ["offset", "scale", "lag"] as const) {
        if (error[kind]) kept[kind] = Object.fromEntries(Object.entries(error[kind]).filter(applies));
      }
      return pathsOf(kept).length > 0 ? [[name, kept]] : [];
    }),
  );
}
