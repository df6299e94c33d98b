// Apart from the schema, so that the editor can load them.
export const DEFAULTS = { members: 24, stepMinutes: 1, forecastHours: 2, seed: 1 };

export const RANGES = {
  members: { min: 4, max: 200 },
  stepMinutes: { min: 0.1, max: 20 },
  forecastHours: { min: 0, max: 12 },
};
