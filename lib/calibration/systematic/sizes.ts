// Apart from the rest, because the editor reads them too.

/** Standard deviations of the usual systematic errors. All are assumed. */
export const USUAL_SIZES = {
  /** % of each group of bacteria, and of the substrate that nobody measures. */
  sludgeError: 25,
  /** % of kLa. */
  kLaError: 25,
  /** % of a reading. */
  gainError: 3,
  /** % of a sensor's peak. */
  offsetError: 1,
  /** Minutes. */
  lagError: 2,
};
export type ErrorSizes = typeof USUAL_SIZES;

/** The pH and temperature probes' offsets, at the usual `offsetError`. */
export const CONDITION_OFFSETS = { pH: 0.05, T: 0.2 };
