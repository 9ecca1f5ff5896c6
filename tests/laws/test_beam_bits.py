"""The bits that cut, and the steady start, on a beam."""

import h5py
import numpy as np
import pytest
from pytest import approx

CASE = """
string.length = 30 m
string.damping = 0
string.damping_ratio = 0.2
well.inclination = 0 deg
bit.flat_force = 4 kN
drive.weight_on_bit = 10 kN
model.elements = 60
time.duration = 1 s
time.start = steady
"""
DEPTH = (10e3 - 4e3) / (0.6 * 100e6 * 0.095)  # a turn, and so a second


def solve(drillmc, *sets):
    (drillmc.folder / "a.ini").write_text(CASE)
    drillmc("solve", "a.ini", sets=sets)
    with h5py.File(drillmc.folder / "a.h5") as file:
        return {name: values[()] for name, values in file["nominal"].items()}


@pytest.mark.parametrize("law", ["cutting", "regenerative"])
def test_a_steady_start_stays_steady(drillmc, law):
    got = solve(drillmc, f"bit.law={law}", "time.disturbance=0", "time.duration=0.1 s")
    assert got["steady_rop"] == approx(DEPTH, rel=1e-3)
    assert got["drive_torque"] == approx((100e6 * 0.095 * DEPTH + 0.4 * 4e3) * 0.095 / 2, rel=1e-3)


def test_the_bit_sticks_exactly_until_the_drive_has_wound_up_its_static_torque(drillmc):
    got = solve(drillmc, "bit.law=cutting", "bit.static_ratio=2", "bit.fade_speed=0.3 rad/s",
                "drive.torsional_stiffness=1000", "drive.rotation_speed=0.5 rad/s",
                "time.duration=4 s", "time.start=untwisted", "string.damping=10")
    held = np.abs(got["bit_angular_velocity"]) < 1e-9
    assert held.mean() > 0.3
    assert -got["bit_torque"].min() == approx(2 * (100e6 * 0.095 * DEPTH + 1600) * 0.095 / 2,
                                              rel=0.05)
