// A generated plant whose N2O is known at every row. Its formula has nothing to do with the estimator's.
export const START = Date.UTC(2025, 0, 1);
export const DAY = 86_400_000;

/** Park and Miller's generator. */
function uniformFrom(seed) {
  let state = 1 + ((seed * 7919 + 104_729) % 2_147_483_646);
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

/** A level that wanders for weeks, by day. */
function wandering(days, size, uniform) {
  let level = 0;
  return Array.from({ length: days }, () => Math.exp((level = 0.93 * level + 1.27 * size * (uniform() - 0.5))));
}

/** `{ reactor, time, values }` for each reactor: a six-hour cycle, and most N2O in winter. */
export function generatedPlant({ reactors = 2, days = 60, minutes = 60, seed = 1 } = {}) {
  const uniform = uniformFrom(seed);
  const shared = wandering(days, 0.4, uniform);
  return Array.from({ length: reactors }, (_, k) => {
    const own = wandering(days, 0.2, uniform);
    const time = Array.from({ length: (days * 1440) / minutes }, (_, row) => START + row * minutes * 60_000);
    const rows = time.map((at) => {
      const day = Math.floor((at - START) / DAY);
      const phase = (at / 3_600_000 + k) % 6;
      const winter = Math.cos((2 * Math.PI * day) / 365);
      const airFlow = phase < 3.5 ? 1000 + 1000 * uniform() : 0;
      const S_NH = Math.max(0.1, 8 - 2 * phase) * (0.7 + 0.6 * uniform());
      const S_NO2 = own[day] * (0.5 + uniform());
      const emission = 2e-5 * airFlow * S_NH * Math.exp(winter) * shared[day] * own[day] * (0.8 + 0.4 * uniform());
      const [S_O2, inflow, level] = [airFlow / 800 + 0.1 * uniform(), phase < 1 ? 600 : 0, phase < 5 ? 4.5 : 3.5];
      return { airFlow, S_O2, S_NH, S_NO2, S_NO3: 5 + phase, inflow, level, T: 16 - 5 * winter, emission };
    });
    const values = Object.fromEntries(Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])]));
    return { reactor: `R${k + 1}`, time, values };
  });
}

/** With N2O only where `isShown(day, reactor)`. */
export const withAnalyser = (plant, isShown) =>
  plant.map((one, k) => {
    const shown = (value, row) => (isShown(Math.floor((one.time[row] - START) / DAY), k) ? value : null);
    return { ...one, values: { ...one.values, emission: one.values.emission.map(shown) } };
  });

export const rowsWhere = (one, keep) => {
  const pick = (list) => list.filter((_, row) => keep((one.time[row] - START) / DAY, row));
  const values = Object.fromEntries(Object.entries(one.values).map(([name, list]) => [name, pick(list)]));
  return { ...one, time: pick(one.time), values };
};

/** kgN, for rows at a steady step. */
export const massOf = (...reactors) =>
  reactors.reduce(
    (all, { time, values }) => all + (values.emission.reduce((a, b) => a + b, 0) * (time[1] - time[0])) / 3_600_000,
    0,
  );

const HEADINGS = {
  airFlow: "Air flow [m3/h]",
  S_O2: "DO [mg/L]",
  S_NH: "NH4-N [mg/L]",
  S_NO2: "NO2-N [mg/L]",
  S_NO3: "NO3-N [mg/L]",
  inflow: "Inflow [m3/h]",
  level: "Level [m]",
  T: "Temperature [°C]",
  emission: "N2O [kgN/h]",
};

export function csvOf({ time, values }) {
  const names = Object.keys(values);
  const cells = (row) => names.map((name) => values[name][row]?.toPrecision(7) ?? "");
  const lines = time.map((at, row) => [new Date(at).toISOString(), ...cells(row)].join(","));
  return `${[["Time", ...names.map((name) => HEADINGS[name])].join(","), ...lines].join("\n")}\n`;
}
