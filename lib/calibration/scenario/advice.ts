// From a plant's grid to the trade-off, and to the one change, if any, that can be recommended.
import { figureOf, type PointOutcome } from "./point";
import type { Figure, ScenarioPoint, ScenarioResult } from "./result";

/** Less of each is better. */
export const TRADED = ["co2e", "ammonium", "totalNitrogen", "energy"] as const;
/** A saving under this share of today's CO2e is within the solver's error and the plant's drift. */
const LEAST_SAVING = 0.005;

export type Advice = Pick<ScenarioResult, "current" | "best" | "saving" | "recommended" | "tradeOff">;

/** The places of the points that no other beats in one figure without losing in another. */
function paretoFront(points: readonly ScenarioPoint[]): number[] {
  const rows = points.flatMap(({ fault, figures }, place) =>
    fault ? [] : [{ place, values: TRADED.flatMap((name) => (name in figures ? figures[name].value : [])) }],
  );
  const beats = (a: number[], b: number[]): boolean =>
    a.every((value, k) => value <= b[k]) && a.some((value, k) => value < b[k]);
  return rows.filter(({ values }) => !rows.some((other) => beats(other.values, values))).map(({ place }) => place);
}

/** Sample by sample, so that what both settings share cancels. */
function savingOf(current: PointOutcome, other: PointOutcome): { saving: Figure; isSure: boolean } {
  const today = current.point.figures.co2e.value;
  const savings = current.co2e.map((now, i) => now - other.co2e[i]);
  const saving = figureOf(today - other.point.figures.co2e.value, savings);
  // A sample that failed may be one in which the change does harm.
  const { lower = 0 } = figureOf(
    saving.value,
    savings.map((value) => (Number.isFinite(value) ? value : -today)),
  );
  return { saving, isSure: lower > 0 && saving.value > LEAST_SAVING * today };
}

const isSound = ({ unsettled, warnings = [] }: ScenarioPoint): boolean =>
  !unsettled && !warnings.some(({ code }) => code === "settler-overloaded" || code === "ran-out");

export function adviceOf(grid: PointOutcome[], current: PointOutcome): Advice {
  const permitted = grid
    .filter(({ point }) => point.meetsLimit)
    .sort((a, b) => a.point.figures.co2e.value - b.point.figures.co2e.value);
  const found = { current: current.point, tradeOff: paretoFront(grid.map(({ point }) => point)) };
  if (permitted.length === 0) return found;
  if (current.point.fault) return { ...found, best: permitted[0].point };
  const changes = permitted.map((outcome) => ({ point: outcome.point, ...savingOf(current, outcome) }));
  const sure = changes.find(({ point, isSure }) => isSure && isSound(point));
  return {
    ...found,
    best: changes[0].point,
    saving: changes[0].saving,
    ...(sure && { recommended: { point: sure.point, saving: sure.saving } }),
  };
}
