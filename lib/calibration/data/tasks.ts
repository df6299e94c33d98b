import { generateDataTask } from "./generated";
import { readDataTask } from "./measured";
import { readPlantFileTask } from "./plant-file";
import { previewTask } from "./preview";
import { replayTask } from "./replay";

export const DATA_TASKS = [readDataTask, generateDataTask, previewTask, replayTask, readPlantFileTask];
