import { z } from "zod";
import { namedValues } from "../base/check";

export const PHASES = ["fill", "react", "settle", "draw", "idle"] as const;
const MINUTES_PER_DAY = 1440;

const phaseSchema = z.strictObject({
  phase: z.enum(PHASES),
  minutes: z.number().min(1).max(10_080),
  /** mg/L. Without it the phase is not aerated. */
  oxygenSetPoint: z.number().min(0.1).max(10).optional(),
});

const fieldsSchema = z.strictObject({
  format: z.literal(1),
  kind: z.enum(["sbr", "continuous"]),
  /** m². */
  area: z.number().positive(),
  /** m, when full. */
  maxLevel: z.number().positive().max(50),
  /** m, after the draw of an SBR. */
  minLevel: z.number().positive(),
  /** °C and pH where no sensor gives them. */
  temperature: z.number().min(0).max(50),
  pH: z.number().min(4).max(11),
  /** m³/h. */
  maxAirFlow: z.number().positive(),
  kLaFactor: z.number().positive(),
  /** Per day. */
  surfaceKLa: z.number().nonnegative(),
  /** Days. */
  sludgeAge: z.number().positive(),
  /** Concentrations in the full tank and in the feed. `tankContents` fits them to a model. */
  sludge: namedValues(z.number().nonnegative()),
  influent: namedValues(z.number().nonnegative()),
  /** One SBR cycle. The feed is split over the fill phases by their lengths. */
  phases: z.array(phaseSchema).max(40),
  /** m³/h through a continuous tank, and its oxygen set-point in mg/L. */
  flow: z.number().nonnegative(),
  oxygenSetPoint: z.number().min(0.1).max(10),
});

export type Tank = z.infer<typeof fieldsSchema>;
export type TankPhase = z.infer<typeof phaseSchema>;

/** The length of an SBR's cycle, or of its phases of one kind. */
export function cycleMinutes(tank: Pick<Tank, "phases">, only?: TankPhase["phase"]): number {
  return tank.phases.reduce((sum, { phase, minutes }) => (only && phase !== only ? sum : sum + minutes), 0);
}

/** The part of the outflow that must leave as mixed liquor to give the sludge age. */
export function wastedShare(tank: Tank): number {
  if (tank.kind === "continuous") return (tank.area * tank.maxLevel) / tank.sludgeAge / (tank.flow * 24);
  // The solids thicken as the level falls, hence the logarithm.
  return cycleMinutes(tank) / MINUTES_PER_DAY / tank.sludgeAge / Math.log(tank.maxLevel / tank.minLevel);
}

function faultOf(tank: Tank): [field: keyof Tank, reason: string] | undefined {
  if (tank.kind === "sbr") {
    const order = tank.phases.map(({ phase }) => phase);
    const aerated = tank.phases.find(({ phase, oxygenSetPoint }) => oxygenSetPoint && /settle|draw/.test(phase));
    if (tank.minLevel >= tank.maxLevel) return ["minLevel", `must be below the full level of ${tank.maxLevel} m`];
    if (order[0] !== "fill") return ["phases", "a cycle must start with a fill phase"];
    if (!order.includes("draw")) return ["phases", "a cycle needs a draw phase"];
    if (order.lastIndexOf("fill") > order.indexOf("draw")) return ["phases", "every fill must come before the draw"];
    if (aerated) return ["phases", `a ${aerated.phase} phase cannot be aerated: clear its oxygen set-point`];
  } else if (tank.flow === 0) {
    return ["flow", "must be above 0 in a continuous tank"];
  }
  if (wastedShare(tank) > 1) return ["sludgeAge", "is shorter than the time that the water stays in the tank"];
  return undefined;
}

/** A real or imagined tank: what the reactor node holds. */
export const tankSchema = fieldsSchema.superRefine((tank, context) => {
  const fault = faultOf(tank);
  if (fault) context.addIssue({ code: "custom", path: [fault[0]], message: fault[1] });
});

/** What the live nodes run where no model is chosen. They must agree, since each judges or feeds the others. */
export const LIVE_MODEL = { builtIn: "ndha", parameterSet: "mixed-liquor" };

/**
 * A municipal SBR of about the size of those at Uster, Switzerland. Every value is assumed, and the sludge is about what
 * NDHA settles to in it, so a run needs no long warm-up.
 */
export const DEFAULT_TANK: Tank = {
  format: 1,
  kind: "sbr",
  area: 468,
  maxLevel: 4.5,
  minLevel: 3.5,
  temperature: 20,
  pH: 7.6,
  maxAirFlow: 4000,
  kLaFactor: 1,
  surfaceKLa: 3,
  sludgeAge: 30,
  sludge: {
    X_AOB: 45,
    X_NOB: 15,
    X_HB: 900,
    X_S: 40,
    X_I: 1400,
    S_NH: 3,
    S_NO2: 1,
    S_NO3: 20,
    S_S: 1,
    S_ALK: 4,
    S_IC: 4,
  },
  influent: { S_NH: 25, S_S: 120, X_S: 160, X_I: 30, S_ALK: 7, S_IC: 7 },
  phases: [
    { phase: "fill", minutes: 40 },
    { phase: "react", minutes: 230, oxygenSetPoint: 2 },
    { phase: "settle", minutes: 50 },
    { phase: "draw", minutes: 30 },
    { phase: "idle", minutes: 10 },
  ],
  flow: 80,
  oxygenSetPoint: 2,
};
