// The sludge that a load keeps in a tank at steady state: the mass balance of Metcalf & Eddy (2014), equation 8-20.

export interface Growth {
  /** Biomass per substrate used, in any one unit of mass. */
  yield: number;
  /** Endogenous decay, per day. */
  decay: number;
}

export interface SludgeKinetics {
  heterotrophs: Growth;
  /** Each group grows on all the nitrogen that is nitrified. */
  nitrifiers: Growth[];
  /** The share of decayed heterotrophs that stays as cell debris. */
  debris: number;
  /** Nitrogen per mass of biomass. */
  nitrogenContent: number;
}

export interface SteadySludge {
  heterotrophs: number;
  nitrifiers: number[];
  debris: number;
}

/** Masses in the tank, from the degradable COD and the nitrogen that are removed per day. */
export function steadySludge(
  load: { cod: number; nitrogen: number },
  sludgeAge: number,
  kinetics: SludgeKinetics,
): SteadySludge {
  const heldPerLoad = (group: Growth): number => (group.yield * sludgeAge) / (1 + group.decay * sludgeAge);
  const heterotrophs = load.cod * heldPerLoad(kinetics.heterotrophs);
  const debris = kinetics.debris * kinetics.heterotrophs.decay * heterotrophs * sludgeAge;
  // What leaves in the wasted biomass, the nitrifiers' own included, is not nitrified.
  const wasted = (mass: number): number => (kinetics.nitrogenContent * mass) / sludgeAge;
  const held = kinetics.nitrifiers.map(heldPerLoad);
  const nitrified =
    Math.max(0, load.nitrogen - wasted(heterotrophs + debris)) / (1 + wasted(held.reduce((a, b) => a + b, 0)));
  return { heterotrophs, debris, nitrifiers: held.map((perLoad) => perLoad * nitrified) };
}
