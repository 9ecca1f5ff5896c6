#!/usr/bin/env python3
"""Makes format_2.tar.xz with the command of commit bccd386, which is release 1.1.

    git worktree add ../released bccd386 && make -C ../released
    tests/released/make_format_2.py ../released
"""

import signal

import archiving
from make_format_1 import CORES, LATIN, TUBE

# A well in which nothing buckles, and whose motion is too brief and too damped to be chaotic.
WELL = """\
[string]
tally = parts.csv
damping = 0.3 1/s

[well]
survey = survey.csv
diameter = 8 1/2 in

[hole.casing]
bottom = 500 m
diameter = 8.835 in
friction = 0.2

[mud]
density = 10 ppg

[drive]
weight_on_bit = 60 kN
rotation_speed = 120 rpm
block_weight = 200 kN
torque_limit = 30 kN.m

[model]
cell = 100 m

[time]
duration = 4 s
output_step = 0.4 s

[output]
shape_step = 2 s

[drag]
points = 6
"""
LAWS = """
[random]
wall.friction = beta 15%
hole.casing.friction = uniform 0.15 .. 0.25
part.collars.length = normal 3%
bit.specific_energy = lognormal 10%

[correlation]
hole.casing.friction wall.friction = 0.5
bit.specific_energy wall.friction = -0.3
"""
PARTS = """\
name,length (m),OD (in),ID (in),weight (lb/ft),joint OD (in),joint_spacing (m),blade OD (in)
pipe,1000,5,4.276,21.9,6 5/8,9.5,
heavy weight,100,5,3,49.3,6 1/2,9.5,
collars,97,6 1/2,2 13/16,,,,
stabilizer,2,6 1/2,2 13/16,,,,8 3/8
sub,1,6 1/2,2 13/16,,,,
"""
SURVEY = """\
md (m),inclination (deg),azimuth (deg)
0,0,0
100,2,40
700,40,60
1300,40,70
"""
SOBOL = """
[study]
sampling = sobol
replicates = 2
"""
MAP = """
[map]
weight_on_bit = 50 .. 70 kN
rotation_speed = 100 .. 140 rpm
points = 2 2
objective = steady_rop
constraint = peak_drive_torque <= 20 kN.m
"""
RISK = """
[risk]
event = mean_drive_torque > 10.3 kN.m
tolerance = 40%
particles = 64
"""
CALIBRATE = """
[calibrate]
record = rig.csv
particles = 16
"""
TRIPS = """\
operation,bit depth (m),hook load (kN)
pull,800,530
pull,1200,650
run,1200,495
"""
START_UP = "time (s),rpm,torque (kN.m)\n" + "".join(
    f"{step / 10},{min(6 * step, 60)},{min(step / 2, 4) + step % 3 / 10}\n" for step in range(41))
OFF_BOTTOM = WELL.replace("weight_on_bit = 60 kN\nrotation_speed = 120 rpm",
                          "axial_speed = 0\nschedule = rig.csv").replace("0.4 s", "0.1 s") + """
[bit]
law = none

[random]
wall.friction = uniform 0.1 .. 0.4
string.damping = lognormal 30%
"""
JOINED = WELL.replace("[model]", "[model]\nbeam_length = 20 m").replace("= 4 s", "= 0.2 s").replace(
    "= 0.4 s", "= 20 ms").replace("= 2 s", "= 0.1 s") + """
[random]
wall.friction = beta 15%
bit.specific_energy = lognormal 10%
"""
CORED = """
[random]
bit.force_limit = csv cores.csv limit
bit.friction = csv cores.csv mu
"""
DESIGN = "wall.friction,bit.specific_energy (MPa)\n" + "".join(
    f"{0.2 + row / 100:.2f},{110 - 2 * row}\n" for row in range(12))


def well(case, **tables):
    return {"case.ini": case, "parts.csv": PARTS, "survey.csv": SURVEY,
            **{f"{name}.csv": text for name, text in tables.items()}}


def quota(size):
    """For that many bytes of realizations, behind the front of a journal."""
    return 4096 + size


# The arguments of archiving.make_study.
STUDIES = {
    "rod_run": (["run"], 16, 32, 1, quota(4000), well(WELL + LAWS + SOBOL)),
    "rod_design": (["run"], 8, 12, 1, quota(3000),
                   well(WELL.replace("[output]", "[output]\nhistories = no")
                        + "\n[study]\ndesign = design.csv\n", design=DESIGN)),
    "rod_budget": (["converge", "--model"], 8, 12, 1, quota(800), well(WELL + LAWS)),
    "rod_sensitivity": (["sensitivity"], 6, 8, 1, quota(3000), well(WELL + LAWS)),
    "rod_map": (["map"], 4, 6, 1, quota(1500), well(WELL + LAWS + MAP)),
    "rod_risk": (["risk"], 64, "risk.tolerance=15%", 1, quota(9000), well(WELL + LAWS + RISK)),
    "drag": (["drag"], 32, 48, 1, quota(5000), well(WELL + LAWS)),
    "nominal_drag": (["drag"], 0, 8, 1, None, well(WELL + LAWS)),
    "steady_calibration": (["calibrate"], 16, 24, 1, quota(1500),
                           well(WELL + LAWS + CALIBRATE, rig=TRIPS)),
    "timed_calibration": (["calibrate"], 16, 24, 1, quota(1500),
                          well(OFF_BOTTOM + CALIBRATE, rig=START_UP)),
    "beam_converge": (["converge"], 16, 24, 2, signal.SIGUSR1,
                      {"case.ini": TUBE + CORED + LATIN + "\n[output]\nshape_step = 0.1 s\n",
                       "cores.csv": CORES}),
    "joined_run": (["run"], 24, 28, 1, signal.SIGKILL, well(JOINED)),
    "rod_check": (["check"], None, None, 1, None, well(WELL + LAWS)),
    "rod_static": (["static"], None, None, 1, None, well(WELL)),
    "rod_modes": (["modes"], None, None, 1, None, well(WELL)),
    "beam_static": (["static"], None, None, 1, None, {"case.ini": TUBE}),
    "joined_solve": (["solve"], None, None, 1, None, well(JOINED)),
    "joined_modes": (["modes", "--loaded"], None, None, 1, None, well(JOINED)),
}

if __name__ == "__main__":
    archiving.main(2, "bccd386", STUDIES, {"rod_run", "drag"}, __doc__)
