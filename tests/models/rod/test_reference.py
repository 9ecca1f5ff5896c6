"""The whole well at the default cell and step, against a separate implementation of the model."""

from pathlib import Path

import h5py
import numpy as np
import pytest
from pytest import approx

CASE = Path(__file__).with_name("reference.ini")


def compute(drillmc, command, *options, sets=()):
    drillmc(command, CASE, "--force", *options, sets=sets)
    return h5py.File(drillmc.folder / "reference.h5")


def test_the_path_and_the_steady_loads(drillmc):
    with compute(drillmc, "drag", "-n", 0) as file:
        bit = [file["path"][name][-1] for name in ("depth", "north", "east", "tvd")]
        assert bit == approx([6000, 3090.76, 462.25, 2929.18], abs=0.05)
        assert file["drag/depth"][()] == approx(np.arange(1, 51) * 120)
        loads = [file["drag"][name][-1] for name in
                 ("pull/hook_load", "run/hook_load", "rotate/hook_load", "rotate/torque")]
        # Running in, the string coils; tests/models/drag/test_operations.py has that value.
        assert loads == approx([1115.3e3, 374.0e3, 774.3e3, 22.02e3], rel=0.001)
        assert "hook_load_lower" not in file["drag/pull"]


def test_the_frequencies(drillmc):
    with compute(drillmc, "modes") as file:
        frequency, family = file["modes/frequency"][()], file["modes/family"][()]
    assert frequency[family == 0][:3] == approx([0.17965, 0.54195, 0.91116], rel=0.003)
    assert frequency[family == 1][:3] == approx([0.10642, 0.32059, 0.53790], rel=0.003)


def test_the_start_from_rest(drillmc):
    (drillmc.folder / "ramp.csv").write_text("time (s),rotation_speed (rpm)\n0,0\n5,60\n")
    sets = ["bit.law=none", "drive.axial_speed=0", "drive.schedule=ramp.csv", "time.duration=40"]
    with compute(drillmc, "solve", sets=sets) as file:
        time, torque = file["time"][()], file["nominal/drive_torque"][()]
        spin = file["nominal/bit_angular_velocity"][()]
    assert np.interp([5, 10, 15], time, torque) == approx([6.90e3, 11.74e3, 17.2e3], rel=0.03)
    assert time[np.argmax(spin > 1)] == approx(19.3, rel=0.01)
    assert torque.max() == approx(23.3e3, rel=0.01)
    assert spin.max() == approx(10.9, rel=0.03)
    assert not spin[time < 15].any(), "the bit creeps"


DRILLING = {  # at 40 rpm, at 160 rpm, and the tolerance
    "peak_bit_speed": (18.35, 16.82, 0.02),
    "mean_drive_torque": (34.05e3, 35.58e3, 0.002),
    "peak_drive_torque": (39.31e3, 35.60e3, 0.002),
    "mean_bit_force": (127.3e3, 125.7e3, 0.01),
    "steady_rop": (15.5 / 3600, 63.5 / 3600, 0.03),
}


@pytest.mark.parametrize("column, rpm", enumerate([40, 160]))
def test_drilling(drillmc, column, rpm):
    sets = [f"drive.rotation_speed={rpm} rpm", "time.duration=120"]
    with compute(drillmc, "solve", sets=sets) as file:
        got = {name: file["nominal"][name][()] for name in file["nominal"]}
        time = file["time"][()]
    for name, row in DRILLING.items():
        assert got[name] == approx(row[column], rel=row[2]), name
    assert got["stick_slip_index"] == (approx(2.21, rel=0.02) if rpm == 40 else approx(0, abs=0.01))
    assert got["mean_hook_load"] == approx(774.3e3 - 130e3, rel=0.005)
    breaks = time[1:][(np.diff(1.0 * (got["bit_angular_velocity"] > 10)) > 0) & (time[1:] > 60)]
    assert got["stick_slip_period"] == approx(np.diff(breaks).mean() if rpm == 40 else 0, abs=0.05)
