import { moistVolume } from "./moist-air";
import { InputError } from "../base/errors";
import { oxygenSolubility } from "./oxygen";
import { QUANTITIES, type Quantity } from "./quantity";

/** From a sensor's or a column's unit to the one in QUANTITIES. */
export interface Conversion {
  /** `celsius` is the water's temperature; 20 where none is given. */
  convert(value: number, celsius?: number): number;
  needsTemperature: boolean;
  /** Something about this unit that the user should be told. */
  note?: string;
}

const KELVIN = 273.15;
const OXYGEN_IN_AIR = 20.95;
const CUBIC_FOOT = 0.028316846592;
const GALLON = 0.003785411784;
const table = (entries: Record<string, number>): Map<string, number> => new Map(Object.entries(entries));

const GRAMS = table({ ng: 1e-9, ug: 1e-6, mg: 1e-3, g: 1, kg: 1e3, t: 1e6, lb: 453.59237, lbs: 453.59237 });
const MOLES = table({ nmol: 1e-9, umol: 1e-6, mmol: 1e-3, mol: 1, kmol: 1e3 });
const CUBIC_METRES = table({ ml: 1e-6, l: 1e-3, dm3: 1e-3, m3: 1, ft3: CUBIC_FOOT, gal: GALLON });
const HOURS = table({ s: 1 / 3600, min: 1 / 60, h: 1, d: 24, y: 8766 });
const METRES = table({ m: 1, cm: 0.01, mm: 0.001, ft: 0.3048, feet: 0.3048, in: 0.0254, mh2o: 1, mwc: 1, mws: 1 });
const PARTS_PER_MILLION = table({ ppm: 1, ppmv: 1, "ul/l": 1, "ml/m3": 1, "umol/mol": 1, ppb: 1e-3, ppbv: 1e-3 });
const SHORT_FLOWS = new Map(
  Object.entries({
    cfm: "ft3/min",
    acfm: "ft3/min",
    scfm: "sft3/min",
    cfs: "ft3/s",
    gpm: "gal/min",
    lpm: "l/min",
    lps: "l/s",
    cmh: "m3/h",
    m3h: "m3/h",
    nm3h: "nm3/h",
    slpm: "nl/min",
    sccm: "nml/min",
  }),
);

/** What a mass can be stated as. `molar` is g/mol of the species; `counted` the grams of it that our unit counts. */
interface Substance {
  element: string;
  counted: number;
  species: Record<string, number>;
}
const N = 14.007;
const nitrogen = (species: Record<string, number>, atoms = 1): Substance => ({
  element: "n",
  counted: atoms * N,
  species,
});
const AMMONIUM = nitrogen({ nh4: 18.039, nh3: 17.031 });
const NITROUS_OXIDE = nitrogen({ n2o: 44.013 }, 2);
const SUBSTANCES: Partial<Record<Quantity, Substance>> = {
  S_O2: { element: "o2", counted: 31.998, species: { do: 31.998 } },
  S_S: { element: "cod", counted: 31.998, species: { o2: 31.998 } },
  S_NH: AMMONIUM,
  S_NH2OH: nitrogen({ nh2oh: 33.03 }),
  S_NO2: nitrogen({ no2: 46.005 }),
  S_NO3: nitrogen({ no3: 62.004 }),
  S_NO: nitrogen({ no: 30.006 }),
  S_N2O: NITROUS_OXIDE,
  solids: { element: "tss", counted: NaN, species: { ss: NaN, ts: NaN, mlss: NaN } },
  ammoniumLoad: AMMONIUM,
  nitrogenLoad: nitrogen({ tn: N, tkn: N }),
  emission: NITROUS_OXIDE,
};

