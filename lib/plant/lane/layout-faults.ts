import { fieldOf } from "../../base/check";
import { InputError } from "../../base/errors";
import { unknownName } from "../../base/names";
import { figure } from "../../base/words";
import { AERATORS, aeratorOf, cycleMinutesOf, type Lane, placeOf } from "./lane";

/** Outputs are named "<tank>.<quantity>", beside those that start with these. */
const RESERVED = /^(?:influent|effluent|total|load|balance|energy|settler|recycle \d+)(?:\.|$)/;
const LONGEST_CYCLE_MINUTES = 2880;

type Refuse = (path: string, reason: string) => never;

function checkTanks(lane: Lane, refuse: Refuse): void {
  lane.tanks.forEach((tank, index) => {
    const at = `tanks[${index}]`;
    const { name } = tank;
    if (placeOf(lane, name) < index) refuse(`${at}.name`, `two tanks are named "${name}"`);
    if (RESERVED.test(name)) refuse(`${at}.name`, `"${name}" is a reserved name`);
    const given = AERATORS.filter((key) => tank[key] !== undefined);
    if (given.length > 1) refuse(at, `"${name}" has ${given.join(" and ")}: give only one of them`);
    if (tank.airFlow !== undefined && tank.depth === undefined)
      refuse(`${at}.depth`, `the air flow of "${name}" needs a depth`);
    const aerator = aeratorOf(tank);
    for (const key of ["oxygenSetPoint", "intermittent"] as const) {
      if (tank[key] !== undefined && !(aerator && tank[aerator]))
        refuse(`${at}.${key}`, `"${name}" has no aeration to control: give it a kLa, an air flow or a power`);
    }
  });
  const fed = lane.tanks.reduce((total, { feedShare = 0 }) => total + feedShare, 0);
  if (fed > 1 + 1e-9) refuse("tanks", `the feed shares add up to ${figure(100 * fed, 4)} % of the influent`);
  if (cycleMinutesOf(lane) > LONGEST_CYCLE_MINUTES) {
    refuse(
      "tanks",
      `the intermittent aeration must repeat in all tanks together within ${LONGEST_CYCLE_MINUTES} minutes`,
    );
  }
}

function checkSettler({ settler }: Lane, refuse: Refuse): void {
  if (settler.type === "ideal") {
    for (const key of ["settling", "composition"] as const)
      if (settler[key]) refuse(`settler.${key}`, "does not apply to an ideal settler");
    return;
  }
  for (const key of ["area", "depth"] as const) if (settler[key] === undefined) refuse(`settler.${key}`, "is missing");
  if (settler.escaping !== undefined) refuse("settler.escaping", "applies only to an ideal settler");
}

/** Refuses a lane whose parts do not fit together. Its flows are checked as it runs. */
export function checkLayout(lane: Lane, field = "lane"): void {
  const refuse: Refuse = (path, reason) => {
    throw new InputError(fieldOf(field, path), reason);
  };
  const checkTank = (path: string, name: string): void => {
    if (placeOf(lane, name) < 0)
      throw unknownName(
        fieldOf(field, path),
        "tank",
        name,
        lane.tanks.map((tank) => tank.name),
      );
  };
  checkTanks(lane, refuse);
  checkSettler(lane, refuse);
  lane.recycles?.forEach(({ from, to, nitrateControl }, index) => {
    checkTank(`recycles[${index}].from`, from);
    checkTank(`recycles[${index}].to`, to);
    if (from === to) refuse(`recycles[${index}].to`, `leads from "${from}" back into it`);
    if (nitrateControl) checkTank(`recycles[${index}].nitrateControl.tank`, nitrateControl.tank);
  });
  if (!lane.ammoniumControl) return;
  checkTank("ammoniumControl.tank", lane.ammoniumControl.tank);
  if (lane.tanks.every(({ oxygenSetPoint }) => oxygenSetPoint === undefined)) {
    refuse("ammoniumControl", "moves the oxygen set-points, but no tank has one");
  }
}
