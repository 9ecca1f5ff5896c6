"""The paper's case against a separate implementation of the model."""

import h5py
import numpy as np
import pytest
from pytest import approx

# Time, s: the bit's displacement, um, and rotation, rad, and the deflection at 50 m, mm.
MOTION = {
    "objective": {0.1: (-11.2, 0.5972, -14.81), 0.2: (92.1, 1.1774, -14.81),
                  0.5: (1332.6, 3.0676, -14.81), 1: (4106.7, 6.1450, -14.81)},
    "published": {0.1: (38.6, 0.5566, -4.28), 0.2: (276.5, 1.1146, 4.14),
                  0.5: (1756.4, 3.0180, -3.88)},
}
HOUR = 3600
PAPERS = ["string.torsion_factor=6/7", "wall.friction_model=separate", "model.static_correction=no"]


def compute(drillmc, command, formulation, *options, sets=(), **more):
    drillmc(command, drillmc.root / "input/paper.ini", *options,
            sets=[f"model.formulation={formulation}", *PAPERS, *sets], **more)
    return h5py.File(drillmc.folder / "paper.h5")


def assert_motion(nominal, formulation):
    for time, (advance, turn, deflection) in MOTION[formulation].items():
        index = round(time / 2e-3)
        assert 1e6 * nominal["bit_displacement"][index] == approx(advance, abs=3)
        assert nominal["bit_rotation"][index] == approx(turn, abs=0.002)
        assert 1e3 * nominal["mid_deflection"][index] == approx(deflection, abs=0.1)


@pytest.mark.parametrize("integrator", ["explicit", "implicit"])
def test_nominal_objective(drillmc, integrator):
    nominal = compute(drillmc, "solve", "objective",
                      sets=[f"time.integrator={integrator}"])["nominal"]
    assert_motion(nominal, "objective")
    assert HOUR * nominal["rop"][()] == approx(19.4846, abs=0.003)
    assert HOUR * nominal["mean_velocity"][()] == approx(19.4833, abs=0.002)
    assert nominal["efficiency"][()] == approx(0.2471, abs=0.002)
    assert nominal["square_norm"][()] == approx(565998, abs=20)
    assert nominal["max_stress"][()] == approx(32.9e6, rel=0.05)
    assert nominal["drive_force"][2500:].mean() == approx(47.80e3, rel=0.01)
    assert nominal["drive_torque"][2500:].mean() == approx(3.201e3, rel=0.01)
    assert nominal["bit_angular_velocity"][2500:].std() == approx(5.74, rel=0.02)


@pytest.mark.parametrize("integrator, kernel",
                         [("explicit", ""), ("explicit", "generic"), ("implicit", "")])
def test_nominal_published(drillmc, integrator, kernel):
    file = compute(drillmc, "solve", "published", env={"DRILLMC_KERNEL": kernel},
                   sets=[f"time.integrator={integrator}", "time.duration=0.5"])
    assert_motion(file["nominal"], "published")


def study(drillmc, formulation):
    file = compute(drillmc, "run", formulation, "-n", 64, ranks=2)
    force = file["statistics/drive_force/mean"][2500:].mean()
    return (HOUR * file["samples/rop"][:], file["samples/efficiency"][:],
            file["convergence/conv"][-1], force)


def test_study_objective(drillmc):
    rop, efficiency, conv, force = study(drillmc, "objective")
    assert rop.mean() == approx(19.4844, abs=0.003)
    assert np.std(rop, ddof=1) == approx(0.0036, rel=0.3)
    assert efficiency.mean() == approx(0.2473, abs=0.002)
    assert np.std(efficiency, ddof=1) == approx(0.0020, rel=0.3)
    assert conv == approx(752.328, abs=0.01)
    assert force == approx(47.8e3, rel=0.01)


def test_study_published(drillmc):
    rop, efficiency, conv, force = study(drillmc, "published")
    assert 19.60 < rop.mean() < 19.65
    assert 0.003 < np.std(rop, ddof=1) < 0.012
    assert 0.26 < efficiency.mean() < 0.30
    assert 0.015 < np.std(efficiency, ddof=1) < 0.032
    assert conv == approx(752.67, abs=0.02)
    assert force == approx(26.7e3, rel=0.02)
