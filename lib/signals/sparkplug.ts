// What the signals themselves need to know of Sparkplug B. Its payloads are read in gateways/sparkplug-b.ts.
export interface SparkplugTopic {
  type: string;
  /** group/node or group/node/device: the topic without what changes from one message to the next. */
  sender: string;
}

export function sparkplugTopic(topic: string): SparkplugTopic | undefined {
  if (!topic.startsWith("spBv1.0/")) return undefined;
  const [, group, type = "", ...rest] = topic.split("/");
  return { type, sender: [group, ...rest].join("/") };
}

/** What senders have declared, such as each alias's name and each name's unit. Plain JSON as a list of pairs. */
export type Declarations = Map<string, string>;
