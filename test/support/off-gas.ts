// Generated readings of one aerated tank, a minute apart, whose emission can be worked out by hand.
export const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];
export const START = Date.UTC(2025, 3, 1);
export const [N2O, AIR, OXYGEN] = ["Off-gas N2O [ppm]", "Air flow [Nm³/h]", "Off-gas O2 [%]"];

/** Between -1 and 1, and the same on every run. */
export const noise = (minute) => 2 * ((Math.abs(Math.sin(minute * 12.9898)) * 43_758.5453) % 1) - 1;
export const truePpm = (minute) => 60 + 20 * Math.sin((2 * Math.PI * minute) / 360);
/** kgN/h in 2000 Nm³/h: a normal cubic metre of N2O holds 1.25 kg of nitrogen. */
export const rateOf = (ppm) => (ppm - 0.335) * 1e-6 * 2000 * 1.25;
export const roomAir = (minute) => 0.33 + 0.08 * noise(minute);
export const isWithin = (minute, from, length) => minute % 1440 >= from && minute % 1440 < from + length;

/** `change` gives the fields that differ at a minute. */
export const tankMessages = (days, change = () => ({}), name = "R1") =>
  Array.from({ length: days * 1440 + 1 }, (_, minute) => ({
    topic: `n2o/${name}/sensors`,
    payload: {
      time: START + minute * MINUTE,
      [N2O]: truePpm(minute) * (1 + 0.02 * noise(minute)),
      [AIR]: 2000 + noise(minute + 0.5),
      ...change(minute),
    },
  }));
