import type { Node, NodeAPI } from "node-red";
import { InputError, messageOf } from "../../lib/base/errors";
import type { Compute } from "../../lib/compute";
import type { ModelReference } from "../../lib/kinetics/library";
import type { LanePlant } from "../../lib/plant/lane/sources";
import type { Tank } from "../../lib/reactor/tank";
import { catalogueOf } from "./catalogue";
import type { ConfigType, Fields, ValuesOf } from "./fields";
import type { PlantConfig } from "./plant";
import { registerType, type Registration, type Routes } from "./registration";
import { type NodeSettings, readSettings, type Stored } from "./settings";

export interface ModelConfig {
  reference: ModelReference;
  /** The user's overrides, at 20 °C. */
  parameters: Record<string, number>;
}

/** What each config node offers to the nodes that use it. */
export interface Offers {
  "n2o-plant": PlantConfig;
  "n2o-model": ModelConfig;
  "n2o-reactor": Tank;
  "n2o-lane": LanePlant;
  "n2o-compute": Compute;
}

const offers = new WeakMap<Node, { offer: unknown } | { problem: string }>();

/** `offer` turns the settings into what other nodes get, or throws. An offer with a `close` is closed on redeploy. */
export function defineConfigNode<Type extends ConfigType, Declared extends Fields>(
  type: Type,
  settings: NodeSettings<Declared>,
  offer: (values: ValuesOf<Declared>, RED: NodeAPI, id?: string) => Offers[Type],
  routes: Routes = {},
): Registration {
  // The pickers ask about settings that may not be deployed yet, so they send the settings themselves.
  const catalogue = (body: unknown, RED: NodeAPI): unknown =>
    catalogueOf(offer(readSettings(settings, { ...(body as Stored) }), RED) as ModelConfig);
  const all: Routes = type === "n2o-model" ? { ...routes, catalogue: { access: "read", answer: catalogue } } : routes;
  return (RED) =>
    registerType(RED, settings, all, (node, read) => {
      try {
        const offered: Offers[ConfigType] = offer(read(), RED, node.id);
        offers.set(node, { offer: offered });
        if ("close" in offered)
          node.on("close", (done: () => void) => void Promise.resolve(offered.close()).then(done, done));
      } catch (error) {
        offers.set(node, { problem: messageOf(error) });
        node.error(messageOf(error));
      }
    });
}

/** Undefined if no config node is chosen. One that is chosen but missing or invalid is an error, never a default. */
export function offerOf<Type extends ConfigType>(RED: NodeAPI, type: Type, id: unknown): Offers[Type] | undefined {
  if (typeof id !== "string" || id === "") return undefined;
  const node = RED.nodes.getNode(id) as Node | null;
  const found = node?.type === type ? offers.get(node) : undefined;
  const what = `The ${type.slice("n2o-".length)} node`;
  if (!found) throw new InputError("", `${what} that this node uses is missing or disabled.`);
  if ("problem" in found) throw new InputError("", `${what} is not valid. ${found.problem}`);
  return found.offer as Offers[Type];
}