/** One spelling for the many: "g N-NH₄⁺ · m⁻³" becomes "gn-nh4/m3". */
function normalised(unit: string): string {
  return unit
    .replace(/[º˚]/g, "°")
    .normalize("NFKC")
    .replace(/[µμ]/g, "u")
    .replace(/−/g, "-")
    .replace(/(?<![a-z])([num])M(?![a-z3])/g, "$1mol/l")
    .toLowerCase()
    .replace(/\^[+-](?!\d)|[_^{}()[\]+]/g, "")
    .replace(/\bper\b/g, "/")
    .replace(/lit(re|er)s?/g, "l")
    .replace(/(?<![a-z])met(re|er)s?/g, "m")
    .replace(/(?<![a-z])(?:(s)ec(?:ond)?|(min)(?:ute)?|(h)(?:r|our)|(d)ay|(y)(?:r|ear))s?\b/g, "$1$2$3$4$5")
    .replace(/[\s.·*]*(d?m)-3/g, "/$13")
    .replace(/[\s.·*]*(min|[lshd])-1/g, "/$1")
    .replace(/[\s.·*]/g, "");
}

const scaled = (factor: number, note?: string): Conversion => ({
  convert: (value) => value * factor,
  needsTemperature: false,
  ...(note === undefined ? {} : { note }),
});

/** The share of a mass stated as `basis` ("n", "nh4-n", "nh4" …) that our unit counts. */
function countedShare(basis: string, { element, counted, species }: Substance): number | undefined {
  const text = basis.replace(/^as/, "").replaceAll("-", "");
  if (text === "" || text === element) return 1;
  for (const [name, molar] of Object.entries(species)) {
    if (text === name + element || text === element + name) return 1;
    if (text === name) return Number.isNaN(molar) ? 1 : counted / molar;
  }
  return undefined;
}

/** Reads "<amount><basis>/<per><basis>" as counted grams per the base unit of `denominators`. */
function gramsPer(text: string, substance: Substance, denominators: Map<string, number>): number | undefined {
  const [above, below, ...more] = text.split("/");
  if (below === undefined || more.length > 0) return undefined;
  for (const [amount, size] of [...GRAMS, ...MOLES].filter(([name]) => above.startsWith(name))) {
    for (const [per, divisor] of [...denominators].filter(([name]) => below.startsWith(name))) {
      const basis = above.slice(amount.length) + below.slice(per.length);
      const share = countedShare(basis, substance);
      if (share === undefined) continue;
      if (GRAMS.has(amount)) return (size * share) / divisor;
      const molar = basis.endsWith("n") && substance.element === "n" ? N : substance.counted;
      return Number.isNaN(molar) ? undefined : (size * molar) / divisor;
    }
  }
  return undefined;
}

function concentration(text: string, substance: Substance, gramsPerUnit = 1): Conversion | undefined {
  const factor = gramsPer(text.replace(/^ppm/, "mg/l").replace(/^ppb/, "ug/l"), substance, CUBIC_METRES);
  if (factor === undefined) return undefined;
  const odd = /^mg.*\/m3/.test(text) ? "mg/m³ is a thousandth of mg/L. If mg/L was meant, set the unit." : undefined;
  return scaled(factor / gramsPerUnit, odd);
}

function dissolvedOxygen(text: string, substance: Substance): Conversion | undefined {
  if (text === "%o2") {
    return {
      convert: (value, celsius = 20) => (value / OXYGEN_IN_AIR) * oxygenSolubility(celsius),
      needsTemperature: true,
      note: '%O2 is read as a share of the gas, of which air has 20.95. For % of saturation, set the unit to "% sat".',
    };
  }
  if (/^(%|percent)(o2|do)?(as|air|(air|luft)?(sat(ur|uration|n)?|sättigung))?$|^(air)?sat%$/.test(text)) {
    return { convert: (value, celsius = 20) => (value / 100) * oxygenSolubility(celsius), needsTemperature: true };
  }
  // Water holds about 0.01 g/L, and no probe reports in that unit: it is a slip that real exports have.
  if (/^g(o2)?\/l$/.test(text)) return scaled(1, "Dissolved oxygen in g/L is read as g/m³ (mg/L).");
  return concentration(text, substance);
}

