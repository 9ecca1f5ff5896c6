"""The fitted scheme, against closed forms and against the plain one on far shorter cells."""

import h5py
import numpy as np
import pytest
from pytest import approx


def solve(drillmc, case, *sets):
    drillmc("solve", drillmc.root / "input" / case, "-o", "a.h5", "--force", sets=sets)
    with h5py.File(drillmc.folder / "a.h5") as file:
        found = {name: file["nominal"][name][()] for name in file["nominal"]}
        return {**found, "steady_torque": file["static/torque"][0]}


@pytest.mark.parametrize("well", ["well_b", "well_c"])
def test_long_cells_have_the_steady_torque_of_every_arc(drillmc, well):
    """Plain cells of 80 m lose up to 5 % of it where a curve begins and ends."""
    got = solve(drillmc, f"measured/{well}.ini", "drive.schedule=none", "time.disturbance=0",
                "drive.rotation_speed=200 rpm", "time.duration=5")
    assert got["mean_drive_torque"] == approx(got["steady_torque"], rel=0.003)


@pytest.mark.parametrize("feet, cell", [(300, 4), (5000, 15), (20000, 20)])
def test_stick_slip_is_that_of_short_plain_cells(drillmc, feet, cell):
    fitted, plain = (solve(drillmc, "horizontal.ini", f"well.bit_depth={feet} ft", *own)
                     for own in ([], [f"model.cell={cell} m"]))
    assert plain["stick_slip_index"] > 1
    for name in ("stick_slip_index", "stick_slip_period", "peak_bit_speed", "peak_drive_torque",
                 "mean_drive_torque", "steady_rop", "max_stress"):
        assert fitted[name] == approx(plain[name], rel=0.01), name


def test_a_strongly_damped_slide_does_not_chatter(drillmc):
    """Chatter would take a seventh off the weight that arrives."""
    fitted, plain = (solve(drillmc, "motor.ini", f"model.scheme={scheme}", "time.duration=150")
                     for scheme in ("fitted", "plain"))
    assert fitted["mean_bit_force"] == approx(plain["mean_bit_force"], rel=0.02)


def test_a_lane_with_explicit_damping_keeps_its_digits_beside_implicit_ones(drillmc, datasets):
    case = drillmc.root / "input/horizontal.ini"
    (drillmc.folder / "d.csv").write_text("string.damping_time (ms)\n1\n60\n5\n20\n")
    (drillmc.folder / "e.csv").write_text("string.damping_time (ms)\n1\n1\n5\n1\n")
    mixed, explicit = [], []
    for design, torques in (("d.csv", mixed), ("e.csv", explicit)):
        drillmc("run", case, "--force", sets=[f"study.design={design}", "time.duration=20"])
        torques += list(datasets(drillmc.folder / "horizontal.h5")["samples/mean_drive_torque"])
    assert list(np.equal(mixed, explicit)) == [True, False, True, False]
