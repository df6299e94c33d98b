import type { NodeAPI } from "node-red";
import { InputError } from "../../lib/base/errors";
import { DEFAULT_PLANT_NAME } from "../../lib/plant/definition";
import { nameKey } from "../../lib/plant/names";
import { checkUrl, fileIn } from "../../lib/record/database";
import { defineConfigNode, offerOf } from "../framework/config-node";
import { reactorsRoute } from "../framework/known-reactors";
import { userDirectoryOf } from "../framework/plant";
import type { Stored } from "../framework/settings";
import { plantOf, settings } from "./settings";

/** The nodes whose work is stored under their plant. */
const STORING = /^n2o-(signals|soft-sensor|emission)$/;

function nodesIn(RED: NodeAPI): Stored[] {
  const nodes: Stored[] = [];
  RED.nodes.eachNode((node) => void nodes.push({ ...node }));
  return nodes.filter(({ d }) => !d);
}

export default defineConfigNode(
  "n2o-plant",
  settings,
  (values, RED, ownId) => {
    const plant = plantOf(values, offerOf(RED, "n2o-reactor", values.reactor));
    const nodes = nodesIn(RED);
    const plants = nodes.filter(({ type }) => type === settings.type);
    const nameOf = (node: Stored): string => nameKey(typeof node.plantName === "string" ? node.plantName : "");
    if (plants.filter((node) => nameOf(node) === nameKey(plant.name)).length > 1) {
      throw new InputError(
        "Plant",
        `two plant nodes are called "${plant.name}". Keep one, and choose it in every node.`,
      );
    }
    // A flow that has moved from no plant to this one keeps its record.
    const apart = new Set(plants.filter(({ takeOver }) => takeOver === false).map(({ id }) => id));
    const storing = nodes.filter(({ type, plant: id }) => STORING.test(String(type)) && !apart.has(id));
    const hasMoved =
      values.takeOver &&
      storing.length > 0 &&
      storing.every(({ plant: id }) => nameOf(plants.find((node) => node.id === id) ?? {}) === nameKey(plant.name));
    return {
      plant,
      location: values.url ? { url: checkUrl(values.url, "PostgreSQL") } : fileIn(userDirectoryOf(RED)),
      // Plants that share a server may run copies of one flow, so a node's id says nothing there.
      former: {
        names: [values.formerName, hasMoved ? DEFAULT_PLANT_NAME : ""].filter(Boolean),
        node: values.url ? undefined : ownId,
      },
      retentionDays: values.retentionDays,
    };
  },
  { reactors: reactorsRoute },
);
