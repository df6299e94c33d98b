import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { z } from "zod";
import { check } from "../../lib/base/check";
import { InputError } from "../../lib/base/errors";

export const USAGE = `Usage: npm start -- [options]    or    npx n2o-flow-demo [options]

  --port N         The port of the editor and the dashboard (or PORT). By default 1880, or the next free one.
  --mqtt-port N    The port of the built-in broker. By default 1883, or the next free one.
  --broker URL     Your own broker instead (or N2O_BROKER), such as mqtt://user:password@host:1883.
  --user-dir DIR   Where the flow and its state are kept. By default .n2o-flow.
  --update         Adds the plant's pages and alarms to a flow from an earlier demo, and keeps a copy of it.`;

export interface Broker {
  /** Without the login, so it may be shown. */
  url: string;
  user: string;
  password: string;
}

export interface Options {
  help: boolean;
  update: boolean;
  port?: number;
  mqttPort?: number;
  broker?: Broker;
  userDir: string;
}

const portSchema = z.coerce.number().int().min(1).max(65_535).optional();

function brokerOf(text: string): Broker {
  const address = text.includes("://") ? text : `mqtt://${text}`;
  const url = URL.canParse(address) ? new URL(address) : undefined;
  if (!url?.hostname || !/^(mqtts?|wss?):$/.test(url.protocol)) {
    throw new InputError("--broker", "must be an address such as mqtt://host:1883, or one with mqtts, ws or wss");
  }
  const [user, password] = [url.username, url.password].map(decodeURIComponent);
  return { url: `${url.protocol}//${url.host}${url.pathname}`, user, password };
}

export function readOptions(): Options {
  const text = { type: "string" } as const;
  const flag = { type: "boolean" } as const;
  const { values } = parseArgs({
    options: { port: text, "mqtt-port": text, broker: text, "user-dir": text, help: flag, update: flag },
  });
  const broker = values.broker ?? process.env.N2O_BROKER;
  if (broker && values["mqtt-port"]) throw new InputError("--mqtt-port", "has no use beside your own broker");
  return {
    help: values.help ?? false,
    update: values.update ?? false,
    port: check(portSchema, values.port ?? (process.env.PORT || undefined), "--port"),
    mqttPort: check(portSchema, values["mqtt-port"], "--mqtt-port"),
    broker: broker ? brokerOf(broker) : undefined,
    userDir: resolve(values["user-dir"] ?? ".n2o-flow"),
  };
}
