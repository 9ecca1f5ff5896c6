"""Every model and law meets the same rough rock, which has the deviation that was asked for."""

import numpy as np
import pytest
from pytest import approx

FED = """
string.length = 30 m
string.damping = 20 1/s
well.inclination = 0 deg
bit.roughness = 10%
bit.roughness_length = 10 mm
drive.axial_speed = 10 mm/s
drive.rotation_speed = 120 rpm
time.start = steady
time.disturbance = 0
time.duration = 1 s
time.output_step = 2 ms
"""
ROD, LAYER = "model.beam_length=none", 0.01 / 8
PAPER, CUTTING = ["bit.law=paper"], ["bit.law=cutting", "bit.flat_force=0", "bit.static_ratio=1"]


def grips(drillmc, datasets, *sets):
    """The bit's torque per weight, in the middle of each layer."""
    (drillmc.folder / "a.ini").write_text(FED)
    drillmc("solve", "a.ini", "--force", sets=sets)
    file = datasets(drillmc.folder / "a.h5")
    drilled = file["nominal/bit_displacement"] - file["nominal/bit_displacement"][0]
    return np.interp(np.arange(1.5 * LAYER, drilled[-1] - LAYER, LAYER), drilled[1:],
                     file["nominal/bit_torque"][1:] / file["nominal/bit_force"][1:])


@pytest.mark.parametrize("sets", [
    [ROD, *CUTTING, "model.cell=15 m", "time.step=0.1 ms"],
    [ROD, *CUTTING, "bit.law=regenerative", "bit.specific_energy=20 MPa"],
    [ROD, *PAPER],
    [*CUTTING, "model.beam_length=10 m"],
    [*CUTTING],
    [*PAPER],
    [*PAPER, "time.integrator=implicit"]])
def test_each_layer_is_the_same_in_every_model(drillmc, datasets, sets):
    ours, rods = (grips(drillmc, datasets, *own)[:5] for own in (sets, [ROD, *CUTTING]))
    assert np.ptp(rods / rods[0]) > 0.03
    assert ours / ours[0] == approx(rods / rods[0], abs=0.003)


def test_it_has_its_mean_deviation_and_length(drillmc, datasets):
    grip = grips(drillmc, datasets, ROD, *CUTTING, "model.cell=15 m", "string.damping_time=0.5 ms",
                 "time.duration=1500 s", "time.output_step=20 ms") / (0.095 / 2 / 0.6)
    assert grip.mean() == approx(1, abs=0.01)
    assert grip.std() == approx(0.1, rel=0.06)
    assert np.corrcoef(grip[8:], grip[:-8])[0, 1] == approx(np.exp(-1), abs=0.06)


def test_a_draw_has_its_own_rock_whatever_the_ranks_and_lanes(drillmc, assert_same_bits):
    case = drillmc.root / "input/horizontal.ini"
    sets = ["bit.roughness=8%", "random.bit.roughness=uniform 50%", "time.duration=10"]
    drillmc("run", case, "-n", 11, "-o", "whole.h5", sets=sets)
    drillmc("run", case, "-n", 5, "-o", "grown.h5", sets=sets, ranks=2)
    drillmc("run", case, "-n", 11, "-o", "grown.h5", "--resume", sets=sets)
    assert_same_bits(drillmc.folder / "whole.h5", drillmc.folder / "grown.h5")
