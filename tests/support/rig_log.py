"""Makes a rig's log from the steady loads of `drillmc drag`, and keeps the truth beside it.

As a program, with the build folder as its argument, it writes input/horizontal_log.csv.
"""

import subprocess
import sys
import tempfile
from dataclasses import dataclass, field
from pathlib import Path

import h5py
import numpy as np

ROOT = Path(__file__).resolve().parents[2]
CASE = ROOT / "input/horizontal.ini"
# The case's bit and block, in SI.
FOOT, KLBF = 0.3048, 4448.2216
RADIUS, FORCE_RATIO, FLAT_FORCE, BLOCK = 0.10795, 0.6, 8 * KLBF, 65 * KLBF
# So strong that it keeps its free speed.
MOTOR = ["motor.speed_ratio=0.06 rev/L", "motor.rated_torque=200 kN.m", "motor.droop=0.1%",
         "mud.flow_rate=2000 L/min"]
STATES = "gap in_slips drilling sliding rotating reaming pulling running still".split()
COLUMNS = {"time": "Time (s)", "bit": "Bit Depth (m)", "hole": "Hole Depth (m)",
           "block": "Block Position (m)", "hook": "Hook Load (kN)", "torque": "Torque (kN.m)",
           "wob": "WOB (kN)", "rpm": "Rotary Speed (rpm)", "flow": "Flow In (L/min)"}
LOADS = ("rotate_hook_load", "rotate_torque", "pull_hook_load", "run_hook_load", "drill_hook_load",
         "drill_torque", "slide_hook_load", "backream_hook_load", "backream_torque")


@dataclass
class Plan:
    stands: int = 16
    start: float = 3600
    length: float = 28.5
    interval: float = 5
    seed: int = 1
    noise: float = 1  # times 0.5 % on each row's hook load, and 4 % on its torque
    scatter: float = 1  # times 0.2 % on each stand's hook loads, 2 % on torques, and 4 % on ROP
    frictions: dict = field(default_factory=lambda: {0: 0.22})  # each from that stand on
    rocks: dict = field(default_factory=lambda: {0: 300e6})
    slides: bool = False
    held_rop: float = 0  # m/s, which the WOB then follows
    trip_after: int = -1  # four stands are pulled and run again
    swing: float = 0  # kN.m, at a period of 7 s

    @property
    def sets(self):
        return MOTOR if self.slides else []

    def along(self, changes):
        return np.array([changes[max(first for first in changes if first <= stand)]
                         for stand in range(self.stands)])


def steady_loads(program, plan, table):
    """What `drag` gives for each row of a design."""
    with tempfile.TemporaryDirectory() as folder:
        np.savetxt(f"{folder}/design.csv", np.column_stack(list(table.values())), delimiter=",",
                   header=",".join(table), comments="")
        sets = ["study.design=design.csv", "drag.points=1", "random.hole.casing.friction=none",
                "random.string.damping=none", "random.bit.static_ratio=none", *plan.sets]
        subprocess.run([program, "drag", CASE, "-o", "loads.h5", "-q", "-n", str(2 * plan.stands),
                        *(word for setting in sets for word in ("--set", setting))],
                       cwd=folder, check=True, capture_output=True)
        with h5py.File(f"{folder}/loads.h5") as file:
            return {name: file[f"samples/{name}"][()] for name in LOADS}


