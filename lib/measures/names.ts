import { QUANTITIES, type Quantity } from "./quantity";
import { findConversion } from "./units";

export interface NameMatch {
  quantity: Quantity;
  /** False where the name holds words that we do not know, or could mean something else: ask the user first. */
  sure: boolean;
  /** The unit that was given, or that the name holds. */
  unit?: string;
  /** The tank that the name points to, such as "SB1". */
  reactor?: string;
}

const words = (text: string): Set<string> => new Set(text.split(" "));

/** Words that name what is measured, with what each can mean, the usual meaning first. */
const SUBJECTS: [Set<string>, Quantity[]][] = [
  [words("do so2 ldo odo"), ["S_O2"]],
  [words("o2 oxygen sauerstoff ilt zuurstof"), ["S_O2", "offGasO2"]],
  [words("nh4 nh4n nh3 nh3n nhx snh snh4 tan ammonium ammonia"), ["S_NH", "ammoniumLoad"]],
  [words("nh2oh snh2oh hydroxylamine"), ["S_NH2OH"]],
  [words("no2 no2n sno2 nitrite nitrit"), ["S_NO2"]],
  [words("no3 no3n sno3 nitrate nitrat"), ["S_NO3"]],
  [words("no nitricoxide"), ["S_NO"]],
  [words("n2o n2on nitrousoxide lachgas lattergas"), ["S_N2O", "offGasN2O", "emission"]],
  [words("sn2o"), ["S_N2O"]],
  [words("rbcod"), ["S_S"]],
  [words("t temp temperature temperatur"), ["T"]],
  [words("ph"), ["pH"]],
  [words("air airflow qair aeration luftmenge luftmængde"), ["airFlow"]],
  [words("inflow qin zulauf zufluss"), ["inflow"]],
  [words("level niveau fuellstand"), ["level"]],
  [words("ts tss mlss solids"), ["solids"]],
  [words("tn tkn ntot nitrogen"), ["nitrogenLoad"]],
];

/** Words that narrow the meaning to the quantities listed. */
const QUALIFIERS: [Set<string>, Quantity[]][] = [
  [words("offgas gas exhaust abluft headspace"), ["offGasN2O", "offGasO2", "emission"]],
  [words("dissolved liquid liq aq"), ["S_O2", "S_NH", "S_NH2OH", "S_NO2", "S_NO3", "S_NO", "S_N2O", "T", "level"]],
  [words("load loading fracht"), ["ammoniumLoad", "nitrogenLoad"]],
  [words("emission emissions emitted flux"), ["emission"]],
  [words("flow flowrate q"), ["airFlow", "inflow", "emission"]],
  [words("rate"), ["airFlow", "inflow", "emission", "ammoniumLoad", "nitrogenLoad"]],
  [words("in influent infl inf inlet feed"), ["inflow", "ammoniumLoad", "nitrogenLoad"]],
  [words("total"), ["nitrogenLoad", "solids", "airFlow", "inflow", "ammoniumLoad", "S_NH"]],
  [words("saturation sat"), ["S_O2"]],
];

const HARMLESS = words(
  "avg average mean as of conc concentration measured meas value pv reading sensor probe online lab water mid suspended sensors",
);
const TANKS = words("r sb sbr reactor tank lane line basin zone train ch channel becken reaktor");

/** Words that make a name something other than the tank's own reading. */
const OTHER_THINGS = words(
  "sp set setpoint target limit max min alarm status state quality flag error err fault cal calibration raw slope " +
    "offset gain std sd sigma valve pump speed pressure control controller output cmd time date id ratio factor " +
    "effluent effl eff out outlet outflow ambient outside outdoor internal int free uptake our removal demand " +
    "predicted estimate estimated forecast model simulated sim cumulative sum delta volts voltage current ras was",
);

/** "NH4 [mg/L]" and "NH4 (mg/L)" as a name and a unit. */
export function splitUnit(header: string): { name: string; unit?: string } {
  const text = header.trim();
  const open = text.endsWith("]") ? text.lastIndexOf("[") : text.endsWith(")") ? text.lastIndexOf("(") : -1;
  if (open <= 0) return { name: text };
  const unit = text.slice(open + 1, -1).trim();
  return { name: text.slice(0, open).trim(), ...(unit === "" || unit === "-" ? {} : { unit }) };
}

function tokensOf(name: string): string[] {
  return name
    .normalize("NFKC")
    .replace(/(?<![a-z])pH/g, " ph ")
    .replace(/([a-z]{2}|\d)(?=[A-Z][a-z]{2})|([a-z]{2})(?=[A-Z])/g, "$1$2 ")
    .replace(/(?<![a-z])(nh[34]|no[23]|n2o|o2)(?=[a-z]{3})/gi, "$1 ")
    .replace(/(?<![a-z])(off|nitrous|nitric|set)[^a-z\d]+(gas|oxide|point)/gi, "$1$2")
    .replace(/(?<![a-z])d\.o\.?/gi, "DO ")
    .replace(/(?<![a-z])(do|ph|temp|level)(?=\d)/gi, "$1 ")
    .split(/[^\p{L}\d]+/u)
    .filter((token) => token !== "");
}

