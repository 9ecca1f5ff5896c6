"""Overpull, torque, stress and fatigue, each for the part that is weakest."""

import numpy as np
import pytest
from pytest import approx

LBF, FOOT, KSI = 4.448222, 0.3048, 6.894757e6
GRADED = ["part.pipe.grade=S-135", "part.collars.yield_strength=100 ksi"]
PREMIUM = [*GRADED, "part.pipe.class=premium"]


def test_a_case_without_ratings_is_told_what_was_not_judged(verdict):
    found = verdict("drag", "wall.friction=0.05", "hole.casing.friction=0.05")
    for name, key in (("torque", "makeup_torque"), ("overpull", "drive.hook_limit"),
                      ("fatigue", "grade")):
        assert found[name]["level"] == "note"
        assert "is not judged" in found[name]["text"] and key in found[name]["text"]


def test_overpull_is_what_the_worn_pipe_or_the_rig_has_left(verdict, stored):
    found = verdict("drag", *PREMIUM, "drive.rotation_speed=0")["overpull"]
    assert stored()["nominal/overpull"] == approx(560764 * LBF - 1010.6e3, rel=1e-3)
    assert "in pipe at 0 m, when pulling with the bit at 6000 m" in found["text"]
    found = verdict("drag", *PREMIUM, "drive.hook_limit=1200 kN", "drive.block_weight=250 kN")
    assert stored()["nominal/overpull"] == approx(1200e3 - 250e3 - 1010.6e3, abs=100)
    assert found["overpull"]["level"] == "bad" and "at the rig" in found["overpull"]["text"]
    assert stored()["drag/limits/hook_load"] == approx(1200e3)


def test_a_weak_part_far_down_is_the_one_that_is_named(verdict, stored):
    found = verdict("drag", *GRADED, "part.collars.makeup_torque=1.5 kN.m")["torque"]
    top_of_collars = np.searchsorted(stored()["string/depth"], 5940)
    assert stored()["nominal/torque_margin"] == approx(
        1500 - stored()["string/drill/torque"][top_of_collars])
    assert found["level"] == "bad" and "in collars at 5940 m, when drilling" in found["text"]


def test_tension_lowers_the_torque_that_a_tube_carries(verdict, stored):
    verdict("drag", *PREMIUM)
    left = [58113 * LBF * FOOT * np.sqrt(1 - (hook / (560764 * LBF))**2) - torque
            for hook, torque in ((817.4e3, 19.48e3), (636e3, 22.99e3))]
    assert stored()["nominal/torque_margin"] == approx(min(left), rel=2e-3)


def test_pipe_bends_more_than_its_hole_and_tires_by_that(verdict, stored):
    found = verdict("drag", *GRADED, "part.pipe.joint_spacing=30 ft", "wall.friction=0.1")
    file = stored()
    depth, tension = file["string/depth"], file["string/backream/tension"]
    curve = (depth >= 2400) & (depth < 2750)
    x = 15 * FOOT * np.sqrt(tension[curve] / (207e9 * np.pi / 64 * (5**4 - 4.276**4) * 0.0254**4))
    bending = 207e9 * 0.0635 * np.pi / 2 / 360 * x / np.tanh(x)
    assert file["string/backream/bending_stress"][curve] == approx(bending, rel=1e-6)
    mean = tension[curve] / (np.pi / 4 * (5**2 - 4.276**2) * 0.0254**2)
    assert file["nominal/fatigue_ratio"] == approx(
        max(bending / (20 * KSI * (1 - mean / (145 * KSI)))), rel=1e-4)
    assert "in pipe at 2400 m, when back-reaming" in found["fatigue"]["text"]


def test_a_helix_bends_the_pipe(verdict, stored):
    verdict("drag")
    file = stored()
    coiled = (file["string/depth"] < 2400) & (file["string/run/helical_margin"] < 0)
    inertia = np.pi / 64 * (5**4 - 4.276**4) * 0.0254**4
    assert coiled.sum() > 20 and file["string/run/bending_stress"][coiled] == approx(
        -file["string/run/tension"][coiled] * (8.835 - 6.625) * 0.0127 * 0.0635 / (2 * inertia))


@pytest.mark.parametrize("command", ["drag", "static", "solve"])
def test_every_command_finds_pipe_that_is_too_weak(verdict, command):
    found = verdict(command, "part.pipe.yield_strength=180 MPa", "model.cell=100 m")
    for name in ("stress", "overpull", "torque", "fatigue"):
        assert found[name]["level"] == "bad" and "in pipe at" in found[name]["text"], name
