"""Writes made-up simulate jobs with their answers from SciPy's Radau, for the tests and the speed benchmark.

    PYTHONPATH=../shared/reference /usr/bin/python3 test/cases/make-cases.py

The solver's settings were chosen on test/cases and test/cases/short. Keep test/cases/held-out out of any tuning.
"""
import json
import pathlib
import sys

sys.dont_write_bytecode = True
from solve import model_of, prepare

AOB = {"S_IC": 10, "X_AOB": 200, "X_NOB": 7, "X_HB": 50, "X_S": 5}
LIQUOR = {"S_IC": 8, "X_AOB": 90, "X_NOB": 30, "X_HB": 1400, "X_S": 80, "X_I": 900}
SLUDGE = {"S_I": 30, "X_S": 60, "X_H": 1500, "X_STO": 20, "X_AOB": 120, "X_NOB": 30, "X_I": 800}
STRIPPED = {"S_N2O": {"kLa": 200, "saturation": 0}, "S_NO": {"kLa": 220, "saturation": 0}}


def job(model, unit, end, intervals, initial, T, pH=7, parameters=None, **fields):
    time = [round(end * k / intervals, 9) for k in range(intervals + 1)]
    experiment = {"timeUnit": unit, "time": time, "initial": initial, "inputs": {"T": T, "pH": pH}, **fields}
    return {"model": model, **({"parameters": parameters} if parameters else {}), "experiment": experiment}


def air(kLa, *gases):
    return {"S_O2": {"kLa": kLa, "saturation": 8.5}, **{gas: {"kLa": kLa, "saturation": 0} for gas in gases}}


def series(time, values, interpolation="linear"):
    return {"time": time, "values": values, "interpolation": interpolation}


def dose(time, **amounts):
    return {"time": time, "add": amounts}


SHORT = {
    "ndha-anoxic": job("ndha", "min", 60, 60, {**LIQUOR, "S_S": 100, "S_NH": 10, "S_NO3": 15, "S_NO2": 2}, 20, 7.2),
    "ndha-anoxic-hydroxylamine": job("ndha", "min", 30, 60, {**AOB, "S_NH": 5, "S_NH2OH": 2, "S_NO2": 5}, 20, 7.5),
    "ndha-fed-hydroxylamine": job("ndha", "min", 60, 120, {**AOB, "S_O2": 8, "S_NH": 0.5}, 25, 7.5,
                                  events=[dose(5, S_NH2OH=2)]),
    "ndha-oxygen-held": job("ndha", "min", 120, 120, {**AOB, "S_NH": 30, "S_NO2": 5}, 20, 7.5,
                            hold={"S_O2": 0.5}, transfer=STRIPPED),
    "asm3-alkalinity-runs-out": job("asm3-two-step", "h", 4, 80, {**SLUDGE, "S_NH": 50, "S_ALK": 2, "S_O2": 2}, 20,
                                    transfer=air(240)),
    "asm3-oxygen-held": job("asm3-two-step", "h", 3, 90, {**SLUDGE, "S_NH": 25, "S_S": 40, "S_ALK": 7}, 15,
                            hold={"S_O2": 2}),
    "two-pathway-oxygen-held": job("two-pathway", "min", 30, 60, {"S_NH": 30, "S_NO2": 20, "X_AOB": 100}, 25, 8,
                                   hold={"S_O2": 1}, transfer=STRIPPED),
}

HELD_OUT = {
    "ndha-nitrite-oxidation": job("ndha", "min", 45, 90, {**LIQUOR, "S_O2": 9, "S_NO2": 4, "S_NH": 0.3}, 22, 7.4),
    "ndha-n2o-reduction": job("ndha", "min", 40, 40, {**LIQUOR, "S_S": 150, "S_NH": 3, "S_N2O": 1.5}, 18, 7.8,
                              {"eta_HD": 0.5}),
    "ndha-hydroxylamine-pulses": job("ndha", "min", 90, 180, {**AOB, "S_O2": 6, "S_NH": 1}, 20, 7.8,
                                     transfer=air(150, "S_N2O", "S_NO"),
                                     events=[dose(10, S_NH2OH=1), dose(45, S_NH2OH=3)]),
    "ndha-oxygen-ramp": job("ndha", "h", 4, 96, {**LIQUOR, "S_NH": 35, "S_S": 30}, series([0, 4], [14, 17]), 7.1,
                            hold={"S_O2": series([0, 2, 4], [0.2, 3, 0.5])}, transfer=STRIPPED),
    "ndha-intermittent-day": job("ndha", "h", 24, 288, {**LIQUOR, "S_NH": 20, "S_S": 40}, 16, 7.3, {"eta_HD": 0.4},
                                 transfer=air(series(list(range(0, 24, 2)), [200, 2] * 6, "step"), "S_N2O", "S_NO"),
                                 events=[dose(t, S_NH=8, S_S=60) for t in (6, 14, 22)]),
    "asm3-anoxic": job("asm3-two-step", "h", 2, 60, {**SLUDGE, "S_NH": 8, "S_S": 150, "S_NO3": 20, "S_ALK": 5}, 18),
    "asm3-endogenous": job("asm3-two-step", "d", 5, 100, {**SLUDGE, "S_NH": 2, "S_ALK": 8, "S_O2": 6}, 20,
                           transfer=air(120)),
    "asm3-respirometer": job("asm3-two-step", "min", 40, 200, {**SLUDGE, "S_O2": 9, "S_NH": 1, "S_ALK": 6}, 12,
                             events=[dose(5, S_S=15)]),
    "two-pathway-sealed": job("two-pathway", "min", 40, 80, {"S_O2": 8, "S_NH": 15, "S_NO2": 10, "X_AOB": 80}, 24, 7.9),
    "two-pathway-ph-ramp": job("two-pathway", "h", 3, 36, {"S_NH": 120, "S_NO2": 50, "X_AOB": 200, "S_O2": 1}, 28,
                               series([0, 3], [8.2, 7]), transfer=air(400, "S_N2O", "S_NO")),
}

for folder, jobs in {"short": SHORT, "held-out": HELD_OUT}.items():
    for name, one in jobs.items():
        found = prepare(one)()
        expected = {c: [float(f"{v:.8g}") for v in found[c]] for c in model_of(one)["components"] if c in found}
        path = pathlib.Path(__file__).parent / folder / f"{name}.simulate.json"
        path.parent.mkdir(exist_ok=True)
        path.write_text(json.dumps({"job": one, "expected": expected}, separators=(",", ":")) + "\n")
