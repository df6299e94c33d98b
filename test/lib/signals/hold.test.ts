import { describe, expect, it } from "vitest";
import { AIR, HOUR, MINUTE, N2O, noise, rateOf, START } from "../../support/off-gas";
import { totalsOf } from "../../support/totals";

const at = (minute) => START + minute * MINUTE;
const sparkplug = (type, minute, values = {}) => ({
  topic: `spBv1.0/Works/${type}/PLC/SBR1`,
  payload: { timestamp: at(minute), metrics: Object.entries(values).map(([name, value]) => ({ name, value })) },
});
const birth = sparkplug("DBIRTH", 0, { [AIR]: 2000, [N2O]: 100 });
const range = (length) => Array.from({ length }, (_, index) => index);
const hoursOfAir = ({ mass }) => mass / rateOf(100);

describe("values that are sent on change", () => {
  it("hold forward: a blower runs for 20 minutes in each hour", () => {
    const changes = range(30).flatMap((hour) => [
      sparkplug("DDATA", 60 * hour + 20, { [AIR]: 0 }),
      sparkplug("DDATA", 60 * hour + 60, { [AIR]: 2000 }),
    ]);
    const { SBR1 } = totalsOf([birth, ...changes]).reactors;
    expect([SBR1.hours, hoursOfAir(SBR1)]).toEqual([expect.closeTo(30, 6), expect.closeTo(10, 1)]);
  });

  it("hold forward when each tag comes alone, at the same moment", () => {
    const changes = range(12).flatMap((hour) => [
      sparkplug("DDATA", 60 * hour + 20, { [N2O]: 50 }),
      sparkplug("DDATA", 60 * hour + 20, { [AIR]: 0 }),
      sparkplug("DDATA", 60 * hour + 60, { [N2O]: 100 }),
      sparkplug("DDATA", 60 * hour + 60, { [AIR]: 2000 }),
    ]);
    expect(hoursOfAir(totalsOf([birth, ...changes]).reactors.SBR1)).toBeCloseTo(4, 1);
  });

  it("keep a fixed-speed blower for days, also where it is stated again", () => {
    const changes = range(4 * 144).map((step) =>
      sparkplug("DDATA", 10 * step + 10, { [N2O]: 100 + noise(step), ...(step > 100 && { [AIR]: 2000 }) }),
    );
    expect(totalsOf([birth, ...changes]).reactors.SBR1).toMatchObject({ hours: expect.closeTo(96, 6), warnings: [] });
  });

  it.each([
    ["a death", sparkplug("DDEATH", 50)],
    ["a null", sparkplug("DDATA", 50, { [AIR]: null })],
  ])("stop at %s", (_, end) => {
    const back = [sparkplug("DBIRTH", 180, { [AIR]: 2000, [N2O]: 100 }), sparkplug("DDATA", 190, { [N2O]: 101 })];
    const { SBR1 } = totalsOf([birth, end, ...back]).reactors;
    expect([SBR1.hours, hoursOfAir(SBR1)]).toEqual([expect.closeTo(1, 6), expect.closeTo(1, 2)]);
  });

  const kepware = (minute, tags) => ({
    topic: "iotgateway",
    now: at(minute),
    payload: {
      timestamp: at(minute),
      values: tags.map(([name, v, t]) => ({ id: `Plant.SBR1.${name}`, v, q: true, t })),
    },
  });

  it("take a polled repeat of an old time as a sign of life", () => {
    const polls = range(145).map((step) =>
      kepware(5 * step, [
        [AIR, 2000, START],
        [N2O, 100, START],
      ]),
    );
    const { SBR1 } = totalsOf(polls).reactors;
    expect(SBR1.hours).toBeGreaterThan(11.9);
    expect(hoursOfAir(SBR1) / SBR1.hours).toBeCloseTo(1, 2);
  });

  it("leave a gap where a busy gateway falls silent", () => {
    const minutes = [...range(61), ...range(61).map((minute) => minute + 240)];
    const messages = minutes.map((minute) =>
      kepware(minute, [...(minute === 0 ? [[AIR, 2000, START]] : []), [N2O, 100 + noise(minute), at(minute)]]),
    );
    expect(totalsOf(messages).reactors.SBR1.hours * HOUR).toBeCloseTo(2 * HOUR, 0);
  });
});
