// MQTT brokers on loopback. To restart one, stop it and start another on its port.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Aedes } from "aedes";
import { found } from "./needs";
import { endProcess, freePort, isListening, until } from "./wait";

function described(port, protocolVersion, stop) {
  /** The config node for this broker, with the id "broker". */
  const node = { id: "broker", type: "mqtt-broker", broker: "127.0.0.1", port, protocolVersion, autoConnect: true };
  return { port, url: `mqtt://127.0.0.1:${port}`, node, stop };
}

/** MQTT 3.1.1, in this process. */
export async function startAedes(port = 0) {
  const broker = await Aedes.createBroker();
  const server = createServer(broker.handle).listen(port, "127.0.0.1");
  await once(server, "listening");
  return described(server.address().port, "4", async () => {
    await new Promise((resolve) => broker.close(resolve));
    await new Promise((resolve) => server.close(resolve));
  });
}

/** MQTT 5. Use it inside `describeWith(["mosquitto"], …)`. `settings` are lines of mosquitto.conf. */
export async function startMosquitto(wanted?, settings = "") {
  const port = wanted ?? (await freePort());
  const file = join(tmpdir(), `n2o-mosquitto-${port}.conf`);
  writeFileSync(file, `listener ${port} 127.0.0.1\nallow_anonymous true\n${settings}\n`);
  const child = spawn(found.mosquitto, ["-c", file], { stdio: "ignore" });
  await until(() => isListening(port), "Mosquitto to listen");
  rmSync(file);
  return described(port, "5", () => endProcess(child));
}
