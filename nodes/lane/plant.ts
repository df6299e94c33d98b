// From the dialog's tables to a lane. A fault names the setting that it belongs beside.
import { check } from "../../lib/base/check";
import { InputError } from "../../lib/base/errors";
import { type Influent, type Lane, laneSchema, type LaneSignal, type LaneTank } from "../../lib/plant/lane/lane";
import { checkLayout } from "../../lib/plant/lane/layout-faults";
import type { LanePlant } from "../../lib/plant/lane/sources";
import type { LaneValues } from "./fields";

const ANALYSES = ["COD", "TKN", "ammonium", "TSS"] as const;
const share = (percent: number | undefined): number | undefined => (percent === undefined ? undefined : percent / 100);

function tankOf(
  { name, volume, feed, aeration, supply, oxygenSetPoint, on, off }: LaneValues["tanks"][number],
  depth: number,
): LaneTank {
  const refuse = (reason: string): InputError => new InputError("tanks", `"${name}" ${reason}`);
  if (aeration !== "none" && supply === undefined) throw refuse("needs the amount of its aeration");
  if (aeration === "none" && [supply, oxygenSetPoint, on].some((value) => value !== undefined))
    throw refuse("has no aeration: choose one, or clear its amount, oxygen and minutes");
  if ((on === undefined) !== (off === undefined)) throw refuse("needs both its minutes on and off");
  return {
    name,
    volume,
    depth,
    feedShare: share(feed),
    oxygenSetPoint,
    ...(aeration !== "none" && { [aeration]: supply }),
    ...(on && off && { intermittent: { on, off } }),
  };
}

function laneOf(values: LaneValues): Lane {
  const { tanks, depth, recycles, settlerType, returnFlow, wasteFlow, ammoniumSetPoint, leastOxygen } = values;
  const { kLaFactor, oxygenSaturation, blowerEnergy, aerationEfficiency } = values;
  const sensed = values.ammoniumIn || (tanks.at(-1)?.name ?? "");
  return {
    tanks: tanks.map((tank) => tankOf(tank, depth)),
    recycles: recycles.map(({ from, to, flow, nitrate, nitrateIn }) => ({
      from,
      to,
      flow,
      ...(nitrate && { nitrateControl: { tank: nitrateIn || to, setPoint: nitrate } }),
    })),
    settler: {
      type: settlerType,
      returnFlow,
      wasteFlow,
      ...(settlerType === "takacs" && { area: values.settlerArea, depth: values.settlerDepth }),
    },
    ...(ammoniumSetPoint && { ammoniumControl: { tank: sensed, setPoint: ammoniumSetPoint, leastOxygen } }),
    kLaFactor,
    oxygenSaturation,
    blowerEnergy,
    aerationEfficiency,
  };
}

function influentOf({
  influent,
  components,
  alkalinity,
  solubleInert,
  particulateInert,
  biomass,
}: LaneValues): Influent {
  const rows = influent.toSorted((a, b) => a.hour - b.hour);
  if (rows.length === 0) throw new InputError("influent", "needs at least one row");
  const impossible = rows.find(({ ammonium = 0, TKN = Infinity }) => ammonium > TKN);
  if (impossible)
    throw new InputError("influent", `at hour ${impossible.hour}, ammonium is above the TKN, which includes it`);
  const days = Math.floor((rows[rows.length - 1].hour - rows[0].hour) / 24) + 1;
  /** Empty cells lie on the line between the filled ones, and the pattern closes with its first. */
  function signalOf(key: "flow" | (typeof ANALYSES)[number]): LaneSignal | undefined {
    const filled = rows.flatMap(({ hour, [key]: value }) => (value === undefined ? [] : [{ day: hour / 24, value }]));
    if (filled.every(({ value }) => value === filled[0].value)) return filled.at(0)?.value;
    const points = [...filled, { ...filled[0], day: filled[0].day + days }];
    return { time: points.map(({ day }) => day), values: points.map(({ value }) => value) };
  }
  const [COD, TKN, ammonium, TSS] = ANALYSES.map(signalOf);
  const own = {
    flow: signalOf("flow") ?? 0,
    concentrations: Object.fromEntries(components.map(({ name, value }) => [name, value])),
  };
  if (components.length > 0 && [COD, TKN, ammonium, TSS].every((signal) => signal === undefined)) return own;
  if (COD === undefined || TKN === undefined || ammonium === undefined)
    throw new InputError("influent", "needs COD, TKN and ammonium");
  const fractions = {
    solubleInert: share(solubleInert),
    particulateInert: share(particulateInert),
    biomass: share(biomass),
  };
  return { ...own, laboratory: { COD, TKN, ammonium, TSS, alkalinity }, fractions };
}

export function plantOf(values: LaneValues): LanePlant {
  const lane = laneOf(values);
  try {
    checkLayout(check(laneSchema, lane), "");
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [section] = error.field.split(/[.[]/);
    throw new InputError(section === "ammoniumControl" ? "ammoniumSetPoint" : section, error.reason);
  }
  const influent = influentOf(values);
  const least = Math.min(...values.influent.map(({ flow }) => flow));
  if (values.wasteFlow > least)
    throw new InputError("wasteFlow", `is more than the inflow of ${least} m³/d, so the lane would run empty`);
  return { lane, influent, temperature: values.temperature, pH: values.pH };
}
