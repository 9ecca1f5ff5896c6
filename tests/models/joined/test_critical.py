"""The ranking of a BHA's critical speeds, against closed forms and elements of the test's own."""

import re

import h5py
import numpy as np
import pytest
from pytest import approx

WEIGHTLESS = """
[string]
density = 7850 kg/m3
youngs_modulus = 200 GPa
[part.pipe]
length = 500 m
outer_diameter = 100 mm
inner_diameter = 80 mm
[part.upper_collar]
length = 15 m
outer_diameter = 160 mm
inner_diameter = 60 mm
[part.lower_collar]
length = 15 m
outer_diameter = 160 mm
inner_diameter = 60 mm
[well]
gravity = 0
diameter = 220 mm
[bit]
law = none
[drive]
axial_speed = 0
rotation_speed = 60 rpm
"""
DAMPING = 0.02


@pytest.fixture
def loaded(drillmc):
    """Runs `modes --loaded`, for the datasets of /critical, the finding and what is printed."""
    (drillmc.folder / "weightless.ini").write_text(WEIGHTLESS)

    def run(case, length, *sets, options=()):
        printed = drillmc("modes", case, "--loaded", "--force", "-o", "out.h5", *options,
                          sets=[f"model.beam_length={length} m", *sets]).stdout
        with h5py.File(drillmc.folder / "out.h5") as file:
            return ({name: data[:] for name, data in file["critical"].items()},
                    dict(file["answer/critical_speed"].attrs, warnings=file.attrs["warnings"]),
                    printed)

    return run


def by_elements(pipe, eccentric):
    """The rates, shares and amplifications of a clamped pipe on 30 m of collars that are pinned at
    the bit, by Hermite's elements. The lowest `eccentric` metres are out of balance."""
    count = 60
    size = 2 * count + 2
    stiffness, mass, collars = np.zeros((3, size, size))
    force = np.zeros(size)
    for e in range(count):
        h, outer, inner = (pipe / 30, 0.1, 0.08) if e < 30 else (1, 0.16, 0.06)
        line = 7850 * np.pi / 4 * (outer**2 - inner**2)
        scale, at = np.outer([1, h, 1, h], [1, h, 1, h]), slice(2 * e, 2 * e + 4)
        stiffness[at, at] += 200e9 * np.pi / 64 * (outer**4 - inner**4) / h**3 * scale * [
            [12, 6, -12, 6], [6, 4, -6, 2], [-12, -6, 12, -6], [6, 2, -6, 4]]
        element = line * h / 420 * scale * [
            [156, 22, 54, -13], [22, 4, 13, -3], [54, 13, 156, -22], [-13, -3, -22, 4]]
        mass[at, at] += element
        collars[at, at] += element * (e >= 30)
        force[at] += element @ [1, 0, 1, 0] * (e >= count - eccentric)
    free = [*range(2, size - 2), size - 1]
    whiten = np.linalg.inv(np.linalg.cholesky(mass[np.ix_(free, free)]))
    squares, vectors = np.linalg.eigh(whiten @ stiffness[np.ix_(free, free)] @ whiten.T)
    shapes = whiten.T @ vectors[:, :4]
    share = np.diag(shapes.T @ collars[np.ix_(free, free)] @ shapes)
    return (np.sqrt(squares[:4]), share,
            abs(force[free] @ shapes) * np.sqrt(share / (30 * line)) / (2 * DAMPING))


def test_a_beam_of_collars_alone_belongs_to_its_cut(loaded):
    """Clamped and pinned, its speeds go as 1 / length^2. Only a forward whirl feels unbalance."""
    critical, finding, _ = loaded("weightless.ini", 28)
    x = (np.arange(2000) + 0.5) / 2000 * 3.9266
    shape = np.cosh(x) - np.cos(x) - 1.000777 * (np.sinh(x) - np.sin(x))  # of unit rms
    assert critical["whirl"][:2] == approx([-1, 1], abs=1e-3)
    assert critical["amplification"][:2] == approx([0, shape.mean() / (2 * DAMPING)], 0.005, 1e-3)
    assert critical["drift"][:6] == approx(2, rel=0.02)
    assert not critical["rank"].any()
    assert finding["level"] == "watch" and "ends within the BHA" in finding["warnings"]


@pytest.mark.parametrize("eccentric, sets",
                         [(30, []), (15, ["part.lower_collar.eccentricity=2 mm"])])
def test_the_measures_are_those_of_other_elements(loaded, eccentric, sets):
    critical, finding, _ = loaded("weightless.ini", 60, *sets)
    forward = {name: values[critical["whirl"] > 0][:4] for name, values in critical.items()}
    rate, share, amplification = by_elements(30, eccentric)
    longer = by_elements(30.06, eccentric)[0]
    assert forward["rotation_speed"] == approx(rate, rel=0.005)
    assert forward["bha_share"] == approx(share, abs=0.005)
    assert forward["amplification"] == approx(amplification, 0.01, 0.02)
    assert forward["drift"] == approx(1000 * (1 - longer / rate), rel=0.03)
    assert finding["level"] == "watch" and "swings with the string" in finding["warnings"]


@pytest.mark.parametrize("name, lengths",
                         [("lateral", (60, 90, 150)), ("inclined", (90, 120, 150))])
def test_the_leading_speeds_do_not_follow_the_beams_length(drillmc, loaded, name, lengths):
    leading, counts = [], set()
    for length in lengths:
        critical, finding, printed = loaded(drillmc.root / f"input/{name}.ini", length)
        rows = re.findall(r"^ +(\d+) +([\d.]+) +planar +[\d.]+$", printed, re.M)
        left_out, count = map(int, re.search(r"are (\d+) of the beam's (\d+)", printed).groups())
        speeds = critical["rotation_speed"] * 30 / np.pi
        assert (np.diff(speeds) >= 0).all() and len(rows) == count - left_out
        for rank, speed in rows:
            assert speeds[critical["rank"] == int(rank)] == approx([float(speed)], abs=0.06)
        assert finding["level"] == "note" and "is cut" not in finding["warnings"]
        leading.append([float(speed) for _, speed in rows[:3]])
        counts.add(count)
    assert len(counts) == 3
    assert leading[1:] == [approx(leading[0], rel=0.02)] * 2


def test_a_string_without_a_bha_is_told_so(loaded):
    critical, finding, printed = loaded("weightless.ini", 40, "part.upper_collar.kind=pipe",
                                        "part.lower_collar.kind=heavy_weight")
    assert not critical["rank"].any() and "Critical speeds up to" in printed
    assert finding["level"] == "watch" and "part.NAME.kind" in finding["warnings"]


def test_the_released_table_still_has_every_speed_in_rising_order(drillmc, loaded):
    critical, _, printed = loaded(drillmc.root / "input/lateral.ini", 60,
                                  options=["--table", "critical"])
    speeds = critical["rotation_speed"] * 30 / np.pi
    rows = re.findall(r"^ +\d+ +([\d.]+) +planar$", printed, re.M)
    assert [float(speed) for speed in rows] == approx(speeds[speeds <= 240], abs=0.06)