class Log:
    """`rows` has each column and the true state; `truth` each stand's values before the noise of
    the rows."""

    def __init__(self, program, plan):
        self.plan, self.random = plan, np.random.default_rng(plan.seed)
        self.pieces, self.bit, self.hole, self.block = [], plan.start - 1, plan.start, 30.0
        count, normal = plan.stands, self.random.standard_normal
        rock, rpm = plan.along(plan.rocks), self.random.choice([100.0, 120.0, 140.0], count)
        motor = 120 * plan.slides
        stiffness = FORCE_RATIO * rock * RADIUS * np.exp(0.04 * plan.scatter * normal(count))
        weight = (FLAT_FORCE + stiffness * plan.held_rop * 60 / (rpm + motor) if plan.held_rop
                  else self.random.uniform(90e3, 125e3, count))
        cut = (weight - FLAT_FORCE) / stiffness
        ends = plan.start + plan.length * np.arange(count + 1)
        loads = steady_loads(program, plan, {
            "well.bit_depth (m)": np.r_[ends[1:] - 4, ends[1:] - plan.length / 2],
            **{title: np.tile(values, 2) for title, values in {
                "wall.friction": plan.along(plan.frictions), "drive.weight_on_bit (N)": weight,
                "drive.rotation_speed (rpm)": rpm, "bit.specific_energy (Pa)": rock}.items()}})
        self.truth = {
            name: (values[count:] if name.startswith(("drill", "slide")) else values[:count])
            * (1 + plan.scatter * normal(count) * (0.02 if "torque" in name else 0.002))
            for name, values in loads.items()}
        self.truth.update(to=ends[1:], weight=weight, rpm=rpm, rop=cut * (rpm + motor) / 60,
                          slide_rop=cut * motor / 60 * np.exp(0.04 * plan.scatter * normal(count)))
        for stand in range(count):
            self.drill_stand({name: values[stand] for name, values in self.truth.items()}, stand)
        self.rows = {name: np.concatenate([piece[name] for piece in self.pieces])
                     for name in self.pieces[0]}
        self.add_noise()

    def add(self, state, seconds, hook, way=0.0, torque=0.0, wob=0.0, rpm=0.0, flow=2000.0,
            lift=0.0):
        """The bit goes down by `way`, and the empty block up by `lift`."""
        count = max(round(seconds / self.plan.interval), 1)
        share = np.arange(1, count + 1) / count
        bit = self.bit + way * share
        piece = {"state": STATES.index(state), "bit": bit, "hole": np.maximum(self.hole, bit),
                 "block": self.block + (lift - way) * share, "hook": hook / 1e3,
                 "torque": torque / 1e3, "wob": wob / 1e3, "rpm": rpm, "flow": flow,
                 "stand": len(self.truth["to"][self.truth["to"] < self.hole - 1e-6])}
        self.pieces.append({name: np.broadcast_to(value, count) for name, value in piece.items()})
        self.bit, self.hole, self.block = bit[-1], piece["hole"][-1], piece["block"][-1]

    def connect(self, lift):
        self.add("in_slips", 60, BLOCK, flow=0)
        self.add("in_slips", 60, BLOCK, flow=0, lift=lift)
        self.add("in_slips", 10, BLOCK, torque=45e3, rpm=12, flow=0)
        self.add("in_slips", 40, BLOCK, flow=0)

    def drill_stand(self, true, stand):
        length, rpm, weight = self.plan.length, true["rpm"], true["weight"]
        slid = 0.3 * length * (self.plan.slides and stand % 3 != 2)
        self.add("running", 10, true["run_hook_load"] + 60e3, way=1)
        for state, way in (("drilling", (length - slid) / 2), ("sliding", slid),
                           ("drilling", (length - slid) / 2)):
            if state == "drilling":
                self.add(state, way / true["rop"], true["drill_hook_load"], way,
                         true["drill_torque"], weight, rpm)
            elif slid:
                self.add(state, way / true["slide_rop"], true["slide_hook_load"], way, 3e3, weight)
        self.add("reaming", 20, true["backream_hook_load"], -4, true["backream_torque"], rpm=rpm)
        self.add("rotating", 100, true["rotate_hook_load"], torque=true["rotate_torque"], rpm=rpm)
        self.add("pulling", 40, true["pull_hook_load"], -9)
        self.add("running", 53, true["run_hook_load"], 12)
        self.add("still", 20, true["rotate_hook_load"])
        if stand == self.plan.trip_after:
            for way, state, load in [(-length, "pulling", "pull_hook_load")] * 4 + [
                    (length, "running", "run_hook_load")] * 4:
                self.add(state, length / 0.3, true[load], way, flow=0)
                self.connect(way)
        self.connect(length)

    def add_noise(self):
        rows, noise, count = self.rows, self.plan.noise, len(self.rows["bit"])
        rows["time"] = self.plan.interval * np.arange(count)
        rows["torque"] += (self.plan.swing * np.sin(2 * np.pi * rows["time"] / 7)
                           * (rows["state"] == STATES.index("drilling")))
        for name, share in (("hook", 0.005), ("torque", 0.04), ("wob", 0.05), ("rpm", 0.005)):
            rows[name] *= 1 + noise * share * self.random.standard_normal(count)

    def end_of(self, stand):
        """The number of rows up to the end of that stand's connection."""
        return int(np.searchsorted(self.rows["hole"], self.truth["to"][stand] + 1e-6))

    def write(self, path, end=None, without=(), **changed):
        names = [name for name in COLUMNS if name not in without]
        table = np.column_stack([changed.get(name, self.rows[name])[:end] for name in names])
        np.savetxt(path, table, "%.3f", ",", header=",".join(map(COLUMNS.get, names)), comments="")
        return path


def write_example(program):
    log = Log(program, Plan(stands=12, start=15000 * FOOT, length=93 * FOOT, interval=15,
                            frictions={0: 0.22, 8: 0.29}, rocks={0: 170e6, 4: 290e6}))
    columns = [("Time (s)", "time", 1, 0), ("Bit Depth (ft)", "bit", FOOT, 1),
               ("Hole Depth (ft)", "hole", FOOT, 1), ("Block Height (ft)", "block", FOOT, 1),
               ("Hook Load (klbf)", "hook", KLBF / 1e3, 1),
               ("Torque (kft.lbf)", "torque", KLBF * FOOT / 1e3, 1),
               ("WOB (klbf)", "wob", KLBF / 1e3, 1), ("Rotary RPM", "rpm", 1, 0)]
    np.savetxt(ROOT / "input/horizontal_log.csv",
               np.column_stack([log.rows[name] / unit for _, name, unit, _ in columns]),
               [f"%.{digits}f" for *_, digits in columns], ",",
               header=",".join(title for title, *_ in columns), comments="")


if __name__ == "__main__":
    write_example(Path(sys.argv[1]).resolve() / "drillmc")
