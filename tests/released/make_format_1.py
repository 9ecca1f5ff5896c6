#!/usr/bin/env python3
"""Makes format_1.tar.xz with the command of commit e9dd3cf, which is release 1.0.0.

    git worktree add ../released e9dd3cf && make -C ../released
    tests/released/make_format_1.py ../released
"""

import signal

import archiving

# Most keys are left out, as in a user's case, so that a default that changes later shows. The
# default wall amplifies round-off in the modes fast, so a case is either brief or has a soft wall.
BRIEF = """\
[string]
length = 30 m

[model]
elements = 40

[time]
duration = 20 ms
"""
SOFT = """\
[wall]
linear_stiffness = 1e8 N/m
cubic_stiffness = 1e13 N/m3
slip_speed = 10 mm/s

[model]
elements = 40

[time]
duration = 0.1 s
output_step = 10 ms
"""
TUBE = SOFT + """
[string]
length = 30 m
"""
WELL = SOFT + """
[string]
tally = parts.csv

[well]
diameter = 8 1/2 in
inclination = 60 deg

[mud]
density = 10 ppg

[drive]
weight_on_bit = 15 kN

[random]
bit.force_limit = csv cores.csv limit
bit.friction = csv cores.csv mu
"""
PARTS = """\
name,length (m),OD (in),ID (in),blade_diameter (in),joint_diameter (in),joint_spacing (m)
heavy weight,18,5,3,,6.5,9
stabilizer,2,6.5,2.8,8.375,,
collar,10,6.5,2.8,,,
"""
CORES = """\
limit (kN),mu
27,0.36
29.5,0.43
30,0.38
31,0.41
33,0.45
28,0.39
35,0.34
"""
DAMPED = """
[string]
damping_ratio = 2%

[random]
string.damping_ratio = uniform 30%
wall.friction = beta 20%

[study]
sampling = sobol
replicates = 2
"""
LATIN = """
[study]
sampling = lhs
replicates = 2
"""

# The arguments of archiving.make_study.
STUDIES = {
    "run": (["run"], 24, 32, 2, signal.SIGUSR1, {"case.ini": BRIEF}),
    "converge": (["converge"], 16, 24, 1, signal.SIGKILL, {"case.ini": TUBE + LATIN}),
    "budget": (["converge", "--model"], 6, 8, 1, signal.SIGUSR1, {"case.ini": TUBE}),
    "sensitivity": (["sensitivity"], 6, 8, 1, signal.SIGUSR1, {"case.ini": TUBE}),
    "robust_map": (["map"], 4, 6, 1, signal.SIGKILL,
                   {"case.ini": TUBE + "\n[map]\npoints = 3 2\n"}),
    "nominal_map": (["map"], 0, 2, 1, signal.SIGUSR1,
                    {"case.ini": TUBE + "\n[map]\npoints = 4 4\n"}),
    "no_histories": (["run"], 16, 24, 1, signal.SIGUSR1,
                     {"case.ini": TUBE + "\n[output]\nhistories = no\n"}),
    "sobol_damping": (["run"], 16, 32, 1, signal.SIGUSR1, {"case.ini": TUBE + DAMPED}),
    "tally_csv": (["run"], 16, 24, 1, signal.SIGUSR1,
                  {"case.ini": WELL, "parts.csv": PARTS, "cores.csv": CORES}),
}
WITHOUT_PARTIAL = {"converge", "no_histories", "tally_csv"}

if __name__ == "__main__":
    archiving.main(1, "e9dd3cf", STUDIES, STUDIES.keys() - WITHOUT_PARTIAL, __doc__)
