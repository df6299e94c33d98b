import type { Quantity } from "../../measures/quantity";
import { DAY } from "../../measures/time-zone";
import type { Layout } from "../../record/layout";
import type { PlantRecord } from "../../record/record";
import { parseRows } from "./stored-rows";

const MOST_DAYS = 12;

/** What a reactor, or with "*" any real one, has sensors for in a range. Of a long range, some days are looked at. */
export async function sensorsIn(record: PlantRecord, name: string, from: number, to: number): Promise<Quantity[]> {
  const snapshot = await record.snapshot();
  const sources = new Set<number>();
  for (const reactor of name === "*" ? snapshot.reactors.real : [snapshot.reactors.named(name, "reactor")]) {
    const days = [...(await snapshot.days(reactor)).keys()].filter((day) => (day + 1) * DAY > from && day * DAY <= to);
    const step = Math.ceil(days.length / MOST_DAYS);
    for (const day of days.sort((a, b) => b - a).filter((_, index) => index % step === 0)) {
      const texts = await Promise.all(reactor.members.map(({ id }) => snapshot.texts(id, day, day)));
      const readings = texts.map((ofMember) => ofMember.get(day)?.readings ?? "");
      for (const row of parseRows(readings)) sources.add(row[1]);
    }
  }
  const layouts = new Map<number, Layout>();
  await snapshot.loadLayouts([...sources], layouts);
  return [
    ...new Set([...layouts.values()].flatMap(({ sensors }) => sensors.map(({ quantity }) => quantity as Quantity))),
  ];
}
