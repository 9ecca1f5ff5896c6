"""`step = auto` on strings far from the paper's, and the cases that ship."""

from pathlib import Path

import h5py
import numpy as np
import pytest

CASES = sorted((Path(__file__).resolve().parents[3] / "input").glob("*.ini"))


def random_string(seed):
    rng = np.random.default_rng(seed)
    outer = rng.uniform(0.06, 0.24)
    return {
        "string.length": rng.uniform(15, 200),
        "string.outer_diameter": outer,
        "string.inner_diameter": outer * rng.uniform(0.3, 0.92),
        "well.diameter": outer * rng.uniform(1.05, 1.8),
        "well.inclination": f"{rng.uniform(0, 100)} deg",
        "mud.density": rng.choice([0, 1400]),
        "wall.linear_stiffness": 10 ** rng.uniform(7, 10.5),
        "wall.friction_model": rng.choice(["separate", "vector"]),
        "bit.force_limit": 1.2e6 * outer**2,
        "drive.axial_speed": f"{rng.uniform(30, 60)} m/h",
        "drive.rotation_speed": f"{rng.uniform(40, 180)} rpm",
        "model.elements": rng.integers(60, 200),
        "model.flexural_modes": rng.integers(1, 20),
        "model.axial_modes": rng.integers(1, 12),
        "model.torsional_modes": rng.integers(1, 16),
    }


def bit_motion(drillmc, case, sets):
    drillmc("solve", case, "--force", "-o", "motion.h5", sets=sets)
    with h5py.File(drillmc.folder / "motion.h5") as file:
        nominal = file["nominal"]
        return file.attrs["step"], nominal["bit_displacement"][:], nominal["bit_rotation"][:]


@pytest.mark.parametrize("seed", range(10))
def test_the_automatic_step_agrees_with_an_eighth_of_it(drillmc, tiny_case, seed):
    sets = [f"{key}={value}" for key, value in random_string(seed).items()]
    sets += ["time.duration=0.5", f"model.static_correction={['no', 'auto'][seed % 2]}"]
    step, *automatic = bit_motion(drillmc, tiny_case, sets)
    _, *fine = bit_motion(drillmc, tiny_case,
                          [*sets, f"time.step={step / 8}", f"time.smooth_step={step / 8}"])
    for ours, theirs in zip(automatic, fine):
        assert np.abs(ours - theirs).max() < 0.005 * np.ptp(theirs)


@pytest.mark.parametrize("case", CASES, ids=lambda path: path.name)
def test_a_shipped_case_draws_no_warning(drillmc, case):
    assert drillmc("check", case, "--quiet").stderr == ""
