import type { AlarmEvent } from "../../lib/live/alarms/alarms";
import { formatTime } from "../../lib/measures/time-zone";
import type { Message } from "../framework/node";

const level = (name: string): string => name.replace(/[/+#\p{Cc}]/gu, "_");
/** The e-mail node sends as HTML whatever looks like it, and a name is no markup. */
const plain = (text: string): string => text.replaceAll("<", "‹").replaceAll(">", "›");

/** A message for each port. The topic lies outside n2o/#, so that an alarm never comes back as a reading. */
export function messagesOf({ key: _key, ...alarm }: AlarmEvent, plant: string, zone: string): [Message, Message] {
  const { event, title, reactor, text, raised, cleared, acknowledged } = alarm;
  const at = (time: number): string => `${formatTime(time, zone)} (${zone})`;
  const subject = `${event === "raised" ? "Alarm" : `Alarm ${event}`}: ${title}, ${reactor}, ${plant}`;
  const lines = [
    `${reactor}: ${text}`,
    `Alarm ${alarm.alarm} was raised on ${at(raised)}.`,
    cleared !== undefined && `It cleared on ${at(cleared)}.`,
    acknowledged && `${acknowledged.by} acknowledged it on ${at(acknowledged.at)}. ${acknowledged.note}`.trim(),
  ];
  return [
    { topic: `n2o-alarms/${level(plant)}/${level(reactor)}`, payload: { kind: "alarm", plant, ...alarm } },
    { topic: plain(subject).replace(/\p{Cc}/gu, " "), payload: plain(lines.filter(Boolean).join("\n")) },
  ];
}
