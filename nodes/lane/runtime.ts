import { defineConfigNode } from "../framework/config-node";
import { plantOf } from "./plant";
import { settings } from "./settings";

export default defineConfigNode("n2o-lane", settings, plantOf);
