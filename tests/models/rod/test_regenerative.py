"""The onset of the regenerative bit's axial instability, against its characteristic equation."""

import h5py
import numpy as np
import pytest
from scipy.optimize import fsolve

LENGTH, YOUNGS, DENSITY, DAMPING, DAMPING_TIME = 1000, 203e9, 7900, 6, 2e-3
AREA, RADIUS, BLADES, FORCE_RATIO = np.pi * (0.08**2 - 0.05**2), 0.095, 6, 0.6
CASE = f"""
model.beam_length = none
string.length = {LENGTH} m
string.damping = {DAMPING} 1/s
well.inclination = 0 deg
bit.law = regenerative
bit.flat_force = 0
drive.axial_speed = 1 m/h
time.disturbance = 0.01%
time.duration = 40 s
"""


def rock_at(frequency, delay):
    """The specific energy, complex unless the motion is neutral, that solves
    EA (1 + tau s) gamma coth(gamma L) + n zeta epsilon a (1 - exp(-s delay)) = 0."""
    s = 1j * frequency
    modulus = YOUNGS * (1 + DAMPING_TIME * s)
    gamma = np.sqrt(DENSITY * s * (s + DAMPING) / modulus)
    string = modulus * AREA * gamma / np.tanh(gamma * LENGTH)
    return -string / (1 - np.exp(-s * delay)) / (BLADES * FORCE_RATIO * RADIUS)


def onset(rpm):
    """The least such energy, and its frequency in rad/s."""
    delay = 60 / rpm / BLADES
    grid = np.linspace(0.5, 600, 60000)
    rock = rock_at(grid, delay)
    near = grid[1:][(np.diff(np.sign(rock.imag)) != 0) & (rock.real[1:] > 0)]
    roots = [fsolve(lambda w: np.angle(rock_at(w, delay)), w, full_output=True)[0][0] for w in near]
    return min((rock_at(w, delay).real, w)
               for w in roots if abs(np.angle(rock_at(w, delay))) < 1e-6)


def growth(drillmc, rpm, energy, cell):
    """By how much the bit's axial swing grows from the third quarter to the last; its frequency."""
    (drillmc.folder / "a.ini").write_text(CASE)
    drillmc("solve", "a.ini", "--force",
            sets=[f"drive.rotation_speed={rpm} rpm", f"bit.specific_energy={energy}",
                  f"model.cell={cell}"])
    with h5py.File(drillmc.folder / "a.h5") as file:
        velocity, step = file["nominal/bit_velocity"][1:], file["time"][1]
    third, last = np.split(velocity, 4)[2:]
    peak = np.abs(np.fft.rfft(last - last.mean(), 2**16)).argmax()
    return last.std() / third.std(), 2 * np.pi * peak / (2**16 * step)


@pytest.mark.parametrize("rpm, cell, shares", [
    (60, "auto", (1, 1.04)),
    (120, "auto", (0.99, 1.01)),
    (200, "auto", (0.99, 1.01)),
    (200, "10 m", (0.92, 0.94)),  # why the automatic cell is shorter
])
def test_it_sets_in_between_these_shares_of_the_root(drillmc, rpm, cell, shares):
    energy, frequency = onset(rpm)
    below, above = (growth(drillmc, rpm, share * energy, cell) for share in shares)
    assert below[0] < 1 < above[0]
    if cell == "auto":
        assert above[1] == pytest.approx(frequency, rel=0.01)