function flow(text: string): Conversion | undefined {
  if (text === "mgd") return scaled((1e6 * GALLON) / 24);
  const [volume, time, ...more] = (SHORT_FLOWS.get(text) ?? text).split("/");
  const factor = (CUBIC_METRES.get(volume) ?? NaN) / (HOURS.get(time) ?? NaN);
  return Number.isNaN(factor) || more.length > 0 ? undefined : scaled(factor);
}

/** Normal volumes are at 0 °C, standard ones at 20 °C; both dry, at 1 atm. */
function airFlow(text: string): Conversion | undefined {
  const full = (SHORT_FLOWS.get(text) ?? text).replace(/^m3n\//, "nm3/");
  const reference = full.startsWith("n") ? 0 : full.startsWith("s") ? 20 : undefined;
  if (reference === undefined) return flow(full);
  const volume = flow(full.slice(1));
  return (
    volume && {
      convert: (value, celsius = 20) => (volume.convert(value) * KELVIN * moistVolume(celsius)) / (KELVIN + reference),
      needsTemperature: true,
    }
  );
}

function temperature(text: string): Conversion | undefined {
  const scale = text.replace(/^(°|'|deg(rees?)?|grad|o|â°|\ufffd)/, "");
  if (/^(c|cel|celsius)$/.test(scale)) return scaled(1);
  if (/^(f|fahrenheit)$/.test(scale)) return { convert: (value) => (value - 32) / 1.8, needsTemperature: false };
  return /^(k|kelvin)$/.test(scale) ? { convert: (value) => value - KELVIN, needsTemperature: false } : undefined;
}

function gasFraction(text: string, partsPerUnit: number): Conversion | undefined {
  const bare = text.replace(/n2o$|o2$/, "");
  const parts = /^(vol-?)?(%|percent)(vol|v\/v)?$/.test(bare) ? 1e4 : PARTS_PER_MILLION.get(bare);
  return parts === undefined ? undefined : scaled(parts / partsPerUnit);
}

/** The conversion from `unit`, or undefined where it is no unit of this quantity. No unit means our own. */
export function findConversion(quantity: Quantity, unit = ""): Conversion | undefined {
  if (unit.length > 60) return undefined;
  const text = normalised(unit);
  if (text === "" || text === "-") return scaled(1);
  switch (quantity) {
    case "T":
      return temperature(text);
    case "pH":
      return /^(ph(units?)?|su|1)$/.test(text) ? scaled(1) : undefined;
    case "airFlow":
      return airFlow(text);
    case "inflow":
      // Megalitres differ from millilitres by case alone.
      return /^\s*M[Ll]\b/.test(unit) ? megalitres(text) : flow(text);
    case "level":
      return METRES.has(text) ? scaled(METRES.get(text) ?? 1) : undefined;
    case "offGasN2O":
      return gasFraction(text, 1);
    case "offGasO2":
      return gasFraction(text, 1e4);
    default:
      return amountOf(quantity, text);
  }
}

function megalitres(text: string): Conversion | undefined {
  const millilitres = flow(text);
  return millilitres && scaled(millilitres.convert(1e9));
}

function amountOf(quantity: Quantity, text: string): Conversion | undefined {
  const substance = SUBSTANCES[quantity];
  if (substance === undefined) return undefined;
  if (quantity === "S_O2") return dissolvedOxygen(text, substance);
  if (QUANTITIES[quantity].unit !== "kgN/h") return concentration(text, substance, quantity === "solids" ? 1000 : 1);
  const gramsPerHour = gramsPer(text, substance, HOURS);
  return gramsPerHour === undefined ? undefined : scaled(gramsPerHour / 1000);
}

/** As `findConversion`, but a unit that does not fit is an InputError on `field`. */
export function conversionFor(quantity: Quantity, unit = "", field = "unit"): Conversion {
  const conversion = findConversion(quantity, unit);
  if (conversion) return conversion;
  const { label, unit: own } = QUANTITIES[quantity];
  const hint = own === "" ? "Leave the unit empty." : `Use one such as ${own}.`;
  throw new InputError(field, `"${unit.slice(0, 40)}" is not a known unit for ${label}. ${hint}`);
}
