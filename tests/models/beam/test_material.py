"""A draw of the string's modulus and density against a case that has those values."""

import importlib

import numpy as np
import pytest
from pytest import approx

KEYS = ["string.youngs_modulus", "string.density"]
ALONE = """\
[string]
eccentricity = 1 mm
damping_ratio = 2%
damping = 1 1/s
[well]
inclination = 60 deg
[model]
flexural_modes = 14
axial_modes = 6
torsional_modes = 8
elements = 60
[time]
duration = 0.3 s
[random]
bit.force_limit = none
bit.force_rate = none
bit.friction = none
[part.upper]
length = 20 m
outer_diameter = 150 mm
inner_diameter = 110 mm
[part.lower]
length = 20 m
outer_diameter = 160 mm
inner_diameter = 100 mm
"""
JOINED = """\
[string]
eccentricity = 1 mm
[well]
survey = path.csv
diameter = 216 mm
[mud]
density = 1300 kg/m3
[drive]
weight_on_bit = 60 kN
[model]
beam_length = 40 m
[time]
duration = 1 s
[part.upper]
length = 580 m
outer_diameter = 127 mm
inner_diameter = 76 mm
[part.lower]
length = 20 m
outer_diameter = 165 mm
inner_diameter = 71 mm
"""
PLAIN = "model.static_correction=no"
PIPE = ["drive.pipe_length=50 m", "drive.pipe_outer_diameter=127 mm",
        "drive.pipe_inner_diameter=108 mm"]
# Both by a fifth, which keeps the sag; the sag by 2.5 %; and by too much for the same shapes.
EVEN, NEAR, FAR = (243.6e9, 9480), (203.1e9, 8100), (150e9, 9500)
# The case, its settings, the draw, and how near they must be. The two differ in their steps,
# and where the basis or the mesh is not the same, by up to model.tolerance.
CASES = {
    "even": (ALONE, [], EVEN, 0.003),
    "near": (ALONE, [], NEAR, 0.015),
    "far": (ALONE, [], FAR, 0.003),
    "steady in mud": (ALONE, ["time.start=steady", "mud.density=1500", PLAIN], FAR, 0.02),
    "published": (ALONE, ["model.formulation=published", "time.duration=0.05"], FAR, 0.01),
    "implicit": (ALONE, ["time.integrator=implicit", "time.duration=0.02", PLAIN], FAR, 0.003),
    "below a pipe": (ALONE, [*PIPE, PLAIN], FAR, 0.003),
    "one part keeps its modulus": (ALONE, ["part.lower.youngs_modulus=203 GPa"], EVEN, 0.003),
    "one part keeps its weight": (ALONE, ["part.upper.weight=70 kg/m", PLAIN], NEAR, 0.01),
    "a heavy drive": (ALONE, ["drive.inertia=5", "drive.torsional_stiffness=1e5"], EVEN, 0.003),
    "joined": (JOINED, [], EVEN, 0.03),
    "joined, with a weight": (JOINED, ["part.upper.weight=73 kg/m"], FAR, 0.03),
}
SCALARS = ["rop", "efficiency", "max_stress", "square_norm", "mean_drive_force",
           "mean_drive_torque", "peak_bit_speed", "max_slope", "buckling_margin"]


@pytest.fixture
def study(drillmc, datasets):
    (drillmc.folder / "path.csv").write_text("md (m),inc (deg),azi (deg)\n0,0,0\n600,60,20\n")

    def run(name, text, sets, *options, **more):
        (drillmc.folder / "case.ini").write_text(text)
        drillmc("run", "case.ini", "-o", name, *options, sets=sets, **more)
        return datasets(drillmc.folder / name)

    return run


def laws_for(values):
    return [f"random.{key}=uniform {value} .. {value * (1 + 1e-9)}"
            for key, value in zip(KEYS, values)]


@pytest.mark.parametrize("name", CASES)
def test_a_draw_is_the_case_with_its_values(study, name):
    text, sets, values, tolerance = CASES[name]
    drawn = study("drawn.h5", text, [*sets, *laws_for(values)], "-n", 1)
    given = study("given.h5", text, [*sets, *map("{}={}".format, KEYS, values)], "-n", 1)
    for scalar in SCALARS:
        assert drawn[f"samples/{scalar}"] == approx(given[f"samples/{scalar}"], tolerance), scalar
    assert drawn["nominal/mid_deflection"][0] != given["nominal/mid_deflection"][0]


def test_a_far_stiffer_and_lighter_draw_gets_a_stable_step(study):
    found = study("a.h5", ALONE, [*laws_for([4e12, 300]), PLAIN, "time.duration=0.02"], "-n", 1)
    assert found["samples/status"].tolist() == [0]


def test_draws_with_and_without_their_own_shapes_do_not_depend_on_the_ranks(study):
    sets = ["part.upper.weight=70 kg/m", "random.string.density=normal 4%", "time.duration=0.02"]
    one = study("one.h5", ALONE, sets, "-n", 12)
    two = study("two.h5", ALONE, sets, "-n", 12, ranks=2)
    far = abs(one["parameters/string.density"] / 7900 - 1) > 0.03
    assert far.any() and not far.all()
    for scalar in SCALARS:
        np.testing.assert_array_equal(one[f"samples/{scalar}"], two[f"samples/{scalar}"])


@pytest.mark.filterwarnings("ignore::UserWarning")
def test_rows_without_a_law_follow_too_and_get_their_shapes_on_threads(study, drillmc, monkeypatch):
    given = study("given.h5", ALONE, ["time.duration=0.02", f"{KEYS[0]}={FAR[0]}"], "-n", 1)
    monkeypatch.setenv("DRILLMC_LIBRARY", str(drillmc.build / "libdrillmc.so.1"))
    monkeypatch.syspath_prepend(drillmc.root / "postproc")
    case = importlib.import_module("drillmc").Case(drillmc.folder / "case.ini",
                                                   {"time.duration": 0.02})
    found = case.evaluate({KEYS[0]: np.full(24, FAR[0])}, threads=3)["max_stress"]
    assert len(set(found)) == 1 and found[0] == approx(given["samples/max_stress"][0], 0.003)