const meaningsIn = (list: typeof SUBJECTS, word: string): Quantity[] | undefined =>
  list.find(([known]) => known.has(word))?.[1];

const ownNames = new Map(
  Object.entries(QUANTITIES).flatMap(([key, { label }]) =>
    [key, label].map((name): [string, Quantity] => [name.toLowerCase(), key as Quantity]),
  ),
);

const isTank = (word: string): boolean => TANKS.has(word.toLowerCase().replace(/\d+$/, "")) || /^\d+$/.test(word);

/** The tank that a name points to, such as "SB1" in "NH4_SB1", or "LaneB" in "Lane B DO". */
export function reactorIn(name: string): string | undefined {
  const tokens = tokensOf(name);
  const isLetter = (at: number): boolean =>
    /^[A-H]$/.test(tokens[at]) && /^\D{3,}$/.test(tokens[at - 1] ?? "") && isTank(tokens[at - 1]);
  const tank = tokens.filter((token, at) => isTank(token) || isLetter(at));
  return tank.some((token) => /\d|^[A-H]$/.test(token)) ? tank.join("") : undefined;
}

/** The quantities that the words leave open, and whether all words were understood. */
function read(tokens: string[], hasUnit: boolean): { open: Quantity[]; understood: boolean } {
  const lower = tokens.map((token) => token.toLowerCase());
  const subjects: Quantity[][] = [];
  const qualifiers: Quantity[][] = [];
  let understood = true;
  for (const word of lower) {
    const subject = meaningsIn(SUBJECTS, word);
    const qualifier = meaningsIn(QUALIFIERS, word);
    const isBasis = word === "nitrogen" && subjects.length > 0;
    if (OTHER_THINGS.has(word) || /^(effl|setp)/.test(word)) return { open: [], understood };
    if (isBasis || HARMLESS.has(word)) continue;
    if (subject) subjects.push(subject);
    else if (qualifier) qualifiers.push(qualifier);
    else if (word.length > 1 && !isTank(word)) understood = false;
  }
  // "Influent flow" names its quantity by qualifiers alone.
  if (subjects.length === 0 && qualifiers.length > 1 && qualifiers.some((list) => list[0] === "inflow")) {
    subjects.push(lower.some((word) => /^(flow|q$)/.test(word)) ? ["inflow"] : []);
  }
  const open = (subjects[0] ?? []).filter((quantity) =>
    [...subjects, ...qualifiers].every((list) => list.includes(quantity)),
  );
  // "Influent NH4" is a concentration, and not the tank's, unless a word or the unit makes it a load.
  const isLoad = hasUnit || qualifiers.some((list) => list[0] === "ammoniumLoad");
  return {
    open: open.filter((quantity) => isLoad || !quantity.endsWith("Load")),
    understood,
  };
}

/** Of the meanings that fit the unit, the usual one, and whether another is likely too. */
function choose(open: Quantity[], unit: string | undefined): { quantity?: Quantity; clear: boolean } {
  if (unit === undefined) return { quantity: open[0], clear: !(open.includes("S_N2O") && open.length > 1) };
  const fitting = open.filter((quantity) => findConversion(quantity, unit));
  if (fitting.includes("offGasN2O")) return { quantity: "offGasN2O", clear: true };
  return { quantity: fitting[0], clear: fitting.length === 1 || /^ppm$/i.test(unit) };
}

/**
 * The quantity that a column, topic or field is named for, in any case or spelling. `header` may hold its unit in
 * brackets. A name whose unit does not fit, or that is a set-point, an effluent value or the like, has no match.
 */
export function matchName(header: string, givenUnit?: string): NameMatch | undefined {
  if (header.length > 200) return undefined;
  const split = splitUnit(header);
  const unit = givenUnit?.trim() || split.unit;
  const withUnit = unit === undefined ? {} : { unit };
  const own = ownNames.get(split.name.toLowerCase());
  if (own && split.name !== "t") {
    return findConversion(own, unit) && { quantity: own, sure: true, ...withUnit };
  }
  const tokens = tokensOf(split.name);
  const { open, understood } = read(tokens, unit !== undefined);
  const reactor = reactorIn(split.name);
  const { quantity, clear } = choose(open, unit);
  if (quantity === undefined) return undefined;
  // Without a unit these are as likely to be a time, a time stamp or a row number.
  const isShort = unit === undefined && tokens.some((token) => /^(t|ts|[nN]o)$/.test(token));
  if (isShort) return undefined;
  return { quantity, sure: understood && clear, ...withUnit, ...(reactor === undefined ? {} : { reactor }) };
}
