import type { Node, NodeAPI, NodeDef } from "node-red";
import type { Fields, ValuesOf } from "./fields";
import { addRoute, type Route } from "./routes";
import { credentialsOf, migrated, type NodeSettings, readSettings, type Stored, STORED_BY_NODE_RED } from "./settings";

/** What a node folder's runtime.ts exports as its default. */
export type Registration = (RED: NodeAPI) => void;
export type Routes = Record<string, Route>;

/** Adds a node type and its routes. `start` gets a function that reads the settings, and may throw. */
export function registerType<Declared extends Fields>(
  RED: NodeAPI,
  settings: NodeSettings<Declared>,
  routes: Routes,
  start: (node: Node, read: () => ValuesOf<Declared>, stored: Stored) => void,
): void {
  function construct(this: Node<Stored>, stored: NodeDef): void {
    RED.nodes.createNode(this, stored);
    for (const key of Object.keys(migrated(settings, { ...stored }))) {
      const known = key.startsWith("_") || STORED_BY_NODE_RED.has(key) || Object.hasOwn(settings.fields, key);
      if (!known) this.warn(`The unknown setting "${key}" has no effect.`);
    }
    start(this, () => readSettings(settings, { ...stored, ...this.credentials }), migrated(settings, { ...stored }));
  }
  RED.nodes.registerType(settings.type, construct, { credentials: credentialsOf(settings) });
  const name = settings.type.slice("n2o-".length);
  for (const [path, route] of Object.entries(routes)) addRoute(RED, `${name}/${path}`, route);
}
