"""Small results files of every kind, made when first asked for, and the plotting command."""

import fcntl
import math
import os
import subprocess
import sys
from pathlib import Path

import pytest

POSTPROC = Path(__file__).resolve().parents[2] / "postproc"
WELL = POSTPROC.parent / "tests/models/rod/reference.ini"
sys.path.insert(0, str(POSTPROC))

PARTS = """\
[part.pipe]
length = 30 m
outer_diameter = 5 in
inner_diameter = 4.276 in
joint_diameter = 6.625 in
joint_spacing = 9.5 m
[part.stabilizer]
length = 2 m
outer_diameter = 6.5 in
inner_diameter = 2.8 in
blade_diameter = 8.4 in
[part.collar]
length = 18 m
outer_diameter = 6.5 in
inner_diameter = 2.8 in
[well]
diameter = 8.5 in
[drive]
weight_on_bit = 15 kN
[model]
elements = 50
[time]
duration = 0.1 s
"""
NARROW = "random.well.diameter=uniform 150 .. 200 mm"  # a fifth of such holes cannot hold the tube
BRIEF = ["time.duration=20 s", "time.output_step=0.1 s", "output.shape_step=1 s",
         "drive.rotation_speed=40 rpm", "random.wall.friction=beta 15%"]

ROAD = ["well.name=Example <b>1H</b> #2", "drive.tuning=soft", "formation.chalk.top=17000 ft",
        "formation.chalk.friction=0.3", "map.weight_on_bit=15 .. 55 klbf"]

RIG = "time (s),torque (kN.m)\n" + "".join(f"{t / 10},{30 + 6 * math.sin(t / 7):.2f}\n"
                                           for t in range(201))

WEIGHTS = "operation,bit depth (m),hook load (kN)\nrotate,3000,700\nrotate,5000,750\n"

# The case, the command lines in turn, the settings, and the exit status.
RECIPES = {
    "survey": ("tiny", ["modes --up-to rod"], [], 0),
    "loaded": ("parts", ["modes --loaded"], [], 0),
    "static": ("parts", ["static"], [], 0),
    "solve": ("parts", ["solve"], ["output.shape_step=10 ms"], 0),
    "hopeless": ("tiny", ["converge -n 2"],
                 ["time.integrator=implicit", "time.step=2 ms", "time.refinements=0"], 1),
    "converge": ("tiny", ["converge -n 32"],
                 [NARROW, "output.probes=30 m", "time.output_step=0.1 ms"], 1),
    "single": ("tiny", ["run -n 1"], ["output.histories=no"], 0),
    "partial": ("tiny", ["run -n 8", "run -n 16 --partial"], ["model.formulation=published"], 0),
    "budget": ("tiny", ["converge --model -n 4"], [], 0),
    "sensitivity": ("tiny", ["sensitivity -n 8"], [], 0),
    "map": ("parts", ["map -n 4"], ["map.weight_on_bit=5 kN .. 65 kN", "map.points=4 3"], 1),
    "row": ("tiny", ["map -n 0"], ["map.axial_speed=20 m/h .. 20 m/h", "map.points=1 3",
                                   "map.constraint=max_stress <= 1 Pa"], 0),
    "drag": ("well", ["drag -n 8"], [*BRIEF, "drag.points=10", "calibrate.record=weights.csv",
                                     "drag.frictions=0.2,0.45"], 0),
    "sliding": ("motor", ["solve"], ["time.duration=20 s", "model.cell=200 m"], 0),
    "drilling": ("well", ["static"], [], 0),
    "rod": ("well", ["converge -n 4"], [*BRIEF, "output.probes=3000 m"], 0),
    "calibrate": ("well", ["calibrate -n 16"], [*BRIEF, "calibrate.record=rig.csv",
                                                "calibrate.particles=16"], 0),
    "joined": ("well", ["run -n 1"], ["model.beam_length=60 m", "time.duration=1 s",
                                      "output.probes=3000 m, 5990 m"], 0),
    "joined_loaded": ("well", ["modes --loaded"], ["model.beam_length=60 m"], 0),
    "ranked": ("well", ["modes --loaded"],
               ["model.beam_length=90 m", "drive.rotation_speed=40 rpm"], 0),
    "risk": ("well", ["risk"], [*BRIEF, "time.duration=1 s", "model.cell=200 m",
                                "risk.particles=64", "risk.event=peak_drive_torque > 36 kN.m"], 0),
    "track": ("example", ["track -n 2"], ["track.record=log.csv", "time.duration=2 s",
                                          "model.cell=200 m"], 0),
    "road": ("example", ["map -n 0"], [*ROAD, "map.depths=14000 .. 20000 ft", "map.points=3 3 4"],
             0),
    "compare": ("example", ["compare -n 8 --of drag --with wall.friction=0.3"], [], 0),
    "along": ("example", ["drag -n 8"], [*ROAD, "random.wall.friction=beta 15% over 300 m"], 0),
    "rod_budget": ("well", ["converge --model -n 2"], BRIEF, 0),
}


@pytest.fixture(scope="module")
def results(module_drillmc, tiny_case, tmp_path_factory):
    """`results("map")` is the path of that kind of file, which tests must leave as it is. The
    workers make each kind once between them."""
    shared = tmp_path_factory.getbasetemp()
    if "PYTEST_XDIST_WORKER" in os.environ:
        shared = shared.parent

    def compute(kind):
        case, lines, sets, status = RECIPES[kind]
        parts, path = (module_drillmc.folder / name for name in ("parts.ini", f"{kind}.h5"))
        parts.write_text(PARTS)
        (module_drillmc.folder / "rig.csv").write_text(RIG)
        (module_drillmc.folder / "weights.csv").write_text(WEIGHTS)
        with open(module_drillmc.root / "input/horizontal_log.csv") as log:
            (module_drillmc.folder / "log.csv").write_text("".join(log.readlines()[:800]))
        source = {"parts": parts, "tiny": tiny_case, "well": WELL,
                  "example": module_drillmc.root / "input/horizontal.ini",
                  "motor": module_drillmc.root / "input/motor.ini"}[case]
        for command, *options in map(str.split, lines):
            module_drillmc(command, source, *options, "-o", path, sets=sets, status=status)
        return path

    def make(kind):
        with open(shared / f"{kind}.made", "a+") as note:
            fcntl.flock(note, fcntl.LOCK_EX)
            note.seek(0)
            if not (path := note.read()):
                note.write(path := str(compute(kind)))
        return Path(path)

    make.kinds = list(RECIPES)
    return make


@pytest.fixture(scope="session")
def plot():
    """Runs drillmc-plot as a user does, and checks its exit status."""
    def run(*arguments, status=0, cwd=None, program=POSTPROC / "drillmc-plot"):
        done = subprocess.run([program, *map(str, arguments)], cwd=cwd, capture_output=True,
                              text=True, timeout=300)
        assert done.returncode == status, done.stderr
        return done

    return run


@pytest.fixture(scope="session")
def missing():
    """Skips for want of a package; but CI must have them all."""
    def give_up(package):
        (pytest.fail if "CI" in os.environ else pytest.skip)(f"{package} is not installed")

    return give_up
