"""Small swings of a vertical string under the cutting bit, against its transfer functions: how
rough rock shakes it, and whether stick-slip begins by itself."""

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import fsolve

LENGTH, YOUNGS, DENSITY, DAMPING_TIME = 1000, 203e9, 7900, 2e-3
SHEAR = YOUNGS / 2.6
AREA, POLAR = np.pi * (0.08**2 - 0.05**2), np.pi / 2 * (0.08**4 - 0.05**4)
RADIUS, BLADES, ENERGY, FORCE_RATIO = 0.095, 6, 200e6, 0.6
SPIN, FEED, FADE = 12, 0.006, 8
DEPTH = 2 * np.pi * FEED / SPIN
CASE = f"""
model.beam_length = none
string.length = {LENGTH} m
well.inclination = 0 deg
bit.specific_energy = {ENERGY}
bit.flat_force = 0
bit.fade_speed = {FADE} rad/s
drive.axial_speed = {FEED} m/s
drive.rotation_speed = {SPIN} rad/s
"""


def stiffness(s, modulus, section, damping):
    """Of the string's end, with its top held."""
    modulus = modulus * (1 + DAMPING_TIME * s)
    gamma = np.sqrt(DENSITY * s * (s + damping) / modulus)
    return modulus * section * gamma / np.tanh(gamma * LENGTH)


def equations(s, damping, static_ratio):
    """The matrix that takes the bit's advance, depth of cut and rotation speed to the rock's excess
    of hardness, to nothing, and to its excess of grip."""
    excess = (static_ratio - 1) * np.exp(-SPIN / FADE)
    weight = FORCE_RATIO * ENERGY * RADIUS * DEPTH
    torque = ENERGY * RADIUS**2 * DEPTH / 2 * (1 + excess)
    unloading = stiffness(s, YOUNGS, AREA, damping) / weight
    turning = stiffness(s, SHEAR, POLAR, damping) / s / torque - excess / (1 + excess) / FADE
    rows = [[-unloading, -1 / DEPTH, 0],
            [s, -s / (2 * BLADES) - SPIN / (2 * np.pi), -DEPTH / (2 * np.pi)],
            [unloading, 0, -turning]]
    return np.moveaxis([np.broadcast_arrays(s, *row)[1:] for row in rows], (0, 1), (-2, -1))


@pytest.fixture
def case(drillmc):
    (drillmc.folder / "a.ini").write_text(CASE)
    return "a.ini"


def test_rough_rock_gives_the_variance_of_the_bits_speed(drillmc, case, datasets):
    roughness, time = 0.05, 0.005 / FEED
    drillmc("run", case, "-n", 32, sets=[f"bit.roughness={roughness}", "string.damping=2",
                                         "bit.static_ratio=1.2", "time.duration=200"])
    file = datasets(drillmc.folder / "a.h5")
    frequency = np.arange(0.005, 400, 0.01)
    gains = np.linalg.inv(equations(1j * frequency, 2, 1.2))[:, 2, ::2]
    density = 2 * roughness**2 * time / (1 + (frequency * time)**2)
    expected = 0.01 / np.pi * np.sum(density * np.sum(np.abs(gains)**2, axis=1))
    spins = file["histories/bit_angular_velocity"][:, file["time"] > 10]
    assert spins.var(axis=0, ddof=1).mean() == approx(expected, rel=0.05)


@pytest.mark.parametrize("damping, static_ratio", [(0.1, 1), (0.1, 1.3), (0.02, 1.6)])
def test_a_small_swing_grows_as_the_first_root_says(drillmc, case, datasets, damping, static_ratio):
    drillmc("solve", case, sets=[f"string.damping={damping}", f"bit.static_ratio={static_ratio}"])
    first = np.pi / 2 * np.sqrt(SHEAR / DENSITY) / LENGTH

    def residual(s):
        determinant = np.linalg.det(equations(complex(*s), damping, static_ratio))
        return determinant.real, determinant.imag

    assert datasets(drillmc.folder / "a.h5")["nominal/stick_slip_growth"] == approx(
        fsolve(residual, [0, first])[0], rel=0.05, abs=0.004)
