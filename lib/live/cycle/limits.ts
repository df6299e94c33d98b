/** Per reactor: cycles to fit to and to validate on, and laboratory values kept. */
export const CYCLE_LIMITS = { fit: 40, validation: 20, labValues: 500 } as const;
