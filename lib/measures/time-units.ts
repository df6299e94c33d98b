export const UNITS_PER_DAY = { s: 86_400, min: 1440, h: 24, d: 1 } as const;
export type TimeUnit = keyof typeof UNITS_PER_DAY;
