// The emission that a reactor's N2O signals show, in kgN/h.
import type { Warning } from "../../base/warning";
import { counted } from "../../base/words";
import { offGasEmission } from "../../measures/off-gas";
import { isUnaerated } from "../../plant/names";
import { gasTransfer } from "../../reactor/gas-transfer";
import { DEFAULT_TANK, type Tank } from "../../reactor/tank";
import type { ReactorData } from "../estimator/input";
import { isSurfaceAerated, TOTAL_WARNINGS } from "../rate";
import { screened } from "./screened";

/** An emission signal goes first, then off-gas N2O with the air flow, then what the air strips of dissolved N2O. */
export function measuredOf({ name, time, values, tank: given }: Omit<ReactorData, "measured">): {
  measured: Float64Array;
  warnings: Warning[];
} {
  const tank: Tank = given ?? DEFAULT_TANK;
  const { values: checked, warnings } = screened({ name, time, values });
  const { emission, offGasN2O, S_N2O, T, level } = checked;
  const isSurfaceOnly = !values.airFlow && !offGasN2O && S_N2O && (isSurfaceAerated(tank) || isUnaerated(name));
  const airFlow = isSurfaceOnly ? new Float64Array(time.length) : values.airFlow;
  let [fromLiquid, airless] = [0, 0];
  const measured = time.map((_, row) => {
    const at = (series?: Float64Array, otherwise = NaN): number =>
      series && Number.isFinite(series[row]) ? series[row] : otherwise;
    if (!Number.isNaN(at(emission))) return at(emission);
    if (Number.isNaN(at(offGasN2O, at(S_N2O)))) return NaN;
    const [air, celsius] = [Math.max(0, at(airFlow)), at(T, tank.temperature)];
    if (Number.isNaN(air)) airless++;
    if (Number.isNaN(air) || !Number.isNaN(at(offGasN2O))) return offGasEmission(at(offGasN2O), air, celsius);
    fromLiquid++;
    const { area, kLaFactor, surfaceKLa, maxLevel } = tank;
    const volume = area * at(level, maxLevel);
    if (!(volume > 0)) return 0;
    const { loss, gain } = gasTransfer("S_N2O", { T: celsius, airFlow: air, volume, area, kLaFactor, surfaceKLa });
    return (Math.max(0, loss * at(S_N2O) - gain) * volume) / 24_000;
  });
  if (isSurfaceOnly && fromLiquid > 0) warnings.push({ code: "surface", text: `${name}: ${TOTAL_WARNINGS.surface}` });
  if (airless > 0) {
    const text = `${name}: ${counted(airless, "N2O concentration")} could not be used, since an emission needs the air flow beside it.`;
    warnings.push({ code: "no-air-flow", text });
  }
  if (fromLiquid > 0 && !given) {
    const text = `${name}: dissolved N2O was converted for an assumed tank of ${tank.area} m², ${tank.maxLevel} m deep. Give the reactor's tank.`;
    warnings.push({ code: "assumed-tank", text });
  }
  return { measured, warnings };
}
