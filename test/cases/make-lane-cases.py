"""Writes other-layouts.lanes.json: lanes other than the benchmark's, solved by ../shared/reference/bsm1.py."""
import json
import sys
from pathlib import Path

here = Path(__file__).resolve().parent
sys.path.insert(0, str(here.parents[2] / "shared" / "reference"))
from bsm1 import solve

base = json.loads((here / "bsm1.lane.json").read_text())["job"]


def job(tanks, recycles, **settler):
    lane = {"tanks": [{"name": f"t{i + 1}", "volume": v, "kLa": k, "feedShare": s} for i, (v, k, s) in enumerate(tanks)],
            "recycles": [{"from": f"t{a}", "to": f"t{b}", "flow": q} for a, b, q in recycles],
            "settler": base["lane"]["settler"] | settler, "oxygenSaturation": 8.5}
    return base | {"lane": lane}


def storm(dry, peak):
    time = [0, 0.1, 0.2, 0.5, 0.6, 1]
    flows = [18446, 18446, peak, peak, 18446, 18446]
    diluted = {name: {"time": time, "values": [value * 18446 / flow for flow in flows]} for name, value in base["influent"]["concentrations"].items()}
    return dry | {"influent": {"flow": {"time": time, "values": flows}, "concentrations": diluted}, "time": [i / 20 for i in range(21)]}


step_feed = job([(900, 0, 0), (1500, 220, 0), (900, 0, 0.35), (1500, 200, 0), (700, 0, 0.2), (1500, 150, 0)], [], returnFlow=14000, wasteFlow=300)
jobs = {
    "one tank": job([(7000, 120, 0)], [], wasteFlow=250),
    "step feed": step_feed,
    "two recycles and a bypass": job([(800, 0, 0), (1200, 5, 0.2), (2500, 200, 0), (1000, 0, 0), (600, 180, 0)], [(3, 2, 60000), (2, 1, 15000), (1, 4, 4000)], area=1200, depth=3.5),
    "washout": job([(1000, 0, 0), (2500, 200, 0)], [(2, 1, 30000)], wasteFlow=1500),
    "overloaded settler": job([(2000, 0, 0), (4000, 240, 0)], [(2, 1, 50000)], area=500, returnFlow=8000, wasteFlow=150),
    "storm": storm(base, 55000),
    "storm on a step feed with a small settler": storm(step_feed | {"lane": step_feed["lane"] | {"settler": step_feed["lane"]["settler"] | {"area": 900}}}, 60000),
}
cases = {name: {"job": one, "expected": solve(one)} for name, one in jobs.items()}
(here / "other-layouts.lanes.json").write_text(json.dumps(cases, separators=(",", ":")) + "\n")
