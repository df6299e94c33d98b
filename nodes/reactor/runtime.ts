import { defineConfigNode } from "../framework/config-node";
import { tankOf, settings } from "./settings";

export default defineConfigNode("n2o-reactor", settings, tankOf);
