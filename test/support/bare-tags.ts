/** Generated readings; `wave` runs from 0 to 1 and back. */
export const TAGS = {
  AIT101: (wave) => 0.1 + 2.2 * wave,
  AIT102: (wave) => 24 - 21 * wave,
  AIT103: (wave) => 7.2 - 0.2 * wave,
  AIT104: (wave) => 5 + 180 * wave,
  FIT101: (wave) => 2400 * wave,
  TIT101: (wave) => 16 + 0.2 * wave,
  PIT101: (wave) => 480 + 20 * wave,
};
