import type { Task } from "../base/task";
import { plantSensorTask, softSensorTask } from "../live/soft-sensor";
import { REPLAY_TASKS } from "../live/soft-sensor/replay";
import { computeDaysTask } from "../inventory/totals/compute-days";
import { compareTask } from "../calibration/compare/compare";
import { diagnoseTask } from "../calibration/diagnose/diagnose";
import { diagnoseStudyTask } from "../calibration/diagnose/study";
import { ESTIMATE_TASKS } from "../calibration/estimate/tasks";
import { UNCERTAINTY_TASKS } from "../calibration/uncertainty-tasks";
import { DATA_TASKS } from "../calibration/data/tasks";
import { readTableTask } from "../tables/read-table";
import { scenarioPointTask } from "../calibration/scenario/point";
import { scenarioTask } from "../calibration/scenario/scenario";
import { holdOutTask } from "../calibration/parameter-sets/hold-out-test";
import { virtualCycleTask } from "../live/virtual-plant/virtual-cycle";
import { laneRunsTask } from "../plant/lane/runs";
import { simulateLaneTask } from "../plant/lane/simulate";
import { simulateRunsTask } from "../reactor/runs";
import { reportTask } from "../report/document";
import { simulateTask } from "../reactor/simulate";
import { INVENTORY_TASKS } from "../inventory/files";
import { chartTask } from "../report/dashboard/chart";

/** Every task that may run on a worker, one per line. */
export const TASKS: readonly Task<never, unknown>[] = [
  // Simulation
  simulateTask,
  simulateRunsTask,
  simulateLaneTask,
  laneRunsTask,
  // Calibration
  ...ESTIMATE_TASKS,
  diagnoseTask,
  diagnoseStudyTask,
  compareTask,
  // Uncertainty
  ...UNCERTAINTY_TASKS,
  // Live
  softSensorTask,
  computeDaysTask,
  plantSensorTask,
  ...REPLAY_TASKS,
  // Plant
  virtualCycleTask,
  holdOutTask,
  scenarioTask,
  scenarioPointTask,
  // Inventory
  ...INVENTORY_TASKS,
  // Files and reports
  chartTask,
  readTableTask,
  ...DATA_TASKS,
  reportTask,
];
