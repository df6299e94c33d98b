// What a run of a lane shows to be wrong with the plant or the model.
import type { Warning } from "../../base/warning";
import { figure, listed } from "../../base/words";
import type { Model } from "../../kinetics/model";
import { modelWarnings } from "../../kinetics/warnings";
import type { CompiledLane } from "./compiled";
import { biomassOf, callsNitrateNO, gasesOf } from "./composition";
import { SETTLING } from "./defaults";
import { FEED_LAYER } from "./equations/settler";
import type { LanePlant } from "./sources";

/** mg/L in the richest tank, below which a biomass is gone. */
const WASHED_OUT = 0.01;
/** mg/L of solids in the top layer that no working settler lets through. */
const TURBID = 100;
/** mg/L below zero that is more than the solver's error. */
const OVERDRAWN = 1e-3;
/** Degrees from 15 °C within which rates without a temperature law pass. */
const NEAR_BENCHMARK = 1;

export interface Extremes {
  end: Float64Array;
  highest: Float64Array;
  lowest: Float64Array;
}

/** What is known before any run. */
export function plantWarnings(model: Model, { lane, temperature = 20 }: LanePlant): Warning[] {
  // A lane takes such a model's S_NO for nitrate, so the model is judged as one that has a nitrate.
  const nitrate = callsNitrateNO(model) && model.components.get("S_NO");
  const judged = nitrate ? { ...model, components: new Map(model.components).set("S_NO3", nitrate) } : model;
  const warnings = modelWarnings(judged).map((text): Warning => ({ code: "model", text }));

  const temperatures = typeof temperature === "number" ? [temperature] : temperature.values;
  const isFixed =
    model.definition.id === "asm1" &&
    [...model.parameters].every(([name, { theta }]) => !theta && !name.startsWith("theta_"));
  if (isFixed && temperatures.some((value) => Math.abs(value - 15) > NEAR_BENCHMARK)) {
    warnings.push({
      code: "rates-at-15",
      text: 'ASM1 runs at its rates for 15 °C, not at the lane\'s temperature. Its option "temperature" makes them follow it.',
    });
  }
  const byKLa = lane.tanks.filter(({ kLa }) => kLa !== undefined && kLa !== 0).map(({ name }) => `"${name}"`);
  if (byKLa.length > 0 && gasesOf(model).includes("S_N2O")) {
    const text = `N2O is stripped from ${listed(byKLa)} by the kLa alone. Bubbles in a deep tank strip less: for diffusers, give the air flow and depth.`;
    warnings.push({ code: "stripping-by-kla", text });
  }
  return warnings;
}

export const washedOut = (biomass: readonly string[], { states }: CompiledLane, state: Float64Array): string[] =>
  biomass.filter((name) =>
    states.every(({ species, layer }, i) => species !== name || layer !== undefined || state[i] < WASHED_OUT),
  );

export function runWarnings(
  model: Model,
  { lane }: LanePlant,
  compiled: CompiledLane,
  { end, highest, lowest }: Extremes,
): Warning[] {
  const warnings: Warning[] = [];
  const { states } = compiled;
  const gone = washedOut(biomassOf(model), compiled, end);
  if (gone.length > 0) {
    const named = gone.map((name) => {
      const { description } = model.definition.components[name];
      return description ? `${name} (${description})` : name;
    });
    warnings.push({
      code: "washout",
      text: `Washout: ${listed(named)} cannot grow as fast as the sludge leaves. Waste less sludge, or aerate more of the lane.`,
    });
  }

  const solids = states.flatMap(({ species, layer }, i) =>
    species === "TSS" && layer !== undefined ? highest[i] : [],
  );
  const threshold = lane.settler.settling?.threshold ?? SETTLING.threshold;
  if (solids[0] > TURBID || solids.slice(0, FEED_LAYER).some((value) => value > threshold)) {
    const text = `The settler is overloaded: its sludge rises above the inlet, and the effluent carries up to ${figure(solids[0])} mg/L of solids. It needs more area, more return flow or less sludge.`;
    warnings.push({ code: "settler-overloaded", text });
  }

  const overdrawn = new Map<string, number>();
  states.forEach(({ kind, species = "" }, i) => {
    const isBounded = kind === "solid" || kind === "solute" || species === "S_ALK" || species === "S_IC";
    if (isBounded && lowest[i] < -OVERDRAWN && lowest[i] <= lowest[overdrawn.get(species) ?? i])
      overdrawn.set(species, i);
  });
  for (const i of overdrawn.values()) {
    const text = `${states[i].name} falls to ${figure(lowest[i])}: the model goes on consuming it after it has run out. Check that the influent brings enough.`;
    warnings.push({ code: "ran-out", text });
  }
  return warnings;
}
